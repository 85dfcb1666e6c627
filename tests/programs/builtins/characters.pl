% The classes of characters.

:- include('cases.inc').

case(char_type(_, to_lower('A'))).
case(char_type(_, to_upper(a))).
case(char_type(a, to_lower(_))).
case(char_type('A', to_upper(_))).
case(char_type('A', to_lower(a))).
case(char_type(a, lower(_))).
case(char_type('É', upper(_))).
case(char_type(_, upper(a))).
case(char_type(_, lower(a))).
case(code_type(a, lower(_))).
case(code_type(_, digit(5))).
case(code_type(0x661, decimal(_))).
case(char_type(_, xdigit(10))).
case(char_type(_, digit(_))).
case(char_type(_, digit(10))).
case(char_type(_, paren(_))).
case(char_type(97, alpha)).
case(char_type("a", alpha)).
case(char_type(ab, alpha)).
case(char_type(a, foo)).
case(char_type(_, _)).
case(char_type(_, end_of_file)).
case(code_type(-1, _)).
case(code_type(-1, space)).
case(code_type(-2, alpha)).

case((member(Char, [a, 'Z', '_', '7', ' ', '\t', '\n', '(', +, '.', '"']), types(Char, _))).
case((member(Code, [0, 127, 0xa0, 0xe9, 0x3a3, 0x661, 0x2003, 0x20ac, 0x4e2d]), types(Code, _))).

types(Character, Types) :-
    setof(Type, code_type(Character, Type), Types).
