% status: 1
atom_length(_, 0).
42 :- true.
wrong :- 1.
:- use_module(library(no_such_library)).
:- [absent_one, absent_two].
:- include(bad_clauses).
:- op(1300, xfx, too_high).
:- else.
:- if(true).
main.
