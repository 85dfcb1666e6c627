% One spelling for library(clpfd) and for GNU Prolog's solver.

:- if(current_prolog_flag(dialect, gprolog)).

domain(Variables, Low, High) :- fd_domain(Variables, Low, High).
differ(Variables) :- fd_all_different(Variables).
in_order(Variables) :- fd_labeling(Variables).
first_fail(Variables) :- fd_labeling(Variables, [variable_method(ff)]).
cheapest(Variables, Cost) :- fd_minimize(fd_labeling(Variables), Cost).

:- else.
:- use_module(library(clpfd)).

domain(Variables, Low, High) :- ins(Variables, '..'(Low, High)).
differ(Variables) :- all_different(Variables).
in_order(Variables) :- label(Variables).
first_fail(Variables) :- labeling([ff, enum], Variables).
cheapest(Variables, Cost) :- labeling([min(Cost)], Variables).

:- endif.

solutions(Goal, Count) :-
    findall(x, Goal, Found),
    length(Found, Count).
