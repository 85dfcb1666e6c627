% flags: --iso
% Streams, characters and bytes. ISO 7.10 and 8.11 to 8.13.

:- include('cases.inc').

closed(Stream) :-
    reading('', Stream),
    close(Stream).

bytes(Text, Stream) :-
    reading(Text, [type(binary)], Stream).

opening(Mode, Options) :-
    scratch(File),
    open(File, Mode, Stream, Options),
    close(Stream).

t(current_input(S), yes(stream_property(S, alias(user_input)))).
t(current_output(S), yes(stream_property(S, alias(user_output)))).
t(current_input(7), domain_error(stream, 7)).
t(current_output(user_output), domain_error(stream, user_output)).
t(( closed(S), current_input(S) ), domain_error(stream, _)).
t(( reading(ab, S), set_input(in), current_input(T), get_char(C) ), yes(T-C == S-a)).
t(( reading(ab, S), set_input(S), close(S), current_input(T) ), yes(stream_property(T, alias(user_input)))).
t(set_input(_), instantiation_error).
t(set_input(7), domain_error(stream_or_alias, 7)).
t(set_input(nowhere), existence_error(stream, nowhere)).
t(( closed(S), set_input(S) ), existence_error(stream, _)).
t(set_input(user_output), permission_error(input, stream, user_output)).
t(set_output(_), instantiation_error).
t(set_output(f(x)), domain_error(stream_or_alias, f(x))).
t(set_output(user_input), permission_error(output, stream, user_input)).

t(( holding(a), scratch(F), open(F, append, S), put_char(S, b), close(S), contents(T) ), yes(T == ab)).
t(( holding(a), opening(write, []), contents(T) ), yes(T == '')).
t(open(_, read, _), instantiation_error).
t(opening(_, []), instantiation_error).
t(opening(read, _), instantiation_error).
t(opening(read, [type(text)|_]), instantiation_error).
t(opening(read, [_]), instantiation_error).
t(opening(read, [type(_)]), instantiation_error).
t(opening(7, []), type_error(atom, 7)).
t(opening(read, none), type_error(list, none)).
t(opening(skim, []), domain_error(io_mode, skim)).
t(opening(read, [fast]), domain_error(stream_option, fast)).
t(opening(read, [type(odd)]), domain_error(stream_option, type(odd))).
t(opening(read, [alias(7)]), domain_error(stream_option, alias(7))).
t(opening(read, [eof_action(odd)]), domain_error(stream_option, eof_action(odd))).
t(opening(read, [reposition(odd)]), domain_error(stream_option, reposition(odd))).
t(opening(read, [alias(user_input)]), permission_error(open, source_sink, alias(user_input))).
t(( holding(a), catch(opening(write, [alias(user_input)]), _, true), contents(T) ), yes(T == a)).
t(( scratch(F), open(F, read, bound) ), uninstantiation_error(bound)).
t(open(f(1, 2), read, _), domain_error(source_sink, f(1, 2))).
t(open(7, read, _), domain_error(source_sink, 7)).
t(open('no such file', read, _), existence_error(source_sink, 'no such file')).
t(open('.', write, _), permission_error(open, source_sink, '.')).
t(( close(user_output), close(user_input), write(user_output, '') ), yes).
t(( reading('', _), close(in, [force(true)]), get_char(in, _) ), existence_error(stream, in)).
t(close(_), instantiation_error).
t(close(7), domain_error(stream_or_alias, 7)).
t(( closed(S), close(S) ), existence_error(stream, _)).
t(close(user_input, _), instantiation_error).
t(close(user_input, [_]), instantiation_error).
t(close(user_input, [force(_)]), instantiation_error).
t(close(user_input, none), type_error(list, none)).
t(close(user_input, [gently]), domain_error(close_option, gently)).
t(close(user_input, [force(7)]), domain_error(close_option, force(7))).
t(( writing([], S), put_char(S, a), flush_output(S), contents(T) ), yes(T == a)).
t(flush_output(_), instantiation_error).
t(flush_output(7), domain_error(stream_or_alias, 7)).
t(flush_output(user_input), permission_error(output, stream, user_input)).

t(( reading(a, [eof_action(reset), reposition(true)], S), scratch(F) ),
  yes(( stream_property(S, file_name(F)), stream_property(S, mode(read)), stream_property(S, input),
        \+ stream_property(S, output), stream_property(S, alias(in)), stream_property(S, position(_)),
        stream_property(S, end_of_stream(not)), stream_property(S, eof_action(reset)),
        stream_property(S, reposition(true)), stream_property(S, type(text)) ))).
t(writing([type(binary)], S),
  yes(( stream_property(S, mode(write)), stream_property(S, output), stream_property(S, type(binary)) ))).
