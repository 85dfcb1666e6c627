% The flag occurs_check reaches heads, =/2 in a body, the library and the clause that sets it.

:- dynamic stored/2.

stored(X, f(X)).

same(X, X).
wraps(X, f(X)).
equates(X) :- X = f(X).
differs(X) :- X \= f(X).

main :-
    report,
    set_prolog_flag(occurs_check, true),
    ( Y = g(Y) -> writeln(cycle) ; writeln(refused) ),
    report,
    set_prolog_flag(occurs_check, false),
    report.

report :-
    Goals = [same(X, f(X)), wraps(X, X), equates(_), differs(_), stored(X, X), member(X, [f(X)]), wraps(a, _)],
    forall(member(Goal, Goals), ( call(Goal) -> write('yes ') ; write('no ') )),
    writeln(done).
