% Text of several lines: splitting, indenting and filling in.

:- module(strings, [string_lines/2, dedent_lines/3, indent_lines/3, indent_lines/4, interpolate_string/4]).

:- use_module(library(dcg/basics), [prolog_var_name//1]).

:- meta_predicate indent_lines(1, +, +, -), interpolate_string(:, -, +, +).

%!  string_lines(?String, ?Lines) is det.
%   String is Lines, each followed by a newline. The last newline may be missing from String.
string_lines(String, Lines) :-
    (   var(String)
    ->  must_be(list, Lines),
        append(Lines, [""], Terminated),
        joined(Terminated, String)
    ;   split_lines(String, Complete, Ending),
        ( Lines = Complete -> true ; append(Complete, Ending, Lines) )
    ).

% Ending holds the empty string that follows a final newline.
split_lines(String, Lines, Ending) :-
    split_string(String, "\n", "", Parts),
    (   append(Lines, [""], Parts)
    ->  Ending = [""]
    ;   Lines = Parts,
        Ending = []
    ).

joined(Lines, String) :-
    with_output_to(string(String), write_lines(Lines)).

write_lines([Line|Lines]) :-
    ( number(Line) -> write(Line) ; format('~s', [Line]) ),
    (   Lines == []
    ->  true
    ;   nl,
        write_lines(Lines)
    ).

%!  dedent_lines(+In, -Out, +Options) is det.
%   Removes the indentation that all lines but the blank ones share. Options are chars(Blanks) and
%   tab(Width), which counts a tab as the spaces up to the next multiple of Width.
dedent_lines(In, Out, Options) :-
    option(chars(Text), Options, " \t"),
    option(tab(Width), Options, 0),
    string_codes(Text, Blanks),
    split_string(In, "\n", "", Lines),
    maplist(indentation(Blanks, Width), Lines, Split),
    findall(Indent, member(Indent-[_|_], Split), Indents),
    (   Indents = [First|Others]
    ->  foldl(common_prefix, Others, First, Common)
    ;   Common = []
    ),
    maplist(dedented(Common), Split, Dedented),
    joined(Dedented, Out).

indentation(Blanks, Width, Line, Indent-Rest) :-
    string_codes(Line, Codes),
    leading(Codes, Blanks, Width, 0, Indent, Rest).

leading(Codes, Blanks, Width, Column, Indent, Rest) :-
    (   Codes = [0'\t|After],
        Width > 0
    ->  Next is Column + 1,
        Indent = [0'\s|More],
        (   Next mod Width =:= 0
        ->  leading(After, Blanks, Width, Next, More, Rest)
        ;   leading(Codes, Blanks, Width, Next, More, Rest)
        )
    ;   Codes = [Code|After],
        memberchk(Code, Blanks)
    ->  Next is Column + 1,
        Indent = [Code|More],
        leading(After, Blanks, Width, Next, More, Rest)
    ;   Indent = [],
        Rest = Codes
    ).

common_prefix(First, Second, Common) :-
    (   First = [Code|Firsts],
        Second = [Code|Seconds]
    ->  Common = [Code|More],
        common_prefix(Firsts, Seconds, More)
    ;   Common = []
    ).

dedented(Common, Indent-Rest, Line) :-
    (   Rest == []
    ->  Line = []
    ;   append(Common, Kept, Indent),
        append(Kept, Rest, Line)
    ).

%!  indent_lines(+Prefix, +In, -Out) is det.
%   Puts Prefix before each line that is not blank.
indent_lines(Prefix, In, Out) :-
    indent_lines(has_text, Prefix, In, Out).

has_text(Line) :-
    split_string(Line, "", " \t", [Text]),
    \+ string_length(Text, 0).

%!  indent_lines(:Filter, +Prefix, +In, -Out) is det.
%   Puts Prefix before each line that passes Filter.
indent_lines(Filter, Prefix, In, Out) :-
    split_lines(In, Lines, Ending),
    maplist(indented(Filter, Prefix), Lines, Indented),
    append(Indented, Ending, All),
    joined(All, Out).

indented(Filter, Prefix, Line, Indented) :-
    (   call(Filter, Line)
    ->  string_concat(Prefix, Line, Indented)
    ;   Indented = Line
    ).

%!  interpolate_string(:In, -Out, +Map, +Options) is det.
%   Replaces `{Name}` and `{Name,Default}`, where Name is spelt like a variable, by the Value of
%   Name=Value in Map. With goals(true), `{@Goal}` is replaced by what Goal prints.
interpolate_string(Module:In, Out, Map, Options) :-
    string_codes(In, Codes),
    with_output_to(string(Out), interpolate(Codes, Module, Map, Options)).

interpolate([], _, _, _).
interpolate([Code|Codes], Module, Map, Options) :-
    (   Code == 0'{,
        once(append(Inside, [0'}|Rest], Codes)),
        insert(Inside, Module, Map, Options)
    ->  interpolate(Rest, Module, Map, Options)
    ;   put_code(Code),
        interpolate(Codes, Module, Map, Options)
    ).

insert([0'@|Text], Module, Map, Options) :-
    option(goals(true), Options),
    term_string(Goal, Text, [variable_names(Names)]),
    maplist(bind_from(Map), Names),
    Module:Goal.
insert(Inside, _, Map, _) :-
    phrase(prolog_var_name(Name), Inside, After),
    (   After = [0',|Default]
    ->  (   memberchk(Name=Value, Map)
        ->  write(Value)
        ;   format('~s', [Default])
        )
    ;   After == [],
        (   memberchk(Name=Value, Map)
        ->  write(Value)
        ;   existence_error(template_var, Name)
        )
    ).

bind_from(Map, Binding) :-
    ignore(memberchk(Binding, Map)).
