% Single-sided unification rules, `Head, Guard => Body`, as ordinary clauses.
%
% The head's patterns become tests that bind no variable of the goal, so that clause selection
% sees them. When its file ends, each predicate gains a last clause that raises the error for a
% goal that no rule matches.

:- dynamic '$open_rules'/3.

%!  '$rule_clause'(+Module, +Left, +Body, -Clause) is det.

'$rule_clause'(Module, Left, Body, (HeadModule:General :- Goal)) :-
    (   nonvar(Left),
        Left = (Qualified, Guard)
    ->  true
    ;   Qualified = Left,
        Guard = true
    ),
    strip_module(Module:Qualified, HeadModule, Head),
    (   callable(Head)
    ->  true
    ;   var(Head)
    ->  throw(error(instantiation_error, _))
    ;   throw(error(type_error(callable, Head), _))
    ),
    Head =.. [Name|Patterns],
    '$match_all'(Patterns, Arguments, [], Seen, Goal, Rest),
    '$guard'(Guard, Arguments, Seen, Rest, (!, Body)),
    General =.. [Name|Arguments],
    functor(General, _, Arity),
    (   '$open_rules'(Name, Arity, HeadModule)
    ->  true
    ;   assertz('$open_rules'(Name, Arity, HeadModule))
    ).

% A guard that opens with `Argument = Pattern` goes on matching: it binds no variable of the goal.
'$guard'(Guard, Arguments, Seen0, Goal, Rest) :-
    (   Guard == true
    ->  Goal = Rest
    ;   nonvar(Guard),
        ( Guard = (First, Others) -> true ; First = Guard, Others = true ),
        subsumes_term(_ = _, First),
        First = (Variable = Pattern),
        nonvar(Pattern),
        '$member'(Argument, Arguments),
        Argument == Variable
    ->  '$match'(Pattern, Variable, Seen0, Seen, Goal, Next),
        '$guard'(Others, Arguments, Seen, Next, Rest)
    ;   Goal = (Guard, Rest)
    ).

'$match_all'([], [], Seen, Seen, Goal, Goal).
'$match_all'([Pattern|Patterns], [Argument|Arguments], Seen0, Seen, Goal, Rest) :-
    '$match'(Pattern, Argument, Seen0, Seen1, Goal, Goal1),
    '$match_all'(Patterns, Arguments, Seen1, Seen, Goal1, Rest).

'$match'(Pattern, Argument, Seen0, Seen, Goal, Rest) :-
    (   compound(Pattern)
    ->  compound_name_arguments(Pattern, Name, Patterns),
        Goal = (nonvar(Argument), Argument = Skeleton, Inner),
        '$match_all'(Patterns, Arguments, Seen0, Seen, Inner, Rest),
        compound_name_arguments(Skeleton, Name, Arguments)
    ;   var(Pattern),
        \+ ( '$member'(Earlier, Seen0), Earlier == Pattern )
    ->  Argument = Pattern,
        Seen = [Pattern|Seen0],
        Goal = Rest
    ;   Seen = Seen0,
        Goal = (Argument == Pattern, Rest)
    ).

%!  '$close_rules' is det.
%   Ends the predicates whose rules came from the file being loaded. One that may gain more rules
%   stays open, and fails when none matches.

'$close_rules' :-
    '$open_rules'(Name, Arity, Module),
    '$defined_here'(Module, Name, Arity),
    retract('$open_rules'(Name, Arity, Module)),
    functor(Head, Name, Arity),
    \+ predicate_property(Module:Head, dynamic),
    \+ predicate_property(Module:Head, multifile),
    (   Module == user
    ->  Error = error(existence_error(matching_rule, Head), context(Name/Arity, _))
    ;   Error = error(existence_error(matching_rule, Module:Head), context(Module:Name/Arity, _))
    ),
    '$store_auxiliary_clause'(Module:(Head :- throw(Error))),
    fail.
'$close_rules'.
