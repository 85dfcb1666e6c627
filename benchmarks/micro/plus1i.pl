% Adding 1 to an integer.

:- include('rounds.inc').

main :-
    count_down(1000, Steps),
    rounds(10000, Steps).

round(Steps, Sum) :-
    add_up(Steps, 0, Sum).

add_up([], Sum, Sum).
add_up([_|Steps], Sum0, Sum) :-
    Sum1 is Sum0 + 1,
    add_up(Steps, Sum1, Sum).
