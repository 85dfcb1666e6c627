% Adding, reading and erasing clauses, records and flags.
:- include('cases.inc').
:- dynamic p/1, rule/2, queue/1, m:shared/1.

fixed(1).
fixed(X) :- p(X), \+ X = 2.

reset :- retractall(p(_)), forall(between(1, 3, X), assertz(p(X))).

case(order, X, ( reset, asserta(p(0)), assert(p(4)), p(X) )).
case(too_wide_a_goal, X, ( functor(Goal, f, 1025), catch(assertz((p(0) :- Goal)), error(X, _), true) )).
case(added_during_call, X, ( reset, p(X), asserta(p(front)), assertz(p(back)) )).
case(erased_during_call, X, ( reset, p(X), retractall(p(_)) )).
case(retract_backtracks, X-Left, ( reset, retract(p(X)), findall(Y, p(Y), Left) )).
case(retract_of_erased, X, ( reset, retract(p(X)), ignore(retract(p(2))) )).
case(retract_last_is_det, K, ( reset, determinism(retract(p(3)), K) )).
case(terms_of_every_kind, T,
     (   retractall(p(_)),
         Big is 1 << 70,
         assertz(p(t(X, "text", -0.0, Big, [a, X|_], f(), 'A b'))),
         p(T)
     )).
case(boxes_are_told_apart, X, ( retractall(p(_)), forall(member(V, [1, 1.0, "1", '1']), assertz(p(V-V))), p(1.0-X) )).
case(repeated_variable, X, ( retractall(p(_)), assertz(p(f(A, g(A)))), ( p(f(1, g(2))) ; p(f(1, g(X))) ) )).
case(attributes_are_dropped, X, ( retractall(p(_)), freeze(V, fail), assertz(p(V)), p(X), X = 1 )).
case(binding_wakes, X, ( reset, freeze(X, X > 1), p(X) )).
case(cut_in_hot_rule, Counts,
     (   reset,
         assertz((rule(cut, X) :- p(X), X > 1, !)),
         assertz(rule(cut, never)),
         findall(Xs, ( between(1, 400, _), findall(Y, rule(cut, Y), Xs) ), All),
         sort(All, Counts)
     )).
case(hot_predicate_changes, Y, ( asserta(rule(cut, first)), rule(cut, Y) )).
case(rule_erases_itself, Ns,
     (   findall(N, ( between(1, 100, N),
                      assertz((rule(once, Go) :- Go == go, retract((rule(once, _) :- _)), atom_length(abc, 3))),
                      \+ ( between(1, 6, _), rule(once, wait) ),
                      rule(once, go) ), All),
         length(All, Ns)
     )).
case(variable_goal, B, ( assertz((rule(call, G) :- G, true)), clause(rule(call, _), B) )).
case(static_clause, H-B, ( H = fixed(_), clause(H, B) )).
case(body_module, B, ( assertz((m:shared(1) :- p(1))), clause(m:shared(_), B) )).
case(modules_are_apart, X, ( reset, assertz(m:p(own)), ( m:p(X) ; \+ p(own), X = apart ) )).
case(reference, H-B, ( assertz((rule(named, 1) :- p(1)), R), clause(H, B, R) )).
case(reference_erased, ok, ( assertz(p(9), R), erase(R), assertz(p(10)), \+ clause(_, _, R), clause_property(R, erased) )).
case(erase_by_search, X, ( reset, clause(p(2), true, R), erase(R), p(X) )).
case(nth, N-X, ( reset, nth_clause(p(_), N, R), clause(p(X), true, R) )).
case(instance, T, ( ( assertz(p(7), R) ; recordz(key, kept, R) ), instance(R, T) )).
case(records, V, ( recordz(k(1), b), recorda(k(2), a), recordz(other, c), recorded(k(_), V) )).
case(record_erased, V, ( once(recorded(k(_), a, R)), erase(R), recorded(k(_), V) )).
case(flag, Old-New, ( flag(n, Old, Old + 2), flag(n, X, X * 1.5), flag(n, New, done), get_flag(n, done) )).
case(queue_is_reclaimed, N,
     (   forall(between(1, 50, I), assertz(queue(I))),
         forall(between(1, 5000, _), ( once(retract(queue(I))), J is I + 50, assertz(queue(J)) )),
         once(queue(N))
     )).
case(abolish, E, ( assertz(gone(1)), abolish(gone/1), G = gone(_), catch(G, error(E, _), true) )).
case(retractall_declares, ok, ( G = fresh(_), retractall(G), \+ G )).
case(error, E,
     (   member(G, [ assertz(_), assertz((foo :- 1)), assertz(3), assertz(fixed(2)), assertz(atom(_)), assertz(p(1), a),
                     retract(fixed(_)), retract((_ :- true)), retractall(fixed(_)), retractall(3), clause(_, _),
                     clause(4, _), clause(atom(_), _), abolish(a/a), abolish(a/(-1)), abolish(atom/1), abolish(_/1),
                     erase(a), flag(1.5, _, 1), flag(k, _, _), recorda("s", a)
                   ]),
         catch(G, error(E, _), true)
     )).
case(cyclic, ok, ( X = f(X), catch(assertz(p(X)), error(_, _), true), \+ p(f(_)) )).
