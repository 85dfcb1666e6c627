% When a cleanup handler runs, and what it is told.
:- include('cases.inc').

watched(Name, Goal) :- setup_call_catcher_cleanup(true, Goal, How, say(Name-How)).

cut_then_say :- watched(a, t(_)), !, say(after).
cut_then_fail :- watched(a, t(_)), !, fail.
cut_last :- watched(a, t(_)), !.
cut_then_choose(X) :- watched(a, t(_)), !, ( X = 1 ; X = 2 ), say(X).
cut_then_throw :- watched(a, t(_)), !, throw(late).
in_condition :- ( watched(a, t(_)) -> say(then) ; say(else) ).
in_negation :- \+ watched(a, t(_)).
two_cut :- watched(a, t(_)), watched(b, t(_)), !.
sees_bindings :- call_cleanup(t(X), say(X-Y)), Y = f(Z), garbage_collect, Z = bound, !.

case(watched(a, true)).
case(watched(a, fail)).
case(watched(a, throw(x))).
case((watched(a, t(X)), say(X))).
case((watched(a, t(_)), throw(x))).
case((catch(watched(a, t(_)), _, say(wrong)), throw(x))).
case(watched(a, watched(b, throw(x)))).
case(watched(a, catch(watched(b, throw(x)), x, say(caught)))).
case(once(watched(a, watched(b, t(_))))).
case((watched(a, t(_)), !, say(after))).
case(cut_then_say).
case(cut_then_fail).
case((cut_last, say(after))).
case(cut_then_choose(_)).
case(cut_then_throw).
case(in_condition).
case(in_negation).
case(two_cut).
case(sees_bindings).
case(setup_call_cleanup(t(_), true, say(done))).
case(setup_call_cleanup(fail, true, say(never))).
case(setup_call_cleanup(throw(x), true, say(never))).
case(setup_call_cleanup(true, true, _)).
case(setup_call_cleanup(true, true, 1)).
case(setup_call_cleanup(true, _, say(done))).
case(call_cleanup(true, fail)).
case(call_cleanup(true, t(_))).
case(call_cleanup(true, throw(y))).
case(call_cleanup(fail, throw(y))).
case(call_cleanup(throw(x), throw(y))).
case(once(watched(a, call_cleanup(t(_), throw(y))))).
case(setup_call_catcher_cleanup(true, true, fail, say(never))).
