% flags: --iso
% Unification, types, order, making terms, and atoms. ISO 8.2 to 8.5 and 8.16.

:- include('cases.inc').

t(f(X, b) = f(a, Y), yes(X-Y == a-b)).
t(1 = 1.0, no).
t(f(X, X) \= f(a, b), yes(var(X))).
t(unify_with_occurs_check(X, g(X)), no).
t(unify_with_occurs_check(f(X, Y), f(Y, g(X))), no).
t(unify_with_occurs_check(f(X, Y), f(Y, g(Z))), yes(X == g(Z))).
t(subsumes_term(f(X, Y), f(Z, Z)), yes(( var(X), X \== Y ))).
t(subsumes_term(f(Z, Z), f(_, _)), no).
t(subsumes_term(X, f(X)), no).
t(subsumes_term(f(X), f(X)), yes).
t(subsumes_term(f(X, Y), f(Y, X)), no).
t(atom([]), yes).
t([] == '[]', yes).
t(atom({}), yes).
t("ab" == [97, 98], yes).
t(callable([]), yes).
t(callable(( 1, 2 )), yes).
t(callable(7), no).
t(ground(f(a, [_])), no).
t(compound(- a), yes).
t(compound(-(1)), yes).
t(integer(- 1), yes).
t(acyclic_term(f(X, X)), yes).
t(( X = f(X), acyclic_term(X) ), no).

t(sort([f(a, b), g(z), b, 2, 1.0, X, a, f(z)], L), yes(L == [X, 1.0, 2, a, b, f(z), g(z), f(a, b)])).
t(1.0 @< 1, yes).
t(2.0 @< 1, yes).
t(ab @< b, yes).
t('' @< a, yes).
t(compare(O, 1, 2), all(O, [<])).
t(compare(=, f(X), f(X)), yes).
t(compare(<, b, a), no).
t(compare(7, a, b), type_error(atom, 7)).
t(compare(=<, a, b), domain_error(order, =<)).
t(sort([b, a, b], L), yes(L == [a, b])).
t(sort([a|_], _), instantiation_error).
t(sort([a|b], _), type_error(list, [a|b])).
t(sort([a], [a|b]), type_error(list, [a|b])).
t(keysort([b-1, a-2, b-0, a-2], L), yes(L == [a-2, a-2, b-1, b-0])).
t(keysort([a-1|_], _), instantiation_error).
t(keysort([_], _), instantiation_error).
t(keysort([a-1|b], _), type_error(list, [a-1|b])).
t(keysort([a], _), type_error(pair, a)).
t(keysort([], [a|b]), type_error(list, [a|b])).
t(keysort([a-1], [b]), type_error(pair, b)).

t(functor([a], N, A), yes(N/A == '.'/2)).
t(functor(1.5, N, A), yes(N/A == 1.5/0)).
t(functor(T, '.', 2), all(T, [[_|_]])).
t(functor(T, 1.5, 0), all(T, [1.5])).
t(functor(T, [], 1), all(T, ['[]'(_)])).
t(functor(_, _, 1), instantiation_error).
t(functor(_, f, _), instantiation_error).
t(functor(_, f, one), type_error(integer, one)).
t(functor(_, f(a), 1), type_error(atomic, f(a))).
t(functor(_, f(a), 0), type_error(atomic, f(a))).
t(functor(_, 1.5, 1), type_error(atom, 1.5)).
t(functor(_, f, -1), domain_error(not_less_than_zero, -1)).
t(( current_prolog_flag(max_arity, M), N is M + 1, functor(_, f, N) ), representation_error(max_arity)).
t(arg(2, [a|b], X), all(X, [b])).
t(arg(0, f(a), _), no).
t(arg(2, f(a), _), no).
t(arg(_, f(a), _), instantiation_error).
t(arg(1, _, _), instantiation_error).
t(arg(one, f(a), _), type_error(integer, one)).
t(arg(1, f, _), type_error(compound, f)).
t(arg(-1, f(a), _), domain_error(not_less_than_zero, -1)).
t([a] =.. L, all(L, [['.', a, []]])).
t(T =.. [1.5], all(T, [1.5])).
t(T =.. ['.', a, b], all(T, [[a|b]])).
t(_ =.. _, instantiation_error).
t(_ =.. [f|_], instantiation_error).
t(_ =.. [_, a], instantiation_error).
t(_ =.. [f|a], type_error(list, [f|a])).
t(f(a) =.. [f|a], type_error(list, [f|a])).
t(_ =.. [7, a], type_error(atom, 7)).
t(_ =.. [f(a), b], type_error(atom, f(a))).
t(_ =.. [f(a)], type_error(atomic, f(a))).
t(_ =.. [], domain_error(non_empty_list, [])).
t(copy_term(f(X, Y, X), f(A, B, C)), yes(( A == C, A \== X, B \== Y ))).
t(term_variables(f(B, g(A, B), C), L), yes(L == [B, A, C])).
t(term_variables(f(A, B), [B|T]), yes(( A == B, T == [A] ))).
t(term_variables(f(_), [a|b]), type_error(list, [a|b])).

