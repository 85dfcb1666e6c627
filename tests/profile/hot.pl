% Spends half a second of processor time, nearly all of it in spin/2.

main :-
    repeat,
    work,
    statistics(cputime, Seconds),
    Seconds > 0.5,
    !,
    write(done), nl.

work :-
    spin(300000, 1),
    idle(3000).

spin(0, _) :- !.
spin(N, A) :- B is (A * 31 + N) mod 1000003, M is N - 1, spin(M, B).

idle(0) :- !.
idle(N) :- M is N - 1, idle(M).
