% Calling a goal that is an atom, known only at run time.

:- include('rounds.inc').

main :-
    count_down(1000, Steps),
    atom_concat(do_, nothing, Goal),
    rounds(5000, Steps-Goal).

round(Steps-Goal, Goal) :-
    call_each_step(Steps, Goal).

call_each_step([], _).
call_each_step([_|Steps], Goal) :-
    call(Goal),
    call_each_step(Steps, Goal).

do_nothing.
