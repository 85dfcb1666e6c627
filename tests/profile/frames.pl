depth(N, D) :- N =:= 0, !, D = 0.
depth(N, D) :- M is N - 1, depth(M, E), D is E + 1.

main :- depth(1000, D), writeln(D).
