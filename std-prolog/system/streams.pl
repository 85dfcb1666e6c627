% The stream predicates that have more than one answer, and those that combine others.

%!  stream_property(?Stream, ?Property) is nondet.
%   Property is one of file_name/1, mode/1, input, output, alias/1, position/1, end_of_stream/1,
%   eof_action/1, reposition/1, type/1, file_no/1, buffer/1, encoding/1, bom/1, newline/1,
%   representation_errors/1 and tty/1. ISO 8.11.8.

stream_property(Stream, Property) :-
    '$stream_properties'(Stream, Property, Pairs),
    '$member'(Stream-Property, Pairs).

%!  current_stream(?Object, ?Mode, ?Stream) is nondet.
%   Stream is open to `read` or `write` Object, which is its file name, its descriptor or `[]`.

current_stream(Object, Mode, Stream) :-
    stream_property(Stream, mode(Opened)),
    (   Opened == read
    ->  Mode = read
    ;   Mode = write
    ),
    (   stream_property(Stream, file_name(Name))
    ->  Object = Name
    ;   stream_property(Stream, file_no(Number))
    ->  Object = Number
    ;   Object = []
    ).

%!  stream_position_data(?Field, +Position, -Value) is nondet.
%   Field is char_count, line_count, line_position or byte_count.

stream_position_data(char_count, '$stream_position'(Chars, _, _, _), Chars).
stream_position_data(line_count, '$stream_position'(_, Line, _, _), Line).
stream_position_data(line_position, '$stream_position'(_, _, Column, _), Column).
stream_position_data(byte_count, '$stream_position'(_, _, _, Bytes), Bytes).

%!  set_prolog_IO(+Input, +Output, +Error) is det.
%   Gives the three streams the standard aliases, and makes the first two current.

set_prolog_IO(Input, Output, Error) :-
    set_stream(Input, alias(user_input)),
    set_stream(Output, alias(user_output)),
    set_stream(Error, alias(user_error)),
    set_input(Input),
    set_output(Output).

%!  flush is det.
%   As flush_output/0.

flush :-
    flush_output.
