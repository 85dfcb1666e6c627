% gc: normal
% variants: no
% Seeded random goals give the same answers, output, clauses and errors with `&` as with `,`.

:- use_module(library(parallel)).

:- dynamic fact/1.

main :-
    setenv('PROLIFT_CORES', 4),
    setenv('PROLIFT_LEND', always),
    % Every core is free at first, so this shows that there are workers.
    true & true,
    parallel_statistics(1, 1),
    set_random(seed(10)),
    forall(between(1, 600, _), agree),
    writeln('they agree').

agree :-
    length(Variables, 4),
    goal(3, Variables, Parallel, Plain),
    outcome(Variables, Parallel, Found),
    outcome(Variables, Plain, Expected),
    ( Found =@= Expected -> true ; print(differs(Parallel, Found, Expected)), nl ).

outcome(Variables, Goal, Answers-Output-Facts) :-
    retractall(fact(_)),
    with_output_to(string(Output), catch(findall(Variables, Goal, Answers), Ball, Answers = raised(Ball))),
    findall(Fact, fact(Fact), Facts).

goal(Depth, Variables, Parallel, Plain) :-
    (   Depth =:= 0
    ->  leaf(Variables, Parallel),
        Plain = Parallel
    ;   Less is Depth - 1,
        random_between(0, Less, Other),
        goal(Less, Variables, A, C),
        goal(Other, Variables, B, D),
        random_member(Parallel-Plain,
                      [ (A & B)-(call(C), call(D)), (B & A)-(call(D), call(C)), (A & B)-(call(C), call(D)),
                        (A ; B)-(C ; D), (once(A) & \+ B)-(once(C), \+ D), catch(A, _, B)-catch(C, _, D) ])
    ).

leaf(Variables, Goal) :-
    random_member(X, Variables),
    random_member(Y, Variables),
    random_member(Goal,
                  [ member(X, [1, 2]), between(0, 2, X), X = 1, var(X), ( X = Y ; true ), busy(2000), busy(2000), true, !,
                    ( ground(X) -> write(X) ; write(v) ), assertz(fact(1)), ( fact(X) ; true ), X is 2 // Y, X \== 2 ]).

busy(N) :- ( N > 0 -> M is N - 1, busy(M) ; true ).
