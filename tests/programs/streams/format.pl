% The directives of format/2, its columns, its sinks and its errors.

:- encoding(utf8).
:- include('cases.inc').

case(Template, Text, format(atom(Text), Template, Arguments)) :-
    template(Template, Lists),
    member(Arguments, Lists).
case(Name, Result, Goal) :-
    goal(Name, Result, Goal).

template('~w', [[a], ['A b'], ["s"], [-1], [1.0e100], [f(x, "s", 'Y')], [[1, 2|c]], [1 - -1], ['$VAR'(1)], [[]], plain, "text", f(x)]).
template('~q', [['A b'], ["s\n"], [[]], ['[]'], [- 1], [-(-(1))], [1 - (2 - 3)], [{a, b}], ['$VAR'(1)]]).
template('~p', [['A b'], [secret(1)], [[secret(2), x]], ["s"]]).
template('~k', [[[a, 'B']], [1 + 2]]).
template('~W', [[f('A', 1 + 2), [quoted(true), ignore_ops(true)]], [[1, 2, 3, 4, 5], [max_depth(3)]]]).
template('~a', [[abc], ["abc"], [12], [1.5], [f(x)]]).
template('~s', [[[0'a, 0'b]], ["ab"], [[a, b]], [[]], [12], [f(x)]]).
template('~c~c', [[104, 0x20AC], [a, b], [-1, 0]]).
template('~3c', [[0'x]]).
template('~*c', [[0, 0'x], [4, 0'x], [-1, 0'x], [a, 0'x]]).
template('~d', [[0], [-12], [123456789012345678901234567890], [-1152921504606846976], [1.0], [a], [_]]).
template('~2d', [[0], [5], [-5], [100], [-12345], [123456789012345678901234567890]]).
template('~D', [[0], [999], [1000], [-1234567], [123456789012345678901234567890]]).
template('~2D', [[1], [123456789], [-100000]]).
template('~I', [[1000000], [12]]).
template('~2I', [[1000000]]).
template('~8r ~16r ~16R ~2r ~36r', [[64, 255, 255, -5, 35], [0, 1180591620717411303424, 1180591620717411303423, 1, 36]]).
template('~37r', [[1]]).
template('~f', [[0.0], [1.5], [-2.25], [1], [1.0e20], [1.0e-20], [1r3], [a]]).
template('~0f', [[0.4], [1.5], [2.6], [-7.7], [3], [1.0e15]]).
template('~2f', [[3.14159], [2.675], [1.005], [0.999], [-0.001], [99.999], [7], [2r3], [123456789012345678901234567890], [1 + 2]]).
template('~20f', [[0.1], [1r7]]).
template('~e', [[0.0], [1234.5], [-1.0e-300], [100]]).
template('~3e', [[9.9999], [123456]]).
template('~g', [[0.0], [0.1], [100000.0], [1000000.0], [1.0e-5], [3]]).
template('~2f ~e', [[inf, inf], [nan, nan]]).
template('a~ib', [[x]]).
template('~~ ~n~2n', [[]]).
template('~Na~N~Nb', [[]]).
template('~w~10|~w', [[a, b], [abcdefghijkl, b], ['é€', b]]).
template('~t~w~10|', [[a], [abcdefghijkl]]).
template('~t~w~t~10|.', [[a], [ab], [abc]]).
template('~w~t~w~t~w~12|', [[a, b, c], [a, bb, c]]).
template('~`-t~20|', [[]]).
template('~`*t~w~`.t~11|', [[mid]]).
template('~*t~w~5|', [[0'0, 7]]).
template('~w~t~6+~w~t~6+~w', [[a, b, c], [toolongforit, b, c]]).
template('~t~d~6+~t~2f~10+', [[12, 3.14159]]).
template('~w~+~w~+~w', [[a, b, c]]).
template('ab~|~t~w~4+', [[x]]).
template('~t~w~*|', [[x, 6]]).
template('~t~w~*+', [[x, 6]]).
template('one~ntwo~t~8|x', [[]]).
template('~w~t~8|a~n~w~t~4+b', [[x, y]]).
template('~w~t~4+~w~n~w~t~4+~w', [[a, b, c, d]]).
template('a\tb~t~12|c', [[]]).
template('~t~p~12|~t~q~8+', [[secret(1), 'A']]).
template('<~@>', [[write(inner)], [format("~w.", [x])], [throw(ball)], [member(_, [1, 2])]]).
template('~w ~w', [[a], [a, b, c], []]).
template('no directive', [[a], a]).
template('~z', [[a]]).

portray(secret(_)) :- write('<hidden>').

goal(string_template, A, format(atom(A), "~w-~w", [a, b])).
goal(codes_template, A, format(atom(A), [0'~, 0'w, 0'!], [a])).
goal(chars_template, A, format(atom(A), [~, w, !], [a])).
goal(truncated_template, T, ( member(T, ['~', '~3', '~`']), catch(( format(atom(_), T, []), fail ), error(_, _), true) )).
goal(empty_template, A, format(atom(A), "", [])).
goal(unbound_template, A, format(atom(A), _, [])).
goal(string_sink, S, format(string(S), "~w", [a])).
goal(codes_sink, Cs, format(codes(Cs), "~w", [ab])).
goal(open_codes_sink, Cs-T, format(codes(Cs, T), "~w", [ab])).
goal(chars_sink, Cs, format(chars(Cs), "~w", [ab])).
goal(open_chars_sink, Cs-T, format(chars(Cs, T), "~w", [ab])).
goal(digits_stay_an_atom, A, format(atom(A), "~d", [12])).
goal(bound_sink, yes, format(atom(b), "a", [])).
goal(unbound_sink, x, format(_, "a", [])).
goal(unknown_alias, x, format(nowhere, "a", [])).
goal(input_sink, x, format(user_input, "a", [])).
goal(one_argument, A, with_output_to(atom(A), format("a~nb"))).
goal(column_of_the_stream, A, with_output_to(atom(A), ( write(abc), format("~t~w~8|", [x]) ))).
goal(relative_column_of_the_stream, A, with_output_to(atom(A), ( write(abc), format("~w~t~4+|", [x]) ))).
goal(newline_if_needed, A, with_output_to(atom(A), ( write(a), format("~N"), format("~N") ))).
goal(qualified_argument, A, format(atom(A), "~w", [a:b])).
goal(nested_captures, A-B, with_output_to(atom(A), ( write(a), with_output_to(string(B), write(b)), write(c) ))).
goal(capture_is_once, A-X, with_output_to(atom(A), ( member(X, [1, 2]), write(X) ))).
goal(capture_fails, A, with_output_to(atom(A), ( write(lost), fail ))).
goal(capture_throws, A, with_output_to(atom(A), ( write(lost), throw(ball) ))).
goal(capture_codes, Cs-T, with_output_to(codes(Cs, T), write(ab))).
goal(capture_wide, S, with_output_to(string(S), write('é€😀'))).
goal(wide_padding, N, ( format(atom(A), "~t~w~100000|", [x]), atom_length(A, N) )).
goal(tab, A, with_output_to(atom(A), ( tab(2), write(a), tab(1 + 2), write(b), tab(0), tab(-1) ))).
goal(tab_of_atom, x, tab(a)).
