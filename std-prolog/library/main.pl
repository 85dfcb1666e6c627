% Scripts: the entry point, and options on the command line.
%
% A module describes its options with opt_type(Flag, Name, Type), and optionally with
% opt_help(Name, Text) and opt_meta(Name, Placeholder).

:- module(prolog_main,
          [ main/0, argv_options/3, argv_options/4, argv_usage/1, cli_parse_debug_options/2
          ]).

:- module_transparent main/0.
:- meta_predicate argv_options(:, -, -), argv_options(:, -, -, +), argv_usage(:).

%!  main is semidet.
%   Calls main/1 of the calling module with the command-line arguments.
main :-
    context_module(Module),
    current_prolog_flag(argv, Argv),
    (   Argv = [_|Arguments]
    ->  true
    ;   Arguments = []
    ),
    Module:main(Arguments).

%!  argv_options(:Argv, -Positional, -Options) is det.
%   Parses by the module's opt_type/3 if it has one. Otherwise `--name=value` gives name(value),
%   `--name` gives name(true), `--no-name` gives name(false), and the rest is positional.
argv_options(Module:Argv, Positional, Options) :-
    (   defines(Module, opt_type(_, _, _))
    ->  argv_options(Module:Argv, Positional, Options, [on_error(halt(1))])
    ;   untyped(Argv, Positional, Options)
    ).

defines(Module, Head) :-
    functor(Head, Name, Arity),
    current_predicate(Module:Name/Arity).

untyped([], [], []).
untyped([Argument|Arguments], Positional, Options) :-
    (   Argument == (--)
    ->  Positional = Arguments,
        Options = []
    ;   atom_concat(--, Long, Argument)
    ->  untyped_option(Long, Option),
        Options = [Option|More],
        untyped(Arguments, Positional, More)
    ;   Positional = [Argument|More],
        untyped(Arguments, More, Options)
    ).

untyped_option(Long, Option) :-
    (   assignment(Long, Flag, Text)
    ->  (   atom_number(Text, Value)
        ->  true
        ;   Value = Text
        )
    ;   atom_concat('no-', Flag, Long)
    ->  Value = false
    ;   Flag = Long,
        Value = true
    ),
    underscored(Flag, Name),
    Option =.. [Name, Value].

assignment(Long, Flag, Text) :-
    sub_atom(Long, Before, _, After, =),
    !,
    sub_atom(Long, 0, Before, _, Flag),
    sub_atom(Long, _, After, 0, Text).

underscored(Flag, Name) :-
    atomic_list_concat(Words, -, Flag),
    atomic_list_concat(Words, '_', Name).

%!  argv_options(:Argv, -Positional, -Options, +ParseOptions) is det.
%   Parses by opt_type/3. A bad option raises `opt_error(_)`, or with on_error(halt(Status)) is
%   reported and ends the run. With options_after_arguments(false) the first positional argument
%   ends the options. `--help` prints the usage and ends the run.
argv_options(Module:Argv, Positional, Options, ParseOptions) :-
    option(options_after_arguments(Mixed), ParseOptions, true),
    (   Argv = [Only],
        memberchk(Only, ['-h', '-?', '--help']),
        \+ claims(Module, Only)
    ->  argv_usage(Module:debug),
        halt(0)
    ;   option(on_error(halt(Status)), ParseOptions)
    ->  catch(typed(Argv, Module, Mixed, Positional, Options),
              error(opt_error(Problem), _),
              ( report(Problem), halt(Status) ))
    ;   typed(Argv, Module, Mixed, Positional, Options)
    ).

claims(Module, Argument) :-
    Module:opt_type(Flag, _, _),
    dashed(Flag, Argument).

