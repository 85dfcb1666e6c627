% Conversions among atoms, strings, numbers and lists.

:- include('cases.inc').

case(atom_length(123, _)).
case(atom_length('größe', _)).
case(atom_length("abc", -1)).
case(atom_length(abc, a)).
case(atom_length(f(x), _)).
case(atom_length(_, _)).
case(string_length([a, b], _)).
case(string_length(12.5, _)).

case(atom_chars(_, [a|_])).
case(atom_chars(_, [a, f(b)])).
case(atom_chars(_, [97, 98])).
case(atom_chars(_, "abc")).
case(atom_chars(_, abc)).
case(atom_chars(_, ['1'])).
case(atom_chars(f(x), _)).
case(atom_chars(abc, [97, 98, 99])).
case(atom_chars(abc, [a, _|_])).
case(atom_chars(abc, foo)).
case(atom_chars(12, _)).
case(atom_codes(_, [-1])).
case(atom_codes(_, [97|b])).
case(atom_codes(_, [0x110000])).
case(atom_codes(_, [])).
case(atom_codes('λx', _)).
case(char_code(_, _)).
case(char_code(ab, _)).
case(char_code(_, -1)).
case(char_code(_, 0xd800)).
case(char_code(a, a)).
case(char_code(a, 98)).
case(char_code(_, 955)).

case(number_codes(_, " 12")).
case(number_codes(_, "12 ")).
case(number_codes(_, "+12")).
case(number_codes(_, "- 12")).
case(number_codes(_, "0'a")).
case(number_codes(_, "1.5e3")).
case(number_codes(_, "123456789012345678901234567890")).
case(number_codes(_, "")).
case(number_codes(a, _)).
case(number_codes(1, "01")).
case(number_codes(12, [_|_])).
case(number_codes(12, foo)).
case(number_chars(_, ['1'|_])).
case(number_chars(-1.0e100, _)).
case(atom_number('-12', _)).
case(atom_number(' 12', _)).
case(atom_number('+12', _)).
case(atom_number('0x1A', _)).
case(atom_number('1r3', _)).
case(atom_number('99999999999999999999', _)).
case(atom_number('--1', _)).
case(atom_number('1e1000', _)).
case(atom_number(12, _)).
case(atom_number(_, 12)).
case(atom_number(_, _)).
case(atom_number(_, a)).
case(number_string(_, "12 a")).
case(number_string(_, `12`)).
case(number_string(12, _)).
case(name(_, "12")).
case(name(_, " 12")).
case(name(1.5, _)).
case(name(f(x), _)).

case(atom_string(_, "12")).
case(atom_string(12, _)).
case(atom_string(_, _)).
case(atom_string(f(x), _)).
case(atom_string(abc, abc)).
case(atom_string(_, [a, b])).
case(string_chars(_, [a, b])).
case(string_chars(12, _)).
case(string_chars(_, abc)).
case(string_codes(abc, _)).
case(string_codes(_, [])).
case(string_to_atom(_, abc)).
case(string_to_atom([a, b], _)).
case(text_to_string([], _)).
case(text_to_string(12, _)).
case(text_to_string(_, _)).
case(upcase_atom('aßé', _)).
case(upcase_atom(abc, "ABC")).
case(upcase_atom([a], _)).
case(downcase_atom('ÀB1', _)).
case(string_upper(abc, _)).
case(string_lower("İÀΣ", _)).
