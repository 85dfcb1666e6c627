% Reading and writing text and bytes: lines, encodings, positions, aliases and the end of a stream.

:- encoding(utf8).
:- include('cases.inc').

case(chars, [A, B, C, D], reading('ab', [], S, ( peek_char(S, A), get_char(S, B), get_char(S, C), get_char(S, D) ))).
case(codes, [A, B, C], reading('a', [], S, ( peek_code(S, A), get_code(S, B), get_code(S, C) ))).
case(bytes, [A|Bs], reading_bytes([0, 255, 13], [type(binary)], S, ( peek_byte(S, A), rest(get_byte, S, Bs) ))).
case(mismatch_consumes, C, reading('ab', [], S, ( \+ get_char(S, b), get_char(S, C) ))).
case(get_and_skip, [A, B], reading('  a,b\nc', [], S, ( get(S, A), skip(S, 0'\n), get0(S, B) ))).
case(terms_then_chars, [T, C, U], reading('f(x). rest.', [], S, ( read(S, T), get_char(S, C), read(S, U) ))).
case(eof_code, [A, B], reading('', [], S, ( get_code(S, A), get_code(S, B) ))).
case(eof_error, x, reading('', [eof_action(error)], S, ( get_code(S, _), get_code(S, _) ))).
case(eof_error_on_read, x, reading('', [eof_action(error)], S, ( read(S, _), read(S, _) ))).
case(eof_peek_is_not_past, C, reading('', [eof_action(error)], S, ( peek_code(S, _), get_code(S, C) ))).
case(eof_reset, [A, B], reading('', [eof_action(reset)], S,
     ( get_char(S, A), with(input, append, [], O, write(O, z)), get_char(S, B) ))).
case(at_end, yes, reading('a', [], S, ( \+ at_end_of_stream(S), get_char(S, _), at_end_of_stream(S) ))).

case(lines, Ls, reading('one\r\n\ntwo', [], S, findall(L, ( between(1, 4, _), read_line_to_string(S, L) ), Ls))).
case(line_codes, Ls, reading('a\r\nb', [], S, findall(L, ( between(1, 3, _), read_line_to_codes(S, L) ), Ls))).
case(open_line, L-T, reading('a\nb', [], S, read_line_to_codes(S, L, T))).
case(whole_stream, Cs, reading('a\nb', [], S, read_stream_to_codes(S, Cs))).
case(counted_string, [A, N, B], reading('abcdef', [], S, ( read_string(S, 2, A), read_string(S, N, B) ))).
case(fields, Fs, reading(' a , b\nc', [], S, findall(E-F, ( between(1, 4, _), read_string(S, ",\n", " ", E, F) ), Fs))).
case(peek_string, [A, B, C], reading('abc', [], S, ( peek_string(S, 2, A), peek_string(S, 9, B), get_char(S, C) ))).
case(pending, Cs, reading('abc', [], S, ( fill_buffer(S), read_pending_codes(S, Cs, []) ))).
case(copy, A, reading('abcdef', [], S, with_output_to(atom(A),
     ( current_output(O), copy_stream_data(S, O, 2), write(-), copy_stream_data(S, O) )))).
case(long_line, N, ( format(atom(A), "~*c~n", [200000, 0'x]), reading(A, [], S, read_line_to_string(S, L)), string_length(L, N) )).
case(open_string, [T, C], ( open_string("t(1). €", S), read(S, T), get(S, C), close(S) )).
case(null_stream, N, ( open_null_stream(S), write(S, abc), character_count(S, N), close(S) )).

case(encode(E), Bs, written([encoding(E)], S, write(S, 'aé'), Bs)) :-
    member(E, [utf8, iso_latin_1, octet, utf16be, utf16le]).
case(surrogate_pair, Bs, written([encoding(utf16be)], S, put_code(S, 0x1F600), Bs)).
case(write_mark(E), Bs, written([encoding(E), bom(true)], S, write(S, a), Bs)) :-
    member(E, [utf8, utf16le]).
case(read_mark, E-Cs, reading_bytes(Bs, [], S, ( stream_property(S, encoding(E)), rest(get_code, S, Cs) ))) :-
    member(Bs, [[0xEF, 0xBB, 0xBF, 0xC3, 0xA9], [0xFF, 0xFE, 0xAC, 0x20], [0xFE, 0xFF, 0x20, 0xAC]]).
case(decode(E), Cs, reading_bytes([0xC3, 0xA9], [encoding(E)], S, rest(get_code, S, Cs))) :-
    member(E, [utf8, iso_latin_1]).
case(change_encoding, [A, B], reading_bytes([0xE9, 0xC3, 0xA9], [encoding(iso_latin_1)], S,
     ( get_code(S, A), set_stream(S, encoding(utf8)), get_code(S, B) ))).
case(unrepresentable, Bs, written([encoding(iso_latin_1)], S, put_code(S, 0x20AC), Bs)).
case(escaped(How), A, ( written([encoding(ascii)], S, ( set_stream(S, representation_errors(How)), put_code(S, 0x20AC) ), Bs),
                        atom_codes(A, Bs) )) :-
    member(How, [prolog, xml]).
case(dos_newline, Bs, written([], S, ( set_stream(S, newline(dos)), write(S, a), nl(S) ), Bs)).

case(counts, [L, P, C, B], reading('ab\n\tc', [], S,
     ( read_string(S, 5, _), line_count(S, L), line_position(S, P), character_count(S, C), byte_count(S, B) ))).
case(output_counts, [L, P, C, B], with(output, write, [encoding(utf8)], S,
     ( write(S, 'a\né€'), line_count(S, L), line_position(S, P), character_count(S, C), byte_count(S, B) ))).
case(position_data, F-V, ( reading('a\nbc', [], S, ( read_string(S, 3, _), stream_property(S, position(P)) )),
                           member(F, [char_count, line_count, line_position, byte_count]), stream_position_data(F, P, V) )).
case(reposition, [A, B, L], reading('a.\nb.\nc.\n', [], S,
     ( read(S, _), stream_property(S, position(P)), read(S, A), read(S, _), set_stream_position(S, P), read(S, B), line_count(S, L) ))).
case(seek, [P, A, Q, B, R], reading('abcdef', [], S,
     ( seek(S, -2, eof, P), get_char(S, A), seek(S, -4, current, Q), get_char(S, B), seek(S, 0, current, R) ))).
case(append, A, ( with(f, write, [], S, write(S, ab)), with(f, append, [], T, write(T, cd)), file_atom(f, A) )).
case(update, A, ( with(f, update, [], S, ( seek(S, 1, bof, _), write(S, 'X') )), file_atom(f, A) )).
case(truncate, A, ( with(f, update, [], S, ( write(S, z), set_end_of_stream(S) )), file_atom(f, A) )).

case(buffered, [A, B], with(f, write, [], S, ( write(S, a), file_atom(f, A), flush_output(S), file_atom(f, B) ))).
case(line_buffered, [A, B], with(f, write, [buffer(line)], S, ( write(S, a), file_atom(f, A), nl(S), file_atom(f, B) ))).
case(unbuffered, A, with(f, write, [buffer(false)], S, ( write(S, a), file_atom(f, A) ))).

case(alias, A, ( with(f, write, [alias(log)], _, ( write(log, a), format(log, "~w", [b]) )), file_atom(f, A) )).
case(alias_is_gone, x, write(log, a)).
case(second_alias, As, with(f, write, [alias(one)], S, ( set_stream(S, alias(two)), write(two, a), write(one, b), As = yes ))).
case(properties, Ps, reading('', [], S, findall(P,
     ( member(P, [mode(_), input, output, eof_action(_), reposition(_), type(_)]), stream_property(S, P) ), Ps))).
case(by_alias, yes, ( stream_property(S, alias(user_error)), stream_property(S, output), stream_property(S, file_no(2)) )).
case(closed_is_no_stream, yes, ( with(f, read, [], S, is_stream(S)), \+ is_stream(S) )).
case(use_after_close, x, ( with(f, read, [], S, true), with(f, read, [], _, get_char(S, _)) )).
case(close_twice, x, ( with(f, read, [], S, true), close(S) )).
case(close_current, yes, ( current_output(Old), with(f, write, [], S, set_output(S)), current_output(Old) )).
case(close_standard, yes, ( close(user_output), is_stream(user_output) )).

case(tell_and_see, [T, U], ( tell(g), writeq(t(1)), write('.\n'), told, see(g), read(T), read(U), seen )).
case(tell_resumes, A, ( tell(g), write(a), tell(user), tell(g), write(b), told, file_atom(g, A) )).
case(append_1, A, ( append(g), write(c), told, file_atom(g, A) )).
case(telling_restores, A, ( telling(Old), tell(g), write(a), told, tell(Old), file_atom(g, A) )).
case(seeing_user, S, seeing(S)).

case(missing, x, open(missing, read, _)).
case(missing_folder, x, open('missing/file', write, _)).
case(bad_mode, x, open(f, sideways, _)).
case(bound_stream, x, open(f, read, s)).
case(bad_encoding, x, open(f, read, _, [encoding(morse)])).
case(read_from_output, x, get_char(user_output, _)).
case(write_to_input, x, put_char(user_input, a)).
case(not_a_stream, x, write(f(x), a)).
case(unbound_stream, x, nl(_)).
case(unbound_char, x, put_char(_)).
case(long_char, x, put_char(ab)).
case(byte_to_text, Bs, written([encoding(utf8)], S, put_byte(S, 65), Bs)).
case(text_to_binary, Bs, written([type(binary)], S, write(S, ab), Bs)).

case(pipe_in, L, with(pipe('echo hello'), read, [], S, read_line_to_string(S, L))).