t(( stream_property(S, alias(user_output)), stream_property(S, mode(M)) ), all(M, [append])).
t(( stream_property(S, alias(user_input)), stream_property(S, eof_action(A)) ), all(A, [reset])).
t(( stream_property(S, alias(user_input)), stream_property(S, reposition(R)) ), all(R, [false])).
t(( reading(a, S), get_char(S, _), stream_property(S, end_of_stream(E)) ), all(E, [at])).
t(( reading('', S), get_char(S, _), stream_property(S, end_of_stream(E)) ), all(E, [past])).
t(stream_property(7, _), domain_error(stream, 7)).
t(stream_property(nowhere, _), domain_error(stream, nowhere)).
t(stream_property(_, colour), domain_error(stream_property, colour)).
t(( reading(a, S), at_end_of_stream(S) ), no).
t(( reading('', S), set_input(S), at_end_of_stream ), yes).
t(( reading('', S), get_char(S, _), at_end_of_stream(S) ), yes).
t(at_end_of_stream(_), instantiation_error).
t(at_end_of_stream(7), domain_error(stream_or_alias, 7)).
t(at_end_of_stream(nowhere), existence_error(stream, nowhere)).
t(( reading(abc, [reposition(true)], S), get_char(S, _), stream_property(S, position(P)), remaining(S, _),
    set_stream_position(S, P), remaining(S, T) ),
  yes(T == bc)).
t(( writing([reposition(true)], S), put_char(S, a), stream_property(S, position(P)), write(S, bcd),
    set_stream_position(S, P), put_char(S, x), close(S), contents(T) ),
  yes(T == axcd)).
t(set_stream_position(_, _), instantiation_error).
t(( reading(a, [reposition(true)], S), set_stream_position(S, _) ), instantiation_error).
t(( reading(a, [reposition(true)], S), set_stream_position(S, start) ), domain_error(stream_position, start)).
t(( reading(a, [reposition(true)], S), stream_property(S, position(P)), set_stream_position(user_input, P) ),
  permission_error(reposition, stream, user_input)).

t(( reading('é', S), peek_char(S, A), get_char(S, B), peek_char(S, C), get_char(S, D) ),
  yes([A, B, C, D] == ['é', 'é', end_of_file, end_of_file])).
t(( reading(a, S), peek_code(S, A), get_code(S, B), peek_code(S, C), get_code(S, D) ),
  yes([A, B, C, D] == [97, 97, -1, -1])).
t(( bytes(a, S), peek_byte(S, A), get_byte(S, B), peek_byte(S, C), get_byte(S, D) ),
  yes([A, B, C, D] == [97, 97, -1, -1])).
t(( reading(ab, S), \+ get_char(S, x), get_char(S, C) ), yes(C == b)).
t(( reading('', [eof_action(eof_code)], S), get_char(S, _), get_char(S, C) ), yes(C == end_of_file)).
t(( reading('', [eof_action(reset)], S), get_char(S, _), holding(a), get_char(S, C) ), yes(C == a)).
t(( reading('', [eof_action(error)], _), get_char(in, _), get_char(in, _) ),
  permission_error(input, past_end_of_stream, in)).
t(( reading('', [eof_action(error)], _), get_code(in, _), peek_code(in, _) ),
  permission_error(input, past_end_of_stream, in)).
t(( reading('', [type(binary), eof_action(error)], _), get_byte(in, _), get_byte(in, _) ),
  permission_error(input, past_end_of_stream, in)).
t(( reading('', [eof_action(error)], _), read(in, _), read(in, _) ), permission_error(input, past_end_of_stream, in)).
t(get_char(_, _), instantiation_error).
t(get_char(7, _), domain_error(stream_or_alias, 7)).
t(get_char(nowhere, _), existence_error(stream, nowhere)).
t(get_char(user_output, _), permission_error(input, stream, user_output)).
t(get_char(user_input, 7), type_error(in_character, 7)).
t(peek_char(ab), type_error(in_character, ab)).
t(get_code(a), type_error(integer, a)).
t(peek_code(-2), representation_error(in_character_code)).
t(( bytes(a, _), get_char(in, _) ), permission_error(input, binary_stream, in)).
t(( bytes(a, _), peek_code(in, _) ), permission_error(input, binary_stream, in)).
t(( bytes(a, _), read(in, _) ), permission_error(input, binary_stream, in)).
t(( reading(a, _), get_byte(in, _) ), permission_error(input, text_stream, in)).
t(( bytes(a, _), get_byte(in, 256) ), type_error(in_byte, 256)).
t(( bytes(a, _), peek_byte(in, a) ), type_error(in_byte, a)).
t(peek_byte(user_output, _), permission_error(input, stream, user_output)).
t(( put_char(a), put_code(0'b), nl ), prints('ab\n')).
t(( writing([type(binary)], S), put_byte(S, 104), close(S), contents(T) ), yes(T == h)).
t(put_char(_), instantiation_error).
t(put_char(_, a), instantiation_error).
t(put_char(7), type_error(character, 7)).
t(put_char(ab), type_error(character, ab)).
t(put_code(_), instantiation_error).
t(put_code(a), type_error(integer, a)).
t(put_code(-1), representation_error(character_code)).
t(put_char(user_input, a), permission_error(output, stream, user_input)).
t(nl(_), instantiation_error).
t(nl(7), domain_error(stream_or_alias, 7)).
t(( writing([type(binary)], _), put_char(out, a) ), permission_error(output, binary_stream, out)).
t(( writing([type(binary)], _), nl(out) ), permission_error(output, binary_stream, out)).
t(( writing([type(binary)], _), write(out, a) ), permission_error(output, binary_stream, out)).
t(put_byte(user_output, 1), permission_error(output, text_stream, user_output)).
t(( writing([type(binary)], _), put_byte(out, _) ), instantiation_error).
t(( writing([type(binary)], _), put_byte(out, 256) ), type_error(byte, 256)).
t(( writing([type(binary)], _), put_byte(out, -1) ), type_error(byte, -1)).
