% Which catch/3 a ball reaches, and what it looks like there.
:- include('cases.inc').

sink(0) :- !, throw(bottom).
sink(N) :- M is N - 1, catch(sink(M), other, true), say(never).

woken_inside(Where) :-
    freeze(X, throw(woken)),
    catch(( catch(X = 1, woken, Where = inner), true ), woken, Where = outer).

reentered(X) :-
    catch(( t(X), ( X == 2 -> throw(again) ; true ) ), again, X = caught),
    X \== 1.

in_condition(Y) :-
    ( catch(( t(X), X > 5 ), _, true) -> Y = then ; Y = else ).

cyclic_ball :-
    X = f(X),
    catch(throw(X), Ball, true),
    Ball == X.

case(throw(_)).
case(catch(throw(f(X, X, _)), f(_, _, _), true)).
case(catch(catch(throw(f(_, b)), f(a, a), true), f(_, _), true)).
case(catch(catch(throw(a), a, throw(b)), b, t(_))).
case(catch(throw(a), a, fail)).
case(catch(throw(a), a, (t(_), !))).
case(catch(sink(3000), bottom, true)).
case(( catch(t(X), _, say(wrong)), X > 1, throw(late(X)) )).
case(( catch(true, _, say(wrong)), throw(late) )).
case(woken_inside(_)).
case(reentered(_)).
case(in_condition(_)).
case(cyclic_ball).
case(is_det(catch(true, _, true), _)).
case(is_det(catch(throw(a), _, true), _)).
case(is_det(catch(t(_), _, true), _)).
case(catch(findall(X, (t(X), X > 1, throw(inside)), _), inside, findall(Y, t(Y), _))).
case(( freeze(X, say(thawed)), catch(throw(X), Y, Y = 1) )).
case(catch(atom_length(_, _), error(_, context(_, _)), true)).
case(catch(_ is 1 / 0, error(_, context(_, _)), true)).
