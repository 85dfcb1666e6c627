% Tables through exceptions, abolition, updates and collections, and the calls that no table can hold.

:- initialization(main).

main :-
    forall(case(Name, Result, Goal), show(Name, Result, Goal)).

show(Name, Result, Goal) :-
    catch(( Goal -> Shown = Result ; Shown = failed ), Ball, ( Ball = error(Formal, _) -> Shown = Formal ; Shown = Ball )),
    \+ \+ ( numbervars(Shown, 0, _), format('~w: ~p~n', [Name, Shown]) ).

all(Closure, Sorted) :-
    findall(X, call(Closure, X), Xs),
    msort(Xs, Sorted).

case(interrupted, Xs, ( nb_setval(trap, 3), all(fragile, Xs) )).
case(no_table_left, N, aggregate_all(count, current_table(_, _), N)).
case(tried_again, Xs-Ys, ( nb_setval(trap, none), all(fragile, Xs), all(partner, Ys) )).
case(caught_within, Xs, all(outer, Xs)).
case(inner_dropped, yes, \+ current_table(inner(_), _)).
case(remembered, Xs-Ys, ( all(stored, Xs), assertz(stored(2)), all(stored, Ys) )).
case(abolished, Xs, ( abolish_table_subgoals(stored(_)), current_table(fragile(_), _), all(stored, Xs) )).
case(abolished_by_name, yes, ( abolish_table_pred(stored/1), \+ current_table(stored(_), _) )).
case(untabled, Xs, ( assertz(stored(2)), untable(stored/1), all(stored, Xs) )).
case(abolished_while_read, N, aggregate_all(count, ( fragile(_), abolish_all_tables, garbage_collect, partner(_) ), N)).
case(abolished_while_run, Xs, ( all(restless, Xs), \+ current_table(restless(_), _) )).
case(incremental, Xs-Ys-Zs,
     ( all(linked(1), Xs), assertz(link(2, 3)), all(linked(1), Ys), retract(link(1, 2)), all(linked(1), Zs) )).
case(declared_late, Xs, ( assertz(( late(X) :- late(X) )), assertz(late(1)), table(late/1), all(late, Xs) )).
case(atoms_held, Xs, ( \+ \+ named(_), garbage_collect_atoms, atom_concat(other_, 1, _), all(named, Xs) )).
case(attributed, Type, ( freeze(X, true), catch(any(X), error(type_error(Type, _), _), true) )).
case(attributed_answer, Type, catch(frozen_answer(_), error(type_error(Type, _), _), true)).
case(cyclic, Type, ( X = f(X), catch(any(X), error(type_error(Type, _), _), true) )).
case(own_negation, yes, liar).
case(own_aggregate, X, tally(X)).

:- table fragile/1, partner/1.

fragile(0).
fragile(N) :- partner(M), M < 5, N is M + 1, ( nb_getval(trap, N) -> throw(trapped(N)) ; true ).
partner(N) :- fragile(N).

:- table outer/1, inner/1.

outer(N) :- outer(M), M < 3, N is M + 1.
outer(N) :- catch(inner(N), gave_up, N = 0).
inner(N) :- outer(M), N is M + 100.
inner(_) :- throw(gave_up).

:- table stored/1 as dynamic.

stored(1).

:- table restless/1.

restless(N) :- restless(M), M < 3, abolish_all_tables, N is M + 1.
restless(0).

:- table linked/2 as incremental.
:- dynamic link/2 as incremental.

link(1, 2).
linked(X, Y) :- link(X, Y).
linked(X, Y) :- linked(X, Z), link(Z, Y).

:- dynamic late/1.
:- table named/1, any/1, frozen_answer/1, liar/0, tally/1.

named(Atom) :- atom_concat(suspended_, 1, Kept), named(start), garbage_collect_atoms, atom_concat(Kept, '_seen', Atom).
named(start).

any(_).

frozen_answer(X) :- freeze(X, true).

liar :- tnot(liar).

tally(N) :- findall(M, tally(M), Ms), length(Ms, N).
