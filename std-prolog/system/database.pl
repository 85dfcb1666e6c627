% Clause references, the recorded database, and enumerating predicates, modules and flags.

:- meta_predicate
    retract(:),
    clause(:, ?),
    clause(:, ?, ?),
    nth_clause(:, ?, ?),
    current_predicate(:),
    current_predicate(?, :),
    predicate_property(:, ?).

:- dynamic '$record'/2.                 % Key, Term

% A library adds the properties that it gives to predicates, as (Property, Module, Head).
:- dynamic '$library_property'/3.
:- multifile '$library_property'/3.

%!  clause(:Head, ?Body, ?Reference) is nondet.
%   As clause/2, where Reference names the clause.

clause(Qualified, Body, Reference) :-
    strip_module(Qualified, Module, Head),
    (   var(Reference)
    ->  \+ \+ ignore(clause(Qualified, _)),
        '$clause'(Qualified, Body, Reference)
    ;   '$clause_of'(Reference, Home, Found, Body),
        '$unify_head'(Module, Head, Home, Found)
    ).

% Head, as Module would write it, is the head Found of the module Home.
'$unify_head'(Module, Head, Home, Found) :-
    (   nonvar(Head),
        Head = _:_
    ->  Head = Home:Found
    ;   '$definition_module'(Module, Found, Home)
    ->  Head = Found
    ;   Head = Home:Found
    ).

%!  nth_clause(:Head, ?Number, ?Reference) is nondet.
%   Reference names the clause at this place in the predicate of Head, counting from 1.

nth_clause(Qualified, Number, Reference) :-
    (   var(Reference)
    ->  '$clause_references'(Qualified, References),
        (   integer(Number)
        ->  once('$numbered_member'(References, 1, Number, Reference))
        ;   '$numbered_member'(References, 1, Number, Reference)
        )
    ;   '$clause_of'(Reference, Home, Found, _),
        functor(Found, Name, Arity),
        functor(General, Name, Arity),
        '$clause_references'(Home:General, References),
        once('$numbered_member'(References, 1, Place, Reference)),
        Number = Place,
        strip_module(Qualified, Module, Head),
        '$unify_head'(Module, Head, Home, General)
    ).

'$numbered_member'([Element|_], Number, Number, Element).
'$numbered_member'([_|Elements], Here, Number, Element) :-
    Next is Here + 1,
    '$numbered_member'(Elements, Next, Number, Element).

%!  clause_property(+Reference, ?Property) is nondet.
%   Properties are file/1, source/1, line_count/1, predicate/1, module/1, `fact` and `erased`.

clause_property(Reference, Property) :-
    (   '$clause_of'(Reference, Module, Head, Body)
    ->  (   var(Property)
        ->  '$clause_property'(Property, Reference, Module, Head, Body)
        ;   once('$clause_property'(Property, Reference, Module, Head, Body))
        )
    ;   Property = erased
    ).

'$clause_property'(line_count(Line), Reference, _, _, _) :-
    '$clause_place'(Reference, _, Line).
'$clause_property'(file(File), Reference, _, _, _) :-
    '$clause_place'(Reference, File, _).
'$clause_property'(source(File), Reference, _, _, _) :-
    '$clause_place'(Reference, File, _).
'$clause_property'(fact, _, _, _, true).
'$clause_property'(predicate(Module:Name/Arity), _, Module, Head, _) :-
    functor(Head, Name, Arity).
'$clause_property'(module(Module), _, Module, _, _).

%!  instance(+Reference, ?Term) is semidet.
%   Term is the record, or the clause as `Head :- Body`.

instance(Reference, Term) :-
    '$clause_of'(Reference, Module, Head, Body),
    (   Module:Head = system:'$record'(_, Recorded)
    ->  Term = Recorded
    ;   Term = (Head :- Body)
    ).

%!  recorda(+Key, +Term) is det.
%!  recorda(+Key, +Term, -Reference) is det.
%!  recordz(+Key, +Term) is det.
%!  recordz(+Key, +Term, -Reference) is det.
%   Records Term first or last under Key: an atom, a small integer, or a compound's name and arity.

recorda(Key, Term) :-
    '$record_key'(Key, General),
    asserta('$record'(General, Term)).

recorda(Key, Term, Reference) :-
    '$record_key'(Key, General),
    asserta('$record'(General, Term), Reference).

recordz(Key, Term) :-
    '$record_key'(Key, General),
    assertz('$record'(General, Term)).

recordz(Key, Term, Reference) :-
    '$record_key'(Key, General),
    assertz('$record'(General, Term), Reference).

%!  recorded(?Key, ?Term) is nondet.
%!  recorded(?Key, ?Term, ?Reference) is nondet.
%   Term is recorded under Key.

recorded(Key, Term) :-
    '$check_record_key'(Key),
    '$record'(Key, Term).

recorded(Key, Term, Reference) :-
    '$check_record_key'(Key),
    (   var(Reference)
    ->  '$clause'(system:'$record'(Key, Term), true, Reference)
    ;   '$clause_of'(Reference, system, '$record'(Key, Term), true)
    ).

'$check_record_key'(Key) :-
    ( var(Key) -> true ; '$record_key'(Key, _) ).

%!  current_key(?Key) is nondet.
%   Something is recorded under Key.

current_key(Key) :-
    findall(Found, '$record'(Found, _), All),
    '$distinct_keys'(All, Keys),
    '$member'(Key, Keys).

'$distinct_keys'(All, Keys) :-
    findall(Name/Arity, ( '$member'(Key, All), functor(Key, Name, Arity) ), Indicators),
    sort(Indicators, Distinct),
    findall(Key, ( '$member'(Name/Arity, Distinct), functor(Key, Name, Arity) ), Keys).

