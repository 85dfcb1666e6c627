% AND-parallelism: independent goals run on several cores, with the answers of a plain conjunction.

:- module(parallel,
          [ op(950, xfy, &),
            (&)/2, indep/2, parallel_statistics/2,
            concurrent_maplist/2, concurrent_maplist/3, concurrent_maplist/4, concurrent_forall/2
          ]).

:- meta_predicate
    &(0, 0),
    concurrent_maplist(1, ?), concurrent_maplist(2, ?, ?), concurrent_maplist(3, ?, ?, ?),
    concurrent_forall(0, 0).

%!  &(:Left, :Right) is nondet.
%   As `call(Left), call(Right)`, with the same answers, effects and errors in the same order. If the goals share
%   no variable and a core is free, another thread looks for the first answer of Right in the meantime.
Left & Right :-
    '$offer'(Left, Right, Task),
    (   catch(run_left(Left, Task, Outcome), Ball, pass_on(Task, Ball))
    *-> run_right(Outcome, Right, Task)
    ;   '$withdraw'(Task),
        fail
    ).

run_left(Left, Task, Outcome) :-
    call(Left),
    await(Task, Outcome).

await(Task, Outcome) :-
    '$claim'(Task, Claim),
    (   Claim == waiting
    ->  await(Task, Outcome)
    ;   Outcome = Claim
    ).

pass_on(Task, Ball) :-
    '$withdraw'(Task),
    throw(Ball).

run_right(here, Right, _) :-
    call(Right).
run_right(only(Values, Values), _, _).
run_right(first(Variables, Values), Right, Task) :-
    (   Variables = Values
    ;   call(Right),
        '$past_first_answer'(Task)
    ).

%!  indep(@Term1, @Term2) is semidet.
%   The terms share no variable, and neither has one with attributes.
indep(Term1, Term2) :-
    '$independent'(Term1, Term2),
    term_attvars(Term1, []).

%!  parallel_statistics(-Lent, -Used) is det.
%   How many goals the main thread has lent to others, and how many of those it did not have to run itself.
parallel_statistics(Lent, Used) :-
    '$parallel_counts'(Lent, Used).

%!  concurrent_maplist(:Goal, ?List) is semidet.
%!  concurrent_maplist(:Goal, ?List1, ?List2) is semidet.
%!  concurrent_maplist(:Goal, ?List1, ?List2, ?List3) is semidet.
%   As maplist/2 to maplist/4 with each call run once, in parallel as by &/2.
concurrent_maplist(Goal, List) :-
    maplist(applied(Goal), List, Calls),
    all_of(Calls).

concurrent_maplist(Goal, List1, List2) :-
    maplist(applied(Goal), List1, List2, Calls),
    all_of(Calls).

concurrent_maplist(Goal, List1, List2, List3) :-
    maplist(applied(Goal), List1, List2, List3, Calls),
    all_of(Calls).

applied(Goal, A, call(Goal, A)).
applied(Goal, A, B, call(Goal, A, B)).
applied(Goal, A, B, C, call(Goal, A, B, C)).

%!  concurrent_forall(:Condition, :Action) is semidet.
%   Finds every solution of Condition, and then proves Action for each, in parallel as by &/2.
concurrent_forall(Condition, Action) :-
    findall(\+ \+ Action, Condition, Calls),
    all_of(Calls).

% The calls are halved until each part is a small share, so that a free core always finds a large one.
all_of(Calls) :-
    length(Calls, Count),
    Share is max(1, Count // 256),
    in_halves(Count, Share, Calls).

in_halves(Count, Share, Calls) :-
    (   Count =< Share
    ->  each_once(Calls)
    ;   Half is Count // 2,
        Rest is Count - Half,
        length(Front, Half),
        append(Front, Back, Calls),
        in_halves(Half, Share, Front) & in_halves(Rest, Share, Back)
    ).

each_once([]).
each_once([Call|Calls]) :-
    once(Call),
    each_once(Calls).
