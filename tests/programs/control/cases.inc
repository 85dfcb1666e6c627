% Prints, for each case, what it writes and then its solutions or the formal part of its error.

main :-
    forall(case(Goal), show(Goal)).

show(Goal) :-
    \+ \+ ( numbervars(Goal, 0, _), print(Goal) ),
    write('\n    '),
    term_variables(Goal, Vars),
    catch(findall(Vars, Goal, Outcome), Ball, raised(Ball, Outcome)),
    copy_term(Outcome, Plain, _),
    \+ \+ ( numbervars(Plain, 0, _), print(Plain) ),
    nl.

raised(Ball, raised(What)) :-
    ( Ball = error(What, _) -> true ; What = Ball ).

say(Term) :-
    print(Term),
    write(' ').

t(1).
t(2).
t(3).

is_det(Goal, Det) :-
    call_cleanup(Goal, Done = true),
    ( Done == true -> Det = det ; Det = open ).
