% Unification at work: infers the types of a small functional language, with polymorphic `let`.

:- op(200, yfx, @).

%!  type(+Context, +Expression, -Type) is semidet.
%   Context maps each name to `mono(Type)`, or to `poly(Type)` if every use may choose its own instance.

type(_, Number, int) :-
    integer(Number).
type(Context, Name, Type) :-
    atom(Name),
    memberchk(Name:Scheme, Context),
    instance(Scheme, Context, Type).
type(Context, fun(Name, Body), (From -> To)) :-
    type([Name:mono(From)|Context], Body, To).
type(Context, Function @ Argument, To) :-
    type(Context, Function, FunctionType),
    type(Context, Argument, From),
    unify_with_occurs_check(FunctionType, (From -> To)).
type(Context, let(Name, Value, Body), Type) :-
    type(Context, Value, ValueType),
    type([Name:poly(ValueType)|Context], Body, Type).

% A fresh copy, except for the variables that belong to the enclosing functions.
instance(mono(Type), _, Type).
instance(poly(General), Context, Type) :-
    include(is_parameter, Context, Parameters),
    copy_term(Parameters-General, Parameters-Type).

is_parameter(_:mono(_)).

example(fun(x, x)).
example(fun(f, fun(g, fun(x, f @ (g @ x))))).
example(let(id, fun(x, x), id @ id @ 1)).
example(fun(x, x @ x)).

main :-
    forall(example(Expression), describe(Expression)).

describe(Expression) :-
    (   type([], Expression, Type)
    ->  numbervars(Type, 0, _),
        format("~p : ~p~n", [Expression, Type])
    ;   format("~p has no type~n", [Expression])
    ).
