% gc: normal
% Random problems must have just the solutions that trying every assignment gives.
:- use_module(library(clpfd)).

main :-
    nb_setval(seed, 20240229),
    forall(member(Scale, [small, sparse, large]),
           (   aggregate_all(sum(Count), ( between(1, 500, _), trial(Scale, Count) ), Total),
               format("~w: ~d solutions~n", [Scale, Total])
           )).

% The test's own generator, so that every Prolog draws the same problems.
draw(Low, High, Number) :-
    nb_getval(seed, Old),
    New is (Old * 48271) mod 2147483647,
    nb_setval(seed, New),
    Number is Low + (New >> 8) mod (High - Low + 1).

pick(List, Item) :-
    length(List, Length),
    draw(1, Length, Index),
    nth1(Index, List, Item).

several(Low, High, Generator, List) :-
    draw(Low, High, Length),
    length(List, Length),
    maplist(Generator, List).

trial(Scale, Count) :-
    Variables = [_, _, _],
    maplist(values(Scale), Variables, Domains),
    several(1, 3, constraint(Scale, Variables), Constraints),
    findall(Variables, ( maplist(member, Variables, Domains), maplist(holds, Constraints) ), Expected),
    maplist(domain_goal, Variables, Domains, DomainGoals),
    pick([DomainGoals-Constraints, Constraints-DomainGoals], First-Second),
    pick([[], [ff, down], [ffc, bisect], [max, enum], [min, bisect, down]], Options),
    pick([labeling(Options, Variables), maplist(member, Variables, Domains)], Search),
    findall(Variables, ( maplist(call, First), maplist(call, Second), Search ), Found),
    (   msort(Found, Expected)
    ->  length(Found, Count)
    ;   print(wrong(First, Second, Search, Expected, Found)),
        nl,
        Count = 0
    ).

value(small, Value) :- draw(-4, 6, Value).
value(sparse, Value) :- draw(-2, 3, Near), pick([0, 0, 40, 5000], Far), Value is Near + Far.
value(large, Value) :- draw(-2, 2, Near), pick([0, 0, 2^60, -(2^60), 2^63, 10^25], Far), Value is Near + Far.

values(Scale, _, Values) :-
    several(3, 9, value(Scale), Drawn),
    sort(Drawn, Values).

domain_goal(Variable, [First|Rest], Variable in Domain) :-
    foldl([Value, Union, Union \/ Value]>>true, Rest, First, Domain).

leaf(Scale, Variables, Leaf) :-
    value(Scale, Value),
    pick([Value|Variables], Leaf).

expression(Scale, Variables, Depth, Expression) :-
    (   draw(0, Depth, 0)
    ->  leaf(Scale, Variables, Expression)
    ;   Below is Depth - 1,
        expression(Scale, Variables, Below, X),
        expression(Scale, Variables, Below, Y),
        draw(-3, 3, K),
        ( Scale == small -> pick(Variables, V), Powers = [X ^ V] ; Powers = [] ),
        pick([ X + Y, X + Y, X - Y, X - Y, K * X, X + K, X * Y, -X, abs(X), min(X, Y), max(X, Y), X // Y, X div Y,
               X mod Y, X rem Y, X // K, X div K, X mod K, X rem K, X ^ K, X /\ Y, \ X
             | Powers
             ], Expression)
    ).

