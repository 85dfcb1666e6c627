% Grammar rules: their translation to clauses, and phrase/2,3.
%
% Invariant: a translation is steadfast. The output list is unified only after every cut and
% every {}/1 goal that comes before it in the rule.

:- meta_predicate
    phrase(//, ?),
    phrase(//, ?, ?),
    call_dcg(//, ?, ?).

%!  dcg_translate_rule(+Rule, -Clause) is det.
%!  dcg_translate_rule(+Rule, ?Position, -Clause, ?NewPosition) is det.
%   Clause is the translation of a grammar rule.

dcg_translate_rule((Left --> Body), (Head :- Goal)) :-
    (   nonvar(Left),
        Left = (NonTerminal, Pushback)
    ->  '$dcg_non_terminal'(NonTerminal, S0, S, Head),
        '$dcg_body'(Body, S0, S1, Parse),
        '$dcg_body'(Pushback, S, S1, Push),
        Goal = (Parse, Push)
    ;   '$dcg_non_terminal'(Left, S0, S, Head),
        '$dcg_body'(Body, S0, S, Goal)
    ).

dcg_translate_rule(Rule, _, Clause, _) :-
    dcg_translate_rule(Rule, Clause).

'$dcg_non_terminal'(NonTerminal, S0, S, Goal) :-
    (   var(NonTerminal)
    ->  throw(error(instantiation_error, _))
    ;   NonTerminal = Module:Plain
    ->  Goal = Module:Extended,
        '$dcg_non_terminal'(Plain, S0, S, Extended)
    ;   '$dcg_reserved'(NonTerminal)
    ->  throw(error(permission_error(define, dcg_nonterminal, NonTerminal), _))
    ;   '$dcg_extend'(NonTerminal, S0, S, Goal)
    ).

'$dcg_reserved'([]).
'$dcg_reserved'([_|_]).
'$dcg_reserved'(!).
'$dcg_reserved'({_}).
'$dcg_reserved'((_, _)).
'$dcg_reserved'((_ ; _)).
'$dcg_reserved'('|'(_, _)).
'$dcg_reserved'((_ -> _)).
'$dcg_reserved'((_ *-> _)).
'$dcg_reserved'(\+ _).

'$dcg_extend'(NonTerminal, S0, S, Goal) :-
    (   atom(NonTerminal)
    ->  Goal =.. [NonTerminal, S0, S]
    ;   compound(NonTerminal)
    ->  compound_name_arguments(NonTerminal, Name, Arguments),
        '$append'(Arguments, [S0, S], Extended),
        Goal =.. [Name|Extended]
    ;   throw(error(type_error(callable, NonTerminal), _))
    ).

%!  '$dcg_body'(+Body, ?S0, ?S, -Goal) is det.

'$dcg_body'(Body, S0, S, Goal) :-
    (   var(Body)
    ->  Goal = phrase(Body, S0, S)
    ;   '$dcg_construct'(Body, S0, S, Translated)
    ->  Goal = Translated
    ;   string(Body)
    ->  string_codes(Body, Codes),
        '$dcg_terminals'(Codes, S0, S, Goal)
    ;   '$dcg_extend'(Body, S0, S, Goal)
    ).

'$dcg_construct'([], S0, S, S0 = S).
'$dcg_construct'([First|Rest], S0, S, Goal) :-
    '$dcg_terminals'([First|Rest], S0, S, Goal).
'$dcg_construct'(!, S0, S, (!, S = S0)).
'$dcg_construct'({}, S0, S, S = S0).
'$dcg_construct'({Goal}, S0, S, (Goal, S = S0)).
'$dcg_construct'((A, B), S0, S, Goal) :-
    '$dcg_body'(A, S0, S1, GoalA),
    (   GoalA = (First, Second)
    ->  Goal = (First, Second, GoalB)
    ;   Goal = (GoalA, GoalB)
    ),
    '$dcg_body'(B, S1, S, GoalB).
'$dcg_construct'((A ; B), S0, S, (GoalA ; GoalB)) :-
    '$dcg_body'(A, S0, S, GoalA),
    '$dcg_body'(B, S0, S, GoalB).
'$dcg_construct'('|'(A, B), S0, S, Goal) :-
    '$dcg_body'((A ; B), S0, S, Goal).
'$dcg_construct'((A -> B), S0, S, (GoalA -> GoalB)) :-
    '$dcg_body'(A, S0, S1, GoalA),
    '$dcg_body'(B, S1, S, GoalB).
'$dcg_construct'((A *-> B), S0, S, (GoalA *-> GoalB)) :-
    '$dcg_body'(A, S0, S1, GoalA),
    '$dcg_body'(B, S1, S, GoalB).
'$dcg_construct'(\+ A, S0, S, (\+ GoalA, S = S0)) :-
    '$dcg_body'(A, S0, _, GoalA).
'$dcg_construct'(Module:A, S0, S, Module:GoalA) :-
    '$dcg_body'(A, S0, S, GoalA).

'$dcg_terminals'(Terminals, S0, S, Goal) :-
    (   is_list(Terminals)
    ->  '$append'(Terminals, S, List),
        Goal = (S0 = List)
    ;   '$may_be_list'(Terminals)
    ->  Goal = '$append'(Terminals, S, S0)
    ;   throw(error(type_error(list_or_partial_list, Terminals), _))
    ).

%!  phrase(:Body, ?List) is nondet.
%!  phrase(:Body, ?List, ?Rest) is nondet.
%   The grammar body describes List, up to its tail Rest.

phrase(Body, List) :-
    '$dcg_input'(List),
    call_dcg(Body, List, []).

phrase(Body, List, Rest) :-
    '$dcg_input'(List),
    '$dcg_input'(Rest),
    call_dcg(Body, List, Rest).

'$dcg_input'(List) :-
    (   var(List)
    ->  true
    ;   List = [_|_]
    ->  true
    ;   List == []
    ->  true
    ;   throw(error(type_error(list, List), _))
    ).

%!  call_dcg(:Body, ?State0, ?State) is nondet.
%   As phrase/3, with states that need not be lists.

call_dcg(Qualified, S0, S) :-
    strip_module(Qualified, Module, Body),
    (   var(Body)
    ->  throw(error(instantiation_error, context(system:phrase/3, _)))
    ;   callable(Body),
        Body \== {},
        \+ '$dcg_reserved'(Body)
    ->  call(Module:Body, S0, S)
    ;   '$dcg_body'(Body, S0, S, Goal),
        call(Module:Goal)
    ).
