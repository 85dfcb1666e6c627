% Adds two million facts to the end of a dynamic predicate.

:- dynamic fact/3.

main :-
    forall(between(1, 2000000, N), ( Group is N mod 1000, assertz(fact(N, Group, item(N, kept))) )),
    predicate_property(fact(_, _, _), number_of_clauses(Count)),
    writeln(Count).
