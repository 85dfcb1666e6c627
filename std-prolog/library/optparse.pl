% Options on the command line, described by a list of specifications.
%
% A specification is a list of opt(Key), shortflags(Letters), longflags(Words), type(Type),
% default(Value), meta(Placeholder) and help(Text). Type is boolean, atom, integer, float or term.

:- module(optparse, [opt_arguments/3, opt_parse/4, opt_parse/5, opt_help/2]).

:- multifile parse_type/3.
:- dynamic parse_type/3.

%!  opt_arguments(+Specifications, -Options, -Positional) is det.
%   As opt_parse/4, on the program's arguments.
opt_arguments(Specifications, Options, Positional) :-
    argument_list(Arguments),
    opt_parse(Specifications, Arguments, Options, Positional).

%!  opt_parse(+Specifications, +Arguments, -Options, -Positional) is det.
%!  opt_parse(+Specifications, +Arguments, -Options, -Positional, +Settings) is det.
%   Options hold Key(Value) for each default that is not overridden, and then for each flag. Settings
%   are output_functor(Name), for Name(Key, Value), and duplicated_flags(keeplast, keepfirst or keepall).
opt_parse(Specifications, Arguments, Options, Positional) :-
    opt_parse(Specifications, Arguments, Options, Positional, []).

opt_parse(Specifications, Arguments, Options, Positional, Settings) :-
    must_be(list(list), Specifications),
    arguments(Arguments, Specifications, Given, Positional),
    option(duplicated_flags(Policy), Settings, keeplast),
    kept(Policy, Given, Kept),
    findall(Key-Value,
            (   member(Specification, Specifications),
                memberchk(opt(Key), Specification),
                \+ memberchk(Key-_, Kept),
                option(default(Value), Specification, _)
            ),
            Pairs, Kept),
    maplist(option_term(Settings), Pairs, Options).

option_term(Settings, Key-Value, Option) :-
    (   option(output_functor(Name), Settings),
        Name \== 'OPTION'
    ->  Option =.. [Name, Key, Value]
    ;   Option =.. [Key, Value]
    ).

kept(keepall, Pairs, Pairs).
kept(keepfirst, Pairs, Kept) :-
    findall(Key-Value, distinct(Key, member(Key-Value, Pairs)), Kept).
kept(keeplast, Pairs, Kept) :-
    reverse(Pairs, Reversed),
    kept(keepfirst, Reversed, Last),
    reverse(Last, Kept).

arguments([], _, [], []).
arguments([Argument|Arguments], Specifications, Given, Positional) :-
    (   flag_word(Argument, Kind, Flag, Attached)
    ->  append(Attached, Arguments, Following),
        flag(Kind, Flag, Specifications, Following, Pair, Rest),
        Given = [Pair|More],
        arguments(Rest, Specifications, More, Positional)
    ;   Positional = [Argument|Others],
        arguments(Arguments, Specifications, Given, Others)
    ).

flag_word(Argument, Kind, Flag, Attached) :-
    (   atom_concat(--, Long, Argument)
    ->  Kind = longflags,
        atomic_list_concat([Flag|Parts], =, Long),
        atomic_list_concat(Parts, =, Text)
    ;   atom_chars(Argument, [-, Flag|Chars]),
        char_type(Flag, csymf),
        Kind = shortflags,
        atom_chars(Text, Chars)
    ),
    ( Text == '' -> Attached = [] ; Attached = [Text] ).

flag(Kind, Flag, Specifications, Arguments, Key-Value, Rest) :-
    (   specification(Kind, Flag, Specifications, Key, Type)
    ->  value(Type, Flag, Arguments, Value, Rest)
    ;   atom_concat('no-', Negated, Flag),
        specification(Kind, Negated, Specifications, Key, boolean)
    ->  Value = false,
        Rest = Arguments
    ;   existence_error(commandline_option, Flag)
    ).

specification(Kind, Flag, Specifications, Key, Type) :-
    member(Specification, Specifications),
    Entry =.. [Kind, Flags],
    memberchk(Entry, Specification),
    memberchk(Flag, Flags),
    memberchk(opt(Key), Specification),
    option(type(Type), Specification, term).

value(Type, Flag, Arguments, Value, Rest) :-
    (   Type == boolean
    ->  (   Arguments = [Value|Rest],
            memberchk(Value, [true, false])
        ->  true
        ;   Value = true,
            Rest = Arguments
        )
    ;   Arguments = [Text|Rest]
    ->  (   parsed(Type, Text, Value)
        ->  true
        ;   type_error(flag_value, Type)
        )
    ;   existence_error(flag_value, Flag)
    ).

parsed(atom, Atom, Atom).
parsed(integer, Text, Integer) :- atom_number(Text, Integer), integer(Integer).
parsed(float, Text, Float) :- atom_number(Text, Number), Float is float(Number).
parsed(term, Text, Term) :- term_to_atom(Term, Text).
parsed(Type, Text, Value) :- atom_codes(Text, Codes), parse_type(Type, Codes, Value).

%!  opt_help(+Specifications, -Help) is det.
%   Help is an atom with a line for each option that has a flag.
opt_help(Specifications, Help) :-
    convlist(help_row, Specifications, Rows),
    (   Rows == []
    ->  Help = ''
    ;   maplist(column_width(Rows), [1, 2, 3], [Long, Short, Kind]),
        Indent is Long + Short + Kind,
        with_output_to(atom(Help),
                       forall(member(row(A, B, C, [First|Lines]), Rows),
                              (   format('~w~t~*+~w~t~*+~w~t~*+~w~n', [A, Long, B, Short, C, Kind, First]),
                                  forall(member(Line, Lines), format('~t~*|~w~n', [Indent, Line]))
                              )))
    ).

column_width(Rows, Column, Width) :-
    aggregate_all(max(Length + 2), ( member(Row, Rows), arg(Column, Row, Text), atom_length(Text, Length) ), Width).

help_row(Specification, row(Long, Short, Kind, Lines)) :-
    flags(longflags, --, Specification, Long),
    flags(shortflags, -, Specification, Short),
    Long-Short \== ''-'',
    option(type(Type), Specification, term),
    option(default(Default), Specification, '_'),
    (   option(meta(Meta), Specification)
    ->  format(atom(Kind), '~w:~w=~w', [Meta, Type, Default])
    ;   format(atom(Kind), '~w=~w', [Type, Default])
    ),
    option(help(Text), Specification, ''),
    ( Text = [_|_] -> Lines = Text ; Lines = [Text] ).

flags(Kind, Dashes, Specification, Text) :-
    Entry =.. [Kind, Flags],
    option(Entry, Specification, []),
    maplist(atom_concat(Dashes), Flags, Written),
    atomic_list_concat(Written, ', ', Text).
