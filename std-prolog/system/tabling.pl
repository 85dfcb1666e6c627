% Tabling: table declarations, and the predicates that act on tables.
%
% A tabled predicate keeps its clauses, but its goals run a wrapper. For `:- table p/1` that is
%
%     '$tabled call p'(X) :- '$tabled'('$tabled p/1'(X)).
%     '$tabled p/1'(X, Template) :- '$tabled clauses p'(X), '$table_add'(Template), '$table_stop'.
%
% The second, the generator, runs once for each variant of a call. A moded predicate's generator takes
% only the indexed arguments, and combines the others with the value that the table has.

:- meta_predicate
    table(:),
    untable(:),
    tnot(0),
    not_exists(0),
    current_table(:, ?),
    abolish_table_subgoals(:),
    abolish_table_pred(:),
    '$tabled'(1),
    '$tabled'(1, ?),
    '$tabled_absent'(1),
    '$tabled_absent'(1, ?).

:- dynamic '$table'/4.                  % Head, Module, Generator, the moded arguments

:- dynamic '$library_property'/3.
:- multifile '$library_property'/3.

'$library_property'(tabled, Module, Head) :-
    \+ \+ '$table'(Head, Module, _, _).

%!  table(:Specifications) is det.
%   Makes predicates remember their answers, so that left recursion ends and nothing is computed twice.
%   A specification is `Name/Arity`, `Name//Arity`, or a head whose arguments are modes: a variable,
%   `index` or `+` for a key, and `min`, `max`, `first`, `-`, `last`, `sum`, `lattice(Join)` or
%   `po(Order)` for an argument of which each key keeps one value. Commas and lists join
%   specifications, and `Specifications as Options` adds options.

table(Qualified) :-
    '$table_items'(Qualified, user, [], Items, []),
    forall('$member'(item(Module, Modes, Options), Items), '$declare_table'(Module, Modes, Options)).

'$table_items'(Term, Module, Options, Items, Rest) :-
    (   var(Term)
    ->  throw(error(instantiation_error, _))
    ;   \+ acyclic_term(Term)
    ->  throw(error(type_error(acyclic_term, Term), _))
    ;   Term = Other:Inner,
        atom(Other)
    ->  '$table_items'(Inner, Other, Options, Items, Rest)
    ;   Term == []
    ->  Items = Rest
    ;   ( Term = (First, Second) ; Term = [First|Second] )
    ->  '$table_items'(First, Module, Options, Items, Middle),
        '$table_items'(Second, Module, Options, Middle, Rest)
    ;   Term = as(Inner, Given)
    ->  '$table_options'(Given, Options, All),
        '$table_items'(Inner, Module, All, Items, Rest)
    ;   '$table_modes'(Term, Module, Home, Modes),
        Items = [item(Home, Modes, Options)|Rest]
    ).

'$table_options'(Given, Options, All) :-
    (   var(Given)
    ->  throw(error(instantiation_error, _))
    ;   Given = (First, Second)
    ->  '$table_options'(First, Options, Some),
        '$table_options'(Second, Some, All)
    ;   '$member'(Given, [variant, subsumptive, shared, private, opaque, (dynamic), incremental])
    ->  All = [Given|Options]
    ;   throw(error(domain_error(table_option, Given), _))
    ).

