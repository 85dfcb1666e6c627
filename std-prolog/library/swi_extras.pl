% SWI-Prolog's smaller built-ins, and the declarations that only its own tools act on.

:- module(swi_extras,
          [ copy_predicate_clauses/2, rule/2, require/1, copy_term/4, copy_term_nat/4, atom_prefix/2,
            current_atom/1, wildcard_match/3,
            string_bytes/3, with_output_to/3, tty_size/2, trim_heap/0, garbage_collect_clauses/0,
            license/1, license/2, predicate_options/3, (mode)/1, expects_dialect/1,
            ($)/1, '$factorize_term'/3, backtrace/1, get_prolog_backtrace/2, print_prolog_backtrace/2
          ]).

:- meta_predicate
    $(0), copy_predicate_clauses(:, :), rule(:, -), require(:), with_output_to(?, 0, +).

%!  copy_predicate_clauses(:From, :To) is det.
%   Adds the clauses of one predicate to another of the same arity, which becomes dynamic.
copy_predicate_clauses(Source:Name/Arity, Target:Other/OtherArity) :-
    (   Arity == OtherArity
    ->  length(Arguments, Arity),
        Old =.. [Name|Arguments],
        New =.. [Other|Arguments],
        dynamic(Target:Other/Arity),
        forall(clause(Source:Old, Body), assertz(Source:(Target:New :- Body)))
    ;   domain_error(compatible_predicate, Other/OtherArity)
    ).

%!  rule(:Head, -Rule) is nondet.
%   Rule is a clause of the predicate of Head, whose arguments are left alone.
rule(Module:Head, Rule) :-
    most_general_goal(Head, General),
    clause(Module:General, Body),
    (   Body == true
    ->  Rule = General
    ;   Rule = (General :- Body)
    ).

%!  require(:Indicators) is det.
%   Loads from the library each predicate of a list that is not defined.
require(Module:Indicators) :-
    ( is_list(Indicators) -> List = Indicators ; comma_list(Indicators, List) ),
    forall(member(Indicator, List),
           (   pi_head(Indicator, Head),
               predicate_property(Module:Head, defined)
           ->  true
           ;   existence_error(procedure, Indicator)
           )).

%!  copy_term(+Variables, +Term, -FreshVariables, -Copy) is det.
%!  copy_term_nat(+Variables, +Term, -FreshVariables, -Copy) is det.
%   As copy_term/2 and copy_term_nat/2, but only the variables in Variables are renamed.
copy_term(Variables, Term, FreshVariables, Copy) :-
    others(Variables, Term, Others),
    copy_term(Variables-Term-Others, FreshVariables-Copy-Shared),
    maplist(del_attrs, Shared),
    Shared = Others.

copy_term_nat(Variables, Term, FreshVariables, Copy) :-
    others(Variables, Term, Others),
    copy_term_nat(Variables-Term-Others, FreshVariables-Copy-Others).

others(Variables, Term, Others) :-
    term_variables(Variables, Renamed),
    term_variables(Renamed-Term, All),
    append(Renamed, Others, All).

%!  atom_prefix(+Atom, +Prefix) is semidet.
%   Atom starts with Prefix.
atom_prefix(Atom, Prefix) :-
    sub_atom(Atom, 0, _, _, Prefix).

%!  current_atom(?Atom) is nondet.
%   Atom is in the table of atoms.
current_atom(Atom) :-
    (   nonvar(Atom)
    ->  atom(Atom)
    ;   '$atoms'(Atoms),
        member(Atom, Atoms)
    ).

%!  wildcard_match(+Pattern, +Text, +Options) is semidet.
%   As wildcard_match/2. With case_sensitive(false), the case of letters does not count.
wildcard_match(Pattern, Text, Options) :-
    (   option(case_sensitive(false), Options)
    ->  maplist(string_lower, [Pattern, Text], [LowerPattern, LowerText]),
        wildcard_match(LowerPattern, LowerText)
    ;   wildcard_match(Pattern, Text)
    ).

