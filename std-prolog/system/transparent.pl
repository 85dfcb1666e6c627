% Predicates that are declared module_transparent, whose meta-calls run in the caller's module.
%
% No call passes a context. Instead each module that imports such a predicate gets a copy of its
% clauses in which the context is written out. The copies live in a module of their own, so the
% importer can still override them.

%!  '$import_predicate'(+Into, +From, +Name, +Arity) is det.

'$import_predicate'(Into, From, Name, Arity) :-
    (   '$transparent'(From, Name, Arity, Home),
        Home \== Into
    ->  '$copy_for'(Into, Home, Name, Arity, Copies),
        '$import'(Into, Copies, Name, Arity)
    ;   '$import'(Into, From, Name, Arity)
    ).

:- dynamic '$transparent_copy'/4.       % Name, Arity, Module of the copy, Module of the original

'$transparent'(Module, Name, Arity, Home) :-
    functor(Head, Name, Arity),
    '$definition_module'(Module, Head, Found),
    (   '$transparent_copy'(Name, Arity, Found, Original)
    ->  Home = Original
    ;   Home = Found,
        '$predicate_property'(Home, Head, transparent),
        '$predicate_property'(Home, Head, static),
        \+ '$predicate_property'(Home, Head, meta_predicate(_))
    ).

'$copy_for'(Context, Home, Name, Arity, Copies) :-
    atomic_list_concat([Home, ' in ', Context], Copies),
    (   '$transparent_copy'(Name, Arity, Copies, Home)
    ->  true
    ;   assertz('$transparent_copy'(Name, Arity, Copies, Home)),
        functor(Head, Name, Arity),
        forall('$clause'(Home:Head, Body, _),
               (   '$with_context'(Body, Home, Context, Explicit),
                   '$store_auxiliary_clause'(Copies:(Head :- Explicit))
               ))
    ).

'$with_context'(Goal, Home, Context, Explicit) :-
    functor(Goal, Name, Arity),
    (   '$control_arguments'(Goal, _)
    ->  Goal =.. [_|Goals],
        '$all_with_context'(Goals, Home, Context, Parts),
        Explicit =.. [Name|Parts]
    ;   ( Goal == ! ; Goal = _:_ )
    ->  Explicit = Goal
    ;   '$transparent'(Home, Name, Arity, Origin)
    ->  '$copy_for'(Context, Origin, Name, Arity, Copies),
        Explicit = Copies:Goal
    ;   '$definition_module'(Home, Goal, system),
        '$definition_module'(Context, Goal, system)
    ->  Explicit = Context:Goal
    ;   predicate_property(Home:Goal, meta_predicate(_))
    ->  Explicit = @(Home:Goal, Context)
    ;   Explicit = Home:Goal
    ).

'$all_with_context'([], _, _, []).
'$all_with_context'([Goal|Goals], Home, Context, [Part|Parts]) :-
    ( var(Goal) -> Part = call(Context:Goal) ; '$with_context'(Goal, Home, Context, Part) ),
    '$all_with_context'(Goals, Home, Context, Parts).
