% Runs each case(Name, Result, Goal), and prints every Result or the formal part of the error.

main :-
    forall(case(Name, Result, Goal),
           (   catch(findall(Result, Goal, Outcome), error(Formal, _), Outcome = raised(Formal)),
               numbervars(Outcome, 0, _),
               format("~w: ~W~n", [Name, Outcome, [quoted(true), numbervars(true)]])
           )).

% Whether Goal's first answer leaves a choice point.
determinism(Goal, Kind) :-
    call_cleanup(Goal, Exited = true),
    ( Exited == true -> Kind = det ; Kind = nondet ),
    !.
