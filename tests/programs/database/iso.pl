% flags: --iso
% Where ISO is stricter about the database and the flags.
:- include('cases.inc').
:- dynamic(open/1).
:- public(shown/1).

hidden(1).
shown(1).

case(public, X, clause(shown(X), true)).
case(built_ins_are_not_current, A, current_predicate(atom/A)).
case(switches, V, ( member(F, [debug, char_conversion]), current_prolog_flag(F, V) )).
case(error, E,
     (   member(G, [ clause(hidden(_), _), clause(open(_), 4), abolish(hidden/1), dynamic(hidden/1),
                     current_prolog_flag(nope, _), set_prolog_flag(nope, 1), set_prolog_flag(debug, no),
                     set_prolog_flag(max_arity, 1), ( current_prolog_flag(max_arity, A), B is A + 1, abolish(f/B) ) ]),
         catch(G, error(E, _), true)
     )).
