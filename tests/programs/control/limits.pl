% Time, inference and depth limits, alarms and signals.
% gc: normal
:- include('cases.inc').

spin :- spin.

down(0) :- !.
down(N) :- M is N - 1, down(M).

second_spins(first).
second_spins(_) :- spin.

await(Flag) :- ( nb_current(Flag, _) -> true ; await(Flag) ).

several_alarms :-
    get_time(Now),
    Later is Now + 0.04,
    sig_atomic(( alarm_at(Later, nb_setval(rung, true), _, [remove(true)]),
                 alarm_at(Now, nb_setval(sooner, true), _, [remove(true)])
               )),
    alarm(1000, say(never), Removed),
    remove_alarm(Removed),
    await(rung),
    await(sooner).

held_back(Status) :-
    alarm(0, say(never), Alarm, [install(false)]),
    sleep(0.01),
    current_alarm(_, _, Alarm, Status),
    remove_alarm(Alarm).

note(Name) :- say(Name), nb_setval(noted, true).

raise(Name) :-
    current_prolog_flag(pid, Pid),
    format(atom(Command), 'kill -~w ~w', [Name, Pid]),
    shell(Command).

case(call_with_time_limit(1000, t(_))).
case(call_with_time_limit(1000, fail)).
case(call_with_time_limit(0, true)).
case(call_with_time_limit(0.02, spin)).
case(call_with_time_limit(0.02, (repeat, fail))).
case(call_with_time_limit(0.02, sleep(1000))).
case(call_with_time_limit(0.05, call_with_time_limit(1000, spin))).
case(call_with_time_limit(1000, catch(call_with_time_limit(0.02, spin), _, true))).
case(call_cleanup((alarm(0, throw(rung), _, [remove(true)]), spin), say(cleaned))).
case(several_alarms).
case(held_back(_)).
case(call_with_inference_limit(t(_), 100, _)).
case(call_with_inference_limit(fail, 100, _)).
case(call_with_inference_limit(throw(x), 100, _)).
case(call_with_inference_limit(spin, 10000, _)).
case(call_with_inference_limit(down(900), 3000, _)).
case(call_with_inference_limit(down(1100), 1000, _)).
case(call_with_inference_limit(second_spins(_), 1000, _)).
case(call_with_inference_limit(call_with_inference_limit(spin, 1000, _), 1000000, _)).
case(call_with_inference_limit(call_with_inference_limit(spin, 100000000, _), 10000, _)).
case(call_with_inference_limit(call_cleanup(spin, say(cleaned)), 1000, _)).
case((call_with_inference_limit(t(_), 100, _), down(1000))).
case(call_with_depth_limit(true, 10, _)).
case(call_with_depth_limit(fail, 10, _)).
case(call_with_depth_limit(t(_), 10, _)).
case(call_with_depth_limit(down(5), 10, _)).
case(call_with_depth_limit(down(50), 10, _)).
case(call_with_depth_limit(second_spins(_), 10, _)).
case((on_signal(usr1, _, note), raise('USR1'), await(noted), on_signal(usr1, _, default))).
case((on_signal(term, _, throw), raise('TERM'), spin)).
case(on_signal(nonsense, _, default)).
