% aggregate, solution_sequences, error, terms, occurs, prolog_code, dif, when, lazy lists and events.
:- use_module(library(lazy_lists)).
:- use_module(library(intercept)).
:- use_module(library(settings)).
:- include('cases.inc').

:- setting(width, integer, 8 * 10, 'Columns').

age(ann, 30, red).
age(bob, 25, blue).
age(cy, 30, blue).

squares(N, Next, Square) :- N < 4, Next is N + 1, Square is N * N.

lazily(taken(A, B, C)) :- lazy_findall(X, between(1, inf, X), L), L = [A, B, C|_].
lazily(counted(N, Second)) :- lazy_list(squares, 1, L), \+ \+ L = [_, _|_], lazy_list_length(L, N), L = [_, Second|_].

residue(Goal, Goals) :- call(Goal), copy_term(Goal, Goal, Goals).

case(aggregate_all(count, age(_, _, _), _)).
case(aggregate_all(sum(A), age(_, A, _), _)).
case(aggregate_all(max(A), age(_, A, _), _)).
case(aggregate_all(max(A), fail, A)).
case(aggregate_all(min(A, N), age(N, A, _), _)).
case(aggregate_all(max(A, N), age(N, A, _), _)).
case(aggregate_all(bag(A), age(_, A, _), _)).
case(aggregate_all(set(A), age(_, A, _), _)).
case(aggregate_all(r(count, sum(A)), age(_, A, _), _)).
case(aggregate_all(count, A, age(_, A, _), _)).
case(aggregate(count, N^A^age(N, A, _), _)).
case(aggregate(max(A, N), age(N, A, _), _)).
case(aggregate(count, fail, _)).
case(foreach(member(X, [1, 2]), member(X, [_, _]))).
case(distinct(A, age(_, A, _))).
case(offset(1, age(_, _, _))).
case(limit(0, true)).
case(call_nth(age(_, _, _), _)).
case(call_nth(age(_, _, _), 2)).
case(order_by([desc(A), asc(C)], age(_, A, C))).
case(group_by(C, N, age(N, _, C), _)).
case(must_be(Type, Term)) :-
    member(Type-Term, [ positive_integer-0, positive_integer-a, nonneg-(-1), list-[a|_], list-a, list(integer)-[1, a],
                        boolean-maybe, oneof([a])-b, between(1, 3)-4, between(1, 3)-a, callable-3, var-a, ground-f(_),
                        chars-[a, 1], atom-_, pair-a, no_such_type-1, text-"abc"
                      ]).
case(is_of_type(list(atom), [a, b])).
case(subsumes_chk(f(_), f(a))).
case(term_subsumer(f(a, b, a), f(c, b, c), _)).
case(term_factorized(f(g(a), g(a)), _, _)).
case(mapargs(succ, f(1, 2), _)).
case(mapsubterms([a, b]>>true, f(a, g(a, c)), _)).
case(foldsubterms([N, S0, S]>>( integer(N), S is S0 + N ), f(1, g(2, x)), 0, _)).
case(same_functor(f(a, b), _)).
case(sub_term(_, f(a, g(b)))).
case(occurrences_of_term(a, f(a, g(a)), _)).
case(occurrences_of_var(X, f(X, _, X), _)).
case(free_of_var(X, f(X))).
case(varnumbers(f('$VAR'(0), '$VAR'(1), '$VAR'(0)), _)).
case(comma_list((a, b, c), _)).
case(comma_list(_, [a, b])).
case(semicolon_list((a ; b), _)).
case(mkconj(true, a, _)).
case(pi_head(m:a/2, _)).
case(extend_goal(f(a), [b], _)).
case(( dif(X, a), member(X, [a, b]) )).
case(( dif(f(X, Y), f(1, 2)), member(X, [1, 3]), member(Y, [2, 4]) )).
case(( dif(X, Y), X = Z, Z = Y )).
case(( dif(X, Y), X = f(A), Y = f(B), A = 1, member(B, [1, 2]) )).
case(residue(dif(_, a), _)).
case(( when(ground(X + Y), Z is X + Y), X = 1, var(Z), Y = 2 )).
case(( when(( nonvar(X) ; nonvar(Y) ), Z = woken), Y = 1, nonvar(Z), X = 2 )).
case(( when(?=(X, Y), Z = decided), X = f(_), var(Z), Y = g )).
case(when(_, true)).
case(when(sometimes, true)).
case(( reset_gensym, gensym(t, _), gensym(t, _) )).
case(lazily(_)).
case(intercept_all(X, ( send_signal(n(1)), send_signal(n(2)) ), n(X), _)).
case(intercept(send_signal(ask(_)), ask(A), A = 42)).
case(send_signal(unheard)).
case(( listen(me, question(A), A = yes), broadcast_request(question(_)), unlisten(me), \+ broadcast_request(_) )).
case(( setting(width, _), set_setting(width, 40), setting(width, _) )).
case(set_setting(width, wide)).
case(\+ \+ ( random_permutation([a, b, c], P), msort(P, [a, b, c]), random_between(1, 3, N), between(1, 3, N) )).
case(\+ \+ ( randset(3, 9, S), is_ordset(S), length(S, 3), random_member(M, S), memberchk(M, S) )).
case(random_member(_, [])).
