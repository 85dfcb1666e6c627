% Reading and writing terms, where that needs to call Prolog or to give several answers.

:- meta_predicate
    write_term(?, :),
    write_term(+, ?, :),
    write_length(?, -, :).

%!  read_term(-Term, +Options) is det.
%!  read_term(+Stream, -Term, +Options) is det.
%   Reads the next term, or end_of_file. ISO 8.14.1.
%
%   These options report on it: variables/1, variable_names/1, singletons/1, term_position/1,
%   subterm_positions/1 and comments/1. These say how to read it: module/1, double_quotes/1,
%   back_quotes/1, character_escapes/1, var_prefix/1, dotlists/1, cycles/1, end_of_term(dot or eof)
%   and syntax_errors(error, fail, quiet or dec10).

read_term(Term, Options) :-
    '$read'(current, Term, Options).

read_term(Stream, Term, Options) :-
    '$read'(stream(Stream), Term, Options).

%!  read_clause(+Stream, -Term, +Options) is det.
%   As read_term/3, but it reports a clause with a syntax error and goes on to the next.

read_clause(Stream, Term, Options) :-
    '$read'(stream(Stream), Term, [syntax_errors(dec10)|Options]).

%!  read_term_from_atom(+Text, -Term, +Options) is det.
%   As read_term/3, from text that need not end in a full stop.

read_term_from_atom(Text, Term, Options) :-
    '$read'(text(Text), Term, Options).

'$read'(Source, Term, Options) :-
    '$read_term'(Source, Term, Options, Fault),
    (   var(Fault)
    ->  true
    ;   Fault = singletons(_, _)
    ->  print_message(warning, Fault)
    ;   Fault = Retry-Error,
        print_message(error, Error),
        Retry == true,
        '$read'(Source, Term, Options)
    ).

%!  term_string(?Term, ?String, +Options) is det.
%   Reads String with the options of read_term/2 if it is bound. Otherwise writes Term, quoted,
%   with those of write_term/2.

term_string(Term, String, Options) :-
    (   var(String)
    ->  '$write'(string(String), Term, user:[quoted(true)|Options])
    ;   '$read'(text(String), Term, Options)
    ).

%!  write_term(@Term, :Options) is det.
%!  write_term(+Stream, @Term, :Options) is det.
%   Writes Term. ISO 8.14.2.
%
%   The options are quoted/1, ignore_ops/1, numbervars/1, variable_names/1, max_depth/1, priority/1,
%   spacing(standard or next_argument), no_lists/1, dotlists/1, brace_terms/1, character_escapes/1,
%   quote_non_ascii/1, back_quotes/1, fullstop/1, nl/1, partial/1, cycles/1, module/1, portray/1,
%   portray_goal/1 and attributes(ignore, dots, write or portray).

write_term(Term, Options) :-
    '$write'(current, Term, Options).

write_term(Stream, Term, Options) :-
    '$write'(stream(Stream), Term, Options).

%!  print(@Term) is det.
%!  print(+Stream, @Term) is det.
%   Writes Term with the options in the flag print_write_options, which give portray/1 a say.

print(Term) :-
    (   '$prints_as_writeq'
    ->  writeq(Term)
    ;   current_prolog_flag(print_write_options, Options),
        '$write'(current, Term, user:Options)
    ).

print(Stream, Term) :-
    current_prolog_flag(print_write_options, Options),
    '$write'(stream(Stream), Term, user:Options).

%!  write_length(@Term, -Length, :Options) is semidet.
%   write_term/2 would write Length characters. Fails if that is above the option max_length/1.

write_length(Term, Length, Qualified) :-
    strip_module(Qualified, Module, Given),
    '$expect_list'(Given),
    '$without_max_length'(Given, Options, Limit),
    '$write'(string(Text), Term, Module:Options),
    string_length(Text, Found),
    (   var(Limit)
    ->  true
    ;   Found =< Limit
    ),
    Length = Found.

'$without_max_length'([], [], _).
'$without_max_length'([Option|Given], Options, Limit) :-
    (   nonvar(Option),
        Option = max_length(Limit)
    ->  '$without_max_length'(Given, Options, _)
    ;   Options = [Option|Rest],
        '$without_max_length'(Given, Rest, Limit)
    ).

'$write'(Sink, Term, Qualified) :-
    strip_module(Qualified, Module, Options),
    (   '$write_term'(Sink, Term, Options, _)
    ->  true
    ;   '$portrayed_texts'(Term, Module, Options, Texts, Rest),
        '$attribute_texts'(Term, Options, Rest),
        '$write_term'(Sink, Term, Options, Texts)
    ).