typed([], _, _, [], []).
typed([Argument|Arguments], Module, Mixed, Positional, Options) :-
    (   Argument == (--)
    ->  Positional = Arguments,
        Options = []
    ;   atom_concat(--, Long, Argument)
    ->  long_option(Long, Module, Arguments, Rest, Option),
        Options = [Option|More],
        typed(Rest, Module, Mixed, Positional, More)
    ;   atom_chars(Argument, [-, Letter|Letters])
    ->  short_options([Letter|Letters], Module, Arguments, Rest, Options, More),
        typed(Rest, Module, Mixed, Positional, More)
    ;   Mixed == true
    ->  Positional = [Argument|More],
        typed(Arguments, Module, Mixed, More, Options)
    ;   Positional = [Argument|Arguments],
        Options = []
    ).

long_option(Long, Module, Arguments, Rest, Option) :-
    (   assignment(Long, Written, Text)
    ->  underscored(Written, Flag),
        declared(Module, Flag, Name, Type),
        value(Long, Type, Text, Value),
        Rest = Arguments
    ;   underscored(Long, Negated),
        \+ Module:opt_type(Negated, _, _),
        ( atom_concat(no_, Flag, Negated) ; atom_concat(no, Flag, Negated) ),
        Module:opt_type(Flag, Name, Type),
        switch(Type, Set)
    ->  opposite(Set, Value),
        Rest = Arguments
    ;   underscored(Long, Flag),
        declared(Module, Flag, Name, Type),
        (   switch(Type, Value)
        ->  Rest = Arguments
        ;   next_value(Flag, Type, Arguments, Rest, Value)
        )
    ),
    Option =.. [Name, Value].

short_options([], _, Arguments, Arguments, Options, Options).
short_options([Flag|Letters], Module, Arguments, Rest, [Option|Options], More) :-
    declared(Module, Flag, Name, Type),
    Option =.. [Name, Value],
    (   switch(Type, Value)
    ->  short_options(Letters, Module, Arguments, Rest, Options, More)
    ;   Options = More,
        (   Letters == []
        ->  next_value(Flag, Type, Arguments, Rest, Value)
        ;   atom_chars(Text, Letters),
            value(Flag, Type, Text, Value),
            Rest = Arguments
        )
    ).

declared(Module, Flag, Name, Type) :-
    (   Module:opt_type(Flag, Name, Type)
    ->  true
    ;   reject(unknown_option(Module:Flag))
    ).

switch(boolean, true).
switch(boolean(Value), Value).

opposite(true, false).
opposite(false, true).

next_value(Flag, Type, Arguments, Rest, Value) :-
    (   Arguments = [Text|Rest]
    ->  value(Flag, Type, Text, Value)
    ;   reject(missing_value(Flag, Type))
    ).

value(Flag, Type, Text, Value) :-
    (   converts(Type, Text, Converted)
    ->  Value = Converted
    ;   reject(value_type(Flag, Type, Text))
    ).

converts('|'(First, Second), Text, Value) :- ( converts(First, Text, Value) ; converts(Second, Text, Value) ).
converts(boolean, Text, Value) :- downcase_atom(Text, Lower), truth(Lower, Value).
converts(boolean(_), Text, Value) :- converts(boolean, Text, Value).
converts(number, Text, Value) :- atom_number(Text, Value).
converts(integer, Text, Value) :- atom_number(Text, Value), integer(Value).
converts(nonneg, Text, Value) :- converts(integer, Text, Value), Value >= 0.
converts(natural, Text, Value) :- converts(integer, Text, Value), Value >= 1.
converts(float, Text, Value) :- atom_number(Text, Number), Value is float(Number).
converts(between(Low, High), Text, Value) :-
    (   integer(Low), integer(High)
    ->  converts(integer, Text, Value)
    ;   converts(float, Text, Value)
    ),
    Value >= Low,
    Value =< High.
