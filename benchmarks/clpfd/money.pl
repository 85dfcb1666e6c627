% States and solves SEND + MORE = MONEY, 20,000 times.
:- include('solver.inc').

main :-
    solutions(( between(1, 20000, _), money(_) ), Count),
    once(money(Digits)),
    write(Count-Digits), nl.

money([S, E, N, D, M, O, R, Y]) :-
    domain([E, N, D, O, R, Y], 0, 9),
    domain([S, M], 1, 9),
    differ([S, E, N, D, M, O, R, Y]),
    1000*S + 100*E + 10*N + D + 1000*M + 100*O + 10*R + E #= 10000*M + 1000*O + 100*N + 10*E + Y,
    in_order([S, E, N, D, M, O, R, Y]).
