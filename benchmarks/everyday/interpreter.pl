% Interpreters: runs a small imperative language with procedures over its syntax tree.

:- op(700, xfx, <-).

main :-
    call_procedure(count_primes, [9000], Primes),
    call_procedure(fibonacci, [23], Fibonacci),
    call_procedure(longest_hailstone, [900], Steps),
    format("~w ~w ~w~n", [Primes, Fibonacci, Steps]).

procedure(is_prime, [n],
          [ d <- 2, result <- 1,
            while(and(d * d =< n, result = 1), [if(n mod d = 0, [result <- 0], [d <- d + 1])])
          ]).
procedure(count_primes, [limit],
          [ n <- 2, result <- 0,
            while(n =< limit, [result <- result + apply(is_prime, [n]), n <- n + 1])
          ]).
procedure(fibonacci, [n],
          [ if(n =< 1, [result <- n], [result <- apply(fibonacci, [n - 1]) + apply(fibonacci, [n - 2])])
          ]).
procedure(longest_hailstone, [limit],
          [ result <- 0,
            while(1 =< limit,
                  [ n <- limit, steps <- 0,
                    while(2 =< n, [if(n mod 2 = 0, [n <- n // 2], [n <- 3 * n + 1]), steps <- steps + 1]),
                    if(result =< steps, [result <- steps], []),
                    limit <- limit - 1
                  ])
          ]).

call_procedure(Name, Values, Result) :-
    procedure(Name, Parameters, Body),
    pairs_keys_values(Locals0, Parameters, Values),
    execute_all(Body, Locals0, Locals),
    memberchk(result-Result, Locals).

execute_all([], Locals, Locals).
execute_all([Statement|Statements], Locals0, Locals) :-
    execute(Statement, Locals0, Locals1),
    execute_all(Statements, Locals1, Locals).

execute(Name <- Expression, Locals0, Locals) :-
    evaluate(Expression, Locals0, Value),
    assign(Locals0, Name, Value, Locals).
execute(if(Condition, Then, Else), Locals0, Locals) :-
    (   holds(Condition, Locals0)
    ->  execute_all(Then, Locals0, Locals)
    ;   execute_all(Else, Locals0, Locals)
    ).
execute(while(Condition, Body), Locals0, Locals) :-
    (   holds(Condition, Locals0)
    ->  execute_all(Body, Locals0, Locals1),
        execute(while(Condition, Body), Locals1, Locals)
    ;   Locals = Locals0
    ).

assign([], Name, Value, [Name-Value]).
assign([Name-_|Locals], Name, Value, [Name-Value|Locals]) :- !.
assign([Other|Locals0], Name, Value, [Other|Locals]) :-
    assign(Locals0, Name, Value, Locals).

holds(and(A, B), Locals) :- holds(A, Locals), holds(B, Locals).
holds(A = B, Locals) :- evaluate(A, Locals, X), evaluate(B, Locals, Y), X =:= Y.
holds(A =< B, Locals) :- evaluate(A, Locals, X), evaluate(B, Locals, Y), X =< Y.

evaluate(Number, _, Number) :- number(Number), !.
evaluate(Name, Locals, Value) :- atom(Name), !, memberchk(Name-Value, Locals).
evaluate(A + B, Locals, Value) :- evaluate(A, Locals, X), evaluate(B, Locals, Y), Value is X + Y.
evaluate(A - B, Locals, Value) :- evaluate(A, Locals, X), evaluate(B, Locals, Y), Value is X - Y.
evaluate(A * B, Locals, Value) :- evaluate(A, Locals, X), evaluate(B, Locals, Y), Value is X * Y.
evaluate(A // B, Locals, Value) :- evaluate(A, Locals, X), evaluate(B, Locals, Y), Value is X // Y.
evaluate(A mod B, Locals, Value) :- evaluate(A, Locals, X), evaluate(B, Locals, Y), Value is X mod Y.
evaluate(apply(Name, Arguments), Locals, Value) :-
    maplist(argument(Locals), Arguments, Values),
    call_procedure(Name, Values, Value).

argument(Locals, Expression, Value) :-
    evaluate(Expression, Locals, Value).
