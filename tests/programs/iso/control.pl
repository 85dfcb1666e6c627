% flags: --iso
% Control constructs, logic and control, all solutions, the database and flags. ISO 7.8, 8.8 to 8.10, 8.15, 8.17.

:- include('cases.inc').

:- dynamic(pet/2).
:- dynamic(wheels/2).
:- dynamic(empty/0).
:- dynamic(queue/1).

pet(ann, cat).
pet(bob, dog).
pet(ann, fish).

wheels(V, 2) :- bike(V).
wheels(V, 4) :- V, V.

bike(tandem).

digit(1).
digit(2).
digit(3).

shape(1, f(_)).
shape(2, g).
shape(3, f(_)).

first(X) :- digit(X), !.
opaque(X) :- digit(X), call(!).
through_variable(X) :- G = !, digit(X), G.
in_branch(X) :- ( digit(X), ! ; X = 0 ).
in_then(X) :- digit(X), ( true -> ! ; true ).
in_condition(X) :- digit(X), ( ! -> true ; true ).

t(first(X), all(X, [1])).
t(opaque(X), all(X, [1, 2, 3])).
t(through_variable(X), all(X, [1, 2, 3])).
t(in_branch(X), all(X, [1])).
t(in_then(X), all(X, [1])).
t(in_condition(X), all(X, [1, 2, 3])).
t(( G = !, call(( digit(X), G )) ), all(X, [1])).
t(call(( G = !, digit(X), G )), all(X, [1, 2, 3])).
t(call(_), instantiation_error).
t(call(7), type_error(callable, 7)).
t(call(( fail, 7 )), type_error(callable, ( fail, 7 ))).
t(call(( true ; 7 )), type_error(callable, ( true ; 7 ))).
t(call(( 7 -> true )), type_error(callable, ( 7 -> true ))).
t(call(( fail, _ )), no).
t(call(( fail, call(7) )), no).
t(call(( fail, \+ 7 )), no).
t(catch(( write(a), 7 ), error(_, _), write(b)), prints(b)).
t(catch(( write(a), _ ), error(_, _), write(b)), prints(ab)).
t(( digit(X) -> digit(Y) ; fail ), all(X-Y, [1-1, 1-2, 1-3])).
t(( fail -> true ), no).
t(( !, fail -> X = then ; X = else ), all(X, [else])).
t(( !, fail ; true ), no).
t(( C = (true -> X = 1), call((C ; X = 2)) ), all(X, [1])).
t(call(( C = (true -> X = 1), (C ; X = 2) )), all(X, [1, 2])).
t(catch(throw(up(1)), up(X), true), yes(X == 1)).
t(catch(( X = 1, throw(up) ), up, true), yes(var(X))).
t(catch(throw(up(X, X)), up(Y, Z), true), yes(( Y == Z, X \== Y ))).
t(catch(throw(up), down, true), ball(up)).
t(catch(catch(throw(a), a, throw(b)), b, true), yes).
t(( catch(true, _, fail), throw(late) ), ball(late)).
t(catch(digit(X), _, true), all(X, [1, 2, 3])).
t(catch(throw(a), a, digit(X)), all(X, [1, 2, 3])).
t(catch(( digit(X), ( X > 1 -> throw(big) ; true ) ), big, X = big), all(X, [1, big])).
t(( digit(X), catch(!, _, true) ), all(X, [1, 2, 3])).
t(throw(_), instantiation_error).
t(catch(throw(a), a, 7), type_error(callable, 7)).
t(\+ ( !, fail ), yes).
t(\+ \+ X = 1, yes(var(X))).
t(\+ _, instantiation_error).
t(\+ 7, type_error(callable, 7)).
t(\+ ( fail, 7 ), type_error(callable, ( fail, 7 ))).
t(once(digit(X)), all(X, [1])).
t(once(_), instantiation_error).
t(once(( true ; 7 )), type_error(callable, ( true ; 7 ))).
t(( repeat, ! ), yes).
t(false, no).
t(call(pet(bob), X), all(X, [dog])).
t(call(;, X = 1, X = 2), all(X, [1, 2])).
t(call(;, (true -> X = 1), X = 2), all(X, [1])).
t(call(',', digit(X), !), all(X, [1])).
t(call(call, call, call, call, call, digit, X), all(X, [1, 2, 3])).
t(call(_, a), instantiation_error).
t(call(7, a), type_error(callable, 7)).
t(call(',', fail, 7), type_error(callable, ( fail, 7 ))).
called(t(nowhere(1), existence_error(procedure, nowhere/1))).
t(halt(_), instantiation_error).
t(halt(now), type_error(integer, now)).

