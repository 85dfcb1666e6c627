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
    (   '$may_fork'
    ->  fork(Left, Right)
    ;   call(Left),
        call(Right)
    ).

fork(Left, Right) :-
    sketch(Left-Right, LeftSketch-RightSketch),
    (   '$offer'(LeftSketch, RightSketch, Task),
        call(Left)
    *-> '$end_offer'(Task, IsLent),
        ( IsLent == true -> join(Task, Right) ; call(Right) )
    ;   '$withdraw',
        fail
    ).

% Where the goals are written out, the compiler puts new variables in the place of their unbound ones. The goals'
% own variables are then seen by nothing else, so both are compiled as they would be in a plain conjunction.
sketch(Goals, Goals).

join(Task, Right) :-
    (   '$claim'(Task, Right, Variables),
        await(Task, Reply)
    ->  run_right(Reply, Variables, Right, Task)
    ;   '$withdraw'(Task),
        fail
    ).

await(Task, Reply) :-
    '$reply'(Task, Latest),
    (   Latest == waiting
    ->  await(Task, Reply)
    ;   Reply = Latest
    ).

run_right(here, _, Right, _) :-
    call(Right).
run_right(only(Values), Values, _, _).
run_right(first(Values), Variables, Right, Task) :-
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
