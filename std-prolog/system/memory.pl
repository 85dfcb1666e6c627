% Global variables and assignment beyond the built-ins, and reports of what a run has cost.

:- meta_predicate time(0).

%!  nb_current(?Name, ?Value) is nondet.
%   The global variable Name has Value.

nb_current(Name, Value) :-
    (   nonvar(Name)
    ->  '$global'(Name, Value)
    ;   '$globals'(Pairs),
        '$member'(Name-Value, Pairs)
    ).

%!  nb_linkval(+Name, +Value) is det.
%   As nb_setval/2, but Value is not copied, so backtracking may still undo bindings within it.

nb_linkval(Name, Value) :-
    '$promote'(Value),
    '$link_global'(Name, Value).

%!  nb_linkarg(+Index, +Term, +Value) is semidet.
%   As nb_setarg/3, but Value is not copied, so backtracking may still undo bindings within it.

nb_linkarg(Index, Term, Value) :-
    '$promote'(Value),
    '$link_argument'(Index, Term, Value).

%!  set_prolog_stack(+Stack, +Setting) is det.
%   `limit(Bytes)` raises the flag `stack_limit`, which all stacks share, to at least Bytes. The collector
%   chooses every other setting for itself.

set_prolog_stack(_, Setting) :-
    (   var(Setting)
    ->  throw(error(instantiation_error, context(system:set_prolog_stack/2, _)))
    ;   Setting = limit(Expression)
    ->  current_prolog_flag(stack_limit, Limit),
        Bytes is max(Limit, integer(Expression)),
        set_prolog_flag(stack_limit, Bytes)
    ;   true
    ).

%!  statistics is det.
%   Prints the time and memory used so far on standard error.

statistics :-
    statistics(cputime, Seconds),
    statistics(atoms, Atoms),
    statistics(globalused, Heap),
    statistics(localused, Stack),
    statistics(trailused, Trail),
    statistics(stack_limit, Limit),
    statistics(garbage_collection, [Collections, Freed, Milliseconds, _]),
    format(user_error, '% ~3f seconds of CPU time, ~D atoms~n', [Seconds, Atoms]),
    format(user_error, '% ~D bytes of heap, ~D of stack and ~D of trail; the limit is ~D~n',
           [Heap, Stack, Trail, Limit]),
    format(user_error, '% ~D garbage collections freed ~D bytes in ~3d seconds~n',
           [Collections, Freed, Milliseconds]).

%!  time(:Goal) is nondet.
%   Calls Goal, and prints on standard error how long it took to succeed, fail or raise.

time(Goal) :-
    '$stopwatch'(Watch),
    (   catch(call_cleanup(Goal, Finished = true), Error, ( '$report_time'(Watch), throw(Error) )),
        '$report_time'(Watch),
        (   Finished == true
        ->  !
        ;   true
        ;   '$stopwatch'(Restarted),
            arg(1, Restarted, Reading),
            nb_setarg(1, Watch, Reading),
            fail
        )
    ;   '$report_time'(Watch),
        fail
    ).

'$stopwatch'(Watch) :-
    statistics(cputime, Cpu),
    get_time(Wall),
    Watch =.. [stopwatch, Cpu-Wall].

'$report_time'(stopwatch(Cpu0-Wall0)) :-
    '$stopwatch'(stopwatch(Cpu1-Wall1)),
    Cpu is Cpu1 - Cpu0,
    Wall is Wall1 - Wall0,
    format(user_error, '% ~3f CPU in ~3f seconds~n', [Cpu, Wall]).
