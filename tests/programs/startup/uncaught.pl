% status: 2
:- initialization(main, main).
main :- writeln(before), atom_length(_, _).
