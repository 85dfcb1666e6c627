% Unification and copying: infers the polymorphic types of a small functional program.

:- op(200, yfx, @).

main :-
    program(Program),
    forall(between(1, 12000, _), type_of(Program, [], _)),
    type_of(Program, [], Type),
    numbervars(Type, 0, _),
    print(Type),
    nl.

program(let(compose, fun(f, fun(g, fun(x, f @ (g @ x)))),
        let(fold, fix @ fun(self, fun(f, fun(z, fun(xs, if(null @ xs, z, f @ (head @ xs) @ (self @ f @ z @ (tail @ xs))))))),
        let(map, fun(f, fold @ (compose @ cons @ f) @ nil),
        let(append, fun(xs, fun(ys, fold @ cons @ ys @ xs)),
        let(concat, fold @ append @ nil,
        let(filter, fun(p, compose @ concat @ (map @ fun(x, if(p @ x, cons @ x @ nil, nil)))),
        let(size, fold @ fun(x, plus @ 1) @ 0,
        let(product, fun(xs, fun(ys, concat @ (map @ fun(x, map @ (pair @ x) @ ys) @ xs))),
            pair @ (compose @ size @ (filter @ null)) @ (compose @ (map @ product) @ (map @ concat))))))))))).

primitive(fix, ((A -> A) -> A)).
primitive(nil, list(_)).
primitive(cons, (A -> list(A) -> list(A))).
primitive(head, (list(A) -> A)).
primitive(tail, (list(A) -> list(A))).
primitive(null, (list(_) -> bool)).
primitive(plus, (int -> int -> int)).
primitive(pair, (A -> B -> A * B)).

type_of(Number, _, int) :-
    integer(Number),
    !.
type_of(Name, Scope, Type) :-
    atom(Name),
    !,
    (   memberchk(Name-Scheme, Scope)
    ->  instance_of(Scheme, Type)
    ;   primitive(Name, Type)
    ).
type_of(fun(Name, Body), Scope, (From -> To)) :-
    type_of(Body, [Name-mono(From)|Scope], To).
type_of(Function @ Argument, Scope, To) :-
    type_of(Function, Scope, FunctionType),
    type_of(Argument, Scope, From),
    unify_with_occurs_check(FunctionType, (From -> To)).
type_of(if(Condition, Then, Else), Scope, Type) :-
    type_of(Condition, Scope, ConditionType),
    ConditionType = bool,
    type_of(Then, Scope, Type),
    type_of(Else, Scope, ElseType),
    unify_with_occurs_check(Type, ElseType).
type_of(let(Name, Value, Body), Scope, Type) :-
    type_of(Value, Scope, ValueType),
    include(is_monomorphic, Scope, Fixed),
    term_variables(Fixed, Shared),
    type_of(Body, [Name-poly(Shared, ValueType)|Scope], Type).

is_monomorphic(_-mono(_)).

instance_of(mono(Type), Type).
instance_of(poly(Shared, General), Type) :-
    copy_term(Shared-General, Shared-Type).
