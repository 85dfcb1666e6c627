% flags: --iso
% GNU Prolog's extra predicates and its constraints.
:- initialization(main).

main :- case(Goal), answers(Goal), fail.
main.

answers(Goal) :-
    catch(findall(Goal, Goal, Answers), error(Formal, _), Answers = raised(Formal)),
    \+ \+ ( numbervars(Answers, 0, _), writeq(Answers), nl ).

tokens(Text, Tokens) :-
    open_input_atom_stream(Text, In),
    read_token(In, First),
    tokens(First, In, Tokens),
    close_input_atom_stream(In).

tokens(punct(end_of_file), _, []) :- !.
tokens(Token, In, [Token|Tokens]) :- read_token(In, Next), tokens(Next, In, Tokens).

collected(Atom) :- open_output_atom_stream(Out), writeq(Out, 'a b'), close_output_atom_stream(Out, Atom).

% The solutions of a model, as lists of values.
model(money, [S, E, N, D, M, O, R, Y]) :-
    fd_domain([S, E, N, D, M, O, R, Y], 0, 9), fd_all_different([S, E, N, D, M, O, R, Y]), S #> 0, M #> 0,
    1000*S + 100*E + 10*N + D + 1000*M + 100*O + 10*R + E #= 10000*M + 1000*O + 100*N + 10*E + Y,
    fd_labelingff([S, E, N, D, M, O, R, Y]).
model(natural, [X, Y]) :- X + Y #= 2, fd_labeling([X, Y]).
model(functions, [X, Y, Z]) :- fd_domain([X, Y], 1, 9), X / 2 #= Y, Z #= dist(X ** 2, 20) rem 7, fd_labeling([X, Y]).
model(logic, [X, B]) :- fd_domain(X, 1, 4), B #<=> X #> 2 ## X #= 4, X #= 1 #==> B, fd_labeling(X).
model(counting, [X, Y, Z]) :- fd_domain([X, Y, Z], 1, 2), fd_exactly(2, [X, Y, Z], 1), fd_only_one([X #= 2, Y #= 2]), fd_labeling([X, Y, Z]).
model(element, [I, V]) :- fd_element(I, [4, 7, 9], V), fd_not_prime(V), fd_labeling(I, [value_method(max)]).
model(relation, [X, Y]) :- fd_relation([[1, 2], [2, 3], [3, 1]], [X, Y]), X #< Y, fd_labeling([X, Y]).
model(best, [X, Y, Z]) :- fd_domain([X, Y], 1, 9), X + 2*Y #=< 14, Z #= X * Y, fd_maximize(fd_labeling([X, Y]), Z).
model(holes, [A, B]) :- fd_domain(X, 1, 4), Y #= X + 1, Z #=# X + 1, X #\= 2, fd_dom(Y, A), fd_dom(Z, B).
model(looked, [Min, Max, Size, Values]) :- fd_domain(X, [2, 3, 8]), fd_min(X, Min), fd_max(X, Max), fd_size(X, Size), fd_dom(X, Values).

case(g_read(fresh, _)).
case(( g_assign(c, 1), g_inc(c), g_inc(c, _, _), g_dec(c, _), g_set_bit(c, 3), g_read(c, _) )).
case(( g_assign(t, f(_)), g_read(t, f(1)), g_read(t, _) )).
case(( g_link(t, f(X)), X = 1, g_read(t, _) )).
case(( g_assign(u, old), ( g_assignb(u, new) ; true ), g_read(u, _) )).
case(( g_assign(a, g_array(2, g_array(2, x))), g_assign(a(1, 0), y), g_read(a, _), g_array_size(a(0), _) )).
case(( g_assign(a, g_array([p, q])), g_assign(a, g_array_extend(3, r)), g_assign(i, 2), g_read(a(i), _), g_read(a, _) )).
case(( g_assign(a, g_array_auto(1, z)), g_assign(a(5), w), g_read(a(4), _), g_read(a(5), _) )).
case(( g_assign(a, g_array(1)), g_read(a(1), _) )).
case(for(_, 1, 3)).
case(call_det(member(_, [1, 2]), _)).
case(( nth(2, [a, b], _), list([a]), partial_list([a|_]) )).
case(suffix(_, [a, b])).
case(sublist(_, [a, b])).
case(( number_atom(12, _), number_atom(_, '1.5'), lower_upper(a, _), lower_upper(_, 'B') )).
case(( writeq_to_atom(_, 'a b'+1), write_to_chars(_, ab), write_to_codes(_, ab), format_to_atom(_, '~w.', [x]) )).
case(( read_from_atom('f(X, X).', _), read_term_from_codes("g(a).", _, []) )).
case(tokens('foo(X, 12, 1.5e2) :- \'a b\', "s". % gone', _)).
case(collected(_)).
case(decompose_file_name('/a/b.c.pl', _, _, _)).
case(prolog_file_name(name, _)).
case(spawn(sh, ['-c', 'exit 4'], _)).
case(( sum_list([1, 2], _), last([a, b], _), msort([b, a, b], _), maplist(atom, [a]) )).
case(model(Name, _)) :- member(Name, [money, natural, functions, logic, counting, element, relation, best, holes, looked]).
