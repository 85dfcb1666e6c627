% Indexes made on demand give what a scan gives, through random changes, also to searches that are under way.
:- include('cases.inc').
:- dynamic e/4.

next(Range, N) :-
    flag(seed, Old, (Old * 1103515245 + 12345) mod 2147483648),
    N is (Old >> 8) mod Range.

argument(Term) :-
    next(8, Kind),
    next(6, N),
    nth0(Kind, [_, N, N, k(N), k(_), k(g(N), a), [N, x], 0.5], Term).

goal(e(A, B, C, _)) :- maplist(argument, [A, B, C]).

change(Step) :-
    goal(Goal),
    next(10, Kind),
    (   Kind < 4 -> arg(4, Goal, Step), assertz(Goal)
    ;   Kind < 6 -> arg(4, Goal, Step), asserta(Goal)
    ;   ignore(retract(Goal))
    ).

scan(Goal, Steps) :-
    findall(Step, ( Any = e(_, _, _, Step), clause(Any, true), Any = Goal ), Steps).

agrees(Step) :-
    goal(Goal),
    scan(Goal, Expected),
    arg(4, Goal, Found),
    findall(Found, ( Goal, change(Step) ), Expected).

case(random, Step, ( between(1, 300, Step), change(Step), \+ agrees(Step) )).
case(any_argument_is_det, Kind,
     (   retractall(e(_, _, _, _)),
         forall(between(1, 100, N), ( M is N mod 10, D is N // 10, assertz(e(M, D, f(N), N)) )),
         member(Goal, [e(_, _, _, 5), e(3, _, _, _), e(_, 10, _, _)]),
         determinism(Goal, Kind)
     )).
