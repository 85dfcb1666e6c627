% Events, and the goals that listen for them.

:- module(broadcast,
          [ broadcast/1, broadcast_request/1, listen/2, listen/3, unlisten/1, unlisten/2,
            unlisten/3, listening/3
          ]).

:- meta_predicate listen(+, 0), listen(+, +, 0), unlisten(+, +, 0).
:- dynamic listener/3.

%!  broadcast(+Event) is det.
%   Runs the goal of each listener whose template unifies with Event, for all its solutions.
broadcast(Event) :-
    forall(broadcast_request(Event), true).

%!  broadcast_request(?Event) is nondet.
%   The goal of a listener for Event succeeds.
broadcast_request(Event) :-
    listener(Event, _, Goal),
    call(Goal).

%!  listen(+Template, :Goal) is det.
%!  listen(+Listener, +Template, :Goal) is det.
%   Has Goal run for each event that unifies with Template. Listener is Goal's module by default.
listen(Template, Module:Goal) :-
    listen(Module, Template, Module:Goal).

listen(Listener, Template, Goal) :-
    (   listener(KnownTemplate, Listener, KnownGoal),
        KnownTemplate-KnownGoal =@= Template-Goal
    ->  true
    ;   assertz(listener(Template, Listener, Goal))
    ).

%!  unlisten(+Listener) is det.
%!  unlisten(+Listener, +Template) is det.
%!  unlisten(+Listener, +Template, :Goal) is det.
%   Removes the listeners that match.
unlisten(Listener) :-
    retractall(listener(_, Listener, _)).

unlisten(Listener, Template) :-
    retractall(listener(Template, Listener, _)).

unlisten(Listener, Template, Goal) :-
    retractall(listener(Template, Listener, Goal)).

%!  listening(?Listener, ?Template, ?Goal) is nondet.
%   listen/3 was called with these.
listening(Listener, Template, Goal) :-
    listener(Template, Listener, Goal).
