% Debug messages that are switched on by topic, and assertions.

:- module(prolog_debug,
          [ debug/1, debug/3, nodebug/1, debugging/1, debugging/2, list_debug_topics/0,
            debug_message_context/1, assertion/1
          ]).

:- meta_predicate assertion(0), debug(+, +, :).

% topic(Topic, Enabled, Outputs)
:- dynamic topic/3.

%!  debug(+Topic) is det.
%   Prints the messages of Topic from now on. `Topic > Output` sends them to a stream or a file.
debug(Specification) :-
    topic_output(Specification, Topic, Output),
    update(Topic, enable(Output)).

%!  nodebug(+Topic) is det.
%   Stops printing the messages of Topic, or with `Topic > Output` only there.
nodebug(Specification) :-
    (   nonvar(Specification),
        Specification = (Topic > Output)
    ->  update(Topic, disable([Output]))
    ;   update(Specification, disable(all))
    ).

topic_output(Specification, Topic, Output) :-
    (   nonvar(Specification),
        Specification = (Topic > Output)
    ->  (   is_stream(Output)
        ->  true
        ;   open(Output, append, _, [alias(Output), buffer(line)])
        )
    ;   Topic = Specification,
        Output = user_error
    ).

update(Topic, Change) :-
    findall(Topic-Outputs, retract(topic(Topic, _, Outputs)), Known),
    (   Known == []
    ->  store(Change, Topic-[])
    ;   maplist(store(Change), Known)
    ).

store(Change, Topic-Outputs0) :-
    changed(Change, Outputs0, Outputs),
    (   Outputs == []
    ->  assertz(topic(Topic, false, []))
    ;   assertz(topic(Topic, true, Outputs))
    ).

changed(enable(Output), Outputs0, Outputs) :-
    union(Outputs0, [Output], Outputs).
changed(disable(Which), Outputs0, Outputs) :-
    (   Which == all
    ->  Outputs = []
    ;   subtract(Outputs0, Which, Outputs)
    ).

%!  debugging(?Topic) is nondet.
%   The messages of Topic are printed.
debugging(Topic) :-
    topic(Topic, true, _).

%!  debugging(?Topic, ?Enabled) is nondet.
%   Topic has been named to debug/1 or nodebug/1, and Enabled tells which was last.
debugging(Topic, Enabled) :-
    topic(Topic, Enabled, _).

%!  debug(+Topic, +Format, :Arguments) is det.
%   Prints a line as format/2 does, if Topic is enabled.
debug(Topic, Format, Arguments) :-
    (   topic(Topic, true, Outputs)
    ->  forall(member(Output, Outputs), print_line(Output, Format, Arguments))
    ;   true
    ).

print_line(Output, Format, Module:Arguments) :-
    format(Output, '~N% ', []),
    Module:format(Output, Format, Arguments),
    nl(Output).

%!  list_debug_topics is det.
%   Prints each known topic and where its messages go.
list_debug_topics :-
    forall(topic(Topic, Enabled, Outputs),
           format(user_error, '% ~q~t~36|~w~t~44|~q~n', [Topic, Enabled, Outputs])).

%!  debug_message_context(+Change) is det.
%   Accepts `+Field` or `-Field`. Messages carry no time or thread here, so it changes nothing.
debug_message_context(Change) :-
    must_be(compound, Change).

%!  assertion(:Goal) is det.
%   Reports and raises `assertion_error(Reason, Goal)` if Goal fails or raises. It binds nothing.
assertion(Goal) :-
    (   \+ \+ catch(Goal, Error, violated(Error, Goal))
    ->  true
    ;   violated(fail, Goal)
    ).

:- multifile prolog:assertion_failed/2.
:- dynamic prolog:assertion_failed/2.

violated(Reason, Goal) :-
    (   passes_through(Reason)
    ->  throw(Reason)
    ;   prolog:assertion_failed(Reason, Goal)
    ->  true
    ;   print_message(error, format('Assertion failed: ~p', [Goal])),
        throw(error(assertion_error(Reason, Goal), _))
    ).

passes_through(time_limit_exceeded).
passes_through('$aborted').
passes_through(unwind(_)).
