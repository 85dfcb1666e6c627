% Type tests, comparison, and taking terms apart.

:- include('cases.inc').

case((member(Term, [_, a, [], "s", 1, 100000000000000000000, 1r3, 1.0, f(_), [a]]), tests_passed(Term, _))).
case(\+ \+ ( X = f(X), \+ acyclic_term(X), cyclic_term(X), ground(X) )).
case(is_list([a|_])).
case(blob([], _)).

case(f(X, b) \= f(a, X)).
case(unify_with_occurs_check(X, f(X))).
case(subsumes_term(f(_, _), f(X, X))).
case(subsumes_term(f(X, X), f(_, _))).
case(unifiable(f(_, _), f(1, 2), _)).
case(?=(a, b)).
case(?=(_, b)).
case(f(X, Y, X) =@= f(Y, X, Y)).
case(f(X, _) \=@= f(X, X)).
case(compare(_, 1, 1.0)).
case(compare(_, f(b), g(a))).
case(compare(a, 1, 2)).
case(compare(1, 1, 2)).
case((duplicate_term(f(1.5), X), duplicate_term(X, Y), same_term(X, X), \+ same_term(X, Y))).

case(functor(_, foo, 2)).
case(functor(_, 1.5, 0)).
case(functor([a], _, _)).
case(functor("s", _, _)).
case(functor(_, foo, -1)).
case(functor(_, foo(a), 1)).
case(functor(_, 1, 1)).
case(functor(_, _, 1)).
case(functor(_, foo, a)).
case(functor(foo(), _, _)).
case(functor(foo(), _, _, _)).
case(functor(_, foo, 0, compound)).
case(functor(_, foo, 0, _)).
case(functor(_, foo, 1, atom)).
case(functor(1, _, _, _)).
case(functor(a, _, _, callable)).
case(arg(_, f(a, b), _)).
case(arg(_, f(a, b, a), a)).
case(arg(_, f(), _)).
case(arg(0, f(a), _)).
case(arg(2, [a|b], _)).
case(arg(100000000000000000000, f(a), _)).
case(arg(-1, f(a), _)).
case(arg(a, f(a), _)).
case(arg(1, a, _)).
case(arg(_, _, _)).
case(f(a, _) =.. _).
case(1 =.. _).
case(_ =.. ['[|]', a, []]).
case(_ =.. [foo|_]).
case(_ =.. []).
case(_ =.. [f(a)]).
case(_ =.. [1, b]).
case(_ =.. [_, b]).
case(_ =.. [foo|bar]).
case(f(a) =.. foo).
case(compound_name_arguments(_, foo, [])).
case(compound_name_arguments(f(a, b), _, _)).
case(compound_name_arguments(a, _, _)).
case(compound_name_arity(_, foo, 0)).
case(compound_name_arity(_, "a", 1)).

case(term_variables(f(X, g(_, X)), _)).
case(term_variables(f(_), _, _)).
case(term_singletons(f(X, _, X, _), _)).
case((Shared = g(_), term_singletons(f(Shared, Shared, _), _))).
case(nonground(f(a, _), _)).
case(numbervars(f(X, _, X), 25, _)).
case(numbervars(f(_), a, _)).
case(numbervars(f(X, _, X), 0, _, [functor_name(v)])).
case((numbervars(f(X, Y, X), 0, _, [singletons(true)]), Y == '$VAR'('_'))).
case((put_attr(X, a, 1), numbervars(f(X), 0, _))).
case((put_attr(X, a, 1), numbervars(f(X, _), 0, _, [attvar(skip)]))).
case(var_number('$VAR'(1), _)).
case(is_most_general_term(f(_, _))).
case(is_most_general_term(f(X, X))).
case(term_hash(f(_), _)).
case(\+ \+ ( term_hash(f(a, 1.5), H), term_hash(f(a, 1.5), H), integer(H) )).
case(\+ \+ ( term_hash(f(a, _), 1, 100, H), term_hash(f(b, c), 1, 100, H), H < 100 )).

tests_passed(Term, Tests) :-
    All = [var, nonvar, atom, number, integer, rational, float, string, atomic, compound, callable, is_list, ground],
    findall(Test, ( member(Test, All), call(Test, Term) ), Tests).
