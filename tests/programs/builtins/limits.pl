% A request beyond the limits is refused at once, with an error that can be caught.
% flags: --stack-limit 8m
% gc: normal

:- include('cases.inc').

case(_ is 2 ** (2 ** 40)).
case(_ is 1 << (1 << 40)).
case(_ is 7 ^ (10 ^ 30)).
case(_ is (2r3) ^ (10 ^ 12)).
case(length(_, 10000000000)).
case(length(_, 100000000000000000000)).
case(functor(_, f, 10000000000)).
case(compound_name_arity(_, f, 100000000)).
case(findall(f(X, X, X, X, X, X, X, X), between(1, inf, X), _)).
case(doubles_for_ever(atom_concat, a)).
case(doubles_for_ever(string_concat, "a")).
case(doubles_for_ever(joined, a)).
case(\+ \+ ( X = X + 1, catch(( _ is X, fail ), error(type_error(expression, _), _), true) )).
case(\+ \+ ( X = X + 1, term_to_atom(X, Text), Text == '@(S_1,[S_1=S_1+1])' )).

doubles_for_ever(Join, Text) :-
    call(Join, Text, Text, Twice),
    doubles_for_ever(Join, Twice).

joined(Front, Back, Whole) :-
    atomic_list_concat([Front, Back], Whole).
