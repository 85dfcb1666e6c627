% Pure input under its other name.

:- module(pio, []).

:- reexport(library(pure_input)).
