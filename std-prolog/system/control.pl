% Control: the constructs as predicates, exceptions, cleanup handlers, counting and halting.

:- meta_predicate
    ;(0, 0),
    ->(0, 0),
    *->(0, 0),
    \+(0),
    not(0),
    call(0),
    call(1, ?),
    call(2, ?, ?),
    call(3, ?, ?, ?),
    call(4, ?, ?, ?, ?),
    call(5, ?, ?, ?, ?, ?),
    call(6, ?, ?, ?, ?, ?, ?),
    call(7, ?, ?, ?, ?, ?, ?, ?),
    call(8, ?, ?, ?, ?, ?, ?, ?, ?),
    call(9, ?, ?, ?, ?, ?, ?, ?, ?, ?),
    call(:, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?),
    once(0),
    ignore(0),
    forall(0, 0),
    apply(:, +),
    @(0, +),
    catch(0, ?, 0),
    catch_with_backtrace(0, ?, 0),
    call_cleanup(0, 0),
    call_cleanup(0, ?, 0),
    setup_call_cleanup(0, 0, 0),
    setup_call_catcher_cleanup(0, 0, ?, 0),
    sig_atomic(0),
    at_halt(0),
    '$call_counted'(0).

:- dynamic('$at_halt'/1).

%!  true is det.
%!  otherwise is det.
%   Succeeds.

true.

otherwise.

%!  fail is failure.
%!  false is failure.
%   Fails.

fail :-
    fail.

false :-
    fail.

%!  ! is det.
%   Discards the choices made since the clause, or the call/1 around the cut, was entered.

!.

%!  ','(:First, :Second) is nondet.
%!  ;(:Either, :Or) is nondet.
%!  ->(:Condition, :Then) is nondet.
%!  *->(:Condition, :Then) is nondet.
%   Conjunction, disjunction, and the branch on the first or on every solution of Condition. On the left
%   of ;/2, the last two make the right side the branch for a Condition with no solution.

(First, Second) :-
    call(First),
    call(Second).

(Either ; Or) :-
    strip_module(Either, Module, Left),
    Goal =.. [;, Left, Or],
    call(Module:Goal).

(Condition -> Then) :-
    (   call(Condition)
    ->  call(Then)
    ).

*->(Condition, Then) :-
    call(Condition),
    call(Then).

%!  \+(:Goal) is semidet.
%!  not(:Goal) is semidet.
%   Goal has no solution.

\+ Goal :-
    ( call(Goal) -> fail ; true ).

not(Goal) :-
    ( call(Goal) -> fail ; true ).

%!  call(:Goal) is nondet.
%!  call(:Closure, ?Argument...) is nondet.
%   Calls Closure with any number of further arguments added to its own. A cut within it is local.

call(G) :- call(G).
call(G, A) :- call(G, A).
call(G, A, B) :- call(G, A, B).
call(G, A, B, C) :- call(G, A, B, C).
call(G, A, B, C, D) :- call(G, A, B, C, D).
call(G, A, B, C, D, E) :- call(G, A, B, C, D, E).
call(G, A, B, C, D, E, F) :- call(G, A, B, C, D, E, F).
call(G, A, B, C, D, E, F, H) :- call(G, A, B, C, D, E, F, H).
call(G, A, B, C, D, E, F, H, I) :- call(G, A, B, C, D, E, F, H, I).
call(G, A, B, C, D, E, F, H, I, J) :- call(G, A, B, C, D, E, F, H, I, J).
call(G, A, B, C, D, E, F, H, I, J, K) :- call(G, A, B, C, D, E, F, H, I, J, K).

%!  once(:Goal) is semidet.
%   The first solution of Goal.

once(Goal) :-
    call(Goal),
    !.

%!  ignore(:Goal) is det.
%   The first solution of Goal, if it has one.

ignore(Goal) :-
    ( call(Goal) -> true ; true ).

%!  forall(:Condition, :Action) is semidet.
%   Action holds for every solution of Condition. It binds nothing.

forall(Condition, Action) :-
    (   call(Condition),
        ( call(Action) -> fail ; true )
    ->  fail
    ;   true
    ).

%!  apply(:Closure, +Arguments) is nondet.
%   Calls Closure with the list Arguments added to its own.

apply(Closure, Arguments) :-
    Goal =.. [call, Closure|Arguments],
    call(Goal).