converts(atom, Text, Text).
converts(oneof(Choices), Text, Text) :- memberchk(Text, Choices).
converts(string, Text, Value) :- atom_string(Text, Value).
converts(file, Text, Text).
converts(file(Mode), Text, Text) :- ( Text == (-) ; access_file(Text, Mode) ).
converts(directory, Text, Text).
converts(directory(Mode), Text, Text) :- access_file(Text, Mode).
converts(term, Text, Value) :- term_to_atom(Value, Text).
converts(term(Options), Text, Value) :-
    term_string(Term, Text, Options),
    ( memberchk(variable_names(Bindings), Options) -> Value = Term-Bindings ; Value = Term ).

truth(Text, true) :- memberchk(Text, [true, on, yes, y, '1']).
truth(Text, false) :- memberchk(Text, [false, off, no, n, '0']).

reject(Problem) :-
    throw(error(opt_error(Problem), _)).

report(Problem) :-
    explanation(Problem, Flag, Format, Arguments),
    dashed(Flag, Written),
    print_message(error, format(Format, [Written|Arguments])).

explanation(unknown_option(_:Flag), Flag, 'Unknown option: ~w (-h for help)', []).
explanation(missing_value(Flag, Type), Flag, 'Option ~w requires an argument (of type ~p)', [Type]).
explanation(value_type(Flag, Type, Text), Flag, 'Option ~w requires ~p (found ~w)', [Type, Text]).

dashed(Flag, Written) :-
    (   atom_length(Flag, 1)
    ->  atom_concat(-, Flag, Written)
    ;   atom_concat(--, Flag, Written)
    ).

%!  argv_usage(:Level) is det.
%   Prints on standard error the usage line and the options of the calling module.
argv_usage(Module:_) :-
    forall(help(Module, help(header), Header), format(user_error, '~w~n', [Header])),
    current_prolog_flag(os_argv, [Program|_]),
    (   help(Module, help(usage), Usage)
    ->  true
    ;   Usage = ' [options]'
    ),
    format(user_error, 'Usage: ~w~w~n~nOptions:~n', [Program, Usage]),
    findall(Name, Module:opt_type(_, Name, _), Repeated),
    list_to_set(Repeated, Names),
    maplist(usage_row(Module), Names, Declared),
    Rows = ['-h, -?, --help'-'Show this help message and exit'|Declared],
    aggregate_all(max(Length), ( member(Flags-_, Rows), atom_length(Flags, Length) ), Width),
    forall(member(Flags-Text, Rows), format(user_error, '~w~t~*| ~w~n', [Flags, Width, Text])),
    forall(help(Module, help(footer), Footer), format(user_error, '~n~w~n', [Footer])).

help(Module, Name, Text) :-
    defines(Module, opt_help(_, _)),
    once(Module:opt_help(Name, Text)).

usage_row(Module, Name, Flags-Text) :-
    findall(Form, ( Module:opt_type(Flag, Name, Type), form(Module, Flag, Name, Type, Form) ), Forms),
    atomic_list_concat(Forms, ', ', Flags),
    (   help(Module, Name, Text)
    ->  true
    ;   Text = ''
    ).

form(Module, Flag, Name, Type, Form) :-
    dashed(Flag, Written),
    (   switch(Type, _)
    ->  Form = Written
    ;   placeholder(Module, Name, Type, Placeholder),
        (   atom_length(Flag, 1)
        ->  atomic_list_concat([Written, ' ', Placeholder], Form)
        ;   atomic_list_concat([Written, =, Placeholder], Form)
        )
    ).

placeholder(Module, Name, Type, Placeholder) :-
    (   defines(Module, opt_meta(_, _)),
        Module:opt_meta(Name, Placeholder)
    ->  true
    ;   functor(Type, TypeName, _),
        upcase_atom(TypeName, Placeholder)
    ).

%!  cli_parse_debug_options(+Options0, -Options) is det.
%   Enables the topic of each debug(Topic) option, and leaves the other options.
cli_parse_debug_options(Options0, Options) :-
    partition(subsumes_term(debug(_)), Options0, Requests, Options),
    forall(member(debug(Text), Requests), ( term_to_atom(Topic, Text), debug(Topic) )).
