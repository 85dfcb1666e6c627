% Handlers for the operating system's signals.

:- module(signals, [on_signal/3]).

:- meta_predicate on_signal(+, :, :).

:- dynamic handler/2.

%!  on_signal(+Signal, -Old, :New) is det.
%   Signal, a name such as `int` or a number, was handled by Old and is handled by New. A handler is `default`,
%   `ignore`, `throw` for the error signal(Name, Number), or a closure that the next safe point calls with the name.
on_signal(Signal, Home:Old, Qualified) :-
    '$signal'(Signal, Name, Number),
    (   handler(Name, Current)
    ->  ( Current = Home:Plain -> Old = Plain ; Old = Current )
    ;   Old = default
    ),
    strip_module(Qualified, Module, New),
    (   New == Old
    ->  true
    ;   must_be(callable, New),
        response(New, Module, signal(Name, Number), Handler, Response),
        '$trap_signal'(Name, Response),
        retractall(handler(Name, _)),
        assertz(handler(Name, Handler))
    ).

response(default, _, _, default, default) :- !.
response(ignore, _, _, ignore, ignore) :- !.
response(throw, _, Signal, throw, throw(error(Signal, _))) :- !.
response(Closure, Module, signal(Name, _), Module:Closure, call(Module:Closure, Name)).
