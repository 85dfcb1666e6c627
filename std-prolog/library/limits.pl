% Goals with a limit on their inferences or on their depth.

:- module(limits, [call_with_inference_limit/3, call_with_depth_limit/3]).

:- meta_predicate
    call_with_inference_limit(0, +, -),
    call_with_depth_limit(0, +, -).

%!  call_with_inference_limit(:Goal, +Limit, -Result) is nondet.
%   Calls Goal with at most Limit inferences for each solution. Result is `inference_limit_exceeded`, `!` for
%   a solution that leaves no choice point, or `true`. Goal runs on the emulator, and what is compiled in line
%   counts for nothing.
call_with_inference_limit(Goal, Limit, Result) :-
    must_be(nonneg, Limit),
    '$inference_deadline'(Outer, none),
    catch(catch(counted(Goal, Limit, Outer, Outcome), Ball, pass_on(Ball, Outer)),
          inference_limit_exceeded,
          exceeded(Outer, Outcome)),
    Result = Outcome.

counted(Goal, Limit, Outer, Outcome) :-
    '$choice'(Before),
    start_counting(Limit, Outer),
    '$call_counted'(Goal),
    '$inference_deadline'(_, Outer),
    '$choice'(After),
    (   After == Before
    ->  !,
        Outcome = !
    ;   Outcome = true
    ;   start_counting(Limit, Outer),
        fail
    ).
counted(_, _, Outer, _) :-
    '$inference_deadline'(_, Outer),
    fail.

start_counting(Limit, Outer) :-
    statistics(inferences, Spent),
    Own is Spent + Limit + 1,
    ( Outer == none -> Deadline = Own ; Deadline is min(Own, Outer) ),
    '$inference_deadline'(_, Deadline).

% The limit is still in force here, unless it is what threw the ball.
pass_on(Ball, Outer) :-
    ( Ball == inference_limit_exceeded -> true ; '$inference_deadline'(_, Outer) ),
    throw(Ball).

exceeded(Outer, inference_limit_exceeded) :-
    statistics(inferences, Spent),
    (   Outer \== none,
        Spent >= Outer
    ->  throw(inference_limit_exceeded)
    ;   '$inference_deadline'(_, Outer)
    ).

%!  call_with_depth_limit(:Goal, +Limit, -Result) is nondet.
%   Calls Goal, failing each call that is nested deeper than Limit. Result is the greatest depth that the search
%   for a solution reached, or `depth_limit_exceeded` if the search ends after it met the limit. Goal is
%   interpreted, and a built-in is one level deep.
call_with_depth_limit(Goal, Limit, Result) :-
    must_be(integer, Limit),
    duplicate_term(depth(Limit, 1), State),
    (   '$choice'(Before),
        prove_opaque(Goal, user, 1, State),
        '$choice'(After),
        arg(2, State, Reached),
        (   After == Before,
            Reached =< Limit
        ->  !
        ;   nb_setarg(2, State, 1)
        ),
        Result = Reached
    ;   arg(2, State, Reached),
        Reached > Limit,
        Result = depth_limit_exceeded
    ).

prove_opaque(Goal, Module, Depth, State) :-
    '$choice'(Level),
    prove(Goal, Module, Level, Depth, State).

prove(Goal, _, _, _, _) :-
    var(Goal),
    !,
    instantiation_error(Goal).
prove(Module:Goal, _, Level, Depth, State) :-
    atom(Module),
    !,
    prove(Goal, Module, Level, Depth, State).
prove(true, _, _, _, _) :-
    !.
prove(!, _, Level, _, _) :-
    !,
    '$cut'(Level).
prove((First, Second), Module, Level, Depth, State) :-
    !,
    prove(First, Module, Level, Depth, State),
    prove(Second, Module, Level, Depth, State).
prove((Either ; Or), Module, Level, Depth, State) :-
    !,
    (   subsumes_term((_ -> _), Either)
    ->  Either = (If -> Then),
        ( prove_opaque(If, Module, Depth, State) -> Branch = Then ; Branch = Or )
    ;   subsumes_term((_ *-> _), Either)
    ->  Either = (If *-> Then),
        ( prove_opaque(If, Module, Depth, State) *-> Branch = Then ; Branch = Or )
    ;   ( Branch = Either ; Branch = Or )
    ),
    prove(Branch, Module, Level, Depth, State).
prove((If -> Then), Module, Level, Depth, State) :-
    !,
    prove((If -> Then ; fail), Module, Level, Depth, State).
prove((If *-> Then), Module, Level, Depth, State) :-
    !,
    prove((If *-> Then ; fail), Module, Level, Depth, State).
prove(\+ Goal, Module, _, Depth, State) :-
    !,
    \+ prove_opaque(Goal, Module, Depth, State).
prove(Goal, Module, _, Depth, State) :-
    State = depth(Limit, Reached),
    ( Depth > Reached -> nb_setarg(2, State, Depth) ; true ),
    Depth =< Limit,
    Deeper is Depth + 1,
    prove_call(Goal, Module, Deeper, State).

prove_call(Goal, Module, Depth, State) :-
    (   callable(Goal),
        '$home_module'(Module, Goal, Home)
    ->  ( '$predicate_property'(Home, Goal, meta_predicate(Declaration)) -> true ; Declaration = none ),
        (   Home \== system,
            '$predicate_property'(Home, Goal, interpreted),
            \+ '$has_property'(tabled, Module, Home, Goal)
        ->  map_arguments(Declaration, Goal, qualified(Module), Head),
            '$choice'(Level),
            '$clause'(Home:Head, Body, _),
            prove(Body, Home, Level, Depth, State)
        ;   map_arguments(Declaration, Goal, limited(Module, Depth, State), Call),
            call(Module:Call)
        )
    ;   call(Module:Goal)
    ).

map_arguments(Declaration, Goal, Map, Mapped) :-
    (   Declaration == none
    ->  Mapped = Goal
    ;   Declaration =.. [_|Specifiers],
        Goal =.. [Name|Arguments],
        maplist(Map, Specifiers, Arguments, New),
        Mapped =.. [Name|New]
    ).

qualified(Module, Specifier, Argument, Passed) :-
    (   subsumes_term(_:_, Argument)
    ->  Passed = Argument
    ;   '$qualify_arguments'([Specifier], [Argument], Module, [Passed])
    ).

% A closure that a built-in calls goes on being interpreted.
limited(Module, Depth, State, Specifier, Argument, Passed) :-
    (   Specifier == 0
    ->  Passed = limits:prove_opaque(Argument, Module, Depth, State)
    ;   integer(Specifier),
        Specifier =< 3
    ->  Passed = limits:extended(Module:Argument, Depth, State)
    ;   Passed = Argument
    ).

extended(Closure, Depth, State, A) :-
    prove_extended(Closure, [A], Depth, State).
extended(Closure, Depth, State, A, B) :-
    prove_extended(Closure, [A, B], Depth, State).
extended(Closure, Depth, State, A, B, C) :-
    prove_extended(Closure, [A, B, C], Depth, State).

prove_extended(Qualified, Extra, Depth, State) :-
    strip_module(Qualified, Module, Closure),
    must_be(callable, Closure),
    Closure =.. Parts,
    append(Parts, Extra, All),
    Goal =.. All,
    prove_opaque(Goal, Module, Depth, State).
