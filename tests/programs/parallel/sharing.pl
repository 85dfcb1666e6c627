% gc: normal
% variants: no
% Workers read large terms in place and build large answers in the lender's memory, whatever the lender does meanwhile.

:- use_module(library(lists)).
:- use_module(library(parallel)).

main :-
    setenv('PROLIFT_CORES', 3),
    setenv('PROLIFT_LEND', always),
    forall(disturbance(Left), forall(disturbance(Right), agree(Left, Right))),
    forall(case(Name, Goal), ( between(1, 4, _), \+ Goal -> print(wrong(Name)), nl ; true )),
    parallel_statistics(_, Used),
    Used > 0,
    writeln('they agree').

tree(0, leaf(1.5, "text", 100000000000000000000)) :- !.
tree(Depth, node(Left, Depth, Right)) :-
    Lower is Depth - 1,
    tree(Lower, Left),
    tree(Lower, Right).

% The copy has new nodes, variables, and parts of the original. Each side does something else halfway through.
mirror(leaf(Float, Text, Big), _, _, _, leaf(Float, Text, Big, _)).
mirror(node(Left, Depth, Right), And, Here, There, node(NewRight, Right, NewLeft)) :-
    Ours = ( mirror(Left, And, true, There, NewLeft), Here ),
    Theirs = ( mirror(Right, And, Here, true, NewRight), There ),
    (   Depth > 7
    ->  call(And, Ours, Theirs)
    ;   mirror(Left, And, true, true, NewLeft),
        mirror(Right, And, true, true, NewRight)
    ).

disturbance(true).
disturbance(garbage_collect).
disturbance(litter(150000)).
disturbance(( member(X, [1, 2, 3]), litter(1000), X > 1 )).
disturbance(catch(( litter(1000) & throw(up) ), up, true)).
disturbance(( atom_concat(made, later, Atom), atom_length(Atom, _) )).

litter(Count) :- numlist(1, Count, List), sum_list(List, _).

agree(Here, There) :-
    tree(9, Tree),
    mirror(Tree, ',', true, true, Expected),
    (   copy_term(Here-There, Ours-Theirs),
        once(mirror(Tree, &, \+ \+ Ours, \+ \+ Theirs, First)),
        once(mirror(Tree, &, once(Ours), \+ \+ Theirs, Second)),
        garbage_collect,
        First =@= Expected,
        Second =@= Expected
    ->  true
    ;   print(differs(Here, There)), nl
    ).

old_list(List) :- numlist(1, 5000, List), garbage_collect.

named(Prefix, Number, Atom) :- atom_concat(Prefix, Number, Atom).

case(assigned_by_left, ( old_list(List), setarg(1, List, 0) & reverse(List, Reversed), last(Reversed, 0) )).
case(assigned_for_good, ( old_list(List), List = [_|Tail], nb_setarg(1, Tail, 0) & sum_list(List, Sum), Sum =:= 12502498 )).
case(bound_and_then_undone,
     ( old_list(List), append(List, [X], Longer), garbage_collect,
       findall(Last, ( member(X, [a, b]), garbage_collect, true & last(Longer, Last) ), [a, b]) )).
case(left_fails, ( old_list(List), \+ ( ( litter(1000), fail ) & ( repeat, reverse(List, _), fail ) ) )).
case(left_has_more_answers,
     ( old_list(List), findall(X-Y, ( member(X, [1, 2]) & reverse(List, [Y|_]) ), [1-5000, 2-5000]) )).
case(dropped_by_the_lender,
     ( old_list(List), ( litter(300000), garbage_collect ) & ( litter(300000), reverse(List, Reversed) ),
       sum_list(Reversed, 12502500) )).
case(new_atoms, ( old_list(List), true & maplist(named(a), List, Atoms), maplist(named(a), List, Same), Atoms == Same )).
case(variables_of_the_answer,
     ( true & length(List, 5000), last(List, Last), \+ \+ Last = a, var(Last), garbage_collect, last(List, Same), Same == Last )).
case(answer_beyond_a_plot, ( true & numlist(1, 5000, _), true & numlist(1, 1000000, List), last(List, 1000000) )).
