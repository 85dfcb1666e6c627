:- module(shapes, [area/2, each/2, word//1, op(700, xfx, ===>), seen/1, whoami/1]).

:- meta_predicate each(1, +), whoami(:).
:- dynamic seen/1.

area(square(Side), Area) :- times(Side, Side, Area).

times(A, B, C) :- C is A * B.

each(_, []).
each(Goal, [X|Xs]) :- call(Goal, X), each(Goal, Xs).

word(Word) --> [Word].

whoami(Module:_) :- writeln(Module).

secret(hidden).
