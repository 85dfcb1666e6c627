% assoc, rbtrees, heaps, ugraphs, nb_set, hashtable, record and option.
:- use_module(library(record)).
:- use_module(library(hashtable)).
:- include('cases.inc').

:- record point(x:integer=0, y:integer=0, label).

% The same scattered insertions and deletions, on each kind of map.
churn(Kind, Pairs) :-
    empty(Kind, Empty),
    numlist(1, 300, Steps),
    foldl(step(Kind), Steps, Empty, Map),
    listed(Kind, Map, Pairs).

step(Kind, Step, Old, New) :-
    Key is Step * Step * 7 mod 37,
    (   Step mod 3 =:= 0
    ->  ( without(Kind, Key, Old, New) -> true ; New = Old )
    ;   with(Kind, Key, Step, Old, New)
    ).

empty(assoc, Map) :- empty_assoc(Map).
empty(tree, Map) :- rb_new(Map).
empty(hash, Map) :- ht_new(Map).
with(assoc, Key, Value, Old, New) :- put_assoc(Key, Old, Value, New), is_assoc(New).
with(tree, Key, Value, Old, New) :- rb_insert(Old, Key, Value, New), is_rbtree(New).
with(hash, Key, Value, Map, Map) :- ht_put(Map, Key, Value).
without(assoc, Key, Old, New) :- del_assoc(Key, Old, _, New), is_assoc(New).
without(tree, Key, Old, New) :- rb_delete(Old, Key, New), is_rbtree(New).
without(hash, Key, Map, Map) :- ht_del(Map, Key, _).
listed(assoc, Map, Pairs) :- assoc_to_list(Map, Pairs).
listed(tree, Map, Pairs) :- rb_visit(Map, Pairs).
listed(hash, Map, Pairs) :- ht_pairs(Map, Pairs).

assoc(A) :- list_to_assoc([b-2, a-1, c-3], A).
tree(T) :- list_to_rbtree([b-2, a-1, c-3], T).
heap(H) :- list_to_heap([2-b, 1-a, 3-c], H).
graph([1-[2, 3], 2-[4], 3-[4], 4-[], 5-[]]).

on(assoc, gen(K, V)) :- assoc(A), gen_assoc(K, A, V).
on(assoc, get(V)) :- assoc(A), exact(get_assoc(c, A, V)).
on(assoc, ends(Min, Max)) :- assoc(A), min_assoc(A, Min, _), max_assoc(A, Max, _).
on(assoc, inner(Keys)) :- assoc(A), del_min_assoc(A, _, _, B), del_max_assoc(B, _, _, C), assoc_to_keys(C, Keys).
on(assoc, mapped(Values)) :- assoc(A), map_assoc(succ, A, B), assoc_to_values(B, Values).
on(tree, in(K, V)) :- tree(T), rb_in(K, V, T).
on(tree, near(Previous, Next)) :- tree(T), rb_previous(T, b, Previous, _), rb_next(T, b, Next, _).
on(tree, changed(Pairs)) :- tree(T), rb_update(T, a, 9, U), rb_apply(U, c, succ, V), rb_visit(V, Pairs).
on(tree, folded(Sum, Size)) :- tree(T), rb_fold([_-V, S0, S]>>plus(V, S0, S), T, 0, Sum), rb_size(T, Size).
on(tree, refused) :- tree(T), \+ rb_insert_new(T, a, 0, _), \+ rb_lookup(z, _, T).
on(tree, inner(Keys)) :- tree(T), rb_del_min(T, _, _, U), rb_del_max(U, _, _, V), rb_keys(V, Keys).
on(heap, drained(List)) :- heap(H), add_to_heap(H, 0, z, G), merge_heaps(G, H, M), heap_to_list(M, List).
on(heap, least(P, K, Size)) :- heap(H), get_from_heap(H, P, K, G), heap_size(G, Size).
on(heap, deleted(P, List)) :- heap(H), delete_from_heap(H, P, b, G), heap_to_list(G, List).
on(heap, two(A, B)) :- heap(H), min_of_heap(H, _, A, _, B).
on(set, kept(List, Size)) :-
    empty_nb_set(S),
    forall(( between(1, 50, N), M is N mod 7 ), add_nb_set(f(M), S)),
    add_nb_set(f(0), S, false),
    nb_set_to_list(S, List),
    size_nb_set(S, Size).
on(hash, undone(Keys, Old)) :-
    ht_pairs(H, [a-1]),
    ( ht_put(H, b, 2), fail ; ht_put(H, a, 5, none, Old) ),
    \+ ht_put_new(H, a, 0),
    ht_update(H, a, 5, 6),
    ht_keys(H, Keys).

case(churn(Kind, _)) :- member(Kind, [assoc, tree, hash]).
case(on(Kind, _)) :- member(Kind, [assoc, tree, heap, set, hash]).
case(list_to_assoc([a-1, a-2], _)).
case(get_assoc(a, not_a_tree, _)).
case(vertices_edges_to_ugraph([9], [1-2, 2-3, 1-3], _)).
case(Goal) :-
    graph(G),
    member(Goal, [ vertices(G, _), edges(G, _), neighbours(1, G, _), transpose_ugraph(G, _), top_sort(G, _),
                   transitive_closure(G, _), reachable(2, G, _), complement(G, _), compose(G, G, _),
                   add_edges(G, [5-6], _), del_edges(G, [1-2], _), add_vertices(G, [0], _),
                   del_vertices(G, [4], _), ugraph_union(G, [4-[5]], _)
                 ]).
case(top_sort([a-[b], b-[a]], _)).
case(default_point(_)).
case(make_point([y(2), label(p)], _)).
case(make_point([z(1), x(1)], _, _)).
case(make_point([x(a)], _)).
case(point_y(point(1, 2, p), _)).
case(point_data(_, point(1, 2, p), _)).
case(set_x_of_point(5, point(1, 2, p), _)).
case(set_point_fields([x(5), y(6)], point(1, 2, p), _)).
case(is_point(point(1, a, p))).
case(( make_point([], P), set_label_of_point(q, P) )).
case(option(a(_), [b(1), a(2), a(3)])).
case(option(a(_), [a=1])).
case(option(a(2), [a(1), a(2)])).
case(option(a(_), [], none)).
case(select_option(a(_), [b(1), a(2)], _)).
case(merge_options([a(1), c(3)], [b(2), a(0)], _)).
