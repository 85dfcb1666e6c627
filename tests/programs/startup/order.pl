% args: one
% Directives that touch the world run at start-up, once and in order, and see the program as it then stood.

:- dynamic fact/1, baked/1.

:- forall(between(1, 3, N), assertz(baked(N))), nb_setval(counter, 7).
:- writeln(first).
fact(before).
:- read(Term), assertz(fact(Term)).
:- findall(X, fact(X), Xs), writeq(Xs), nl.
fact(after).
:- writeq(likes(a, b)), nl.
:- op(700, xfx, likes).
:- writeq(a likes b), nl.
:- initialization(writeln(after_load)).
:- current_prolog_flag(argv, Argv), last(Argv, Last), writeln(Last).
:- open('made.txt', write, Out), close(Out).
:- initialization(report, main).

report :-
    findall(X, fact(X), Xs), writeq(Xs), nl,
    findall(X, baked(X), Baked), nb_getval(counter, Counter), writeq(Baked-Counter), nl,
    ( exists_file('made.txt') -> writeln(made_here) ; writeln(not_made) ).
