% gc: normal
% Deep recursion, and terms nested to the left and to the right through every walker.

:- initialization(main).
:- dynamic kept/1.
:- table echo/2.

main :-
    numlist(1, 300000, List), sum(List, Sum), writeln(Sum),
    forall(member(Side, [left, right]), check(Side)),
    length(Open, 100000),
    \+ ( descend(100000, Open), fail ),
    Open = [First|_], var(First).

sum([], 0).
sum([X|Xs], Sum) :- sum(Xs, Rest), Sum is Rest + X.

% Each cut has the whole trail above it.
descend(N, List) :- N > 0, M is N - 1, descend(M, List), !.
descend(_, List) :- maplist(=(a), List).

check(Side) :-
    nest(200000, Side, V, T),
    copy_term(T, C), C =@= T, \+ ground(T), term_variables(T, [W]), W == V, acyclic_term(T),
    findall(T, true, [F]), F = C, compare(Order, F, C),
    duplicate_term(T, D), subsumes_term(D, T), unifiable(D, T, [_]), variant_sha1(D, Hash), variant_sha1(T, Hash),
    catch(throw(T), Ball, true), Ball =@= T,
    nb_setval(deep, T), garbage_collect, nb_getval(deep, G), G =@= T,
    echo(T, E), E == T,
    assertz(kept(T)), retract(kept(K)), unify_with_occurs_check(K, T),
    numbervars(D, 0, End),
    V = 0, ground(T), term_hash(T, _), sort([T, K], [_]), Value is T,
    term_to_atom(T, Text), term_to_atom(Read, Text), Read == T,
    writeln(Side-Order-End-Value).

echo(Term, Term).

nest(0, _, T, T) :- !.
nest(N, Side, Inner, T) :- wrap(Side, Inner, Outer), M is N - 1, nest(M, Side, Outer, T).

wrap(left, T, T + 1).
wrap(right, T, 1 + T).
