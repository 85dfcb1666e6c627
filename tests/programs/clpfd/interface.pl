% What each predicate of library(clpfd) prunes, answers and raises.
:- use_module(library(clpfd)).
:- include('../library/cases.inc').

domains(Goal, Domains) :- term_variables(Goal, Variables), call(Goal), maplist(fd_dom, Variables, Domains).
residue(Goal, Sorted) :- call(Goal), copy_term(Goal, Goal, Goals), maplist([_:G, G]>>true, Goals, Plain), map_list_to_pairs([G, N]>>functor(G, N, _), Plain, Pairs), keysort(Pairs, Keyed), pairs_values(Keyed, Sorted).
order(Options, Found) :- X in 1..3, Y in -1..0 \/ 4, Z in 0..1, X + Y #\= 3, findall([X, Y, Z], labeling(Options, [X, Y, Z]), Found).
ranked(Found) :- [X, Y] ins 1..3, findall(X-Y, labeling([max(X + Y), min(X)], [X, Y]), Found).

queens(Size, Rows) :-
    numlist(1, Size, Columns), same_length(Columns, Rows), Rows ins 1..Size,
    maplist([Row, Column, Up, Down]>>( Up #= Row + Column, Down #= Row - Column ), Rows, Columns, Ups, Downs),
    maplist(all_different, [Rows, Ups, Downs]), labeling([ff], Rows).

factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).

halved(X, Y, Z) :- Z #= X // Y.

sets(Union, Meet, Rest, Size) :-
    list_to_fdset([1, 2, 3, 7], A), range_to_fdset(3..8, B),
    fdset_union(A, B, U), fdset_to_range(U, Union), fdset_intersection(A, B, M), fdset_to_list(M, Meet),
    fdset_complement(A, C), fdset_to_range(C, Rest), fdset_size(A, Size), fdset_subset(M, A).

:- multifile clpfd:run_propagator/2.
clpfd:run_propagator(twice(X, Y), State) :- ( integer(X) -> clpfd:kill(State), Y is 2 * X ; true ).
twice(X, Y) :- clpfd:make_propagator(twice(X, Y), P), clpfd:init_propagator(X, P), clpfd:trigger_once(P).

peaks(List, Count) :-
    automaton(List, _, List, [source(low), sink(low), sink(high)],
              [arc(low, 0, low), arc(low, 1, high, [C + 1]), arc(high, 1, high), arc(high, 0, low)], [C], [0], [Count]).

case(domains(Goal, _)) :-
    member(Goal, [ X #> 3, ( X #> 3, X #\= 7 ), ( X in 1..5, X #\= 3, Y #= X + 2 ), ( X in 1 \/ 5, Y #= 3 * X ),
                   ( X in 1..5, Y #= X + 2, X #\= 3 ), ( X in 1..5, Y #= -X, X #\= 3 ),
                   ( [X, Y] ins 0..10, 2 * X + 3 * Y #= 12 ), X * X #= 144, X * Y #= 12, abs(X) #= 3,
                   ( X in -3..2, Y #= X ^ 2 ), 2 ^ X #= 1024, X mod 3 #= Y, ( X in 0..10, Y #= X // 3 ),
                   X #= 1 #\/ X #= 3, #\ X in 2..4, ( X in 1..3, Y #<==> X #> 5 ), X in 0..1000000000000000000000000,
                   ( X in 0..100000, X #\= 500, X #\= 70000, X #> 499 ), element(X, [3, 5, 3], Y),
                   ( [X, Y] ins 1..2, Z in 1..3, all_distinct([X, Y, Z]) ), ( [X, Y] ins 1..2, Z in 1..3, all_different([X, Y, Z]) ),
                   ( tuples_in([[X, Y]], [[1, 2], [2, 3], [4, 5]]), Y #\= 3 ), circuit([X, Y, Z]), ( X in 1..5, Y in 3..9, X = Y ),
                   ( [X, Y, Z] ins 1..3, chain([X, Y, Z], #<) ), ( [X, Y] ins 0..5, sum([X, Y], #>=, 9) ),
                   ( [X, Y] ins 0..5, scalar_product([2, -1], [X, Y], #=, 9) ), ( X #> Y, Y #> X, X in 0..20000 ),
                   ( X #\= Y, X = Y ), ( X #< Y, X = Y ), ( X in 1..3, copy_term(X, Y), Y #> 1 )
                 ]).
case(\+ \+ ( X #> Y, Y #> X, X #> 0 )).
case(residue(Goal, _)) :-
    member(Goal, [ X #= Y + 2, X #> Y, X #>= Y, X #\= Y, X #\= Y + 1, X + Y #= Z, X * Y #= Z, X #= X, X #> 3 #<==> Y,
                   all_different([X, Y]), all_distinct([X, Y]), ( X #=< 3 + Y, X in 0..3, Y = 5 )
                 ]).
case(order(Options, _)) :- member(Options, [[], [ff], [ffc], [min], [max], [down], [min, enum], [max, bisect], [bisect, down]]).
case(ranked(_)).
case(once(queens(12, _))).
case(once(factorial(25, _))).
case(once(factorial(_, 120))).
case(halved(7, Y, _)) :- member(Y, [2, 0, a]).
case(sets(_, _, _, _)).
case(( twice(X, _), X in 3..4, X #> 3 )).
case(( freeze(X, Y = woken), X in 1..2, X #> 1, nonvar(Y) )).
case(( length(L, 4), peaks(L, 2), label(L) )).
case(( L = [_, _, _], global_cardinality(L, [1-2, 3-_]), label(L) )).
case(( L = [_, _], global_cardinality(L, [1-1, 2-1], [cost(_, [[5, 1], [2, 7]])]), label(L) )).
case(( L = [_, _, _, _], circuit(L), label(L) )).
case(( [X, Y] ins 0..2, disjoint2([r(X, 2, 0, 1), r(Y, 1, 0, 1)]), label([X, Y]) )).
case(( zcompare(_, X, 5), X in 6..9 )).
case(( zcompare(O, X, 0), X in -1..5, O = (<) )).
case(transpose([[1, 2, 3], [4, 5, 6]], _)).
case(( X in 1..3 \/ 7, fd_inf(X, _), fd_sup(X, _), fd_size(X, _), fd_var(X), fd_size(_, _) )).
case(_ #= 2 ^ (-1)).
case(_ #= 1.0).
case(_ #= 4 / 2).
case(?(a) #= 1).
case(a in 1..2).
case(_ in 1..a).
case(_ in 1.._).
case([_|_] ins 1..2).
case(( X #> 0, X = a )).
case(( X #> 0, label([X]) )).
case(label([a])).
case(labeling([sideways], [1])).
case(labeling([ff, ff], [1])).
case(labeling([up, down], [1])).
case(labeling([min(_)], [1])).
case(2 #<==> _).
case(sum([_], near, 1)).
case(all_different([a])).
case(chain([_], #\=)).
case(global_cardinality([_], [1-_, 1-_])).
