% Delaying a goal until a condition on its variables holds.
%
% A delayed goal is waiter(Retired, Watched, Condition, Goal), in the attribute of each variable of
% Watched. The attribute is a tree of waiters joined by both/2, in the order in which they run.
% Waking a waiter retires it, and delays the goal anew on whatever is left of the condition.

:- module(when, [when/2]).

:- meta_predicate when(+, 0).

%!  when(+Condition, :Goal) is nondet.
%   Calls Goal as soon as Condition holds. Condition is nonvar(X), ground(X), ?=(X, Y), or a
%   conjunction or disjunction of conditions.
when(Condition, Goal) :-
    must_be_condition(Condition, 0),
    delay(Condition, Goal).

% The terms that a condition watches may be cyclic, so only one that nests unusually deep is asked about.
must_be_condition(Condition, Depth) :-
    (   var(Condition)
    ->  instantiation_error(Condition)
    ;   ( Condition = nonvar(_) ; Condition = ground(_) ; Condition = ?=(_, _) )
    ->  true
    ;   ( Condition = (A, B) ; Condition = (A ; B) )
    ->  ( Depth =:= 1000, cyclic_term(Condition) -> type_error(expression, Condition) ; true ),
        Below is Depth + 1,
        must_be_condition(A, Below),
        must_be_condition(B, Below)
    ;   domain_error(when_condition, Condition)
    ).

delay(Condition, Goal) :-
    pending(Condition, Rest, Triggers, []),
    (   Rest == true
    ->  call(Goal)
    ;   term_variables(Triggers, Watched),
        maplist(watch(waiter(_, Watched, Rest, Goal)), Watched)
    ).

% Rest is the part of the condition that does not hold yet. It cannot come to hold until a
% variable among the triggers is unified.
pending(nonvar(X), Rest, Triggers, Tail) :-
    (   var(X)
    ->  Rest = nonvar(X),
        Triggers = [X|Tail]
    ;   Rest = true,
        Triggers = Tail
    ).
pending(ground(X), Rest, Triggers, Tail) :-
    (   nonground(X, Variable)
    ->  Rest = ground(X),
        Triggers = [Variable|Tail]
    ;   Rest = true,
        Triggers = Tail
    ).
pending(?=(X, Y), Rest, Triggers, Tail) :-
    (   unifiable(X, Y, [Binding|Bindings])
    ->  Rest = ?=(X, Y),
        Triggers = [Binding, Bindings|Tail]
    ;   Rest = true,
        Triggers = Tail
    ).
pending((A, B), Rest, Triggers, Tail) :-
    pending(A, RestA, Triggers, Middle),
    (   RestA == true
    ->  pending(B, Rest, Middle, Tail)
    ;   Rest = (RestA, B),
        Middle = Tail
    ).
pending((A ; B), Rest, Triggers, Tail) :-
    pending(A, RestA, Triggers, Middle),
    pending(B, RestB, Middle, Tail),
    (   ( RestA == true ; RestB == true )
    ->  Rest = true
    ;   Rest = (RestA ; RestB)
    ).

watch(Waiter, Variable) :-
    (   get_attr(Variable, when, Waiters)
    ->  put_attr(Variable, when, both(Waiters, Waiter))
    ;   put_attr(Variable, when, Waiter)
    ).

attr_unify_hook(Waiters, Value) :-
    (   nonvar(Value)
    ->  wake(Waiters)
    ;   get_attr(Value, when, Others)
    ->  put_attr(Value, when, both(Waiters, Others)),
        live(Waiters, Live, []),
        include(sees_aliasing, Live, Affected),
        maplist(wake, Affected)
    ;   put_attr(Value, when, Waiters)
    ).

wake(both(A, B)) :-
    wake(A),
    wake(B).
wake(waiter(Retired, Watched, Condition, Goal)) :-
    (   var(Retired)
    ->  Retired = true,
        maplist(release_if_idle, Watched),
        delay(Condition, Goal)
    ;   true
    ).

release_if_idle(Term) :-
    (   var(Term),
        get_attr(Term, when, Waiters),
        all_retired(Waiters)
    ->  del_attr(Term, when)
    ;   true
    ).

all_retired(both(A, B)) :-
    all_retired(B),
    all_retired(A).
all_retired(waiter(Retired, _, _, _)) :-
    nonvar(Retired).

sees_aliasing(waiter(_, _, Condition, _)) :-
    compares(Condition).

compares(?=(_, _)).
compares((A, _)) :-
    compares(A).
compares((A ; B)) :-
    ( compares(A) ; compares(B) ).

live(both(A, B), Live, Tail) :-
    live(A, Live, Middle),
    live(B, Middle, Tail).
live(Waiter, Live, Tail) :-
    Waiter = waiter(Retired, _, _, _),
    (   var(Retired)
    ->  Live = [Waiter|Tail]
    ;   Live = Tail
    ).

attribute_goals(Variable, Goals, Tail) :-
    get_attr(Variable, when, Waiters),
    live(Waiters, Live, []),
    list_to_set(Live, Distinct),
    convlist(residual(Variable), Distinct, Residuals),
    append(Residuals, Tail, Goals).

% Only the first variable that a waiter watches reports it.
residual(Variable, waiter(_, [First|_], Condition, Goal), when(Condition, Goal)) :-
    First == Variable.
