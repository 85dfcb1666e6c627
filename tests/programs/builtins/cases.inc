% Prints each goal of case/1, and then its first few answers or the error that it raises.

:- initialization(forall(case(Goal), show_case(Goal))).

show_case(Goal) :-
    term_variables(Goal, Variables),
    show_term(Goal),
    write('  ==>  '),
    catch(first_answers(Goal, Variables, Outcome), error(Formal, _), Outcome = Formal),
    show_term(Outcome),
    nl.

first_answers(Goal, Variables, Answers) :-
    findnsols(12, Variables, Goal, Answers),
    !.

show_term(Term) :-
    (   acyclic_term(Term)
    ->  copy_term_nat(Term, Copy),
        numbervars(Copy, 0, _),
        writeq(Copy)
    ;   write(cyclic)
    ).
