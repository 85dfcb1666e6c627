% Counts the ways to pick numbers that add up to a target. Every choice is kept open, and binds a variable older than it.

:- include('../micro/rounds.inc').

main :-
    run(10).

run(Count) :-
    count_down(16, Numbers),
    rounds(Count, Numbers).

round(Numbers, Ways) :-
    findall(x, ( picked(Numbers, Picks), total(Picks, 0, 60) ), Found),
    length(Found, Ways).

picked(Numbers, Picks) :-
    blanks(Numbers, Picks),
    filled(Numbers, Picks).

blanks([], []).
blanks([_|Numbers], [_|Picks]) :-
    blanks(Numbers, Picks).

filled([], []).
filled([Number|Numbers], [Pick|Picks]) :-
    pick(Number, Pick),
    filled(Numbers, Picks).

pick(Number, Number).
pick(_, 0).

total([], Sum, Sum).
total([Pick|Picks], Sum0, Sum) :-
    Sum1 is Sum0 + Pick,
    total(Picks, Sum1, Sum).
