% Reading lines, and whole streams and files.

:- module(read_util,
          [ read_line_to_codes/2, read_line_to_codes/3, read_line_to_string/2,
            read_stream_to_codes/2, read_stream_to_codes/3,
            read_file_to_codes/3, read_file_to_string/3, read_file_to_terms/3
          ]).

%!  read_line_to_string(+Stream, -Line) is det.
%   Line is the next line without its line end, or `end_of_file`.
read_line_to_string(Stream, Line) :-
    read_string(Stream, '\n', '\r', Separator, Text),
    (   Separator == -1,
        string_length(Text, 0)
    ->  Line = end_of_file
    ;   Line = Text
    ).

%!  read_line_to_codes(+Stream, -Line) is det.
%   Line is the codes of the next line without its line end, or `end_of_file`.
read_line_to_codes(Stream, Line) :-
    read_line_to_string(Stream, Text),
    (   Text == end_of_file
    ->  Line = end_of_file
    ;   string_codes(Text, Line)
    ).

%!  read_line_to_codes(+Stream, -Line, ?Tail) is det.
%   Line is the next line with its newline, and then Tail. At the end of the input Tail is `[]`.
read_line_to_codes(Stream, Line, Tail) :-
    get_code(Stream, Code),
    (   Code =:= -1
    ->  Line = [],
        Tail = []
    ;   Code =:= 0'\n
    ->  Line = [Code|Tail]
    ;   Line = [Code|Rest],
        read_line_to_codes(Stream, Rest, Tail)
    ).

%!  read_stream_to_codes(+Stream, -Codes) is det.
%   Codes is the rest of Stream.
read_stream_to_codes(Stream, Codes) :-
    read_string(Stream, _, Text),
    string_codes(Text, Codes).

%!  read_stream_to_codes(+Stream, -Codes, ?Tail) is det.
%   Codes is the rest of Stream, and then Tail.
read_stream_to_codes(Stream, Codes, Tail) :-
    read_stream_to_codes(Stream, Read),
    append(Read, Tail, Codes).

%!  read_file_to_codes(+File, -Codes, +Options) is det.
%   Codes is the content of File. Options are tail(Tail) and those of absolute_file_name/3 and open/4.
read_file_to_codes(File, Codes, Options) :-
    option(tail(Tail), Options, []),
    reading(File, Options, Stream, read_stream_to_codes(Stream, Codes, Tail)).

%!  read_file_to_string(+File, -String, +Options) is det.
%   String is the content of File. Options are those of absolute_file_name/3 and open/4.
read_file_to_string(File, String, Options) :-
    reading(File, Options, Stream, read_string(Stream, _, String)).

%!  read_file_to_terms(+File, -Terms, +Options) is det.
%   Terms are those in File. Options are as for read_file_to_codes/3, and those of read_term/3.
read_file_to_terms(File, Terms, Options) :-
    option(tail(Tail), Options, []),
    named([double_quotes, back_quotes, module, syntax_errors, var_prefix], Options, ReadOptions),
    reading(File, Options, Stream, read_terms(Stream, ReadOptions, Terms, Tail)).

read_terms(Stream, Options, Terms, Tail) :-
    read_term(Stream, Term, Options),
    (   Term == end_of_file
    ->  Terms = Tail
    ;   Terms = [Term|Rest],
        read_terms(Stream, Options, Rest, Tail)
    ).

reading(File, Options, Stream, Goal) :-
    named([extensions, file_type, relative_to, file_errors], Options, PathOptions),
    named([encoding, type, bom, newline], Options, OpenOptions),
    absolute_file_name(File, Path, [access(read)|PathOptions]),
    setup_call_cleanup(open(Path, read, Stream, OpenOptions), Goal, close(Stream)).

named(Names, Options, Chosen) :-
    include(has_name_in(Names), Options, Chosen).

has_name_in(Names, Option) :-
    functor(Option, Name, 1),
    memberchk(Name, Names).
