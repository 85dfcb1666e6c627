% Predicates as arithmetic functions, in the clauses that are loaded after their declaration.

:- module(arithmetic, [arithmetic_function/1, arithmetic_expression_value/2]).

:- meta_predicate arithmetic_function(:), arithmetic_expression_value(:, -).
:- dynamic function/2.                  % Call, Module

%!  arithmetic_function(:Indicator) is det.
%   Makes Name/Arity a function, whose value is the last argument of the predicate with one more.
arithmetic_function(Module:Name/Arity) :-
    functor(Call, Name, Arity),
    (   ( function(Call, Module) ; current_arithmetic_function(Call) )
    ->  true
    ;   assertz(function(Call, Module))
    ).

%!  arithmetic_expression_value(:Expression, -Value) is semidet.
%   As is/2, with the functions that the module has declared.
arithmetic_expression_value(Module:Expression, Value) :-
    unfolded(Module, Expression, Plain, Goals, []),
    maplist(call, Goals),
    Value is Plain.

% Replaces each declared function by a variable that one of the goals binds.
unfolded(Module, Expression, Plain) -->
    (   { \+ callable(Expression) ; is_list(Expression) }
    ->  { Plain = Expression }
    ;   { Expression =.. [Name|Operands] },
        foldl(unfolded(Module), Operands, Simple),
        (   { ( Home = Module ; Home = user ), function(Expression, Home) }
        ->  foldl(evaluated, Simple, Values),
            { append(Values, [Plain], Arguments), Goal =.. [Name|Arguments] },
            [Home:Goal]
        ;   { Plain =.. [Name|Simple] }
        )
    ).

evaluated(Expression, Value) -->
    (   { number(Expression) }
    ->  { Value = Expression }
    ;   [Value is Expression]
    ).

expansion(Goal, Expanded) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [Left, Right]),
    memberchk(Name, [is, =:=, =\=, <, >, =<, >=]),
    prolog_load_context(module, Module),
    (   Name == (is)
    ->  X = Left,
        Goals = Later
    ;   unfolded(Module, Left, X, Goals, Later)
    ),
    unfolded(Module, Right, Y, Later, [Test]),
    Goals = [_, _|_],
    Test =.. [Name, X, Y],
    comma_list(Expanded, Goals).

:- multifile system:goal_expansion/2.

system:goal_expansion(Goal, Expanded) :-
    arithmetic:expansion(Goal, Expanded).
