% library(json) under its older name.

:- module(http_json_alias, []).

:- reexport(library(json)).
