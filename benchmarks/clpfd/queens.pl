% Counts the ways to place 11 queens, and places 60 once.
:- include('solver.inc').

main :-
    solutions(queens(11, _), Count),
    once(queens(60, [First, Second|_])),
    write(Count-First-Second), nl.

queens(Size, Rows) :-
    length(Rows, Size),
    domain(Rows, 1, Size),
    safe(Rows),
    first_fail(Rows).

safe([]).
safe([Row|Rows]) :-
    spared(Rows, Row, 1),
    safe(Rows).

spared([], _, _).
spared([Other|Rows], Row, Distance) :-
    Row #\= Other,
    Row #\= Other + Distance,
    Row + Distance #\= Other,
    Further is Distance + 1,
    spared(Rows, Row, Further).
