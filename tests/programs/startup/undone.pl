% status: 3
% What a directive did before it touched the world is not done twice.

:- dynamic step/1.

:- assertz(step(1)), flag(runs, N, N + 1), catch(writeln(printing), _, true), assertz(step(2)).
:- findall(X, step(X), Xs), flag(runs, N, N), writeq(Xs-N), nl.
:- at_halt(writeln(goodbye)).
:- halt(3).
:- writeln(never).
