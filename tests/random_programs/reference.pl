% The reference: an interpreter of clauses that knows nothing of indexing, guards or modes.
% It prints `too_costly` for a query that goes too deep, takes too many steps or makes too large a number.

reference(Query) :-
    start(Query),
    nb_setval(steps, 0),
    catch(answers(Query), Ball, raised(Ball)),
    finish.

answers(Query) :-
    Goal =.. [Query, Answer],
    forall(opaque(Goal, 0), say(Answer)).

opaque(Goal, Depth) :-
    '$choice'(Level),
    solve(Goal, Level, Depth).

solve(Goal, Level, Depth) :-
    nb_getval(steps, Steps),
    Next is Steps + 1,
    nb_setval(steps, Next),
    (   ( Steps > 1500 ; Depth > 10 )
    ->  throw(too_costly)
    ;   construct(Goal, Level, Depth, Run)
    ->  call(Run)
    ;   predicate_property(Goal, dynamic)
    ->  Deeper is Depth + 1,
        '$choice'(Entry),
        clause(Goal, Body),
        solve(Body, Entry, Deeper)
    ;   call(Goal)
    ).

construct(!, Level, _, '$cut'(Level)).
construct((A, B), L, D, (solve(A, L, D), solve(B, L, D))).
construct((C -> A ; B), L, D, (opaque(C, D) -> solve(A, L, D) ; solve(B, L, D))).
construct((C *-> A ; B), L, D, (opaque(C, D) *-> solve(A, L, D) ; solve(B, L, D))).
construct((A ; B), L, D, (solve(A, L, D) ; solve(B, L, D))).
construct((C -> A), L, D, (opaque(C, D) -> solve(A, L, D))).
construct(\+ A, _, D, \+ opaque(A, D)).
construct(once(A), _, D, once(opaque(A, D))).
construct(ignore(A), _, D, ignore(opaque(A, D))).
construct(forall(A, B), _, D, forall(opaque(A, D), opaque(B, D))).
construct(findall(T, A, All), _, D, findall(T, opaque(A, D), All)).
construct(catch(A, Catcher, B), _, D, catch(opaque(A, D), Ball, recover(Ball, Catcher, B, D))).
construct(maplist(F, Xs, Ys), L, D, solve(mapped(Xs, Ys, F), L, D)).
construct(X is Expression, _, _, evaluate(X, Expression)).
construct(Call, _, D, extended(Closure, Extra, D)) :-
    Call =.. [call, Closure|Extra].

:- dynamic(mapped/3).

mapped([], [], _).
mapped([X|Xs], [Y|Ys], F) :-
    call(F, X, Y),
    mapped(Xs, Ys, F).

recover(Ball, Catcher, Recovery, Depth) :-
    (   Ball \== too_costly,
        \+ Ball \= Catcher
    ->  Ball = Catcher,
        opaque(Recovery, Depth)
    ;   throw(Ball)
    ).

evaluate(X, Expression) :-
    Value is Expression,
    ( integer(Value), abs(Value) > 1 << 400 -> throw(too_costly) ; X = Value ).

extended(Closure, Extra, Depth) :-
    (   Extra == []
    ->  Goal = Closure
    ;   Closure =.. Parts,
        append(Parts, Extra, All),
        Goal =.. All
    ),
    opaque(Goal, Depth).
