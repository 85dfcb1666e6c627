% The wording of error terms. A sentence names the predicate at fault, when the error does.

'$error_lines'(Formal, Context, Lines, Rest) :-
    '$error_origin'(Formal, Context, Lines, Lines1),
    (   catch(prolog:error_message(Formal, Lines1, Lines2), error(_, _), fail)
    ->  '$error_detail'(Context, Lines2, Rest)
    ;   Formal = syntax_error(_),
        '$context_message'(Context, Sentence)
    ->  Lines1 = ['Syntax error: ~w'-[Sentence]|Rest]
    ;   '$formal_lines'(Formal, Elements)
    ->  '$append'(Elements, Lines2, Lines1),
        '$error_detail'(Context, Lines2, Rest)
    ;   '$culprit'(Formal, Culprit),
        Lines1 = ['Unknown error term: ', Culprit|Lines2],
        '$error_detail'(Context, Lines2, Rest)
    ).

'$error_origin'(Formal, Context, Lines, Rest) :-
    (   nonvar(Context),
        '$origin'(Context, Formal, Origin)
    ->  Lines = [Origin|Rest]
    ;   Lines = Rest
    ).

'$origin'(context(Qualified, _), Formal, '~q: '-[Indicator]) :-
    compound(Qualified),
    '$plain_indicator'(Qualified, Indicator),
    \+ ( Indicator = Name/_, atom(Name), sub_atom(Name, 0, _, _, $) ),
    Formal \= existence_error(procedure, _).
'$origin'(file(File, Line, Column, _), _, '~w:~w:~w: '-[File, Line, Column]).
'$origin'(stream(_, Line, Column, _), _, 'line ~w, column ~w: '-[Line, Column]).

'$plain_indicator'(Qualified, Indicator) :-
    (   nonvar(Qualified),
        Qualified = Module:Plain,
        ( Module == system ; Module == user )
    ->  Indicator = Plain
    ;   Indicator = Qualified
    ).

'$error_detail'(Context, Lines, Rest) :-
    (   '$context_message'(Context, Message)
    ->  Lines = [' (~w)'-[Message]|Rest]
    ;   nonvar(Context),
        catch(prolog:message_context(Context, Lines, Rest), error(_, _), fail)
    ->  true
    ;   Lines = Rest
    ).

'$context_message'(Context, Message) :-
    nonvar(Context),
    Context = context(_, Message),
    nonvar(Message),
    Message \== ''.

% A culprit may be huge or cyclic, so only its top is shown.
'$culprit'(Term, '~W'-[Term, [quoted(true), numbervars(true), max_depth(12)]]).

'$formal_lines'(instantiation_error, ['Arguments are not sufficiently instantiated']).
'$formal_lines'(uninstantiation_error(Found), ['Expected an unbound variable, found ', Culprit]) :-
    '$culprit'(Found, Culprit).
'$formal_lines'(type_error(Type, Found), Lines) :-
    '$culprit'(Found, Culprit),
    (   Type == evaluable
    ->  Lines = ['Arithmetic: ', Culprit, ' is not a function']
    ;   Lines = ['Type error: expected ~w, found '-[Type], Culprit]
    ).
'$formal_lines'(domain_error(Domain, Found), ['Domain error: expected ~w, found '-[Domain], Culprit]) :-
    '$culprit'(Found, Culprit).
'$formal_lines'(existence_error(Kind, Missing), Lines) :-
    '$plain_indicator'(Missing, Plain),
    '$culprit'(Plain, Culprit),
    (   Kind == procedure
    ->  Lines = ['Unknown procedure: ', Culprit]
    ;   Kind == matching_rule
    ->  Lines = ['No rule matches ', Culprit]
    ;   Kind \== source_sink
    ->  Lines = ['The ~w '-[Kind], Culprit, ' does not exist']
    ;   nonvar(Missing),
        Missing = library(_)
    ->  Lines = [Culprit, ' does not exist: Prolift does not include it, and no library folder holds it']
    ;   atom(Missing),
        '$file_kind'(Missing, directory)
    ->  Lines = [Culprit, ' is a folder, not a file']
    ;   Lines = ['The file ', Culprit, ' does not exist']
    ).
'$formal_lines'(existence_error(Kind, Missing, Within), ['The ~w '-[Kind], Culprit, ' does not exist in ', Where]) :-
    '$culprit'(Missing, Culprit),
    '$culprit'(Within, Where).
'$formal_lines'(permission_error(Action, Kind, Target), ['No permission to ~w ~w '-[Action, Words], Culprit]) :-
    ( Kind == source_sink -> Words = 'the file' ; '$in_words'(Kind, Words) ),
    '$plain_indicator'(Target, Plain),
    '$culprit'(Plain, Culprit).
'$formal_lines'(representation_error(Limit), ['Cannot represent the value: it is beyond the limit ~w'-[Limit]]).
'$formal_lines'(evaluation_error(What), ['Arithmetic: ~w'-[Words]]) :-
    (   What == zero_divisor
    ->  Words = 'division by zero'
    ;   What == undefined
    ->  Words = 'the result is undefined'
    ;   '$in_words'(What, Words)
    ).
'$formal_lines'(resource_error(What), ['Not enough resources: ~w'-[Words]]) :-
    '$in_words'(What, Words).
'$formal_lines'(syntax_error(What), ['Syntax error: ~w'-[Words]]) :-
    '$in_words'(What, Words).
'$formal_lines'(system_error, ['System error']).
'$formal_lines'(system_error(What), ['System error: ~w'-[What]]).
'$formal_lines'(io_error(Operation, Stream), ['I/O error in ~w on stream ~p'-[Operation, Stream]]).
'$formal_lines'(format(Message), ['Format error: ~w'-[Message]]).
'$formal_lines'(format(Format, Arguments), [Format-Arguments]).
'$formal_lines'(format_argument_type(Directive, Found), ['Format error: ~~~w cannot print '-[Directive], Culprit]) :-
    '$culprit'(Found, Culprit).
'$formal_lines'(occurs_check(_, Term), ['Unification would make a cyclic term of ', Culprit]) :-
    '$culprit'(Term, Culprit).
'$formal_lines'(assertion_failed(Goal), ['Assertion failed: ', Culprit]) :-
    '$culprit'(Goal, Culprit).
'$formal_lines'(determinism_error(Goal, Declared, Found, _), [Culprit, ' is declared ~w but ~w'-[Declared, Words]]) :-
    ( Found == fail -> Words = failed ; Words = 'left a choice point' ),
    '$culprit'(Goal, Culprit).
'$formal_lines'(conditional_compilation_error(no_if, Directive), ['`:- ~w` has no `:- if` before it'-[Directive]]).
'$formal_lines'(fact_file_error(File, Line, Cause), ['~w:~w: ~w'-[File, Line, Cause]]).
'$formal_lines'(bad_main_goal(Text, Kind), ['The goal `~w` has a syntax error: ~w'-[Text, Words]]) :-
    '$in_words'(Kind, Words).
'$formal_lines'(include_cycle(Files), ['A file includes itself: ~w'-[Chain]]) :-
    findall(Name, ( '$member'(File, Files), file_base_name(File, Name) ), Names),
    atomic_list_concat(Names, ' includes ', Chain).

'$in_words'(Name, Words) :-
    (   atom(Name)
    ->  atomic_list_concat(Parts, '_', Name),
        atomic_list_concat(Parts, ' ', Words)
    ;   Words = Name
    ).