formula(Scale, Variables, Depth, Formula) :-
    (   draw(0, Depth, 0)
    ->  expression(Scale, Variables, 2, X),
        expression(Scale, Variables, 1, Y),
        pick(Variables, V),
        pick(Variables, W),
        value(Scale, Low),
        pick([X #= Y, X #= Y, X #\= Y, X #< Y, X #> Y, X #=< Y, X #>= Y, V + Low #=< W, V in Low..sup \/ 0], Formula)
    ;   Below is Depth - 1,
        formula(Scale, Variables, Below, P),
        formula(Scale, Variables, Below, Q),
        pick([#\ P, P #/\ Q, P #\/ Q, P #\ Q, P #==> Q, P #<==> Q], Formula)
    ).

constraint(Scale, Variables, Constraint) :-
    draw(0, 9, Kind),
    (   Kind < 7
    ->  Depth is max(0, Kind - 4),
        formula(Scale, Variables, Depth, Constraint)
    ;   Variables = [X, Y, Z],
        several(2, 4, leaf(Scale, Variables), List),
        several(1, 12, several(2, 2, value(Scale)), Rows),
        pick(Variables, A),
        pick(Variables, B),
        draw(1, 3, Duration),
        pick([ A = B, all_different(List), all_distinct(List), all_distinct(Variables), element(A, List, B),
               tuples_in([[A, B]], Rows), circuit(Variables), lex_chain([[X, A], [Y, B]]),
               global_cardinality([X, Y], [0-Z, 1-_, 2-_]), serialized(Variables, [Duration, 1, 2]),
               cumulative([task(X, Duration, _, 1, _), task(Y, 2, _, 2, _), task(Z, 3, _, 1, _)], [limit(2)])
             ], Constraint)
    ).

holds(X #= Y) :- compared(=:=, X, Y).
holds(X #\= Y) :- compared(=\=, X, Y).
holds(X #< Y) :- compared(<, X, Y).
holds(X #> Y) :- compared(>, X, Y).
holds(X #=< Y) :- compared(=<, X, Y).
holds(X #>= Y) :- compared(>=, X, Y).
holds(X in Low..sup \/ Other) :- ( X >= Low -> true ; X =:= Other ).
holds(#\ P) :- \+ holds(P).
holds(P #/\ Q) :- holds(P), holds(Q).
holds(P #\/ Q) :- ( holds(P) -> true ; holds(Q) ).
holds(P #\ Q) :- \+ holds(P #<==> Q).
holds(P #==> Q) :- ( holds(P) -> holds(Q) ; true ).
holds(P #<==> Q) :- ( holds(P) -> holds(Q) ; \+ holds(Q) ).
holds(X = X).
holds(all_different(List)) :- is_set(List).
holds(all_distinct(List)) :- is_set(List).
holds(element(Index, List, Value)) :- nth1(Position, List, Value), Position =:= Index.
holds(tuples_in([Tuple], Rows)) :- memberchk(Tuple, Rows).
holds(circuit(Successors)) :- memberchk(Successors, [[2, 3, 1], [3, 1, 2]]).
holds(lex_chain([First, Second])) :- First @=< Second.
holds(global_cardinality(List, [0-Zeros|_])) :- subset(List, [0, 1, 2]), include(==(0), List, Found), length(Found, Count), Count =:= Zeros.
holds(serialized(Starts, Durations)) :-
    maplist([Start, Duration, task(Start, Duration, _, 1, _)]>>true, Starts, Durations, Tasks),
    holds(cumulative(Tasks, [limit(1)])).
holds(cumulative(Tasks, [limit(Limit)])) :-
    forall(member(task(Time, _, _, _, _), Tasks),
           (   aggregate_all(sum(Use), ( member(task(Start, Duration, _, Use, _), Tasks), Start =< Time, Time < Start + Duration ), Used),
               Used =< Limit
           )).

compared(Relation, X, Y) :-
    evaluated(X, A),
    evaluated(Y, B),
    call(Relation, A, B).

% Fails where the expression has no integer value.
evaluated(Expression, Value) :-
    (   integer(Expression)
    ->  Value = Expression
    ;   Expression =.. [Name|Operands],
        maplist(evaluated, Operands, Values),
        Call =.. [Name|Values],
        \+ ( Values = [_, 0], memberchk(Name, [//, div, mod, rem]) ),
        \+ ( Call = Base ^ Exponent, Exponent < 0, abs(Base) =\= 1 ),
        Value is Call
    ).
