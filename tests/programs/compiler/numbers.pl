% gc: normal
% In-line arithmetic agrees with the evaluator, which gets each expression as a term, on either side of every bound.

integer_value(X) :- member(Power, [0, 1, 28, 31, 53, 60, 63]), member(Step, [-1, 0, 1]), member(Sign, [1, -1]), X is Sign * (2 ^ Power + Step).
value(X) :- integer_value(X).
value(X) :- member(X, [0.0, -0.0, 1.0, -2.5, 1.0e308, 5.0e-324, 9007199254740992.0]).
value(X) :- member(Name, [inf, nan]), X is Name.

term_expansion(formula(X, Y, Expression), (formula(Expression, X, Y, Z) :- Z is Expression)).
term_expansion(test(X, Y, Test), (formula(Test, X, Y, Z) :- ( Test -> Z = yes ; Z = no ))).

formula(X, Y, X + Y).
formula(X, Y, X - Y).
formula(X, Y, X * Y).
formula(X, Y, (X + 1) - (Y - 1)).
formula(X, Y, (X * Y + 12345) mod 1000003).
formula(X, Y, X * Y * 1.5).
formula(X, Y, X / Y).
formula(X, Y, 1.0 / (X * Y)).
formula(X, Y, X // 10 + Y mod 10).
formula(X, Y, X rem 7 - Y div 7).
formula(X, Y, X // 268435455 + Y mod 8).
formula(X, Y, X // Y).
formula(X, Y, X mod Y).
formula(X, Y, X div Y - X rem Y).
formula(X, Y, X << (Y mod 70)).
formula(X, Y, X >> (Y mod 70)).
formula(X, Y, (X * Y) /\ 0xffff \/ \ X xor Y).
formula(X, Y, abs(X) + sign(Y) - (-X)).
formula(X, Y, min(X, Y) + max(X, 3)).
formula(X, Y, X ^ 2 - Y).
formula(X, Y, truncate(X * 0.5) + Y).
formula(X, Y, sqrt(X) + float(Y)).
formula(X, Y, atan(X * Y) + exp(-abs(Y)) * pi).
formula(X, Y, log(X) + sin(Y)).
formula(X, Y, float(X) ** (Y mod 3)).
test(X, Y, X < Y).
test(X, Y, X =:= Y).
test(X, Y, X * Y >= X + 1).
test(X, Y, X - Y =\= 0.5).

outcome(Goal, Result, Outcome) :- catch(( Goal, Outcome = Result ), error(Outcome, _), true).

evaluated(Formula, Result) :-
    (   functor(Formula, Name, 2), memberchk(Name, [<, =:=, >=, =\=])
    ->  ( call(Formula) -> Result = yes ; Result = no )
    ;   Result is Formula
    ).

main :-
    findall(X, value(X), Values),
    findall(Formula-X-Y, clause(formula(Formula, X, Y, _), _), Formulas),
    aggregate_all(count, (
        member(Formula-X-Y, Formulas),
        member(X, Values),
        member(Y, Values),
        outcome(formula(Formula, X, Y, A), A, Compiled),
        outcome(evaluated(Formula, B), B, Evaluated),
        ( Compiled =@= Evaluated -> true ; print(Formula-Compiled-Evaluated), nl )
    ), Count),
    format("~d cases~n", [Count]).