t(findall(X, digit(X), L), yes(( L == [1, 2, 3], var(X) ))).
t(findall(X-Y, digit(X), [_-A, _-B, _]), yes(( A \== B, A \== Y ))).
t(findall(X, digit(X), [1|T]), yes(T == [2, 3])).
t(findall(_, fail, L), yes(L == [])).
t(findall(_, _, _), instantiation_error).
t(findall(_, 7, _), type_error(callable, 7)).
t(findall(X, digit(X), [1|two]), type_error(list, [1|two])).
t(bagof(P, pet(O, P), L), all(O-L, [ann-[cat, fish], bob-[dog]])).
t(bagof(P, O^pet(O, P), L), all(L, [[cat, dog, fish]])).
t(bagof(X, ( X = A ; X = B ), L), all(A-B-L, [C-D-[C, D]])).
t(bagof(X, shape(X, Y), L), all(Y-L, [g-[2], f(_)-[1, 3]])).
t(bagof(_, fail, _), no).
t(bagof(_, _, _), instantiation_error).
t(bagof(X, X^_, _), instantiation_error).
t(bagof(X, X^7, _), type_error(callable, 7)).
t(bagof(X, digit(X), no_list), type_error(list, no_list)).
t(setof(O, P^pet(O, P), L), all(L, [[ann, bob]])).
t(setof(O-Ps, setof(P, pet(O, P), Ps), L), all(L, [[ann-[cat, fish], bob-[dog]]])).
t(setof(X, ( X = b ; X = a ), [b, a]), no).
t(setof(_, 7, _), type_error(callable, 7)).
t(setof(X, digit(X), [1|two]), type_error(list, [1|two])).

