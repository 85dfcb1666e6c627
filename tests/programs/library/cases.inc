% Prints the first answers of each case/1, `no` if it has none, or the formal part of its error.
main :-
    forall(case(Goal), answers(Goal)).

answers(Goal) :-
    catch(findall(Plain, ( limit(6, Goal), copy_term_nat(Goal, Plain) ), Answers), error(Formal, _), true),
    (   nonvar(Formal)
    ->  line(raises(Goal, Formal))
    ;   Answers == []
    ->  line(no(Goal))
    ;   forall(member(Answer, Answers), line(Answer))
    ).

line(Term) :-
    \+ \+ ( numbervars(Term, 0, _), writeq(Term), nl ).

% Goal succeeds and leaves no choice point.
exact(Goal) :-
    call_cleanup(Goal, Done = true),
    (   Done == true
    ->  true
    ;   !,
        fail
    ).
