% A tracer for the top level: an interpreter over clause/2 that shows the ports of Byrd's box model.
%
% It steps into the program's own predicates, and runs built-ins and the library in one step.
% The mode is the flag '$tracing': 0 when off, and otherwise the greatest depth that is shown.

:- module(prolog_tracer,
          [ trace/0, notrace/0, tracing/0, notrace/1, debug/0, nodebug/0, spy/1, nospy/1, nospyall/0, leash/1,
            traced_query/1
          ]).

:- meta_predicate
    notrace(0),
    spy(:),
    nospy(:),
    traced_query(0).

:- dynamic
    spy_point/2,                        % Name, Arity
    unleashed/1.                        % Port

%!  trace is det.
%   Shows each call, exit, redo and failure of the rest of the query, and of later ones.
trace :-
    show_to_depth(1_000_000_000).

%!  notrace is det.
%   Stops tracing.
notrace :-
    show_to_depth(0).

%!  tracing is semidet.
%   The tracer is on.
tracing :-
    shows(1).

%!  notrace(:Goal) is semidet.
%   Runs Goal once, in one step.
notrace(Goal) :-
    once(Goal).

%!  debug is det.
%!  nodebug is det.
%   Sets or clears the flag `debug`. Spy points work either way, and nodebug/0 also stops tracing.
debug :-
    set_prolog_flag(debug, on).

nodebug :-
    notrace,
    set_prolog_flag(debug, off).

show_to_depth(Depth) :-
    flag('$tracing', _, Depth).

shows(Depth) :-
    flag('$tracing', Limit, Limit),
    Depth =< Limit.

%!  spy(:Predicate) is det.
%!  nospy(:Predicate) is det.
%!  nospyall is det.
%   Tracing starts when a query calls a spied predicate, given as Name or Name/Arity.
spy(Predicate) :-
    nospy(Predicate),
    spied(Predicate, Name, Arity),
    assertz(spy_point(Name, Arity)).

nospy(Predicate) :-
    spied(Predicate, Name, Arity),
    retractall(spy_point(Name, Arity)).

nospyall :-
    retractall(spy_point(_, _)).

spied(Qualified, Name, Arity) :-
    strip_module(Qualified, _, Predicate),
    ( Predicate = Name/Arity -> true ; Name = Predicate ),
    must_be(atom, Name).

%!  leash(+Ports) is det.
%   `+Port` and `-Port`, or a list of them, say at which ports the tracer waits for a key. A port is
%   call, exit, redo, fail, exception or all.
leash(Ports) :-
    (   is_list(Ports)
    ->  maplist(leash, Ports)
    ;   must_be(compound, Ports),
        Ports =.. [Sign, Name],
        memberchk(Sign, [+, -]),
        must_be(oneof([all, call, exit, redo, fail, exception]), Name)
    ->  forall(( port_label(Port, _), ( Name == all ; Name == Port ) ),
               ( retractall(unleashed(Port)), ( Sign == (-) -> assertz(unleashed(Port)) ; true ) ))
    ;   domain_error(leash, Ports)
    ).

%!  traced_query(:Goal) is nondet.
%   As call/1, but interpreted if the tracer is on, or a spy point or Goal itself may turn it on.
traced_query(Qualified) :-
    strip_module(Qualified, Module, Goal),
    (   ( tracing ; spy_point(_, _) ; calls_trace(Goal) )
    ->  opaque(Goal, Module, 1)
    ;   call(Qualified)
    ).

calls_trace(Goal) :-
    nonvar(Goal),
    (   Goal == trace
    ;   Goal = (First, Rest),
        ( calls_trace(First) ; calls_trace(Rest) )
    ).

% Solves a goal whose cuts are its own.
opaque(Goal, Module, Depth) :-
    '$choice'(Level),
    solve(Goal, Module, Depth, Level).

solve(Goal, _, _, _) :-
    var(Goal),
    !,
    instantiation_error(Goal).
solve(true, _, _, _) :- !.
solve(!, _, _, Level) :- !,
    '$cut'(Level).
solve(Module:Goal, _, Depth, Level) :- !,
    must_be(atom, Module),
    solve(Goal, Module, Depth, Level).
solve((First, Rest), Module, Depth, Level) :- !,
    solve(First, Module, Depth, Level),
    solve(Rest, Module, Depth, Level).
solve((Left ; Else), Module, Depth, Level) :- !,
    (   nonvar(Left),
        Left = (If -> Then)
    ->  ( opaque(If, Module, Depth) -> solve(Then, Module, Depth, Level) ; solve(Else, Module, Depth, Level) )
    ;   nonvar(Left),
        Left = (If *-> Then)
    ->  ( opaque(If, Module, Depth) *-> solve(Then, Module, Depth, Level) ; solve(Else, Module, Depth, Level) )
    ;   ( solve(Left, Module, Depth, Level) ; solve(Else, Module, Depth, Level) )
    ).
solve((If -> Then), Module, Depth, Level) :- !,
    solve((If -> Then ; fail), Module, Depth, Level).
solve((If *-> Then), Module, Depth, Level) :- !,
    opaque(If, Module, Depth),
    solve(Then, Module, Depth, Level).
solve(\+ Goal, Module, Depth, _) :- !,
    \+ opaque(Goal, Module, Depth).
