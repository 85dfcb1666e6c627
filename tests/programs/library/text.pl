% Grammars, formats and encodings.
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(http/json)).
:- use_module(library(csv)).
:- use_module(library(strings)).
:- use_module(library(utf8)).
:- include('cases.inc').

parses(Grammar, Text, Rest) :- string_codes(Text, Codes), phrase(Grammar, Codes, Left), string_codes(Rest, Left).
emits(Grammar, Text) :- once(phrase(Grammar, Codes)), string_codes(Text, Codes).
prints(Goal, Text) :- with_output_to(string(Text), Goal).

reading(Text, Goal) :-
    current_input(Old),
    setup_call_cleanup(( open_string(Text, In), set_input(In) ), once(Goal), ( set_input(Old), close(In) )).

case(parses(integer(_), "-12x", _)).
case(parses(number(_), "1.5e3 ", _)).
case(parses(float(_), "7", _)).
case(parses(xinteger(_), "fFg", _)).
case(parses(digits(_), "12a", _)).
case(parses(string(_), "ab", _)).
case(parses(string_without(`,`, _), "ab,c", _)).
case(parses(( blanks, nonblanks(_), whites ), " \n ab \t\nc", _)).
case(parses(blanks_to_nl, "  \nx", _)).
case(parses(( prolog_var_name(_), remainder(_) ), "_Ab1+", _)).
case(parses(( alpha_to_lower(_), eos ), "Q", _)).
case(parses(sequence(digit, _), "12", _)).
case(parses(sequence(integer, `,`, _), "1,2;", _)).
case(parses(sequence(`[`, integer, `,`, `]`, _), "[1,2]", _)).
case(parses(optional(integer(N), { N = none }), "x", _)).
case(emits(( integer(12), atom(ab), number(1.5) ), _)).
case(emits(foreach(member(X, [1, 2]), integer(X), `, `), _)).
case(atom_json_term('{"a": [1, -2.5e1, true, null], "b\\u00e9": {"c": "x\\ny"}}', _, [])).
case(\+ catch(atom_json_term('{"a" 1}', _, []), error(syntax_error(_), _), fail)).
case(prints(json_write(current_output, json([a=[1, "two", @(null)], b=json([])]), [width(0)]), _)).
case(prints(json_write(current_output, json([a=json([b=[1, 2]]), c='q"\\'])), _)).
case(parses(csv(_), "a,1,\"x,\"\"y\"\"\"\r\nb,2.5,\n", "")).
case(parses(csv(_, [separator(0';), convert(false), functor(r)]), "a;1\n", "")).
case(emits(csv([row(a, 1, 'x,y'), row('q"', 2.5, '')]), _)).
case(string_lines("a\nb\n", _)).
case(string_lines(_, ["a", "b"])).
case(dedent_lines("  a\n   b", _, [])).
case(indent_lines("> ", "a\nb", _)).
case(interpolate_string("Hi $n", _, [n=you], [start("$")])).
case(swritef(_, '%w and %w\\n%5r|%5l|', [a, 'B c', 1, 2])).
case(phrase(utf8_codes([97, 233, 8364, 128512]), _)).
case(once(phrase(utf8_codes(_), [97, 195, 169, 226, 130, 172]))).
case(base64(Plain, _)) :- member(Plain, ['', a, ab, abc, 'any?>~']).
case(base64(_, 'YWI=')).
case(base64url('any?>~a', _)).
case(format_to_codes('~w-~a', [1, b], _)).
case(write_to_codes(f('A'), _)).
case(with_output_to_chars(write(ab), _)).
case(read_term_from_codes(`f(X, Y, X).`, _, [])).
case(atom_to_chars(ab, _, tail)).
case(reading("Hello, big_world 12.\n", readln(_))).
case(( is_alpha(0'a), is_digit(0'7, 8, _), to_lower(0'A, _), upper_lower(_, 0'b) )).
case(concat_atom([a, 1, b], -, _)).
case(concat_atom([a, _], abc)).
case(substring("hello", 2, 3, _)).
case(sformat(_, '~a!', [hi])).
case(merge([1, 3], [2, 3], _)).
case(midstring(abcd, bc, _, _)).
case(prints(display(1 + a), _)).
case(prints(ansi_format([bold], '~w', [plain]), _)).
case(prints(print_term(f('A', [1, 2]), [output(current_output)]), _)).
case(day_of_the_week(date(2024, 2, 29), _)).
case(day_of_the_year(date(2024, 12, 31), _)).
case(date_time_value(time, date(2024, 2, 29, 1, 2, 3.0, 0, -, -), _)).
case(parse_time(Text, _, _)) :-
    member(Text, [ '2024-02-29', '2024-02-29T12:30:15Z', '20240229T1230+0100', '2024-02-29T12:30:15.5-02:00',
                   'Thu, 29 Feb 2024 12:30:15 GMT', soon
                 ]).
case(argv_options(['-v', '--name=x', '--no-fuss', '--n=3', file], _, _)).
