% Where the standard is stricter than the default dialect.
% flags: --iso

:- include('cases.inc').

case(atom([])).
case(atom_length([], _)).
case(atom_length(123, _)).
case(atom_length(abc, -1)).
case(atom_chars([], _)).
case(atom_chars(123, _)).
case(atom_chars(_, [97])).
case(atom_chars(abc, [a, f(b)|_])).
case(atom_codes(_, [a])).
case(atom_codes(_, [-1])).
case(char_code(_, -2)).
case(number_chars(_, ['4', 2])).
case(number_chars(1, [_, f(b)])).
case(number_chars(_, [' ', '1'])).
case(number_chars(_, ['1', ' '])).
case(atom_concat(a, 1, _)).
case(atom_concat(_, _, f(a))).
case(sub_atom(abc, _, _, _, 2)).
case(arg(_, f(a), _)).
case(functor([a], _, _)).
case(functor(_, foo, 10000000000)).
case(_ =.. ['.', a, []]).
case(term_variables(f(_), a)).
case(sort([a], [a|b])).
case(sort([1, 2.0], _)).
case(keysort([a-1], [b])).
case(findall(_, true, [a|b])).
case(bagof(_, true, a)).
case(setof(_, 1, _)).
case(_ is 4 / 2).
case(_ is 2 ** 2).
case(_ is 2 ^ -1).
