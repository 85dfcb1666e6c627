% Predicates over cyclic terms: a call that unifies with one of its ancestors succeeds.

:- module(coinduction, [(coinductive)/1, op(1150, fx, coinductive)]).

:- dynamic declared/2.                  % Head, Module

%!  coinductive(+Indicators) is det.
%   A directive that comes before the clauses of these predicates.
coinductive(Indicators) :-
    prolog_load_context(module, Module),
    comma_list(Indicators, List),
    forall(member(Indicator, List),
           (   pi_head(Indicator, Head),
               renamed(Head, Inner),
               compile_aux_clauses([(Head :- coinduction:assuming(Module:Head, Module:Inner))]),
               assertz(declared(Head, Module))
           )).

renamed(Head, Inner) :-
    Head =.. [Name|Arguments],
    atom_concat(Name, ' coinductive', InnerName),
    Inner =.. [InnerName|Arguments].

assuming(Goal, Inner) :-
    (   nb_current('$coinduction', Ancestors)
    ->  true
    ;   Ancestors = []
    ),
    (   member(Goal, Ancestors)
    *-> true
    ;   b_setval('$coinduction', [Goal|Ancestors]),
        call(Inner),
        b_setval('$coinduction', Ancestors)
    ).

expansion(Clause, (Inner :- Body)) :-
    ( Clause = (Head :- Body) -> true ; Head = Clause, Body = true ),
    callable(Head),
    prolog_load_context(module, Module),
    declared(Head, Module),
    renamed(Head, Inner).

:- multifile system:term_expansion/2.

system:term_expansion(Clause, Expanded) :-
    coinduction:expansion(Clause, Expanded).
