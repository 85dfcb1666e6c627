% Keeps a counter and a queue in the database: four million retractions, each followed by an assertion.

:- dynamic counter/1, job/2.

main :-
    assertz(counter(0)),
    forall(between(1, 1000, N), assertz(job(N, [N]))),
    forall(between(1, 2000000, _), step),
    counter(Count),
    once(job(First, _)),
    writeln(Count-First).

step :-
    retract(counter(Old)),
    New is Old + 1,
    assertz(counter(New)),
    retract(job(New, _)),
    Next is New + 1000,
    assertz(job(Next, [Next])).
