% lists, apply, pairs, ordsets, sort and yall.
:- include('cases.inc').

case(Goal) :- relational(Goal).
case(exact(Goal)) :- functional(Goal).

relational(member(_, [a, b])).
relational(append(_, _, [1, 2])).
relational(append(_, [a], _)).
relational(append([_, [3]], [1, 2, 3])).
relational(prefix(_, [a, b])).
relational(select(_, [a, b, c], _)).
relational(select(x, _, [a, b])).
relational(select(b, [a, b, c, b], x, _)).
relational(nextto(_, _, [1, 2, 3])).
relational(nth0(_, [a, b], _)).
relational(nth1(_, [a, b], _, _)).
relational(nth0(1, _, x, [a, b])).
relational(nth1(2, _, x)).
relational(nth0(a, [a], _)).
relational(nth0(-1, [a], _)).
relational(nth1(0, [a], _)).
relational(last(_, z)).
relational(same_length(_, _)).
relational(proper_length([a|_], _)).
relational(reverse(_, [1, 2])).
relational(permutation([1, 2, 3], _)).
relational(permutation(_, [1, 2])).
relational(permutation([a|b], _)).
relational(max_member(_, [])).
relational(max_list([], _)).
relational(sum_list([a], _)).
relational(numlist(3, 1, _)).
relational(numlist(a, 1, _)).
relational(is_set([a, a])).
relational(list_to_set(a, _)).
relational(subset([a, d], [a, b])).
relational(maplist(member, [_, _], [[1, 2], [a, b]])).
relational(maplist(=(x), _)).
relational(pairs_keys_values(_, [a, b], _)).
relational(ord_memberchk(d, [a, c, e])).
relational(is_ordset([b, a])).
relational(ord_disjoint([a, c], [b, c])).
relational(predsort([_, _, _]>>fail, [b, a], _)).
relational(call([X, Y]>>member(X, Y), _, [1, 2])).
relational(call([_, _]>>true, 1)).

functional(member(_, [only])).
functional(append([1, 2], [3], _)).
functional(append([[1], [], [2, 3]], _)).
functional(selectchk(b, [a, b, c, b], _)).
functional(selectchk(b, [a, b], x, _)).
functional(delete([a, f(1), b, f(_)], f(_), _)).
functional(nth0(1, [a, b, c], _)).
functional(nth1(3, [a, b, c], _, _)).
functional(last([1, 2, 3], _)).
functional(reverse([1, 2, 3], _)).
functional(flatten([a, [b, [], [c, _]], d], _)).
functional(flatten(a, _)).
functional(clumped([a, a, b, a], _)).
functional(max_member(_, [a, f(x), 3, "s"])).
functional(min_member(_, [a, f(x), 3.0, 3])).
functional(max_member(@=<, _, [1, 3, 2])).
functional(min_member(@=<, _, [2, 1, 3])).
functional(sum_list([1, 2.5], _)).
functional(sumlist([], _)).
functional(max_list([1, 3.0, 2], _)).
functional(min_list([2, 1, 3], _)).
functional(numlist(1, 5, _)).
functional(list_to_set([a, X, b, a, X, _, 1, 1.0], _)).
functional(intersection([a, b, c], [c, a], _)).
functional(union([a, b], [b, c], _)).
functional(subtract([a, b, c, a], [a], _)).
functional(include(integer, [a, 1, b, 2], _)).
functional(exclude(integer, [a, 1, b, 2], _)).
functional(partition(<(2), [1, 2, 3, 4], _, _)).
functional(partition([X, O]>>compare(O, X, 2), [3, 2, 1], _, _, _)).
functional(convlist([X, Y]>>( integer(X), Y is X * X ), [a, 2, 3], _)).
functional(maplist(succ, [1, 2], _)).
functional(maplist(plus, [1, 2], [3, 4], _)).
functional(maplist([A, B, C, A-B-C]>>true, [1], [2], [3], _)).
functional(foldl(plus, [1, 2, 3], 0, _)).
functional(foldl([X, Y, A, B]>>( B is A + X * Y ), [1, 2], [3, 4], 0, _)).
functional(scanl(plus, [1, 2, 3], 0, _)).
functional(pairs_keys_values([a-1, b-2], _, _)).
functional(pairs_keys([a-1], _)).
functional(pairs_values([a-1], _)).
functional(group_pairs_by_key([a-1, a-2, b-3, a-4], _)).
functional(transpose_pairs([a-2, b-1], _)).
functional(map_list_to_pairs(atom_length, [abc, d], _)).
functional(list_to_ord_set([c, a, c], _)).
functional(ord_add_element([a, c], b, _)).
functional(ord_del_element([a, b, c], b, _)).
functional(ord_selectchk(b, [a, b], _)).
functional(ord_subset([b, d], [a, b, c, d])).
functional(ord_union([a, c], [b, c, d], _)).
functional(ord_union([[c], [a, d], [b]], _)).
functional(ord_union([a, c], [b, c], _, _)).
functional(ord_intersection([a, b, c], [b, c, d], _)).
functional(ord_intersection([[a, b], [b, c]], _)).
functional(ord_subtract([a, b, c], [b, d], _)).
functional(ord_symdiff([a, b], [b, c], _)).
functional(oset_power([a, b, c], _)).
functional(predsort([O, A-_, B-_]>>compare(O, A, B), [b-1, a-2, b-3, c-4, a-5], _)).
functional(call([X]>>atom_length(X), abc, _)).
functional(call({Z}/[X]>>( Z = X ), 1)).
