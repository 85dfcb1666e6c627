% Comma-separated values, as in RFC 4180. A row is a compound with one argument for each field.
%
% Options: separator(Code), strip(Bool), convert(Bool), case(preserve|up|down), functor(Name),
% arity(N), match_arity(Bool), ignore_quotes(Bool) and skip_header(Prefix).

:- module(csv,
          [ csv//1, csv//2, csv_read_file/2, csv_read_file/3, csv_read_stream/3,
            csv_read_file_row/3, csv_read_row/3, csv_options/2,
            csv_write_file/2, csv_write_file/3, csv_write_stream/3
          ]).

%!  csv_options(-Compiled, +Options) is det.
%   Compiled is the form of Options that csv_read_row/3 takes.
csv_options(csv_options(Separator, Quote, Strip, Convert, Case, Functor, Arity, Match), Options) :-
    option(separator(Separator), Options, 0',),
    option(strip(Strip), Options, false),
    option(convert(Convert), Options, true),
    option(case(Case), Options, preserve),
    option(functor(Functor), Options, row),
    option(arity(Arity), Options, _),
    option(match_arity(Match), Options, true),
    (   option(ignore_quotes(true), Options)
    ->  Quote = none
    ;   Quote = 0'"
    ).

%!  csv(?Rows)// is semidet.
%!  csv(?Rows, +Options)// is semidet.
%   The text of Rows. It is written if Rows is ground, and parsed otherwise.
csv(Rows) -->
    csv(Rows, []).

csv(Rows, Options) -->
    { csv_options(Compiled, Options) },
    (   { ground(Rows) }
    ->  { arg(1, Compiled, Separator) },
        emit_rows(Rows, Separator)
    ;   (   { option(skip_header(Prefix), Options) }
        ->  { atom_codes(Prefix, Codes) },
            header(Codes)
        ;   []
        ),
        rows(Rows, Compiled)
    ).

header(Prefix, Codes0, Codes) :-
    (   append(Prefix, Comment, Codes0)
    ->  once(append(_, [0'\n|Next], Comment)),
        header(Prefix, Next, Codes)
    ;   line_end(Codes0, Next),
        Codes0 \== []
    ->  header(Prefix, Next, Codes)
    ;   Codes = Codes0
    ).

rows(Rows, Options, Codes0, Codes) :-
    (   Codes0 = []
    ->  Rows = [],
        Codes = []
    ;   row(Row, Options, Codes0, Codes1),
        Rows = [Row|More],
        rows(More, Options, Codes1, Codes)
    ).

row(Row, Options) -->
    fields(Fields, Options),
    { Options = csv_options(_, _, _, _, _, Functor, Arity, Match),
      length(Fields, Count),
      (   ( Arity = Count ; Match == false )
      ->  Row =.. [Functor|Fields]
      ;   domain_error(row_arity(Arity), Count)
      )
    }.

fields([Field|Fields], Options) -->
    { Options = csv_options(Separator, Quote, Strip, _, _, _, _, _) },
    padding(Strip, Separator),
    (   [Quote]
    ->  quoted(Codes),
        padding(Strip, Separator)
    ;   plain(Padded, Separator),
        { trimmed(Strip, Padded, Codes) }
    ),
    { field_value(Codes, Options, Field) },
    (   [Separator]
    ->  fields(Fields, Options)
    ;   line_end,
        { Fields = [] }
    ).

padding(Strip, Separator) -->
    (   { Strip == true },
        [Code],
        { Code \== Separator, ( Code == 0'\s ; Code == 0'\t ) }
    ->  padding(Strip, Separator)
    ;   []
    ).

trimmed(false, Codes, Codes).
trimmed(true, Padded, Codes) :-
    split_string(Padded, "", " \t", [Text]),
    string_codes(Text, Codes).

quoted(Codes) -->
    [Code],
    (   { Code \== 0'" }
    ->  { Codes = [Code|More] },
        quoted(More)
    ;   [Code]
    ->  { Codes = [Code|More] },
        quoted(More)
    ;   { Codes = [] }
    ).

plain(Codes, Separator) -->
    (   [Code],
        { Code \== Separator, Code \== 0'\n, Code \== 0'\r }
    ->  { Codes = [Code|More] },
        plain(More, Separator)
    ;   { Codes = [] }
    ).

line_end(Codes0, Codes) :-
    (   Codes0 = [0'\r, 0'\n|Codes]
    ->  true
    ;   Codes0 = [Code|Codes]
    ->  ( Code == 0'\n -> true ; Code == 0'\r )
    ;   Codes = []
    ).

field_value(Codes, csv_options(_, _, _, Convert, Case, _, _, _), Value) :-
    (   Convert == true
    ->  name(Read, Codes)
    ;   atom_codes(Read, Codes)
    ),
    (   ( Case == preserve ; number(Read) )
    ->  Value = Read
    ;   Case == up
    ->  upcase_atom(Read, Value)
    ;   downcase_atom(Read, Value)
    ).

emit_rows([], _) -->
    [].
emit_rows([Row|Rows], Separator) -->
    { Row =.. [_|Fields] },
    emit_fields(Fields, Separator),
    "\r\n",
    emit_rows(Rows, Separator).

emit_fields([], _) -->
    [].
emit_fields([Field|Fields], Separator) -->
    { format(codes(Codes), '~w', [Field]) },
    (   { member(Code, Codes), memberchk(Code, [Separator, 0'", 0'\n, 0'\r]) }
    ->  "\"", doubling_quotes(Codes), "\""
    ;   doubling_quotes(Codes)
    ),
    (   { Fields == [] }
    ->  []
    ;   [Separator],
        emit_fields(Fields, Separator)
    ).

doubling_quotes([]) -->
    [].
doubling_quotes([Code|Codes]) -->
    (   { Code == 0'" }
    ->  [Code, Code]
    ;   [Code]
    ),
    doubling_quotes(Codes).

%!  csv_read_file(+File, -Rows) is semidet.
%!  csv_read_file(+File, -Rows, +Options) is semidet.
%   Rows are those of File. The separator of a `.tsv` file is a tab.
csv_read_file(File, Rows) :-
    csv_read_file(File, Rows, []).

csv_read_file(File, Rows, Options) :-
    with_file(File, read, Options, Stream, All, csv_read_stream(Stream, Rows, All)).

with_file(File, Mode, Options, Stream, All, Goal) :-
    (   file_name_extension(_, tsv, File)
    ->  append(Options, [separator(0'\t)], All)
    ;   All = Options
    ),
    findall(encoding(Encoding), option(encoding(Encoding), Options), OpenOptions),
    setup_call_cleanup(open(File, Mode, Stream, OpenOptions), Goal, close(Stream)).

%!  csv_read_stream(+Stream, -Rows, +Options) is semidet.
%   Rows are the rest of Stream.
csv_read_stream(Stream, Rows, Options) :-
    read_stream_to_codes(Stream, Codes),
    csv(Read, Options, Codes, []),
    Rows = Read.

%!  csv_read_file_row(+File, -Row, +Options) is nondet.
%   Row is each row of File in turn. The option line(Line) gives the line on which it starts.
csv_read_file_row(File, Row, Options) :-
    option(line(Line), Options, _),
    with_file(File, read, Options, Stream, All, stream_row(Stream, All, Line, Row)).

stream_row(Stream, Options, Line, Row) :-
    csv_options(Compiled, Options),
    repeat,
    line_count(Stream, Start),
    csv_read_row(Stream, Read, Compiled),
    (   Read == end_of_file
    ->  !,
        fail
    ;   Row = Read,
        Line = Start
    ).

%!  csv_read_row(+Stream, -Row, +Compiled) is semidet.
%   Row is the next row of Stream, or `end_of_file`. Compiled comes from csv_options/2.
csv_read_row(Stream, Row, Compiled) :-
    (   at_end_of_stream(Stream)
    ->  Row = end_of_file
    ;   arg(2, Compiled, Quote),
        record_codes(Stream, Quote, 0, Codes),
        row(Row, Compiled, Codes, [])
    ).

% A record ends at the first newline after an even number of quotes.
record_codes(Stream, Quote, Quotes0, Codes) :-
    get_code(Stream, Code),
    (   ( Code == -1 ; Code == 0'\n, Quotes0 mod 2 =:= 0 )
    ->  Codes = []
    ;   Codes = [Code|More],
        (   Code == Quote
        ->  Quotes is Quotes0 + 1
        ;   Quotes = Quotes0
        ),
        record_codes(Stream, Quote, Quotes, More)
    ).

%!  csv_write_file(+File, +Rows) is det.
%!  csv_write_file(+File, +Rows, +Options) is det.
%   Writes Rows to File.
csv_write_file(File, Rows) :-
    csv_write_file(File, Rows, []).

csv_write_file(File, Rows, Options) :-
    with_file(File, write, Options, Stream, All, csv_write_stream(Stream, Rows, All)).

%!  csv_write_stream(+Stream, +Rows, +Options) is det.
%   Writes Rows to Stream.
csv_write_stream(Stream, Rows, Options) :-
    must_be(list, Rows),
    option(separator(Separator), Options, 0',),
    forall(member(Row, Rows),
           ( emit_rows([Row], Separator, Codes, []),
             format(Stream, '~s', [Codes])
           )).
