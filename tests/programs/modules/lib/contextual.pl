:- module(contextual, [run/1, caller/1, remember/1]).

:- module_transparent run/1, caller/1, inner/1, remember/1.
:- set_prolog_flag(unknown, fail).

run(Goal) :- private(Prefix), write(Prefix), ( Goal -> true ; writeln(no) ).
caller(Module) :- inner(Module).
inner(Module) :- context_module(Module).
remember(Fact) :- assertz(Fact).

private('> ').
