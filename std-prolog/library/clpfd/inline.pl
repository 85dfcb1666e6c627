% Makes a comparison of known integers cost what is/2 costs.
%
% `X #= Y + 1` in a clause becomes type tests that choose among `X is Y + 1`, `X =:= Y + 1` and the
% solver.

:- module(clpfd_inline, []).

:- use_module(library(clpfd/operators)).

comparison(Left #= Right, Left =:= Right, '$fd_equal'(Left, Right, 1)).
comparison(Left #\= Right, Left =\= Right, '$fd_different'(Left, Right, 1)).
comparison(Left #< Right, Left < Right, '$fd_less'(Left, Right, 1)).
comparison(Left #> Right, Left > Right, '$fd_less'(Right, Left, 1)).
comparison(Left #=< Right, Left =< Right, '$fd_at_most'(Left, Right, 1)).
comparison(Left #>= Right, Left >= Right, '$fd_at_most'(Right, Left, 1)).

expansion(Goal, Expanded) :-
    comparison(Goal, Test, Constraint),
    functor(Goal, Name, 2),
    prolog_load_context(module, Module),
    '$is_visible'(Module, Name, 2),
    predicate_property(Module:Goal, implementation_module(clpfd_relations)),
    Goal =.. [_, Left, Right],
    is_known(Left - Right, Known),
    Otherwise = ( Known -> Test ; Constraint ),
    (   Name == (#=),
        ( Result-Expression = Left-Right ; Result-Expression = Right-Left ),
        var(Result),
        free_of_var(Result, Expression)
    ->  is_known(Expression, Ready),
        Expanded = ( var(Result), Ready -> Result is Expression ; Otherwise )
    ;   Expanded = Otherwise
    ).

% Test holds when is/2 gives Expression the value that the solver would.
is_known(Expression, Test) :-
    term_variables(Expression, Variables),
    maplist(integer_test, Variables, Tests0),
    phrase(conditions(Expression), Conditions),
    append(Tests0, Conditions, Tests),
    (   Tests == []
    ->  Test = true
    ;   comma_list(Test, Tests)
    ).

integer_test(Variable, integer(Variable)).

conditions(Expression) -->
    (   { var(Expression) ; integer(Expression) }
    ->  []
    ;   { function(Expression, Condition), Expression =.. [_|Operands] },
        foldl(conditions, Operands),
        (   { Condition == true ; ground(Condition), arg(1, Condition, Operand), integer(Operand), call(Condition) }
        ->  []
        ;   [Condition]
        )
    ).

function(_ + _, true).
function(_ - _, true).
function(- _, true).
function(_ * _, true).
function(abs(_), true).
function(min(_, _), true).
function(max(_, _), true).
function(_ /\ _, true).
function(_ \/ _, true).
function(xor(_, _), true).
function(\ _, true).
function(_ << _, true).
function(_ >> _, true).
function(_ // Divisor, Divisor =\= 0).
function(_ div Divisor, Divisor =\= 0).
function(_ mod Divisor, Divisor =\= 0).
function(_ rem Divisor, Divisor =\= 0).
function(_ ^ Exponent, Exponent >= 0).

:- multifile system:goal_expansion/2.

system:goal_expansion(Goal, Expanded) :-
    clpfd_inline:expansion(Goal, Expanded).
