% flags: --iso
% Stream selection, character and byte input and output, and their errors. ISO 8.11 to 8.13.

:- include('cases.inc').

case(current_input_1, x, current_input(user_input)).
case(current_output_1, x, current_output(1)).
case(set_input_1, x, set_input(_)).
case(set_input_2, x, set_input(1)).
case(set_input_3, x, set_input(nowhere)).
case(set_input_4, x, set_input(user_output)).
case(set_output_1, x, set_output(user_input)).
case(set_input_5, T, reading('t.', [], S, ( set_input(S), read(T) ))).
case(close_restores_input, yes, ( current_input(S), stream_property(S, alias(user_input)) )).

case(open_1, x, open(_, read, _)).
case(open_2, x, open(f, _, _)).
case(open_3, x, open(f, write, _, _)).
case(open_4, x, open(f, write, _, [type(text)|_])).
case(open_5, x, open(f, write, _, [_])).
case(open_6, x, open(f, 1, _)).
case(open_7, x, open(f, write, _, none)).
case(open_8, x, open(f, write, s)).
case(open_9, x, open(f(1), write, _)).
case(open_10, x, open(f, sideways, _)).
case(open_11, x, open(f, write, _, [colour(red)])).
case(open_12, x, open(f, write, _, [type(words)])).
case(open_13, x, open(missing, read, _)).
case(open_14, x, open('.', write, _)).
case(open_15, x, with(f, write, [alias(a)], _, open(g, write, _, [alias(a)]))).
case(open_16, x, with(f, append, [reposition(true)], _, true)).
case(open_17, x, open(f, write, _, [type(_)])).

case(close_1, x, close(_)).
case(close_2, x, close(user_input, _)).
case(close_3, x, close(user_input, [_])).
case(close_4, x, close(user_input, none)).
case(close_5, x, close(user_input, [gently])).
case(close_6, x, close(1)).
case(close_7, x, close(nowhere)).
case(close_8, x, ( with(f, read, [], S, true), close(S) )).
case(flush_1, x, flush_output(_)).
case(flush_2, x, flush_output(user_input)).

case(property_1, x, stream_property(nowhere, _)).
case(property_2, x, stream_property(_, colour(_))).
case(property_3, Ps, reading('', [alias(a), eof_action(eof_code)], S, findall(P,
     ( member(P, [mode(_), input, output, alias(_), eof_action(_), type(_)]), stream_property(S, P) ), Ps))).
case(property_4, [M, T], ( stream_property(S, alias(user_output)), stream_property(S, mode(M)), stream_property(S, type(T)) )).
case(property_5, A, ( stream_property(S, alias(user_input)), stream_property(S, eof_action(A)) )).
case(end_1, [A, B, C], reading(a, [], S, ( stream_property(S, end_of_stream(A)), get_char(S, _),
     stream_property(S, end_of_stream(B)), get_char(S, _), stream_property(S, end_of_stream(C)) ))).
case(end_2, yes, reading(a, [], S, ( \+ at_end_of_stream(S), get_char(S, _), at_end_of_stream(S) ))).
case(end_3, x, at_end_of_stream(_)).
case(position_1, [A, B], reading('a. b.', [reposition(true)], S,
     ( stream_property(S, position(P)), read(S, A), set_stream_position(S, P), read(S, B) ))).
case(position_2, x, reading('', [reposition(true)], S, set_stream_position(S, _))).
case(position_3, x, reading('', [reposition(true)], S, set_stream_position(S, start))).
case(position_4, x, reading('', [reposition(false)], S, ( stream_property(S, position(P)), set_stream_position(S, P) ))).

case(get_char_1, [A, B, C], reading(a, [], S, ( peek_char(S, A), get_char(S, B), get_char(S, C) ))).
case(get_char_2, x, reading('', [eof_action(error)], S, ( get_char(S, _), get_char(S, _) ))).
case(get_char_3, x, reading('', [alias(a), eof_action(error)], _, ( get_char(a, _), peek_char(a, _) ))).
case(get_char_4, x, reading(a, [], S, get_char(S, 1))).
case(get_char_5, x, reading(a, [], S, get_char(S, ab))).
case(get_char_6, x, reading(a, [type(binary)], S, get_char(S, _))).
case(get_char_7, x, get_char(_, _)).
case(get_char_8, x, get_char(user_output, _)).
case(get_char_9, C, reading(ab, [], S, ( \+ get_char(S, b), get_char(S, C) ))).
case(get_code_1, [A, B, C], reading(a, [], S, ( peek_code(S, A), get_code(S, B), get_code(S, C) ))).
case(get_code_2, x, reading(a, [], S, get_code(S, a))).
case(get_code_3, x, reading(a, [], S, get_code(S, -2))).
case(get_code_4, [A, B], reading('', [], S, ( get_code(S, A), get_code(S, B) ))).
case(get_byte_1, [A, B, C], reading(a, [type(binary)], S, ( peek_byte(S, A), get_byte(S, B), get_byte(S, C) ))).
case(get_byte_2, x, reading(a, [], S, get_byte(S, _))).
case(get_byte_3, x, reading(a, [type(binary)], S, get_byte(S, 256))).
case(get_byte_4, x, reading(a, [type(binary)], S, peek_byte(S, a))).
case(get_byte_5, x, reading('', [type(binary), eof_action(error)], S, ( get_byte(S, _), get_byte(S, _) ))).
case(read_binary, x, reading('a.', [type(binary)], S, read(S, _))).

case(put_char_1, Bs, written([], S, ( put_char(S, a), put_code(S, 98), nl(S) ), Bs)).
case(put_char_2, x, put_char(_)).
case(put_char_3, x, put_char(1)).
case(put_char_4, x, put_char(ab)).
case(put_char_5, x, put_char(user_input, a)).
case(put_char_6, x, written([type(binary)], S, put_char(S, a), _)).
case(put_code_1, x, put_code(a)).
case(put_code_2, x, put_code(-1)).
case(nl_1, x, written([type(binary)], S, nl(S), _)).
case(put_byte_1, Bs, written([type(binary)], S, put_bytes([0, 255], S), Bs)).
case(put_byte_2, x, written([type(binary)], S, put_byte(S, 256), _)).
case(put_byte_3, x, written([type(binary)], S, put_byte(S, _), _)).
case(put_byte_4, x, put_byte(user_output, 65)).
case(write_binary, x, written([type(binary)], S, write(S, a), _)).
