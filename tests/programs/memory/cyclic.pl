% Cyclic and heavily shared terms go through every walker, and survive collection.

:- initialization(main).
:- dynamic kept/1.

main :-
    forall(clause(case(Name), _), ( case(Name) -> writeln(Name) ; writeln(failed(Name)) )).

raises(Goal) :- catch(( Goal, fail ), error(_, _), true).

doubled(0, Term, Term) :- !.
doubled(N, Half, Term) :- M is N - 1, doubled(M, Half-Half, Term).

case(unify) :- X = f(X, A), Y = f(f(Y, B), B), X = Y, A == B, X == Y.
case(differ) :- X = [a, b|X], Y = [a, b, a, c|Y], X \= Y, X \== Y, X @< Y, X \=@= Y.
case(copy) :- X = f(X, A), copy_term(X, C), C = f(Inner, B), Inner == C, A \== B, C =@= X.
case(copy_shares) :- X = f(X, _, G), functor(G, g, 1), arg(1, G, G), copy_term(X, f(_, _, H)), same_term(G, H).
case(variables) :- X = f(X, Y, A), Y = g(X, B), term_variables(X, Vs), msort(Vs, S), msort([A, B], S), \+ ground(X).
case(findall) :- X = f(X), findall(X, true, [F]), cyclic_term(F), F == X.
case(throw) :- X = f(X), catch(throw(X), Ball, true), Ball == X.
case(global) :- X = [1|X], nb_setval(cycle, X), garbage_collect, nb_getval(cycle, Y), Y == X.
case(sort) :- X = f(X), Y = f(f(Y)), sort([X, Y, a], [a, _]).
case(subsumes) :- X = f(X, _), Y = f(Y, a), subsumes_term(X, Y), \+ subsumes_term(Y, X).
case(numbervars) :- X = f(X, _, _), numbervars(X, 0, 2).
case(hash) :- X = f(X), term_hash(X, Hash), integer(Hash).
case(attribute) :- put_attr(X, self, f(X)), copy_term(X, Y), get_attr(Y, self, f(Z)), Z == Y, term_attvars(Y, [_]).
case(list) :- L = [a|L], \+ is_list(L), raises(length(L, _)), raises(msort(L, _)), raises(atom_chars(_, L)).
case(evaluate) :- X = X + 1, raises(_ is X).
case(assert) :- X = f(X), raises(assertz(kept(X))).
case(write) :- X = f(X), with_output_to(string(_), print(X)).
case(collect) :- X = f(X, Y), Y = [X|Y], garbage_collect, X = f(f(_, _), [Z, _|_]), Z == X.
case(shared) :-
    doubled(100, A, X), doubled(100, B, Y),
    X \== Y, X =@= Y, acyclic_term(X), term_variables(X, [_]), copy_term(X, C), findall(X, true, [F]),
    X = Y, A == B, C = F, garbage_collect, unify_with_occurs_check(X, C), compare(=, X, F).
