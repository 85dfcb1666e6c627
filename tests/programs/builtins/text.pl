% Joining text, splitting it, and finding its parts.

:- include('cases.inc').

case(atom_concat(a, 1, _)).
case(atom_concat(a, _, _)).
case(atom_concat(f(x), a, _)).
case(atom_concat(_, _, 12)).
case(atom_concat(_, _, 'é√')).
case(atom_concat(1, 2, 12)).
case(atom_concat(ab, _, abc)).
case(atom_concat(_, bc, abc)).
case(atom_concat(_, x, abc)).
case(atom_concat(X, X, abab)).
case(string_concat(a, b, ab)).
case(string_concat(_, _, ab)).
case(string_concat("é", 1.5, _)).
case(string_concat(a, _, _)).
case(atomic_concat(a, 1, _)).

case(atomic_list_concat([a, "b", 1, 2.5], _)).
case(atomic_list_concat([], _)).
case(atomic_list_concat([a, _], _)).
case(atomic_list_concat([a, f(x)], _)).
case(atomic_list_concat([a|_], _)).
case(atomic_list_concat(foo, _)).
case(atomic_list_concat([1, 2], 12)).
case(atomic_list_concat([a, b, c], ', ', _)).
case(atomic_list_concat(_, '', abc)).
case(atomic_list_concat(_, ',', '1,,2')).
case(atomic_list_concat(_, '--', 'a---b')).
case(atomic_list_concat([a, _], ',', 'a,b')).
case(atomic_list_concat(_, ',', '')).
case(atomic_list_concat(_, ',', _)).
case(atomic_list_concat([a], _, _)).
case(atomic_list_concat(_, 2, 123)).
case(atomics_to_string([a, 1], -, _)).

case(split_string("/a//b/", "/", "", _)).
case(split_string("//a//b//", "/", "/", _)).
case(split_string(" a b ", "", " ", _)).
case(split_string("  ", "", " ", _)).
case(split_string("", ",", "", _)).
case(split_string(" a  b ", " ", " ", _)).
case(split_string("a, b ,, c", ",", " ", _)).
case(split_string("a / b", "/ ", " ", _)).
case(split_string("α→β·", "→", "·", _)).
case(split_string(`a b`, [' '], [], _)).
case(split_string(12, "", "", _)).
case(split_string(_, "", "", _)).
case(normalize_space(atom(_), "  a \t\n b ")).

case(sub_atom(abc, _, _, _, _)).
case(sub_atom(abc, 1, _, _, _)).
case(sub_atom(abc, _, 2, _, _)).
case(sub_atom(abc, _, _, 1, _)).
case(sub_atom(abc, 1, 1, _, _)).
case(sub_atom(abc, 1, _, 1, _)).
case(sub_atom(abc, _, 1, 0, _)).
case(sub_atom(abc, 1, 1, 0, _)).
case(sub_atom(abc, 4, _, _, _)).
case(sub_atom(abc, N, N, _, _)).
case(sub_atom(aaa, _, _, _, aa)).
case(sub_atom(ab, _, _, _, '')).
case(sub_atom(abab, _, _, 0, ab)).
case(sub_atom(abab, 1, _, _, ab)).
case(sub_atom(abab, _, 3, _, ab)).
case(sub_atom('αβγαβ', _, _, _, 'αβ')).
case(sub_atom('αβγ', _, 2, _, _)).
case(sub_atom(123, _, _, _, 2)).
case(sub_atom(abc, _, _, _, f(x))).
case(sub_atom(f(x), _, _, _, _)).
case(sub_atom(_, _, _, _, a)).
case(sub_atom(abc, -1, _, _, _)).
case(sub_atom(abc, a, _, _, _)).
case(sub_string("hello world", 6, 5, _, _)).
case(sub_string("hello", _, _, _, l)).
case(sub_atom_icasechk('ABC', _, b)).
case(sub_atom_icasechk(abc, _, 'B')).
case(string_code(2, "aéb", _)).
case(string_code(0, abc, _)).
case(string_code(4, abc, _)).
case(string_code(-1, abc, _)).
case(get_string_code(4, abc, _)).

case(positions_agree(atom_codes, "plain ")).
case(positions_agree(atom_codes, "größer √ 😀")).
case(positions_agree(string_codes, "plain ")).
case(positions_agree(string_codes, "größer √ 😀")).

% Looks into two long texts of the same size by turns, at positions that jump about.
positions_agree(Make, Piece) :-
    string_codes(Piece, Short),
    findall(Code, ( between(1, 20, _), member(Code, Short) ), Codes),
    reverse(Codes, Reversed),
    length(Codes, Length),
    forall(( member(List, [Codes, Reversed, Codes]), call(Make, Text, List), between(1, 30, Step) ),
           ( Before is Step * 37 mod Length,
             nth0(Before, List, Expected),
             sub_string(Text, Before, 1, After, Part),
             string_code(1, Part, Expected),
             After =:= Length - Before - 1
           )).
