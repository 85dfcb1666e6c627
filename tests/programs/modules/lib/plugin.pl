:- module(plugin, []).

:- multifile user:colour/1.

user:colour(Colour) :- mine(Colour).

mine(green).
