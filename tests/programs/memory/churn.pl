% gc: normal
% Atoms that nothing holds are freed, and those that anything holds are not.

:- initialization(main).
:- dynamic kept/1.

main :-
    name_of(term, InTerm),
    Cell = cell(none),
    \+ \+ hold(Cell),
    name_of(trail, OnTrail),
    Old = cell(OnTrail),
    findall(Atom, ( member(Key, [bag, second_bag]), name_of(Key, Atom), churn(Old) ), Found),
    kept(Clause),
    nb_getval(global, Global),
    recorded(key, Record),
    flag(key, Flag, Flag),
    current_op(201, xfx, Operator),
    current_prolog_flag(own_flag, Setting),
    name_of(alias, Alias),
    writeq(Alias, [InTerm, Cell, Old, Found, Clause, Global, Record, Flag, Operator, Setting]), nl,
    statistics(agc_gained, Freed),
    statistics(atoms, Left),
    ( Freed > 200000, Left < 150000 -> writeln(freed) ; writeln(Freed-Left) ).

name_of(Holder, Atom) :- atom_concat(held_by_, Holder, Atom).

hold(Cell) :-
    name_of(argument, A), nb_setarg(1, Cell, A),
    name_of(clause, B), Term =.. [B, 1], assertz(kept(Term)),
    name_of(global, C), nb_setval(global, C),
    name_of(record, D), recordz(key, D),
    name_of(flag, E), flag(key, _, E),
    name_of(operator, F), op(201, xfx, F),
    name_of(setting, G), create_prolog_flag(own_flag, G, []),
    name_of(alias, H), set_stream(user_output, alias(H)).

churn(Old) :-
    \+ \+ ( setarg(1, Old, replaced), forall(between(1, 200000, N), atom_concat(temporary_atom_, N, _)) ).
