% The goals that stand for the constraints on a variable. Each constraint is reported by the first
% variable in its goal.

:- module(clpfd_residual, [residual_goals//1]).

:- use_module(library(clpfd/operators)).

residual_goals(Variable) -->
    { '$fd_domain'(Variable, Domain),
      '$fd_constraints'(Variable, Constraints),
      convlist(goal(Variable, Constraints), Constraints, Goals)
    },
    (   { Domain == inf..sup, Constraints \== [] }
    ->  []
    ;   [clpfd:(Variable in Domain)]
    ),
    foldl(reported(Variable), Goals).

reported(Variable, Goal) -->
    (   { term_variables(Goal, [First|_]), First == Variable }
    ->  ( { Goal = _:_ } -> [Goal] ; [clpfd:Goal] )
    ;   []
    ).

goal(Variable, Constraints, Constraint, Goal) :-
    (   Constraint = apart(Other, Offset)
    ->  (   Offset =:= 0
        ->  Variable @< Other,
            Goal = (Variable #\= Other)
        ;   Offset > 0,
            Goal = (Variable #\= Other + Offset)
        )
    ;   \+ ( implies(Stronger, Constraint), member(Known, Constraints), Known == Stronger ),
        stated(Constraint, Goal)
    ).

implies(distinct(Variables), all_different(Variables)).
implies(circuit(Variables), all_different(Variables)).
implies(circuit(Variables), distinct(Variables)).

stated(equal(Arguments), Goal) :- linear(#=, Arguments, Goal).
stated(different(Arguments), Goal) :- linear(#\=, Arguments, Goal).
stated(at_most(Arguments), Goal) :- linear(#=<, Arguments, Goal).
stated(function([Name, Result|Operands]), Goal) :-
    Call =.. [Name|Operands],
    (   memberchk(Name, [abs, min, max])
    ->  Goal = (Result #= Call)
    ;   Goal = (Call #= Result)
    ).
stated(member([Domain, Variable, Truth]), Variable in Domain #<==> Truth).
stated(custom([propagator(Constraint, State), _]), Constraint) :- var(State).
stated(element([Index, Value|Variables]), element(Index, Variables, Value)).
stated(count([Value, Count|Variables]), clpfd_globals:occurrences(Variables, Value, Count)).
stated(circuit(Variables), circuit(Variables)).
stated(table([Rows|Variables]), tuples_in([Variables], Rows)).
stated(distinct(Variables), all_distinct(Variables)).
stated(all_different(Variables), all_different(Variables)) :- term_variables(Variables, [_, _|_]).
stated(cumulative([Limit|Fields]), cumulative(Tasks, [limit(Limit)])) :- tasks(Fields, Tasks).

tasks([], []).
tasks([Start, Duration, Use|Fields], [task(Start, Duration, _, Use, _)|Tasks]) :-
    tasks(Fields, Tasks).

linear(Relation, [Truth, Constant0|Products], Goal) :-
    sides(Products, Constant0, Constant, 0, Plus, 0, Minus),
    comparison(Relation, Plus, Minus, Constant, Comparison),
    (   Truth == 1
    ->  \+ is_entailed(Relation, Products, Constant0),
        Goal = Comparison
    ;   Truth == 0
    ->  Goal = (#\ Comparison)
    ;   Goal = (Comparison #<==> Truth)
    ).

% An inequality does not wake when a bound moves toward making it certain.
is_entailed(#=<, Products, Greatest) :-
    (   Products = [Coefficient, Variable|Rest]
    ->  (   Coefficient > 0
        ->  '$fd_bounds'(Variable, _, Bound)
        ;   '$fd_bounds'(Variable, Bound, _)
        ),
        integer(Bound),
        Sum is Greatest + Coefficient * Bound,
        is_entailed(#=<, Rest, Sum)
    ;   Greatest =< 0
    ).

sides([], Constant, Constant, Plus, Plus, Minus, Minus).
sides([Coefficient, Variable|Products], Constant0, Constant, Plus0, Plus, Minus0, Minus) :-
    (   integer(Variable)
    ->  Constant1 is Constant0 + Coefficient * Variable,
        sides(Products, Constant1, Constant, Plus0, Plus, Minus0, Minus)
    ;   Size is abs(Coefficient),
        ( Size =:= 1 -> Product = Variable ; Product = Size * Variable ),
        (   Coefficient > 0
        ->  added(Plus0, Product, Plus1),
            sides(Products, Constant0, Constant, Plus1, Plus, Minus0, Minus)
        ;   added(Minus0, Product, Minus1),
            sides(Products, Constant0, Constant, Plus0, Plus, Minus1, Minus)
        )
    ).

added(Left, Right, Sum) :-
    (   Left == 0
    ->  Sum = Right
    ;   Right == 0
    ->  Sum = Left
    ;   Sum = Left + Right
    ).

% Plus + Constant stands to Minus as Relation says.
comparison(Relation, Plus, Minus, Constant, Goal) :-
    Opposite is -Constant,
    (   Minus == 0
    ->  Goal =.. [Relation, Plus, Opposite]
    ;   Relation == (#=<),
        var(Minus),
        ( Plus == 0 ; var(Plus), Constant =:= 0 )
    ->  added(Plus, Constant, Least),
        Goal = (Minus #>= Least)
    ;   Relation == (#=<),
        var(Minus),
        var(Plus)
    ->  Goal = (Plus #=< Minus + Opposite)
    ;   (   Constant >= 0
        ->  added(Plus, Constant, Left),
            Right = Minus
        ;   Left = Plus,
            added(Minus, Opposite, Right)
        ),
        (   Relation \== (#=<),
            ( integer(Left) ; var(Left), compound(Right) )
        ->  Goal =.. [Relation, Right, Left]
        ;   Goal =.. [Relation, Left, Right]
        )
    ).
