% Memoisation: keeps results, a work list and a counter in the dynamic database.

:- dynamic known_distance/3, known_steps/2, candidate/1, counter/1.

main :-
    findall(Code, ( between(1, 220, N), Code is N * N mod 7 ), Front),
    findall(Code, ( between(1, 220, N), Code is N * N * N mod 11 ), Back),
    distance(Front, 0, Back, 0, Distance),
    aggregate_all(max(Steps), ( between(1, 50000, Start), steps(Start, Steps) ), Longest),
    primes(100000, Primes),
    format("distance ~d, ~d steps, ~d primes~n", [Distance, Longest, Primes]).

% The edit distance between what is left of two lists from positions I and J.
distance([], _, Ys, _, Distance) :- !, length(Ys, Distance).
distance(Xs, _, [], _, Distance) :- !, length(Xs, Distance).
distance(_, I, _, J, Distance) :- known_distance(I, J, Known), !, Distance = Known.
distance([X|Xs], I, [Y|Ys], J, Distance) :-
    NextI is I + 1,
    NextJ is J + 1,
    distance(Xs, NextI, Ys, NextJ, Matched),
    distance(Xs, NextI, [Y|Ys], J, Deleted),
    distance([X|Xs], I, Ys, NextJ, Inserted),
    ( X =:= Y -> Change = 0 ; Change = 1 ),
    Distance is min(Matched + Change, min(Deleted, Inserted) + 1),
    assertz(known_distance(I, J, Distance)).

steps(1, 0) :- !.
steps(N, Steps) :- known_steps(N, Known), !, Steps = Known.
steps(N, Steps) :-
    ( N mod 2 =:= 0 -> Next is N // 2 ; Next is 3 * N + 1 ),
    steps(Next, Later),
    Steps is Later + 1,
    assertz(known_steps(N, Steps)).

primes(Limit, Count) :-
    forall(between(2, Limit, N), assertz(candidate(N))),
    assertz(counter(0)),
    forall(( between(2, Limit, Prime), retract(candidate(Prime)) ), ( tick, strike(Prime, Limit) )),
    retract(counter(Count)).

tick :-
    retract(counter(Before)),
    After is Before + 1,
    assertz(counter(After)).

strike(Prime, Limit) :-
    Last is Limit // Prime,
    forall(between(Prime, Last, Factor), ( Multiple is Prime * Factor, retractall(candidate(Multiple)) )).
