:- module(facade, [times/3, from_user/1]).

:- reexport(shapes, [area/2 as surface]).

times(_, _, facade).

from_user(X) :- only_in_user(X).
