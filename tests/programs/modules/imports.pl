% flags: -L here=lib
:- use_module(here(shapes), except([area/2])).
:- use_module(lib/facade).
:- use_module(library(lists), [sum_list/2 as total]).

:- multifile colour/1.
colour(red).
:- use_module(lib/plugin).
colour(blue).

only_in_user(found).

% The program's own definitions win, and the library goes on using its own.
append(_, _, mine).
last(_, mine).

show(X) :- writeq(X), nl.

try(Goal) :- catch(( Goal -> show(Goal) ; show(no) ), error(Formal, _), show(Formal)).

main :-
    try(surface(square(3), _)),
    try(times(2, 3, _)),
    try(shapes:times(2, 3, _)),
    try(shapes:secret(_)),
    functor(Hidden, secret, 1), try(Hidden),
    functor(Left, area, 2), try(Left),
    each(show, [a ===> b]),
    whoami(x), facade:whoami(x),
    try(phrase(word(_), [w])),
    assertz(seen(1)), try(shapes:seen(_)),
    try(from_user(_)),
    findall(Colour, colour(Colour), Colours), show(Colours),
    try(total([1, 2], _)),
    try(append([a], [b], _)), try(last([a], _)),
    try(append([[a], [b]], _)),
    atom_concat(sub, tract, Name), Late =.. [Name, [1, 2, 3], [2], _], try(Late),
    module_property(facade, exports(Exports)), msort(Exports, Sorted), show(Sorted).
