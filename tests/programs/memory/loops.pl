% flags: --stack-limit 1m
% gc: normal
% Each loop makes many times the limit in garbage: on the heap, on the trail or in the old generation.

:- initialization(main).

main :-
    forall(member(Loop, [terms, big_numbers, balls, assignments, globals, attributes, stream, committed]),
           ( call(Loop, Result), writeln(Loop-Result) )).

terms(Result) :- terms(100000, s(0, []), Result).

terms(0, State, State) :- !.
terms(N, s(Sum0, _), State) :-
    Third is N / 3.0,
    reverse([N, f(N, Third), g(_), "text"], [_, _, f(M, _)|_]),
    Sum is (Sum0 + M) mod 1000003,
    Next is N - 1,
    terms(Next, s(Sum, [M]), State).

big_numbers(Digits) :-
    numlist(1, 4000, Factors),
    foldl([X, A, B]>>(B is A * X), Factors, 1, Product),
    atom_length(Product, Digits).

% Calls Step on N, N-1 and so on, with a choice point beneath so that every store is trailed.
times(N, Step) :- ( true ; true ), count_down(N, Step), !.

count_down(0, _) :- !.
count_down(N, Step) :- call(Step, N), M is N - 1, count_down(M, Step).

balls(done) :- times(60000, ball).
ball(N) :- catch(( N mod 2 =:= 0 -> throw(even([N])) ; true ), even(_), true).

assignments(Cell) :- Cell = cell(0, 0, 0), times(100000, assign(Cell)).
assign(Cell, N) :- setarg(1, Cell, N), setarg(2, Cell, f(N, [N])), nb_setarg(3, Cell, g(N, "text")).

globals(A-B) :- times(100000, set_globals), nb_getval(kept, A), b_getval(undone, B).
set_globals(N) :- nb_setval(kept, [N, N]), b_setval(undone, [N]).

attributes(Value) :- times(60000, attribute(Var)), get_attr(Var, counter, Value).
attribute(Var, N) :- put_attr(Var, counter, [N]), freeze(X, Y = N), X = go, Y == N.

% The consumer runs as each cell is bound, and nothing holds the cells that it has passed.
stream(Sum) :- freeze(Cells, add(Cells, 0, Sum)), produce(60000, Cells).
add([], Sum, Sum).
add([N|Cells], Sum0, Sum) :- Sum1 is Sum0 + N, freeze(Cells, add(Cells, Sum1, Sum)).
produce(N, Cells) :- ( N =:= 0 -> Cells = [] ; Cells = [N|Rest], M is N - 1, produce(M, Rest) ).

% Every binding is trailed under a choice point that is then cut.
committed(done) :- times(200000, commit).
commit(N) :- Term = f(_), choose(Term, N), !.
choose(f(N), N).
choose(f(none), _).
