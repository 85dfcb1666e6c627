% Symbolic derivation, with the operands of the top few operators in parallel.
:- use_module(library(parallel)).

expression(0, x) :- !.
expression(Depth, Left * Right + Depth) :-
    Lower is Depth - 1,
    expression(Lower, Left),
    expression(Lower, Right).

derive(x, _, 1).
derive(N, _, 0) :- integer(N).
derive(U + V, Forks, DU + DV) :- derive(U, Forks, DU), derive(V, Forks, DV).
derive(U * V, Forks, DU * V + U * DV) :-
    (   Forks > 0
    ->  Fewer is Forks - 1,
        derive(U, Fewer, DU) & derive(V, Fewer, DV)
    ;   derive(U, 0, DU), derive(V, 0, DV)
    ).

main :-
    expression(15, Expression),
    % A derivative that nothing looks at would not be built.
    forall(between(1, 1000, _), ( derive(Expression, 1, Derivative), compound(Derivative) )),
    writeln(done).
