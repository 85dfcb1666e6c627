% Random stratified programs have the same model under tabling as under a naive fixpoint. Each is run
% by a static tabled interpreter and as asserted tabled clauses, from random goals, and one evaluation
% in each is cut short by an exception. Random graphs check `min` in the same way.
% gc: normal

:- initialization(main).

main :-
    nb_setval(seed, 20240607),
    numlist(1, 120, Rounds),
    foldl(check_program, Rounds, 0, Facts),
    foldl(check_graph, Rounds, 0, Distances),
    format('~d derived facts and ~d distances agree~n', [Facts, Distances]).

below(Limit, N) :-
    nb_getval(seed, Old),
    New is (Old * 1103515245 + 12345) mod 2147483648,
    nb_setval(seed, New),
    N is (New >> 8) mod Limit.

pick(List, Element) :-
    length(List, Length),
    below(Length, Index),
    nth0(Index, List, Element).

several(Least, Most, Closure, Items) :-
    Spread is Most - Least + 1,
    below(Spread, Extra),
    Count is Least + Extra,
    length(Items, Count),
    maplist(Closure, Items).

% Predicates 0 to 2 are the lower stratum, and 3 to 5 may negate them.
random_fact(p(P, X, Y)-[]) :-
    below(6, P), below(4, X), below(4, Y).

random_rule(p(P, X, Y)-Body) :-
    below(6, P),
    ( P < 3 -> Visible = 3 ; Visible = 6 ),
    several(1, 3, random_goal(Visible, [_, _, _, 0]), Positive),
    term_variables(Positive, Variables),
    ( Variables == [] -> Terms = [1, 2] ; Terms = Variables ),
    pick(Terms, X),
    pick([2|Terms], Y),
    (   P >= 3, below(2, 0)
    ->  random_goal(3, [3|Variables], Negated),
        append(Positive, [not(Negated)], Body)
    ;   Body = Positive
    ).

random_goal(Visible, Terms, p(P, X, Y)) :-
    below(Visible, P), pick(Terms, X), pick(Terms, Y).

model(Rules, Model) :-
    partition([p(P, _, _)-_]>>(P < 3), Rules, Lower, Upper),
    fixpoint(Lower, [], Base),
    fixpoint(Upper, Base, Model).

fixpoint(Rules, Known, Model) :-
    findall(Head, ( member(Head-Body, Rules), maplist(holds(Known), Body) ), Derived, Known),
    sort(Derived, More),
    ( More == Known -> Model = Known ; fixpoint(Rules, More, Model) ).

holds(Known, not(Goal)) :- \+ memberchk(Goal, Known).
holds(Known, p(P, X, Y)) :- member(p(P, X, Y), Known).

:- dynamic rule/2.
:- table solve/1.
:- table p/3 as dynamic.

solve(Goal) :- rule(Goal, Body), solve_all(Body), tick.

solve_all([]).
solve_all([Goal|Goals]) :-
    ( Goal = not(Inner) -> tnot(solve(Inner)) ; solve(Goal) ),
    solve_all(Goals).

tick :-
    nb_getval(fuse, Left),
    Next is Left - 1,
    nb_setval(fuse, Next),
    ( Left =:= 0 -> throw(blown) ; true ).

conjunction([], tick).
conjunction([Item|Items], (Goal, Goals)) :-
    ( Item = not(Inner) -> Goal = tnot(Inner) ; Goal = Item ),
    conjunction(Items, Goals).

check_program(Round, Before, After) :-
    several(8, 20, random_fact, Facts),
    several(6, 16, random_rule, Recursive),
    ( below(2, 0) -> append(Facts, Recursive, Rules) ; append(Recursive, Facts, Rules) ),
    abolish_all_tables,
    retractall(rule(_, _)),
    retractall(p(_, _, _)),
    forall(member(Head-Body, Rules), ( assertz(rule(Head, Body)), conjunction(Body, Goal), assertz(( Head :- Goal )) )),
    model(Rules, Model),
    forall(( member(Engine, [solve, call]), below(12, Fuse), nb_setval(fuse, Fuse), between(1, 6, _) ),
           ( random_goal(6, [_, _, _, 0, 1], Query), check_query(Round, Engine, Query, Model) )),
    length(Model, Size),
    sort(Facts, Distinct),
    length(Distinct, Given),
    After is Before + Size - Given.

check_query(Round, Engine, Query, Model) :-
    catch(findall(Query, call(Engine, Query), Found), blown, findall(Query, call(Engine, Query), Found)),
    findall(Query, member(Query, Model), Expected),
    agree(Round, Found, Expected).

agree(Round, Found, Expected) :-
    (   msort(Found, Expected)
    ->  true
    ;   format('round ~d gives ~q, not ~q~n', [Round, Found, Expected])
    ).

:- dynamic arc/3.
:- table left(_, _, min), right(_, _, min), double(_, _, min).

left(X, Y, D) :- left(X, Z, A), arc(Z, Y, B), D is A + B.
left(X, Y, D) :- arc(X, Y, D).
right(X, Y, D) :- arc(X, Y, D).
right(X, Y, D) :- arc(X, Z, A), right(Z, Y, B), D is A + B.
double(X, Y, D) :- double(X, Z, A), double(Z, Y, B), D is A + B.
double(X, Y, D) :- arc(X, Y, D).

random_arc(X-Y-D) :-
    below(7, X), below(7, Y), below(20, D).

shortest(Arcs, Known, Best) :-
    findall(X-Y-D, ( member(X-Z-A, Known), member(Z-Y-B, Arcs), D is A + B ), Longer, Known),
    msort(Longer, Sorted),
    sort(1, @<, Sorted, Next),
    ( Next == Known -> Best = Known ; shortest(Arcs, Next, Best) ).

check_graph(Round, Before, After) :-
    several(3, 16, random_arc, Arcs),
    retractall(arc(_, _, _)),
    forall(member(X-Y-D, Arcs), assertz(arc(X, Y, D))),
    abolish_all_tables,
    shortest(Arcs, Arcs, Best),
    forall(( member(Closure, [left, right, double]), member(From, [0, _]) ),
           ( findall(From-To-D, call(Closure, From, To, D), Found),
             findall(From-To-D, member(From-To-D, Best), Expected),
             agree(Round, Found, Expected)
           )),
    length(Best, Size),
    After is Before + Size.