solve(call(Goal), Module, Depth, _) :- !,
    opaque(Goal, Module, Depth).
solve(Goal, Module, _, _) :-
    memberchk(Goal, [trace, notrace, nodebug]),
    !,
    call(Module:Goal).
solve(Goal, Module, Depth, _) :-
    must_be(callable, Goal),
    functor(Goal, Name, Arity),
    ( spy_point(Name, Arity) -> trace ; true ),
    box(Goal, Module, Depth).

% A goal that leaves no choice point has no redo port.
box(Goal, Module, Depth) :-
    '$choice'(Level),
    port(call, Goal, Depth),
    (   call_cleanup(catch(step(Goal, Module, Depth), Ball, escape(Ball, Goal, Depth)), Deterministic = true),
        (   Deterministic == true
        ->  '$cut'(Level),
            port(exit, Goal, Depth)
        ;   (   port(exit, Goal, Depth)
            ;   port(redo, Goal, Depth),
                fail
            )
        )
    ;   port(fail, Goal, Depth),
        fail
    ).

escape(Ball, Goal, Depth) :-
    ( Ball == '$aborted' -> true ; ignore(port(exception, Goal, Depth)) ),
    throw(Ball).

step(Goal, Module, Depth) :-
    Below is Depth + 1,
    (   own_clauses(Module:Goal, Owner)
    ->  qualified_arguments(Goal, Module, Head),
        '$choice'(Level),
        unprotected_clause(Owner:Head, Body),
        solve(Body, Owner, Below, Level)
    ;   predicate_property(Module:Goal, meta_predicate(Declaration)),
        memberchk(Goal, [findall(_, _, _), findall(_, _, _, _), forall(_, _), once(_), ignore(_), catch(_, _, _)])
    ->  map_specified(interpreted(Module, Below), Declaration, Goal, Call),
        call(Module:Call)
    ;   call(Module:Goal)
    ).

interpreted(Module, Depth, Specifier, Argument, Traced) :-
    ( Specifier == 0 -> Traced = prolog_tracer:opaque(Argument, Module, Depth) ; Traced = Argument ).

own_clauses(Module:Goal, Owner) :-
    predicate_property(Module:Goal, number_of_clauses(_)),
    \+ predicate_property(Module:Goal, built_in),
    \+ predicate_property(Module:Goal, tabled),
    ( predicate_property(Module:Goal, imported_from(From)) -> Owner = From ; Owner = Module ),
    module_property(Owner, class(user)).

qualified_arguments(Goal, Module, Head) :-
    (   predicate_property(Module:Goal, meta_predicate(Declaration))
    ->  map_specified(qualified_argument(Module), Declaration, Goal, Head)
    ;   Head = Goal
    ).

map_specified(Goal, Declaration, Term, Mapped) :-
    Declaration =.. [_|Specifiers],
    Term =.. [Name|Arguments],
    maplist(Goal, Specifiers, Arguments, Results),
    Mapped =.. [Name|Results].

qualified_argument(Module, Specifier, Argument, Qualified) :-
    (   ( integer(Specifier) ; memberchk(Specifier, [:, ^, //]) ),
        \+ subsumes_term(_:_, Argument)
    ->  Qualified = Module:Argument
    ;   Qualified = Argument
    ).

% The flag is checked only when clause/2 starts, so it is back in force before the body runs.
unprotected_clause(Head, Body) :-
    current_prolog_flag(protect_static_code, Protected),
    set_prolog_flag(protect_static_code, false),
    (   clause(Head, Body),
        set_prolog_flag(protect_static_code, Protected)
    *-> true
    ;   set_prolog_flag(protect_static_code, Protected),
        fail
    ).

port_label(call, 'Call').
port_label(exit, 'Exit').
port_label(redo, 'Redo').
port_label(fail, 'Fail').
port_label(exception, 'Exception').

% A skip ends at the next port of the goal that was skipped.
port(Port, Goal, Depth) :-
    (   shows(Depth)
    ->  trace,
        port_label(Port, Label),
        format(user_error, "~N   ~w: (~d) ~W",
               [Label, Depth, Goal, [quoted(true), portray(true), max_depth(10), spacing(next_argument)]]),
        (   \+ unleashed(Port),
            stream_property(user_input, tty(true))
        ->  ask(Port, Goal, Depth)
        ;   nl(user_error)
        )
    ;   true
    ).

ask(Port, Goal, Depth) :-
    write(user_error, ' ? '),
    get_single_char(Key),
    ( command(Keys, Command), memberchk(Key, Keys) -> true ; Command = help ),
    format(user_error, "~w~n", [Command]),
    (   Command == help
    ->  format(user_error, "% space: creep  s: skip  l: leap to a spy point  f: fail  a: abort~n", []),
        port(Port, Goal, Depth)
    ;   obey(Command, Depth)
    ).

command(`c \n\r`, creep).
command(`s`, skip).
command(`ln`, leap).
command(`f`, fail).
command([0'a, 3, 4, -1], abort).

obey(creep, _).
obey(skip, Depth) :-
    show_to_depth(Depth).
obey(leap, _) :-
    notrace.
obey(abort, _) :-
    notrace,
    throw('$aborted').
