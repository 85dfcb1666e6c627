% gc: normal
% variants: no
% `A & B` does what `A, B` does, whatever a worker can or cannot do with B.
% There are more cores than goals and lending never pauses, so B is lent whenever it can be, and its reply is awaited.

:- use_module(library(lists)).
:- use_module(library(parallel)).

:- dynamic colour/1, counter/1.

colour(red).
colour(green).

counter(0).

main :-
    setenv('PROLIFT_CORES', 64),
    setenv('PROLIFT_LEND', always),
    forall(case(Name, Result, Goal), show(Name, Result, Goal)).

% Prints the answers, and whether a worker's reply was used.
show(Name, Result, Goal) :-
    parallel_statistics(_, Before),
    catch(findall(Result, Goal, Answers), Ball, Answers = raised(Ball)),
    parallel_statistics(_, After),
    ( After > Before -> Where = shared ; Where = alone ),
    \+ \+ ( numbervars(Answers, 0, _), format("~w: ~p ~w~n", [Name, Answers, Where]) ).

forever :- forever.

% The goals of these are written out, so the compiler has versions of them for new variables.
double([], []).
double([X|Xs], [X, X|Ys]) :- double(Xs, Ys).

doubled(List, Left-Right) :- double(List, A) & double(List, B), Left = A, Right = B.

both(List, Left, Right) :- double(List, Left) & double(List, Right).

endless_unless_bound(X, Y) :- X = a & ( var(Y) -> forever ; true ).

case(answers, X-Y, member(X, [1, 2]) & member(Y, [a, b, c])).
case(values, Y, true & Y = f(V, V, _, 1.5, "s", 1r3, 100000000000000000000)).
case(new_atoms, Y-Same, ( atom_concat(made, here, X), true & ( atom_concat(X, too, A), Y =.. [A, X] ),
                          functor(Y, Name, _), ( atom_concat(X, too, B), B == Name -> Same = yes ; Same = no ) )).
case(cyclic, Y, ( true & X = f(X), X = f(f(Z)), functor(Z, Y, _) )).
case(right_fails, X, ( member(X, [1, 2]), write(X) ) & fail).
case(left_fails, x, fail & forever).
case(left_fails_beside_a_search, x, fail & ( repeat, fail )).
case(left_throws, x, throw(left) & catch(forever, _, forever)).
case(right_throws, x, write(before) & throw(right)).
case(both_throw, x, throw(left) & throw(right)).
case(cut_is_local, X, member(X, [1, 2]) & !).
case(dependent, Y, X = 2 & Y is X + 1).
case(new_variable, Y, doubled([1, 2], Y)).
case(aliased_with_the_left, Y, both([1], Y, Y)).
case(bound_by_the_left, X, endless_unless_bound(X, X)).
case(linked_by_attributes, Y, ( freeze(X, Z = 3), X = 1 & Y = Z )).
case(linked_by_a_global, Y, ( b_setval(v, X), ( b_getval(v, V), V = 4 ) & ( var(X) -> Y = unbound ; Y = X ) )).
case(changed_in_place, Y, ( functor(T, f, 1), arg(1, T, old), setarg(1, T, new) & arg(1, T, Y) )).
case(output, x, write(left) & ( write(right), nl )).
case(cleanup, X, true & setup_call_cleanup(true, member(X, [1, 2]), write(cleaned))).
case(unchanged_clauses, Y, true & findall(C, colour(C), Y)).
case(clauses_changed_by_left, Y, assertz(colour(blue)) & findall(C, colour(C), Y)).
case(clauses_changed_before, Y, true & findall(C, colour(C), Y)).
case(clauses_changed_by_right, Y, ( true & retract(counter(0)), findall(C, counter(C), Y) )).
case(flag_changed_by_left, Y, set_prolog_flag(prefer_rationals, true) & Y is 1 / 2).
case(flag_changed_before, Y, true & Y is 1 / 4).
case(time_limit, x, catch(call_with_time_limit(0.05, true & forever), time_limit_exceeded, write(stopped))).