t(clause(pet(ann, P), B), all(P-B, [cat-true, fish-true])).
t(clause(wheels(V, 4), B), all(V-B, [W-(call(W), call(W))])).
t(clause(empty, _), no).
t(clause(nowhere, _), no).
t(clause(_, true), instantiation_error).
t(clause(7, _), type_error(callable, 7)).
t(clause(pet(_, _), 7), type_error(callable, 7)).
t(clause(digit(_), _), permission_error(access, private_procedure, digit/1)).
t(clause(var(_), _), permission_error(access, private_procedure, var/1)).
t(clause((_, _), _), permission_error(access, private_procedure, (',')/2)).
t(clause(findall(_, _, _), _), permission_error(access, private_procedure, findall/3)).
t(current_predicate(pet/N), all(N, [2])).
t(current_predicate(digit/1), yes).
t(current_predicate(empty/0), yes).
t(current_predicate(nowhere/_), no).
t(current_predicate(var/_), no).
t(current_predicate(findall/_), no).
t(( current_predicate(I), I == wheels/2 ), yes).
t(current_predicate(pet), type_error(predicate_indicator, pet)).
t(current_predicate(1/2), type_error(predicate_indicator, 1/2)).
t(current_predicate(pet/two), type_error(predicate_indicator, pet/two)).
t(( assertz(queue(2)), asserta(queue(1)), assertz(queue(3)), retract(queue(X)) ), all(X, [1, 2, 3])).
called(t(( assertz(grow(1)), grow(X), assertz(grow(2)) ), all(X, [1]))).
t(( assertz(gone(1)), assertz(gone(2)), gone(X), retractall(gone(_)) ), all(X, [1, 2])).
t(( assertz(lost(1)), assertz(lost(2)), lost(X), abolish(lost/1) ), all(X, [1, 2])).
t(( assertz(( meta(G) :- G ; true )), clause(meta(a), B) ), yes(B == (call(a) ; true))).
t(( assertz(( nest :- (a, b), c )), clause(nest, B) ), yes(B == ((a, b), c))).
t(assertz(_), instantiation_error).
t(assertz(( _ :- true )), instantiation_error).
t(asserta(7), type_error(callable, 7)).
t(asserta(( 7 :- true )), type_error(callable, 7)).
t(assertz(( a :- 7 )), type_error(callable, 7)).
t(assertz(( a :- b, 7 )), type_error(callable, _)).
t(assertz(digit(4)), permission_error(modify, static_procedure, digit/1)).
t(asserta(( var(_) :- true )), permission_error(modify, static_procedure, var/1)).
t(assertz(( a, b )), permission_error(modify, static_procedure, (',')/2)).
t(assertz(!), permission_error(modify, static_procedure, !/0)).
t(retract(wheels(_, 2)), no).
called(t(retract(( wheels(V, 2) :- B )), all(V-B, [W-bike(W)]))).
t(retract(nowhere(_)), no).
t(retract(_), instantiation_error).
t(retract(( _ :- true )), instantiation_error).
t(retract(( 7 :- _ )), type_error(callable, 7)).
t(retract(digit(_)), permission_error(modify, static_procedure, digit/1)).
t(retract(( var(_) :- _ )), permission_error(modify, static_procedure, var/1)).
t(( retractall(fresh(_)), \+ fresh(_), current_predicate(fresh/1) ), yes).
t(( retractall(wheels(_, _)), clause(wheels(_, _), _) ), no).
t(retractall(_), instantiation_error).
t(retractall(7), type_error(callable, 7)).
t(retractall(digit(_)), permission_error(modify, static_procedure, digit/1)).
t(( assertz(brief), abolish(brief/0), brief ), existence_error(procedure, brief/0)).
t(( assertz(brief), abolish(brief/0), current_predicate(brief/0) ), no).
t(abolish(nowhere/3), yes).
t(abolish(_), instantiation_error).
t(abolish(pet/_), instantiation_error).
t(abolish(_/2), instantiation_error).
t(abolish(pet), type_error(predicate_indicator, pet)).
t(abolish(pet/two), type_error(integer, two)).
t(abolish(7/2), type_error(atom, 7)).
t(abolish(pet/(-1)), domain_error(not_less_than_zero, -1)).
t(( current_prolog_flag(max_arity, M), N is M + 1, abolish(pet/N) ), representation_error(max_arity)).
t(abolish(digit/1), permission_error(modify, static_procedure, digit/1)).
t(abolish(var/1), permission_error(modify, static_procedure, var/1)).

t(current_prolog_flag(bounded, V), all(V, [false])).
t(current_prolog_flag(integer_rounding_function, V), all(V, [toward_zero])).
t(current_prolog_flag(debug, V), all(V, [off])).
t(current_prolog_flag(unknown, V), all(V, [error])).
t(current_prolog_flag(double_quotes, V), all(V, [codes])).
t(current_prolog_flag(char_conversion, V), yes(( V == on ; V == off ))).
t(( current_prolog_flag(F, V), F == max_arity ), yes(integer(V))).
t(current_prolog_flag(7, _), type_error(atom, 7)).
t(current_prolog_flag(colour, _), domain_error(prolog_flag, colour)).
t(( set_prolog_flag(debug, on), current_prolog_flag(debug, V), set_prolog_flag(debug, off) ), yes(V == on)).
called(t(( set_prolog_flag(unknown, fail), \+ nowhere, set_prolog_flag(unknown, error) ), yes)).
t(set_prolog_flag(_, on), instantiation_error).
t(set_prolog_flag(debug, _), instantiation_error).
t(set_prolog_flag(7, on), type_error(atom, 7)).
t(set_prolog_flag(colour, red), domain_error(prolog_flag, colour)).
t(set_prolog_flag(unknown, maybe), domain_error(flag_value, unknown+maybe)).
t(set_prolog_flag(double_quotes, 7), domain_error(flag_value, double_quotes+7)).
t(set_prolog_flag(bounded, true), permission_error(modify, flag, bounded)).
t(set_prolog_flag(max_arity, 9), permission_error(modify, flag, max_arity)).
