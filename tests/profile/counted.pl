% Small enough for its counts to be worked out by hand.

main :-
    pick(X),
    X >= 3,
    copy([a, b, c, d], Copy),
    Copy = [_|_],
    halt(3).

pick(1).
pick(2).
pick(3).

copy([], []).
copy([X|Xs], [X|Ys]) :- copy(Xs, Ys).
