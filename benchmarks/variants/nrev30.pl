% Naive reversal of 30 elements: 465 list cells, and nothing to backtrack into.

:- include('../micro/rounds.inc').

main :-
    run(30000).

run(Count) :-
    rounds(Count, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20,
                   21, 22, 23, 24, 25, 26, 27, 28, 29, 30]).

round(List, Reversed) :-
    reversed(List, Reversed).

reversed([], []).
reversed([Element|Rest], Reversed) :-
    reversed(Rest, Front),
    join(Front, [Element], Reversed).

join([], Back, Back).
join([Element|Front], Back, [Element|Whole]) :-
    join(Front, Back, Whole).
