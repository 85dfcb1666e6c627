% Rewrites a formula from its leaves up. Each call builds a term above its caller's environment, and rules build
% their results before they commit. So frames on the heap are buried where a stack would take them back.

:- include('../micro/rounds.inc').

main :-
    run(300).

run(Count) :-
    rounds(Count, 12).

round(Depth, Size) :-
    formula(Depth, Formula),
    simplified(Formula, Simple),
    size(Simple, 0, Size).

formula(0, x) :- !.
formula(Depth, Formula) :-
    Lower is Depth - 1,
    formula(Lower, Part),
    (   Depth mod 2 =:= 0
    ->  Formula = or(not(Part), and(Part, true))
    ;   Formula = and(or(false, Part), not(not(Part)))
    ).

simplified(Formula, Simple) :-
    (   atom(Formula)
    ->  Simple = Formula
    ;   functor(Formula, Name, Arity),
        functor(Copy, Name, Arity),
        simplified_arguments(Arity, Formula, Copy),
        reduced(Copy, Simple)
    ).

simplified_arguments(0, _, _) :- !.
simplified_arguments(Place, Formula, Copy) :-
    arg(Place, Formula, Argument),
    simplified(Argument, Simple),
    arg(Place, Copy, Simple),
    Before is Place - 1,
    simplified_arguments(Before, Formula, Copy).

reduced(Formula, Simple) :- rule(Formula, Simple), !.
reduced(Formula, Formula).

rule(not(not(A)), A).
rule(not(and(A, B)), or(not(A), not(B))).
rule(and(A, true), A).
rule(or(false, A), A).

size(not(A), Size0, Size) :- !, size(A, Size0, Size).
size(and(A, B), Size0, Size) :- !, size(A, Size0, Size1), size(B, Size1, Size).
size(or(A, B), Size0, Size) :- !, size(A, Size0, Size1), size(B, Size1, Size).
size(_, Size0, Size) :- Size is Size0 + 1.