%!  string_bytes(?String, ?Bytes, +Encoding) is det.
%   Bytes are String in Encoding.
string_bytes(String, Bytes, Encoding) :-
    (   nonvar(String)
    ->  catch(recoded(String, Encoding, octet, Raw), error(io_error(_, _), _), representation_error(encoding)),
        string_codes(Raw, Bytes)
    ;   must_be(list(between(0, 255)), Bytes),
        recoded(Bytes, octet, Encoding, String),
        (   sub_string(String, _, 1, 0, "\uFFFD"),
            \+ ( string_bytes("\uFFFD", Replacement, Encoding), append(_, Replacement, Bytes) )
        ->  syntax_error(incomplete_multibyte_sequence)
        ;   true
        )
    ).

recoded(Text, Writing, Reading, String) :-
    text_to_string(Text, Given),
    setup_call_cleanup(
        new_memory_file(File),
        (   setup_call_cleanup(open_memory_file(File, write, Out, [encoding(Writing)]), write(Out, Given), close(Out)),
            memory_file_to_string(File, String, Reading)
        ),
        free_memory_file(File)).

%!  with_output_to(?Sink, :Goal, +Options) is semidet.
%   As with_output_to/2. The option capture(Aliases) also sends those standard streams to Sink.
with_output_to(Sink, Goal, Options) :-
    option(capture(Aliases), Options, []),
    must_be(list(oneof([user_output, user_error])), Aliases),
    with_output_to(Sink, capturing(Aliases, Goal)).

capturing([], Goal) :-
    once(Goal).
capturing([Alias|Aliases], Goal) :-
    current_output(Sink),
    once(stream_property(Old, alias(Alias))),
    setup_call_cleanup(set_stream(Sink, alias(Alias)), capturing(Aliases, Goal), set_stream(Old, alias(Alias))).

%!  tty_size(-Rows, -Columns) is det.
%   The size of the terminal, as `stty` gives it. It is an error if standard input is not one.
tty_size(Rows, Columns) :-
    (   stream_property(user_input, tty(true)),
        setup_call_cleanup(open(pipe('stty size'), read, In), read_line_to_string(In, Line), close(In)),
        split_string(Line, " ", "", Words),
        maplist(number_string, [Height, Width], Words)
    ->  Rows-Columns = Height-Width
    ;   throw(error(system_error, context(tty_size/2, 'No terminal')))
    ).

%!  trim_heap is det.
%!  garbage_collect_clauses is det.
%   As garbage_collect/0, which also frees retracted clauses and returns memory to the system.
trim_heap :- garbage_collect.
garbage_collect_clauses :- garbage_collect.

%!  license(+License) is det.
%!  license(+License, +Component) is det.
%!  predicate_options(+Indicator, +Argument, +Options) is det.
%!  mode(+Declaration) is det.
%!  expects_dialect(+Dialect) is det.
%   Declarations that are accepted and have no effect.
license(License) :- must_be(atom, License).
license(License, _) :- must_be(atom, License).
predicate_options(_, _, Options) :- must_be(list, Options).
mode(Declaration) :- must_be(callable, Declaration).
expects_dialect(Dialect) :- must_be(atom, Dialect).

%!  get_prolog_backtrace(+Depth, -Frames) is det.
%!  print_prolog_backtrace(+Stream, +Frames) is det.
%!  backtrace(+Depth) is det.
%   Compiled code keeps no record of its callers, so Frames is empty.
get_prolog_backtrace(Depth, []) :-
    must_be(integer, Depth).

print_prolog_backtrace(Stream, Frames) :-
    forall(member(Frame, Frames), format(Stream, '~p~n', [Frame])).

backtrace(Depth) :-
    get_prolog_backtrace(Depth, Frames),
    print_prolog_backtrace(user_error, Frames).

%!  $(:Goal) is det.
%   Calls Goal, and raises a determinism_error if it fails or leaves a choice point.
$(Qualified) :-
    (   '$choice'(Before),
        call(Qualified),
        '$choice'(After),
        ( After == Before -> Found = det ; Found = nondet )
    ->  true
    ;   Found = fail
    ),
    (   Found == det
    ->  true
    ;   strip_module(Qualified, _, Goal),
        throw(error(determinism_error(Goal, det, Found, goal), _))
    ).

%!  '$factorize_term'(+Term, -Skeleton, -Bindings) is det.
%   The same as term_factorized/3.
'$factorize_term'(Term, Skeleton, Bindings) :-
    term_factorized(Term, Skeleton, Bindings).
