% Parsing a stream with a grammar, through a list that is read as it is needed.
%
% The unread tail of the list carries block(Stream, Offset, Text, Next). Text and Next are filled
% in once and survive backtracking, so each character is read once and the stream need not seek.

:- module(pure_input,
          [ phrase_from_file/2, phrase_from_file/3, phrase_from_stream/2, stream_to_lazy_list/2,
            lazy_list_character_count//1, lazy_list_location//1, syntax_error//1
          ]).

:- meta_predicate phrase_from_file(//, +), phrase_from_file(//, +, +), phrase_from_stream(//, +).

%!  phrase_from_file(:Grammar, +File) is nondet.
%!  phrase_from_file(:Grammar, +File, +Options) is nondet.
%   Grammar describes the codes in File, which is opened with Options.
phrase_from_file(Grammar, File) :-
    phrase_from_file(Grammar, File, []).

phrase_from_file(Grammar, File, Options) :-
    setup_call_cleanup(open(File, read, Stream, Options), phrase_from_stream(Grammar, Stream), close(Stream)).

%!  phrase_from_stream(:Grammar, +Stream) is nondet.
%   Grammar describes the rest of Stream.
phrase_from_stream(Grammar, Stream) :-
    stream_to_lazy_list(Stream, Codes),
    phrase(Grammar, Codes).

%!  stream_to_lazy_list(+Stream, -Codes) is det.
%   Codes is the rest of Stream, read a block at a time as unification reaches it.
stream_to_lazy_list(Stream, Codes) :-
    (   stream_property(Stream, position(Start))
    ->  true
    ;   Start = unknown
    ),
    b_setval('$lazy_input', Stream-Start),
    character_count(Stream, Offset),
    Block =.. [block, Stream, Offset, unread, unread],
    put_attr(Lazy, pure_input, Block),
    Codes = Lazy.

attr_unify_hook(Block, Value) :-
    fill(Block),
    Block = block(_, _, Text, Next),
    (   string_length(Text, 0)
    ->  Value = []
    ;   string_codes(Text, Read),
        put_attr(Tail, pure_input, Next),
        append(Read, Tail, Codes),
        Value = Codes
    ).

fill(Block) :-
    Block = block(Stream, Offset, Old, _),
    (   Old == unread
    ->  read_string(Stream, 4096, Text),
        string_length(Text, Length),
        End is Offset + Length,
        nb_setarg(3, Block, Text),
        nb_setarg(4, Block, block(Stream, End, unread, unread))
    ;   true
    ).

attribute_goals(_) -->
    [].

%!  lazy_list_character_count(-Count)// is det.
%   Count characters of the stream come before this point.
lazy_list_character_count(Count, Here, Here) :-
    cells(Here, 0, Ahead, Tail),
    (   get_attr(Tail, pure_input, block(_, End, _, _))
    ->  Count is End - Ahead
    ;   nb_current('$lazy_input', Stream-_),
        is_stream(Stream)
    ->  character_count(Stream, End),
        Count is End - Ahead
    ;   Count = end_of_file-Ahead
    ).

cells(List, Count0, Count, Tail) :-
    (   nonvar(List),
        List = [_|Rest]
    ->  Count1 is Count0 + 1,
        cells(Rest, Count1, Count, Tail)
    ;   Count = Count0,
        Tail = List
    ).

%!  lazy_list_location(-Location)// is det.
%   Location is file(Name, Line, Column, Count) or stream(Stream, Line, Column, Count). Line and
%   Column are unbound if the stream cannot seek.
lazy_list_location(Location) -->
    lazy_list_character_count(Count),
    { location(Count, Location) }.

location(Count, Location) :-
    (   integer(Count),
        nb_current('$lazy_input', Stream-Start)
    ->  (   stream_property(Stream, reposition(true))
        ->  line_and_column(Stream, Start, Count, Line, Column)
        ;   true
        ),
        (   stream_property(Stream, file_name(File))
        ->  Location = file(File, Line, Column, Count)
        ;   Location = stream(Stream, Line, Column, Count)
        )
    ;   Location = Count
    ).

line_and_column(Stream, Start, Count, Line, Column) :-
    stream_property(Stream, position(Current)),
    set_stream_position(Stream, Start),
    character_count(Stream, First),
    Skipped is Count - First,
    read_string(Stream, Skipped, _),
    line_count(Stream, Line),
    line_position(Stream, Column),
    set_stream_position(Stream, Current).

%!  syntax_error(+Cause)// is erroneous.
%   Raises a syntax error that names this point of the input.
syntax_error(Cause) -->
    lazy_list_location(Location),
    { throw(error(syntax_error(Cause), Location)) }.
