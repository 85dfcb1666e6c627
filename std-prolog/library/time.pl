% Alarms, and goals with a limit on the time that they take.
%
% The runtime has one timer, which is always set for the earliest alarm that is scheduled.

:- module(time,
          [ call_with_time_limit/2,
            alarm/3, alarm/4, alarm_at/3, alarm_at/4,
            remove_alarm/1, uninstall_alarm/1, install_alarm/1, install_alarm/2,
            current_alarm/4
          ]).

:- meta_predicate
    call_with_time_limit(+, 0),
    alarm(+, 0, -),
    alarm(+, 0, -, +),
    alarm_at(+, 0, -),
    alarm_at(+, 0, -, +),
    current_alarm(?, :, ?, ?).

% known(Number, When, Goal, Remove, Status)
:- dynamic known/5.

%!  call_with_time_limit(+Seconds, :Goal) is semidet.
%   Calls Goal once, and throws `time_limit_exceeded` if it takes longer than Seconds of wall time.
%   A single built-in, such as a read that waits, is not interrupted.
call_with_time_limit(Seconds, Goal) :-
    (   Seconds > 0
    ->  setup_call_cleanup(alarm(Seconds, throw(time_limit_exceeded), Alarm), once(Goal), remove_alarm(Alarm))
    ;   throw(time_limit_exceeded)
    ).

%!  alarm(+Seconds, :Goal, -Alarm) is det.
%!  alarm(+Seconds, :Goal, -Alarm, +Options) is det.
%   Interrupts the program after Seconds to call Goal. With remove(true) the alarm is then removed, and with
%   install(false) it waits for install_alarm/1.
alarm(Seconds, Goal, Alarm) :-
    alarm(Seconds, Goal, Alarm, []).

alarm(Seconds, Goal, Alarm, Options) :-
    from_now(Seconds, When),
    alarm_at(When, Goal, Alarm, Options).

from_now(Seconds, When) :-
    ( number(Seconds) -> true ; must_be(number, Seconds) ),
    get_time(Now),
    When is Now + Seconds.

%!  alarm_at(+Stamp, :Goal, -Alarm) is det.
%!  alarm_at(+Stamp, :Goal, -Alarm, +Options) is det.
%   As alarm/4, at a moment of get_time/1.
alarm_at(When, Goal, Alarm) :-
    alarm_at(When, Goal, Alarm, []).

alarm_at(Stamp, Goal, '$alarm'(Number), Options) :-
    When is float(Stamp),
    '$load_option'(remove(Remove), Options, false),
    '$load_option'(install(Install), Options, true),
    ( Install == true -> Status = scheduled ; Status = inactive ),
    flag('$alarms', Number, Number + 1),
    sig_atomic(( assertz(known(Number, When, Goal, Remove, Status)), set_timer )).

%!  remove_alarm(+Alarm) is det.
%   Forgets an alarm, whether or not it has gone off.
remove_alarm(Alarm) :-
    alarm_number(Alarm, Number),
    sig_atomic(( retractall(known(Number, _, _, _, _)), set_timer )).

%!  uninstall_alarm(+Alarm) is det.
%!  install_alarm(+Alarm) is det.
%!  install_alarm(+Alarm, +Seconds) is det.
%   Holds an alarm back, or schedules it again: for its own time, or for Seconds from now.
uninstall_alarm(Alarm) :-
    alarm_number(Alarm, Number),
    update(Number, _, inactive).

install_alarm(Alarm) :-
    alarm_number(Alarm, Number),
    update(Number, _, scheduled).

install_alarm(Alarm, Seconds) :-
    alarm_number(Alarm, Number),
    from_now(Seconds, When),
    update(Number, When, scheduled).

%!  current_alarm(?Stamp, :Goal, ?Alarm, ?Status) is nondet.
%   Alarm calls Goal at Stamp. Status is `scheduled`, `inactive` or `done`.
current_alarm(When, Goal, '$alarm'(Number), Status) :-
    known(Number, When, Goal, _, Status).

alarm_number(Alarm, Number) :-
    (   var(Alarm)
    ->  instantiation_error(Alarm)
    ;   Alarm = '$alarm'(Number),
        integer(Number)
    ->  ( known(Number, _, _, _, _) -> true ; domain_error(alarm, Alarm) )
    ;   type_error(alarm, Alarm)
    ).

update(Number, When, Status) :-
    sig_atomic(( retract(known(Number, Earlier, Goal, Remove, _)),
                 ignore(When = Earlier),
                 assertz(known(Number, When, Goal, Remove, Status)),
                 set_timer
               )).

earliest(When, Number) :-
    findall(At-Each, known(Each, At, _, _, scheduled), Alarms),
    msort(Alarms, [When-Number|_]).

set_timer :-
    (   earliest(When, _)
    ->  get_time(Now),
        Seconds is When - Now,
        '$set_alarm'(Seconds, time:go_off)
    ;   '$cancel_alarm'
    ).

go_off :-
    sig_atomic(take_due(Goal)),
    call(Goal).

take_due(Goal) :-
    get_time(Now),
    (   earliest(When, Number),
        When =< Now
    ->  known(Number, _, Goal, Remove, _),
        ( Remove == true -> remove_alarm('$alarm'(Number)) ; update(Number, _, done) )
    ;   Goal = true,
        set_timer
    ).