'$table_modes'(Term, Module, Home, Modes) :-
    (   ( Term = Left/Count, Extra = 0 ; Term = Left//Count, Extra = 2 )
    ->  strip_module(Module:Left, Home, Name),
        (   ( var(Name) ; var(Count) )
        ->  throw(error(instantiation_error, _))
        ;   atom(Name),
            integer(Count),
            Count >= 0
        ->  Arity is Count + Extra,
            functor(Modes, Name, Arity)
        ;   throw(error(type_error(predicate_indicator, Term), _))
        )
    ;   callable(Term)
    ->  Home = Module,
        Modes = Term
    ;   throw(error(type_error(table_declaration, Term), _))
    ).

'$declare_table'(Module, Modes, Options) :-
    Modes =.. [Name|Specifiers],
    functor(Modes, Name, Arity),
    functor(Head, Name, Arity),
    Head =.. [_|Arguments],
    '$split_moded'(Specifiers, Arguments, Keys, Moded),
    '$table_helpers'(Name, Arity, WrapperName, GeneratorName, AliasName),
    Wrapper =.. [WrapperName|Arguments],
    Generator =.. [GeneratorName|Keys],
    Clauses =.. [AliasName|Arguments],
    '$append'(Keys, [Template], GeneratorArguments),
    GeneratorHead =.. [GeneratorName|GeneratorArguments],
    '$table_goals'(Moded, Generator, Template, Values, Call, Add),
    (   '$member'((dynamic), Options)
    ->  dynamic(as(Module:Name/Arity, Options))
    ;   true
    ),
    '$redirect'(Module:Head, WrapperName, AliasName),
    '$forget_table'(Module, Head),
    (   '$member'(incremental, Options)
    ->  Body = ('$refresh_tables', Call),
        assertz('$incremental_table'(Module:Generator))
    ;   Body = Call
    ),
    '$define_helper'(Module:(Wrapper :- Body)),
    '$define_helper'(Module:(GeneratorHead :- Clauses, Add)),
    assertz('$table'(Head, Module, Generator, Values)).

'$table_helpers'(Name, Arity, Wrapper, Generator, Alias) :-
    atom_concat('$tabled call ', Name, Wrapper),
    atomic_list_concat(['$tabled ', Name, /, Arity], Generator),
    atom_concat('$tabled clauses ', Name, Alias).

'$forget_table'(Module, Head) :-
    forall(retract('$table'(Head, Module, Generator, _)),
           ( '$abolish_tables'(Module:Generator), retractall('$incremental_table'(Module:Generator)) )).

'$split_moded'([], [], [], []).
'$split_moded'([Mode|Modes], [Argument|Arguments], Keys, Moded) :-
    (   ( var(Mode) ; Mode == index ; Mode == (+) )
    ->  Keys = [Argument|OtherKeys],
        Moded = OtherModed
    ;   Keys = OtherKeys,
        Moded = [Mode-Argument|OtherModed]
    ),
    '$split_moded'(Modes, Arguments, OtherKeys, OtherModed).

% Call is the wrapper's body, and Add is what the generator does with each solution of the clauses.
'$table_goals'([], Generator, Template, [], '$tabled'(Generator), ('$table_add'(Template), '$table_stop')).
'$table_goals'([Pair|Pairs], Generator, Template, News, Call, Add) :-
    IsChanged = ( Best \== Old, Best \=@= Old ),
    '$table_updates'([Pair|Pairs], Olds, News, Bests, Call, '$tabled'(Generator, New), Update, IsChanged),
    '$table_tuple'(Olds, Old),
    '$table_tuple'(News, New),
    '$table_tuple'(Bests, Best),
    Add = (   '$table_value'(Template, Old)
          ->  ( Update -> '$table_put'(Template, Best) )
          ;   '$table_put'(Template, New)
          ).

'$table_tuple'(Values, Tuple) :-
    (   Values = [Only]
    ->  Tuple = Only
    ;   Tuple =.. [values|Values]
    ).

'$table_updates'([], [], [], [], Call, Call, Update, Update).
'$table_updates'([Mode-New|Moded], [Old|Olds], [New|News], [Best|Bests], (Check, Checks), Call, (Goal, Goals), Last) :-
    Check = ( var(New) -> true ; throw(error(uninstantiation_error(New), _)) ),
    (   '$table_update'(Mode, Old, New, Best, Goal)
    ->  '$table_updates'(Moded, Olds, News, Bests, Checks, Call, Goals, Last)
    ;   throw(error(domain_error(tabled_mode, Mode), _))
    ).

'$table_update'(first, Old, _, Best, Best = Old).
'$table_update'(-, Old, _, Best, Best = Old).
'$table_update'(last, _, New, Best, Best = New).
'$table_update'(min, Old, New, Best, ( New @< Old -> Best = New ; Best = Old )).
'$table_update'(max, Old, New, Best, ( New @> Old -> Best = New ; Best = Old )).
'$table_update'(sum, Old, New, Best, Best is Old + New).
'$table_update'(lattice(Join), Old, New, Best, Goal) :-
    '$table_hook'(Join, [Old, New, Best], Goal).
'$table_update'(po(Order), Old, New, Best, ( Goal -> Best = Old ; Best = New )) :-
    '$table_hook'(Order, [Old, New], Goal).

% A hook is given by its name, its indicator or its head, perhaps after a module.
'$table_hook'(Hook, Arguments, Goal) :-
    length(Arguments, Arity),
    (   var(Hook)
    ->  throw(error(instantiation_error, _))
    ;   Hook = Module:Inner
    ->  Goal = Module:InnerGoal,
        '$table_hook'(Inner, Arguments, InnerGoal)
    ;   Hook = Name/Count,
        Count == Arity
    ->  '$table_hook'(Name, Arguments, Goal)
    ;   ( atom(Hook) -> Name = Hook ; compound(Hook), Hook \= _/_, functor(Hook, Name, Arity) )
    ->  Goal =.. [Name|Arguments]
    ;   throw(error(type_error(atom, Hook), _))
    ).

%!  untable(:Specifications) is det.
%   Undoes table/1, and forgets the predicates' tables.

untable(Qualified) :-
    '$table_items'(Qualified, user, [], Items, []),
    forall('$member'(item(Module, Modes, _), Items), '$undeclare_table'(Module, Modes)).

'$undeclare_table'(Module, Modes) :-
    functor(Modes, Name, Arity),
    functor(Head, Name, Arity),
    (   '$table'(Head, Module, _, _)
    ->  '$table_helpers'(Name, Arity, _, _, Alias),
        '$redirect'(Module:Head, [], Alias),
        '$forget_table'(Module, Head)
    ;   true
    ).

% Goal, as Context would write it, is a goal of a tabled predicate.
'$goal_table'(Context, Goal, Module:Generator, Values) :-
    '$definition_module'(Context, Goal, Module),
    '$table'(Goal, Module, Generator, Values),
    !.

%!  tnot(:Goal) is semidet.
%   The table of Goal, a goal of a tabled predicate, has no answer. It is a permission error if Goal
%   depends on this negation.

tnot(Qualified) :-
    strip_module(Qualified, Context, Goal),
    (   '$goal_table'(Context, Goal, Generator, Values)
    ->  (   '$incremental_table'(Generator)
        ->  '$refresh_tables'
        ;   true
        ),
        (   Values == []
        ->  '$tabled_absent'(Generator)
        ;   '$member'(Value, Values),
            nonvar(Value)
        ->  throw(error(uninstantiation_error(Value), context(system:tnot/1, _)))
        ;   '$tabled_absent'(Generator, _)
        )
    ;   var(Goal)
    ->  throw(error(instantiation_error, context(system:tnot/1, _)))
    ;   callable(Goal)
    ->  functor(Goal, Name, Arity),
        throw(error(permission_error(tnot, non_tabled_procedure, Name/Arity), context(system:tnot/1, _)))
    ;   throw(error(type_error(callable, Goal), context(system:tnot/1, _)))
    ).

%!  not_exists(:Goal) is semidet.
%   As tnot/1, for any goal.

not_exists(Goal) :-
    '$tabled_absent'('$generate_goal'(Goal)).

'$generate_goal'(Goal, Template) :-
    call(Goal),
    '$table_add'(Template),
    '$table_stop'.

%!  current_table(:Variant, ?Table) is nondet.
%   There is a table for a variant of the goal Variant, or for each goal if it is unbound.

current_table(Qualified, '$table'(Number)) :-
    strip_module(Qualified, Context, Goal),
    (   var(Goal)
    ->  '$tables'(Context:_, Tables),
        '$member'((_:Generator)-Number, Tables),
        '$table'(Goal, Context, Generator, _)
    ;   '$goal_table'(Context, Goal, Generator, _),
        '$tables'(Generator, Tables),
        '$member'(Found-Number, Tables),
        Found =@= Generator
    ->  true
    ).

%!  abolish_all_tables is det.
%!  abolish_private_tables is det.
%!  abolish_module_tables(+Module) is det.
%!  abolish_table_subgoals(:Goal) is det.
%!  abolish_table_pred(:Specifications) is det.
%   Forgets every table, those of a module, those whose goal unifies with Goal, or those of some predicates.
%   A table that is being evaluated is finished first, and a goal that is reading one sees all its answers.

abolish_all_tables :-
    '$abolish_tables'(_).

abolish_private_tables :-
    '$abolish_tables'(_).

abolish_module_tables(Module) :-
    (   atom(Module)
    ->  '$abolish_tables'(Module:_)
    ;   var(Module)
    ->  throw(error(instantiation_error, context(system:abolish_module_tables/1, _)))
    ;   throw(error(type_error(atom, Module), context(system:abolish_module_tables/1, _)))
    ).

abolish_table_subgoals(Qualified) :-
    strip_module(Qualified, Context, Goal),
    (   var(Goal)
    ->  throw(error(instantiation_error, context(system:abolish_table_subgoals/1, _)))
    ;   '$goal_table'(Context, Goal, Generator, _)
    ->  '$abolish_tables'(Generator)
    ;   true
    ).

abolish_table_pred(Qualified) :-
    '$table_items'(Qualified, user, [], Items, []),
    forall(( '$member'(item(Module, Head, _), Items), functor(Head, Name, Arity), functor(Goal, Name, Arity) ),
           abolish_table_subgoals(Module:Goal)).

% Any change to a predicate that is declared `dynamic ... as incremental` abolishes every table that is
% declared `as incremental`, when one of those is next called from outside an evaluation.

:- dynamic '$incremental_table'/1.      % Module:Generator

'$refresh_tables' :-
    (   '$take_incremental_change'
    ->  forall('$incremental_table'(Generator), '$abolish_tables'(Generator))
    ;   true
    ).
