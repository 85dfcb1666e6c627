% Labeling: trying values for variables until all have one.
%
% A search is search(Selection, Order, Branching, Limit). Limit is `none`, or below(Cost, Best) while
% it looks for an optimum, where the argument of Best is the least cost yet found.

:- module(clpfd_search, [label/1, labeling/2, indomain/1]).

%!  indomain(?Variable) is nondet.
%!  label(+Variables) is nondet.
%   As labeling/2 with no options.
indomain(Variable) :-
    label([Variable]).

label(Variables) :-
    labeling([], Variables).

%!  labeling(+Options, +Variables) is nondet.
%   Gives each of Variables, whose domains must be finite, a value. Options choose the next variable
%   (`leftmost`, `ff`, `ffc`, `min`, `max`), the order of values (`up`, `down`) and the branching
%   (`step`, `enum`, `bisect`). With min(Expression) or max(Expression) the best solutions come first.
labeling(Options, Variables) :-
    must_be(list, Options),
    must_be(list, Variables),
    all_finite(Variables),
    Search = search(Selection, Order, Branching, none),
    options(Options, Options, Search, Costs),
    default(Selection, leftmost),
    default(Order, up),
    default(Branching, step),
    cheapest_first(Costs, Variables, Search).

all_finite([]).
all_finite([Variable|Variables]) :-
    '$fd_bounds'(Variable, Min, Max),
    (   integer(Min),
        integer(Max)
    ->  all_finite(Variables)
    ;   instantiation_error(Variable)
    ).

options([], _, _, []).
options([Option|Options], All, Search, Costs) :-
    (   var(Option)
    ->  instantiation_error(Option)
    ;   cost(Option, Expression)
    ->  '$fd_equal'(Cost, Expression, 1),
        Costs = [Cost|More]
    ;   choice(Option, Index)
    ->  arg(Index, Search, Chosen),
        (   var(Chosen)
        ->  Chosen = Option
        ;   Chosen == Option
        ->  domain_error(nonrepeating_labeling_options, All)
        ;   domain_error(consistent_labeling_options, All)
        ),
        Costs = More
    ;   domain_error(labeling_option, Option)
    ),
    options(Options, All, Search, More).

cost(min(Expression), Expression).
cost(max(Expression), -Expression).

choice(leftmost, 1).
choice(ff, 1).
choice(ffc, 1).
choice(min, 1).
choice(max, 1).
choice(up, 2).
choice(down, 2).
choice(step, 3).
choice(enum, 3).
choice(bisect, 3).

default(Choice, Default) :-
    (   var(Choice)
    ->  Choice = Default
    ;   true
    ).

cheapest_first([], Variables, Search) :-
    search(Variables, Search).
cheapest_first([Cost|Costs], Variables, Search) :-
    least(Cost, Variables, Search, Least),
    (   '$fd_assign'(Cost, Least),
        cheapest_first(Costs, Variables, Search)
    ;   '$fd_less'(Least, Cost, 1),
        cheapest_first([Cost|Costs], Variables, Search)
    ).

least(Cost, Variables, search(Selection, Order, Branching, _), Least) :-
    functor(Best, best, 1),
    (   search(Variables, search(Selection, Order, Branching, below(Cost, Best))),
        must_be(integer, Cost),
        nb_setarg(1, Best, Cost),
        fail
    ;   arg(1, Best, Least),
        integer(Least)
    ).

search([], _).
search([First|Rest], Search) :-
    (   integer(First)
    ->  search(Rest, Search)
    ;   Search = search(Selection, Order, Branching, _),
        (   Selection == leftmost
        ->  Variable = First
        ;   '$fd_select'(Selection, [First|Rest], Variable)
        ),
        branch(Branching, Order, Variable, [First|Rest], Search)
    ).

branch(step, Order, Variable, Variables, Search) :-
    first_value(Order, Variable, Value),
    (   '$fd_assign'(Variable, Value)
    ;   '$fd_remove'(Variable, Value),
        improve(Search)
    ),
    search(Variables, Search).
branch(enum, Order, Variable, Variables, Search) :-
    each_value(Order, Variable, Search),
    search(Variables, Search).
branch(bisect, Order, Variable, Variables, Search) :-
    '$fd_bounds'(Variable, Min, Max),
    Middle is min((Min + Max) // 2, Max - 1),
    (   half(Order, Variable, Middle, 1)
    ;   half(Order, Variable, Middle, 0),
        improve(Search)
    ),
    search(Variables, Search).

first_value(up, Variable, Value) :- '$fd_bounds'(Variable, Value, _).
first_value(down, Variable, Value) :- '$fd_bounds'(Variable, _, Value).

each_value(Order, Variable, Search) :-
    (   integer(Variable)
    ->  true
    ;   first_value(Order, Variable, Value),
        (   '$fd_assign'(Variable, Value)
        ;   '$fd_remove'(Variable, Value),
            improve(Search),
            each_value(Order, Variable, Search)
        )
    ).

half(up, Variable, Middle, Truth) :- '$fd_at_most'(Variable, Middle, Truth).
half(down, Variable, Middle, Truth) :- '$fd_less'(Middle, Variable, Truth).

% Backtracking has taken back the bound on the cost, and a better one may have been found.
improve(search(_, _, _, Limit)) :-
    (   Limit = below(Cost, best(Least)),
        integer(Least)
    ->  '$fd_less'(Cost, Least, 1)
    ;   true
    ).
