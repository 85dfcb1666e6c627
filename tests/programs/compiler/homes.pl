% Variables and structures behave the same wherever they live: in an environment, in several cells, or in a skeleton.

main :-
    forall(case(Name), ( catch(( call(Name, Result) -> true ; Result = failed ), Result, true), show(Name, Result) )).

show(Name, Result) :-
    copy_term(Result, Copy, _),
    numbervars(Copy, 0, _),
    format("~w: ~p~n", [Name, Copy]).

case(outlives_its_frame).
case(aliased_across_frames).
case(moved_by_a_failed_guard).
case(bound_by_a_failed_guard).
case(unbound_by_backtracking).
case(keeps_its_order).
case(joined_and_parted).
case(contains_itself).
case(woken_through_an_alias).
case(stored_with_its_sharing).
case(taken_apart).
case(assigned_by_a_library).

touch(_).
same(X, X).
litter :- numlist(1, 20, List), msort(List, _).

outlives_its_frame(Result) :- touch(X), touch(Y), wrap_later(X, Y, Result).
wrap_later(X, Y, Result) :- touch(Z), litter, same(Y, Z), Result = f(X, Y, Z, X).

aliased_across_frames(A-B) :- touch(X), inner(X, A), litter, same(B, X), touch(X).
inner(X, A) :- touch(Y), same(Y, X), touch(Y), same(A, g(Y)), touch(Y).

moved_by_a_failed_guard(Results) :- findall(X-Y, ( touch(X), member(K, [1, 2]), guarded(X, K, Y), touch(X) ), Results).
guarded(X, K, Y) :- T = f(X), var(X), arg(1, T, Z), Z = K, K > 5, !, Y = T.
guarded(X, K, g(X)) :- X = K.

bound_by_a_failed_guard(Y) :- touch(X), tentative(X, Y), touch(X).
tentative(X, _) :- X = abc, atom_length(X, 2), !.
tentative(X, seen(X, X)).

unbound_by_backtracking(Results) :- findall(T, choose(T), Results).
choose(T) :- touch(X), touch(Y), ( same(X, Y) ; same(X, f(Y)) ; same(Y, 1) ; true ), litter, T = X-Y.

keeps_its_order(Same) :-
    touch(X), touch(Y), compare(Before, X, Y),
    litter, same(T, f(Y, X, Y)), touch(T), compare(After, X, Y),
    ( Before == After -> Same = yes ; Same = no ).

joined_and_parted([Joined, Parted, T]) :-
    touch(X), touch(Y), same(T, f(X, Y, X, Y)),
    findall(T-Vars, ( same(X, Y), same(Y, X), same(U, g(X, Y)), arg(1, U, A), arg(4, T, B), A == B,
                      term_variables(T-U, Vars) ), Joined),
    ( X == Y -> Parted = no ; Parted = yes ).

contains_itself(Cyclic) :- touch(X), X = f(X, Y), touch(Y), ( cyclic_term(X) -> Cyclic = yes ; Cyclic = no ).

woken_through_an_alias(T-Woken) :-
    touch(X), touch(Y), same(T, f(X, X, Y)), freeze(X, Woken = with(X)), same(Y, X), litter, arg(3, T, 7), touch(Y).

:- dynamic kept/1.
stored_with_its_sharing([Copy, Kept, Ball]) :-
    touch(X), same(T, f(a, X, [X|Y], g(1.5, Y, "s"))),
    copy_term(T, Copy), assertz(kept(T)), kept(Kept), catch(throw(T), Ball, true).

taken_apart([Arguments, List, Order, Matched]) :-
    touch(X), same(T, f(a, X, h(X, k(b)), 2.5, [X])),
    findall(N-A, arg(N, T, A), Arguments), T =.. List, compare(Order, T, f(a, X, h(X, k(c)), 0, [])),
    same(T, f(_, 1, h(Matched, _), _, _)).

assigned_by_a_library(Pairs-Taken) :-
    ht_new(Table), ht_put(Table, key, V), ht_put(Table, other, f(V, c)), ht_pairs(Table, Pairs),
    lazy_list(successor, 0, Numbers), length(Taken, 3), append(Taken, _, Numbers).
successor(N, M, M) :- M is N + 1.