t(atom_length('', N), all(N, [0])).
t(atom_length([], N), all(N, [2])).
t(atom_length('été', N), all(N, [3])).
t(atom_length(_, _), instantiation_error).
t(atom_length(7, _), type_error(atom, 7)).
t(atom_length([a], _), type_error(atom, [a])).
t(atom_length(a, one), type_error(integer, one)).
t(atom_length(a, -1), domain_error(not_less_than_zero, -1)).
t(atom_concat(A, B, ab), all(A-B, [''-ab, a-b, ab-''])).
t(atom_concat(A, b, ab), all(A, [a])).
t(atom_concat('[', ']', A), yes(A == [])).
t(atom_concat(_, b, _), instantiation_error).
t(atom_concat(a, _, _), instantiation_error).
t(atom_concat(7, b, _), type_error(atom, 7)).
t(atom_concat(a, f(b), _), type_error(atom, f(b))).
t(atom_concat(_, _, 7), type_error(atom, 7)).
t(sub_atom(ab, B, L, A, S), all(B-L-A-S, [0-0-2-'', 0-1-1-a, 0-2-0-ab, 1-0-1-'', 1-1-0-b, 2-0-0-''])).
t(sub_atom(banana, B, _, A, ana), all(B-A, [1-2, 3-0])).
t(sub_atom(abc, 1, _, _, S), all(S, ['', b, bc])).
t(sub_atom(abc, _, 2, _, S), all(S, [ab, bc])).
t(sub_atom(abc, _, _, 1, S), all(S, [ab, b, ''])).
t(sub_atom(abc, 1, _, 1, S), all(S, [b])).
t(sub_atom(abc, _, 1, 0, S), all(S, [c])).
t(sub_atom('naïve', B, L, A, 'ï'), all(B-L-A, [2-1-2])).
t(sub_atom(abc, 2, 2, _, _), no).
t(sub_atom(abc, _, 2, _, a), no).
t(sub_atom(_, _, _, _, a), instantiation_error).
t(sub_atom(7, _, _, _, _), type_error(atom, 7)).
t(sub_atom(abc, _, _, _, 7), type_error(atom, 7)).
t(sub_atom(abc, x, _, _, _), type_error(integer, x)).
t(sub_atom(abc, _, x, _, _), type_error(integer, x)).
t(sub_atom(abc, _, _, x, _), type_error(integer, x)).
t(sub_atom(abc, -1, _, _, _), domain_error(not_less_than_zero, -1)).
t(sub_atom(abc, _, -1, _, _), domain_error(not_less_than_zero, -1)).
t(sub_atom(abc, _, _, -1, _), domain_error(not_less_than_zero, -1)).
t(atom_chars([], L), all(L, [['[', ']']])).
t(atom_chars(A, []), all(A, [''])).
t(atom_chars(A, ['1']), all(A, ['1'])).
t(atom_chars(ab, [a|T]), all(T, [[b]])).
t(atom_chars(_, [a|_]), instantiation_error).
t(atom_chars(_, [_]), instantiation_error).
t(atom_chars(7, _), type_error(atom, 7)).
t(atom_chars(_, ab), type_error(list, ab)).
t(atom_chars(_, [ab]), type_error(character, ab)).
t(atom_chars(_, [97]), type_error(character, 97)).
t(atom_chars(a, [ab]), type_error(character, ab)).
t(atom_chars(a, ab), type_error(list, ab)).
t(atom_codes(A, "é"), all(A, ['é'])).
t(atom_codes(_, [97|_]), instantiation_error).
t(atom_codes(f(a), _), type_error(atom, f(a))).
t(atom_codes(_, ab), type_error(list, ab)).
t(atom_codes(_, [-1]), representation_error(character_code)).
t(atom_codes(_, [a]), type_error(integer, a)).
t(char_code(C, 0'a), all(C, [a])).
t(char_code(_, _), instantiation_error).
t(char_code(ab, _), type_error(character, ab)).
t(char_code(a, x), type_error(integer, x)).
t(char_code(_, -1), representation_error(character_code)).
t(char_code(a, -1), representation_error(character_code)).
t(number_chars(-2.5, L), all(L, [[-, '2', '.', '5']])).
t(number_chars(7, ['0', '7']), yes).
t(number_chars(12, [_, C]), all(C, ['2'])).
t(number_codes(N, " \n/* c */ 0x1f"), all(N, [31])).
t(number_codes(N, "- 1"), all(N, [-1])).
t(number_codes(N, "0'a"), all(N, [97])).
t(number_codes(N, "1.0e1"), all(N, [10.0])).
t(number_codes(_, "1 "), syntax_error(_)).
t(number_codes(_, "1."), syntax_error(_)).
t(number_codes(_, "1e1"), syntax_error(_)).
t(number_codes(_, "0'"), syntax_error(_)).
t(number_codes(_, "(1)"), syntax_error(_)).
t(number_codes(_, ""), syntax_error(_)).
t(number_codes(1, "x"), syntax_error(_)).
t(number_chars(_, ['1'|_]), instantiation_error).
t(number_chars(_, [_]), instantiation_error).
t(number_chars(a, _), type_error(number, a)).
t(number_chars(_, '1'), type_error(list, '1')).
t(number_chars(_, [1]), type_error(character, 1)).
t(number_chars(1, ['1'|x]), type_error(list, ['1'|x])).
t(number_chars(1, [_, xy]), type_error(character, xy)).
t(number_codes(N, "0'λ"), all(N, [955])).
t(number_codes(_, "1é"), syntax_error(_)).
t(number_codes(_, "1λ"), representation_error(character_code)).
t(number_codes(_, [-1]), representation_error(character_code)).
