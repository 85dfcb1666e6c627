% Assignment, global variables and attributes, with backtracking and collections in between.

:- initialization(main).

main :-
    forall(clause(case(Name, _), _), show(Name)).

show(Name) :-
    catch(findall(Result, case(Name, Result), Shown), error(Shown, _), true),
    copy_term(Shown, Plain, _),
    numbervars(Plain, 0, _),
    format('~w: ~p~n', [Name, Plain]).

literal(count(0)).

limit:attr_unify_hook(Most, Value) :-
    (   get_attr(Value, limit, Other)
    ->  Least is min(Most, Other),
        put_attr(Value, limit, Least)
    ;   Value =< Most
    ).

case(setarg, T) :- T = f(a, b), ( setarg(1, T, g(_)), garbage_collect ; true ).
case(nested_choices, T) :- T = f(0), ( setarg(1, T, [1]), ( setarg(1, T, [2]), garbage_collect ; true ) ; true ).
case(nb_setarg, T) :- T = f(a), ( nb_setarg(1, T, [1.5, "s"]), fail ; garbage_collect ).
case(counter, N) :-
    T = count(0),
    ( between(1, 5, _), arg(1, T, A), B is A + 1, nb_setarg(1, T, B), fail ; arg(1, T, N) ).
case(literal, T-U) :- literal(T), nb_setarg(1, T, 1), literal(U).
case(ground_is_shared, S) :- functor(S, n, 1), arg(1, S, 0), copy_term(f(_, S, _), f(_, T, _)), nb_setarg(1, T, 1).
case(out_of_range, T) :- T = f(a), setarg(2, T, b).
case(linked, T) :- T = f(a), V = g(X), nb_linkarg(1, T, V), X = bound.
case(b_setval, V) :- b_setval(v, 1), ( b_setval(v, f(_)), garbage_collect ; true ), b_getval(v, V).
case(b_setval_shares, V) :- b_setval(v, f(X)), garbage_collect, X = 1, b_getval(v, V).
case(nb_setval_copies, V) :- nb_setval(w, f(X)), X = 1, nb_getval(w, V).
case(nb_setval_lasts, V) :- ( nb_setval(w, [a, b]), fail ; nb_getval(w, V) ).
case(changed_in_place, V) :- nb_setval(w, f(0)), \+ \+ ( nb_getval(w, T), nb_setarg(1, T, 1) ), nb_getval(w, V).
case(unset, V) :- nb_getval(never_set, V).
case(deleted, V) :- nb_setval(w, 1), nb_delete(w), nb_current(w, V).
case(variable_order, Same) :-
    length(Vars, 20), msort(Vars, Before), garbage_collect, msort(Vars, After),
    ( Before == After -> Same = true ; Same = false ).
case(hook, X) :- put_attr(X, limit, 2), garbage_collect, member(X, [1, 3, 2]).
case(aliased, Most) :- put_attr(X, limit, 5), put_attr(Y, limit, 3), X = Y, get_attr(X, limit, Most).
case(undone, As) :- put_attr(X, a, 1), ( put_attr(X, b, 2), del_attr(X, a), garbage_collect ; true ), get_attrs(X, As).
case(woken_before_cut, X) :- freeze(X, X > 1), member(X, [1, 2, 3]), !.
case(woken_in_order, L) :- freeze(X, L = [x|T]), freeze(Y, ( nonvar(L), T = [y] )), f(X, Y) = f(1, 2).
case(woken_with_choices, Y) :- freeze(X, member(Y, [a, b])), X = go.
case(copied, Y) :- freeze(X, Y = woken), findall(X-Y, true, [A-B]), A = go, B == woken.
case(residual, Goals) :- freeze(X, writeln(X)), copy_term(X, _, Goals).
case(residue, N) :- call_residue_vars(( freeze(_, true), freeze(X, true), X = 1 ), Vars), length(Vars, N).