%!  @(:Goal, +Module) is nondet.
%   Calls Goal as if the call stood in Module, which is where its meta-arguments are looked up.

@(Qualified, Context) :-
    strip_module(Qualified, Module, Goal),
    (   ( var(Context) ; var(Goal) ; Goal = Unbound:_, var(Unbound) )
    ->  throw(error(instantiation_error, context(system:(@)/2, _)))
    ;   predicate_property(Module:Goal, built_in)
    ->  call(Context:Goal)
    ;   predicate_property(Module:Goal, meta_predicate(Declaration))
    ->  Goal =.. [Name|Arguments],
        Declaration =.. [_|Specifiers],
        '$qualify_arguments'(Specifiers, Arguments, Context, Passed),
        Call =.. [Name|Passed],
        call(Module:Call)
    ;   call(Qualified)
    ).

'$qualify_arguments'([], [], _, []).
'$qualify_arguments'([Specifier|Specifiers], [Argument|Arguments], Module, [Passed|Rest]) :-
    (   ( integer(Specifier) ; Specifier == (:) ; Specifier == (^) ; Specifier == (//) )
    ->  Passed = Module:Argument
    ;   Passed = Argument
    ),
    '$qualify_arguments'(Specifiers, Arguments, Module, Rest).

%!  prolog_current_choice(-Choice) is semidet.
%!  prolog_cut_to(+Choice) is det.
%   Names the newest choice point, and later removes every one that is newer than it.

prolog_current_choice(Choice) :-
    '$choice'(Level),
    Choice = Level.

prolog_cut_to(Choice) :-
    '$call_with_level'(system:!, Choice).

%!  repeat is multi.
%   Succeeds again on every backtracking.

repeat.
repeat :-
    repeat.

%!  between(+Low, +High, ?Value) is nondet.
%   Value is an integer from Low to High, which may be `inf` or `infinite`.

between(Low, High, Value) :-
    (   integer(Low),
        integer(High),
        var(Value)
    ->  Low =< High,
        '$count_to'(Low, High, Value)
    ;   integer(Low),
        integer(High),
        integer(Value)
    ->  Value >= Low,
        Value =< High
    ;   '$between'(Low, High, Value)
    ).

'$between'(Low, High, Value) :-
    '$expect_integer'(Low, between/3),
    (   ( High == inf ; High == infinite )
    ->  (   var(Value)
        ->  '$count_from'(Low, Value)
        ;   '$expect_integer'(Value, between/3),
            Value >= Low
        )
    ;   '$expect_integer'(High, between/3),
        '$expect_integer'(Value, between/3),
        Value >= Low,
        Value =< High
    ).

'$count_to'(Low, High, Value) :-
    (   Low < High
    ->  (   Value = Low
        ;   Next is Low + 1,
            '$count_to'(Next, High, Value)
        )
    ;   Value = Low
    ).

'$count_from'(Low, Value) :-
    (   Value = Low
    ;   Next is Low + 1,
        '$count_from'(Next, Value)
    ).

'$expect_integer'(Term, Culprit) :-
    (   integer(Term)
    ->  true
    ;   var(Term)
    ->  throw(error(instantiation_error, context(system:Culprit, _)))
    ;   throw(error(type_error(integer, Term), context(system:Culprit, _)))
    ).

%!  catch(:Goal, ?Catcher, :Recovery) is nondet.
%!  catch_with_backtrace(:Goal, ?Catcher, :Recovery) is nondet.
%   Calls Goal. If it throws a ball that unifies with Catcher, undoes its bindings and calls Recovery.

% A throw cuts to Level and fails, so the second branch runs with a ball waiting.
catch(Goal, Catcher, Recovery) :-
    (   '$choice'(Level),
        '$enter_catch'(Level, Outer),
        call(Goal),
        '$leave_catch'(Outer),
        '$choice'(Newest),
        ( Newest == Level -> ! ; true )
    ;   '$caught'(Catcher),
        call(Recovery)
    ).

catch_with_backtrace(Goal, Catcher, Recovery) :-
    catch(Goal, Catcher, Recovery).

%!  abort is det.
%   Throws `'$aborted'`, which ends the query of a top level and otherwise the program.

abort :-
    throw('$aborted').

%!  setup_call_cleanup(:Setup, :Goal, :Cleanup) is nondet.
%!  call_cleanup(:Goal, :Cleanup) is nondet.
%   Calls Setup once and then Goal. Cleanup runs once Goal has finished: it has no choice point left, has
%   failed, has been cut or has been unwound by an exception. No alarm or signal interrupts Setup or Cleanup.

setup_call_cleanup(Setup, Goal, Cleanup) :-
    setup_call_catcher_cleanup(Setup, Goal, _, Cleanup).

call_cleanup(Goal, Cleanup) :-
    setup_call_catcher_cleanup(true, Goal, _, Cleanup).

%!  setup_call_catcher_cleanup(:Setup, :Goal, ?Catcher, :Cleanup) is nondet.
%!  call_cleanup(:Goal, ?Catcher, :Cleanup) is nondet.
%   As setup_call_cleanup/3, but Cleanup runs only if Catcher unifies with how Goal finished: `exit`, `fail`,
%   `!`, exception(Ball), or external_exception(Ball) for one thrown after Goal exited.

call_cleanup(Goal, Catcher, Cleanup) :-
    setup_call_catcher_cleanup(true, Goal, Catcher, Cleanup).

setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup) :-
    '$block_signals'(Signals),
    (   call(Setup)
    ->  '$expect_callable'(Cleanup, setup_call_cleanup/3),
        '$call_with_cleanup'(Goal, Catcher-Cleanup, Signals)
    ).

'$expect_callable'(Qualified, Culprit) :-
    strip_module(Qualified, _, Goal),
    (   callable(Goal)
    ->  true
    ;   var(Goal)
    ->  throw(error(instantiation_error, context(system:Culprit, _)))
    ;   throw(error(type_error(callable, Goal), context(system:Culprit, _)))
    ).

% Signals are blocked on entry, and so they are again in the second branch.
'$call_with_cleanup'(Goal, Handler, Signals) :-
    (   '$choice'(Level),
        '$enter_cleanup'(Level, Handler, Exited),
        '$restore_signals'(Signals),
        call(Goal),
        '$choice'(Newest),
        (   Newest == Level
        ->  '$block_signals'(_),
            '$leave_cleanup',
            !,
            '$run_cleanup'(Handler, exit),
            '$restore_signals'(Signals)
        ;   Exited = true
        )
    ;   '$interrupted'(Reason, Ball, Catcher)
    ->  catch('$run_cleanup'(Handler, Reason), _, true),
        '$throw_to'(Ball, Catcher)
    ;   '$run_cleanup'(Handler, fail),
        fail
    ).

'$run_cleanup'(Catcher-Cleanup, Reason) :-
    (   Catcher = Reason,
        call(Cleanup)
    ->  true
    ;   true
    ).

% A safe point calls this, with signals blocked, for the handlers that a cut has passed.
'$after_cut'(Handlers, Signals, Woken) :-
    '$run_cleanups'(Handlers),
    '$restore_signals'(Signals),
    '$wakeup'(Woken).

'$run_cleanups'([]).
'$run_cleanups'([Handler|Handlers]) :-
    catch('$run_cleanup'(Handler, !), Ball, true),
    (   var(Ball)
    ->  '$run_cleanups'(Handlers)
    ;   catch('$run_cleanups'(Handlers), _, true),
        throw(Ball)
    ).

%!  sig_atomic(:Goal) is semidet.
%   Calls Goal once. Alarms and signals wait until it has finished.

sig_atomic(Goal) :-
    '$block_signals'(Signals),
    call(Goal),
    !,
    '$restore_signals'(Signals).

% A safe point calls this for an alarm or a signal.
'$interrupt'(Goal) :-
    \+ ( call(Goal) -> fail ).

%!  halt is det.
%!  halt(+Status) is det.
%   Runs the goals of at_halt/1, flushes every stream, and ends the program with Status, or with 0.

halt :-
    halt(0).

halt(Status) :-
    '$expect_integer'(Status, halt/1),
    '$block_signals'(_),
    '$run_halt_goals',
    '$halt'(Status).

'$run_halt_goals' :-
    (   retract('$at_halt'(Goal))
    ->  ( catch(Goal, Error, print_message(error, unhandled_exception(Error))) -> true ; true ),
        '$run_halt_goals'
    ;   true
    ).

%!  at_halt(:Goal) is det.
%   Has Goal called when the program ends, before those that were given earlier.

at_halt(Goal) :-
    '$expect_callable'(Goal, at_halt/1),
    asserta('$at_halt'(Goal)).
