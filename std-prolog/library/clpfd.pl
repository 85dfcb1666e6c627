% Constraints over integers. The solver is in the runtime; this module owns its attribute.
%
% Nothing here autoloads: without this library, the operators' names are GNU Prolog's constraints.

:- module(clpfd, []).

:- reexport([ library(clpfd/operators), library(clpfd/relations), library(clpfd/search),
              library(clpfd/globals), library(clpfd/sets)
            ]).
:- use_module(library(clpfd/residual)).
:- use_module(library(clpfd/inline), []).

:- multifile run_propagator/2.

attr_unify_hook(Attribute, Value) :-
    (   Attribute = resume(Waiting)
    ->  '$fd_resume'(Waiting)
    ;   Attribute = run(Propagators)
    ->  trigger_each(Propagators)
    ;   '$fd_unified'(Attribute, Value)
    ).

attribute_goals(Variable) -->
    residual_goals(Variable).

%!  clpfd:make_propagator(+Constraint, -Propagator) is det.
%!  clpfd:init_propagator(?Variable, +Propagator) is det.
%!  clpfd:trigger_once(+Propagator) is semidet.
%!  clpfd:kill(+State) is det.
%   A constraint written in Prolog. Its clause of clpfd:run_propagator(Constraint, State) is called by
%   trigger_once/1 and when the domain of Variable changes, until it calls kill(State).
make_propagator(Constraint, propagator(Constraint, _)).

init_propagator(Variable, Propagator) :-
    '$fd_attach'(Variable, Propagator).

trigger_once(propagator(Constraint, State)) :-
    (   var(State)
    ->  run_propagator(Constraint, State)
    ;   true
    ).

kill(dead).

trigger_each([]).
trigger_each([Propagator|Propagators]) :-
    trigger_once(Propagator),
    trigger_each(Propagators).

run_propagator(zcompare(Order, Left, Right), State) :-
    (   nonvar(Order)
    ->  kill(State)
    ;   member(Known-Other, [(<)-(Left #>= Right), (=)-(Left #\= Right), (>)-(Left #=< Right)]),
        \+ Other
    ->  kill(State),
        Order = Known
    ;   true
    ).

%!  clpfd:contracting(+Variables) is semidet.
%   Removes each value whose assignment fails at once, until there is none.
contracting(Variables) :-
    (   member(Variable, Variables),
        findall(Value, refuted(Variable, Value), [First|Rest])
    ->  maplist('$fd_remove'(Variable), [First|Rest]),
        contracting(Variables)
    ;   true
    ).

refuted(Variable, Value) :-
    fd_set(Variable, Set),
    fdset_member(Value, Set),
    Variable \= Value.
