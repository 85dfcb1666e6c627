% Symbolic terms: rewrites formulas generically with =.. and functor/3, and proves them by resolution.

main :-
    pigeons(4, 3, Pigeons),
    refute(Pigeons, Derived),
    parity(10, Formula),
    aggregate_all(sum(Size), ( between(1, 20, _), normal_form(Formula, Normal), size(Normal, Size) ), Total),
    format("refuted with ~d clauses; ~d nodes~n", [Derived, Total]).

parity(1, p(1)) :- !.
parity(N, iff(p(N), Rest)) :-
    Fewer is N - 1,
    parity(Fewer, Rest).

rule(iff(A, B), and(implies(A, B), implies(B, A))).
rule(implies(A, B), or(not(A), B)).
rule(not(not(A)), A).
rule(not(and(A, B)), or(not(A), not(B))).
rule(not(or(A, B)), and(not(A), not(B))).
rule(and(A, B), A) :- A == B.
rule(or(A, B), A) :- A == B.

normal_form(Term, Normal) :-
    (   compound(Term)
    ->  Term =.. [Name|Arguments],
        maplist(normal_form, Arguments, Normals),
        Rebuilt =.. [Name|Normals],
        (   rule(Rebuilt, Rewritten)
        ->  normal_form(Rewritten, Normal)
        ;   Normal = Rebuilt
        )
    ;   Normal = Term
    ).

size(Term, Size) :-
    functor(Term, _, Arity),
    add_sizes(Arity, Term, 1, Size).

add_sizes(0, _, Size, Size) :- !.
add_sizes(Index, Term, Size0, Size) :-
    arg(Index, Term, Argument),
    size(Argument, Part),
    Size1 is Size0 + Part,
    Before is Index - 1,
    add_sizes(Before, Term, Size1, Size).

% Each pigeon is in a hole, and no two share one. A clause is an ordered set of literals.
pigeons(Pigeons, Holes, Clauses) :-
    findall(Clause, ( between(1, Pigeons, P), setof(yes(P, H), between(1, Holes, H), Clause) ), Placed),
    findall([no(P, H), no(Q, H)], ( between(1, Holes, H), between(1, Pigeons, Q), between(1, Q, P), P < Q ), Apart),
    append(Placed, Apart, Clauses).

refute(Clauses, Derived) :-
    map_list_to_pairs(length, Clauses, Pairs),
    sort(Pairs, Waiting),
    saturate(Waiting, [], Derived).

saturate([_-Given|Waiting0], Kept, Derived) :-
    (   Given == []
    ->  length(Kept, Derived)
    ;   member(Older, Kept),
        ord_subset(Older, Given)
    ->  saturate(Waiting0, Kept, Derived)
    ;   findall(Size-Clause, ( member(Other, Kept), resolvent(Given, Other, Clause), length(Clause, Size) ), Found),
        sort(Found, New),
        ord_union(Waiting0, New, Waiting),
        saturate(Waiting, [Given|Kept], Derived)
    ).

resolvent(Left, Right, Clause) :-
    select(Literal, Left, LeftRest),
    opposite(Literal, Opposite),
    selectchk(Opposite, Right, RightRest),
    ord_union(LeftRest, RightRest, Clause),
    \+ ( member(no(P, H), Clause), memberchk(yes(P, H), Clause) ).

opposite(yes(P, H), no(P, H)).
opposite(no(P, H), yes(P, H)).