% The Subterm-Text pairs of the outermost subterms that a hook wants to write itself.

'$portrayed_texts'(Term, Module, Options, Texts, Rest) :-
    (   '$portray_hook'(Module, Options, Hook)
    ->  (   memberchk(max_depth(Depth), Options),
            Depth > 0
        ->  true
        ;   acyclic_term(Term)
        ->  Depth = -1
        ;   Depth = 1
        ),
        '$portray_term'(Term, Hook, Depth, Texts, Rest)
    ;   Texts = Rest
    ).

'$portray_hook'(Module, Options, Hook) :-
    (   memberchk(portray_goal(Goal), Options)
    ->  Hook = goal(Module:Goal, Options)
    ;   (   memberchk(portray(true), Options)
        ;   memberchk(portrayed(true), Options)
        ),
        current_predicate(user:portray/1)
    ->  Hook = portray
    ).

'$call_portray'(portray, Term) :-
    Goal = user:portray(Term),
    call(Goal).
'$call_portray'(goal(Goal, Options), Term) :-
    call(Goal, Term, Options).

'$portray_term'(Term, Hook, Depth, Texts, Rest) :-
    (   (   var(Term)
        ;   Depth =:= 0
        )
    ->  Texts = Rest
    ;   with_output_to(string(Text), \+ \+ '$call_portray'(Hook, Term))
    ->  Texts = [Term-Text|Rest]
    ;   compound(Term)
    ->  (   Term = [_|_]
        ->  Within = Term
        ;   compound_name_arguments(Term, _, Within)
        ),
        Below is Depth - 1,
        '$portray_elements'(Within, Hook, Below, Term, Texts, Rest)
    ;   Texts = Rest
    ).

% The hook is not offered the tails of a list, and each of its elements lies deeper than the last.
'$portray_elements'(List, Hook, Depth, Parent, Texts, Rest) :-
    (   (   List == []
        ;   Depth =:= 0
        )
    ->  Texts = Rest
    ;   nonvar(List),
        List = [Element|Elements]
    ->  '$portray_term'(Element, Hook, Depth, Texts, More),
        (   Parent = [_|_]
        ->  Next is Depth - 1
        ;   Next = Depth
        ),
        '$portray_elements'(Elements, Hook, Next, Parent, More, Rest)
    ;   '$portray_term'(List, Hook, Depth, Texts, Rest)
    ).

% The Variable-Text pairs that show attributes.

'$attribute_texts'(Term, Options, Texts) :-
    (   memberchk(attributes(Style), Options),
        Style \== ignore
    ->  term_variables(Term, Variables),
        (   memberchk(variable_names(Names), Options)
        ->  true
        ;   Names = []
        ),
        (   memberchk(quoted(Quoted), Options)
        ->  true
        ;   Quoted = false
        ),
        '$attribute_texts'(Variables, Style, [quoted(Quoted), variable_names(Names)], Texts)
    ;   Texts = []
    ).

'$attribute_texts'([], _, _, []).
'$attribute_texts'([Variable|Variables], Style, Options, Texts) :-
    (   get_attrs(Variable, Attributes)
    ->  with_output_to(
            string(Text),
            (   write_term(Variable, Options),
                write('{'),
                '$write_attributes'(Style, Attributes, Variable, Options),
                write('}')
            )),
        Texts = [Variable-Text|Rest]
    ;   Texts = Rest
    ),
    '$attribute_texts'(Variables, Style, Options, Rest).

'$write_attributes'(dots, _, _, _) :-
    write(...).
'$write_attributes'(write, Attributes, _, Options) :-
    write_term(Attributes, Options).
'$write_attributes'(portray, att(Module, Value, Rest), Variable, Options) :-
    (   current_predicate(Module:attr_portray_hook/2),
        \+ \+ Module:attr_portray_hook(Value, Variable)
    ->  true
    ;   writeq(Module),
        write(' = ...')
    ),
    (   Rest == []
    ->  true
    ;   write(', '),
        '$write_attributes'(portray, Rest, Variable, Options)
    ).

%!  current_op(?Priority, ?Specifier, :Name) is nondet.
%   Name is an operator of that priority and type. ISO 8.14.4.

current_op(Priority, Specifier, Name) :-
    '$operators'(Priority, Specifier, Name, Bare, Operators),
    '$member'(op(Priority, Specifier, Bare), Operators).

%!  current_char_conversion(?From, ?To) is nondet.
%   The reader takes From for To while the flag char_conversion is on. ISO 8.14.6.

current_char_conversion(From, To) :-
    '$char_conversions'(From, To, Pairs),
    '$member'(From-To, Pairs).
