% Signals: messages to an enclosing goal that, unlike exceptions, return to the sender.

:- module(intercept,
          [intercept/3, intercept/4, intercept_all/4, nb_intercept_all/4, send_signal/1, send_silent_signal/1]).

:- meta_predicate intercept(0, ?, 0), intercept(0, ?, 1, ?), intercept_all(?, 0, ?, -), nb_intercept_all(?, 0, ?, -).

%!  intercept(:Goal, ?Ball, :Handler) is nondet.
%!  intercept(:Goal, ?Ball, :Handler, +Argument) is nondet.
%   Runs Goal. A signal from it that unifies with a copy of Ball runs the same copy of Handler, with
%   Argument added, which is not copied.
intercept(Goal, Ball, Handler) :-
    handling(handler(Ball-Handler, []), Goal).

intercept(Goal, Ball, Handler, Argument) :-
    handling(handler(Ball-Handler, [Argument]), Goal).

handling(Handler, Goal) :-
    handlers(Outer),
    b_setval('$signal_handlers', [Handler|Outer]),
    call(Goal),
    b_setval('$signal_handlers', Outer).

handlers(Handlers) :-
    (   nb_current('$signal_handlers', Current)
    ->  Handlers = Current
    ;   Handlers = []
    ).

%!  intercept_all(+Template, :Goal, ?Ball, -List) is nondet.
%   List holds Template for each signal of Goal that unifies with Ball.
intercept_all(Template, Goal, Ball, List) :-
    functor(Seen, seen, 1),
    setarg(1, Seen, []),
    intercept(Goal, Ball, note(Template), Seen),
    arg(1, Seen, Reversed),
    reverse(Reversed, List).

note(Item, Seen) :-
    arg(1, Seen, Items),
    setarg(1, Seen, [Item|Items]).

%!  nb_intercept_all(+Template, :Goal, ?Ball, -List) is nondet.
%   As intercept_all/4, but backtracking within Goal loses no signal.
nb_intercept_all(Template, Goal, Ball, List) :-
    empty_nb_set(Seen),
    intercept(Goal, Ball, keep(Template), Seen),
    nb_set_to_list(Seen, Numbered),
    pairs_values(Numbered, List).

keep(Item, Seen) :-
    size_nb_set(Seen, Number),
    add_nb_set(Number-Item, Seen).

%!  send_signal(+Signal) is nondet.
%!  send_silent_signal(+Signal) is nondet.
%   Runs the innermost handler for Signal. Without one, the first raises an error.
send_signal(Signal) :-
    send(Signal, throw(error(unintercepted_signal(Signal), _))).

send_silent_signal(Signal) :-
    send(Signal, true).

send(Signal, Otherwise) :-
    handlers(Handlers),
    (   append(_, [handler(Pattern, Arguments)|Outer], Handlers),
        copy_term(Pattern, Signal-Handler)
    ->  b_setval('$signal_handlers', Outer),
        Goal =.. [call, Handler|Arguments],
        call(Goal),
        b_setval('$signal_handlers', Handlers)
    ;   call(Otherwise)
    ).
