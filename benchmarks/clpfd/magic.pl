% Counts the magic squares of order 4.
:- include('solver.inc').

main :-
    solutions(magic(_), Count),
    write(Count), nl.

magic(Square) :-
    Square = [A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P],
    domain(Square, 1, 16),
    differ(Square),
    lines([ [A, B, C, D], [E, F, G, H], [I, J, K, L], [M, N, O, P],
            [A, E, I, M], [B, F, J, N], [C, G, K, O], [D, H, L, P], [A, F, K, P], [D, G, J, M]
          ]),
    A #< D, A #< M, A #< P, D #< M,
    first_fail(Square).

lines([]).
lines([[A, B, C, D]|Lines]) :-
    A + B + C + D #= 34,
    lines(Lines).