%!  current_flag(?Key) is nondet.
%   flag/3 has a value under Key.

current_flag(Key) :-
    '$flag_keys'(Keys),
    '$member'(Key, Keys).

%!  current_prolog_flag(?Flag, ?Value) is nondet.
%   ISO 8.17.2.

current_prolog_flag(Flag, Value) :-
    (   var(Flag)
    ->  '$prolog_flag_names'(Flags),
        '$member'(Flag, Flags),
        '$prolog_flag'(Flag, Value)
    ;   '$prolog_flag'(Flag, Found)
    ->  Value = Found
    ;   '$prolog_flag'(iso, true),
        throw(error(domain_error(prolog_flag, Flag), context(system:current_prolog_flag/2, _)))
    ).

%!  current_module(?Module) is nondet.
%   Module exists.

current_module(Module) :-
    '$modules'(Modules),
    (   var(Module)
    ->  '$member'(Module, Modules)
    ;   once('$member'(Module, Modules))
    ).

%!  default_module(+Module, ?Default) is nondet.
%!  import_module(+Module, ?Next) is semidet.
%   Module looks for a predicate in each Default in turn. Next is the first of them after itself.

default_module(Module, Module).
default_module(Module, Default) :-
    '$default_module'(Module, Next),
    default_module(Next, Default).

import_module(Module, Next) :-
    '$default_module'(Module, Next).

%!  current_predicate(:Indicator) is nondet.
%   Indicator is `Name/Arity` or `Name//Arity` for a predicate that is defined. ISO 8.8.2.

current_predicate(Qualified) :-
    strip_module(Qualified, Context, Given),
    '$split_module'(Given, Context, Outer, Indicator),
    (   Indicator = Left/Arity
    ->  '$split_module'(Left, Outer, Module, Name),
        '$check_indicator'(Name, Arity, Indicator),
        '$matching_predicate'(Module, Name, Arity)
    ;   Indicator = Left//Count
    ->  '$split_module'(Left, Outer, Module, Name),
        '$check_indicator'(Name, Count, Indicator),
        ( var(Count) -> true ; Arity is Count + 2 ),
        '$matching_predicate'(Module, Name, Arity),
        Count is Arity - 2,
        Count >= 0
    ;   throw(error(type_error(predicate_indicator, Indicator), context(system:current_predicate/1, _)))
    ).

% Unlike strip_module/3, this takes off a module that is unbound.
'$split_module'(Term, Context, Module, Plain) :-
    (   nonvar(Term),
        Term = Qualifier:Inner,
        ( var(Qualifier) ; atom(Qualifier) )
    ->  Module = Qualifier,
        Plain = Inner
    ;   Module = Context,
        Plain = Term
    ).

'$matching_predicate'(Module, Name, Arity) :-
    (   ground(Module:Name/Arity)
    ->  true
    ;   '$predicates'(Module, Name, Indicators),
        '$member'(Module:Name/Arity, Indicators)
    ),
    '$current_predicate'(Module, Name, Arity).

%!  current_predicate(?Name, :Head) is nondet.
%   Head is the most general goal of a predicate called Name.

current_predicate(Name, Qualified) :-
    strip_module(Qualified, Context, Given),
    '$split_module'(Given, Context, Module, Head),
    (   var(Head)
    ->  '$matching_predicate'(Module, Name, Arity),
        functor(Head, Name, Arity)
    ;   callable(Head),
        functor(Head, Name, Arity),
        '$matching_predicate'(Module, Name, Arity)
    ).

%!  predicate_property(:Head, ?Property) is nondet.
%   Properties are `defined`, `visible`, `static`, `dynamic`, `built_in`, `system`, `foreign`,
%   `interpreted`, `iso`, `exported`, `multifile`, `discontiguous`, `public`, `transparent`,
%   imported_from/1, implementation_module/1, meta_predicate/1, number_of_clauses/1, number_of_rules/1,
%   file/1 and line_count/1. Asking about a library predicate loads it.

predicate_property(Qualified, Property) :-
    strip_module(Qualified, Context, Given),
    '$split_module'(Given, Context, Module, Head),
    (   nonvar(Module),
        nonvar(Head)
    ->  callable(Head)
    ;   current_predicate(_, Module:Head)
    ),
    (   '$home_module'(Module, Head, Home)
    ->  (   var(Property)
        ->  '$listed_property'(Property),
            '$has_property'(Property, Module, Home, Head)
        ;   '$has_property'(Property, Module, Home, Head)
        ->  true
        )
    ;   nonvar(Property),
        Property = implementation_module(Module)
    ).

'$home_module'(Module, Head, Home) :-
    (   '$definition_module'(Module, Head, Home)
    ->  true
    ;   '$prolog_flag'(autoload, true),
        functor(Head, Name, Arity),
        '$autoload'(Module, Name, Arity),
        '$definition_module'(Module, Head, Home)
    ).

'$has_property'(imported_from(From), Module, Home, _) :-
    !,
    Home \== Module,
    From = Home.
'$has_property'(implementation_module(From), _, Home, _) :-
    !,
    From = Home.
'$has_property'(exported, _, Home, Head) :-
    !,
    functor(Head, Name, Arity),
    '$export'(Home, Name, Arity).
'$has_property'(Property, _, Home, Head) :-
    (   '$predicate_property'(Home, Head, Property)
    ->  true
    ;   '$library_property'(Property, Home, Head)
    ->  true
    ).

'$listed_property'(Property) :-
    '$member'(Property,
              [ interpreted, visible, built_in, foreign, static, (dynamic), exported, imported_from(_),
                transparent, meta_predicate(_), file(_), line_count(_), (multifile), (discontiguous), (public),
                number_of_clauses(_), number_of_rules(_), tabled, system, iso, defined
              ]).
