% Declarations, and what can be asked about predicates, modules and Prolog flags.
:- include('cases.inc').
:- dynamic (open_a/1, [open_b/2, open_c//0]), other:open_d/0.
:- discontiguous split/1.
:- multifile split/1.
:- meta_predicate where(0, ?), other:where(:, -).

split(1).
where(Module:_, Module).
other:where(Module:_, Module).
split(X) :- open_a(X).

case(arities, N/A, ( member(N, [open_a, open_b, open_c, open_d, missing]), current_predicate(N/A) )).
case(in_module, A, current_predicate(other:open_d/A)).
case(by_head, H, current_predicate(open_b, H)).
case(grammar, A, current_predicate(open_c//A)).
case(properties, P,
     (   member(P, [ defined, static, dynamic, built_in, multifile, discontiguous, number_of_clauses(_),
                     number_of_rules(_), line_count(_), imported_from(_), meta_predicate(_) ]),
         predicate_property(split(_), P)
     )).
case(built_in, G, ( member(G, [atom(_), (_, _), findall(_, _, _), append(_, _, _), split(_), nope]), predicate_property(G, built_in) )).
case(library, M-S, ( predicate_property(maplist(_, _), imported_from(M)), predicate_property(maplist(_, _), meta_predicate(S)) )).
case(undefined, P, predicate_property(nope, P)).
case(meta_arguments, M, ( where(true, M) ; where(x:true, M) ; other:where(a, M) ; G = where(a, M), third:G )).
case(strip, M-T, ( member(Q, [a, a:b:c, a:1:b]), strip_module(Q, M, T) )).
case(modules, M, ( member(M, [user, system, other, absent]), current_module(M) )).
case(default_flags, V, ( member(F, [bounded, double_quotes, unknown, occurs_check, nope]), current_prolog_flag(F, V) )).
case(own_flag, V, ( create_prolog_flag(level, 1, []), create_prolog_flag(level, 2, [keep(true)]), current_prolog_flag(level, V) )).
case(own_flag_is_listed, V, ( current_prolog_flag(F, V), F == level )).
case(switch, V, ( set_prolog_flag(gc, off), current_prolog_flag(gc, V), set_prolog_flag(gc, true) )).
case(unknown_fails, ok, ( G = nope(1), setup_call_cleanup(set_prolog_flag(unknown, fail), \+ G, set_prolog_flag(unknown, error)) )).
case(made_static, E, ( assertz(open_a(1)), compile_predicates([open_a/1]), open_a(1), catch(assertz(open_a(2)), error(E, _), true) )).
case(error, E,
     (   member(G, [ dynamic(foo), dynamic(a/a), dynamic(atom/1), meta_predicate(f(a)), current_predicate(foo),
                     current_predicate(1/1), current_predicate(a/b), set_prolog_flag(bounded, true),
                     set_prolog_flag(unknown, x), set_prolog_flag(gc, x), set_prolog_flag(level, a),
                     set_prolog_flag(1, x), set_prolog_flag(gc, _), current_prolog_flag(1, _)
                   ]),
         catch(G, error(E, _), true)
     )).
