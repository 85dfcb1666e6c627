% Goals that are built at run time.
:- include('cases.inc').

wide(A, B, C, D, E, F, G, H, I, J, Sum) :- Sum is A + B + C + D + E + F + G + H + I + J.

nested(_, 0, Goal, Goal) :- !.
nested(Side, N, Goal0, Goal) :-
    ( Side == left -> Goal1 = (Goal0, true) ; Goal1 = (true, Goal0) ),
    M is N - 1,
    nested(Side, M, Goal1, Goal).

deep(Side, X) :- nested(Side, 5000, t(X), Goal), call(Goal).

other:t(other).

case((t(X), t(Y), X > Y)).
case((t(_), ! ; true)).
case((t(X) -> t(Y) ; X-Y = no-no)).
case((fail -> true)).
case((t(X) *-> X > 1 ; X = none)).
case((fail *-> true ; t(_))).
case((t(X) *-> X > 1)).
case(((t(X), !) *-> true ; X = none)).
case((t(_), (t(_), ! -> true ; true))).
case((t(_), (true -> ! ; true))).
case((t(_), (fail ; !))).
case((t(_), \+ (!, fail))).
case((t(_), call(!))).
case((Cut = !, t(_), Cut)).
case((t(_), user:(true, !))).
case((t(X) | X = 4)).
case(other:(t(_), user:t(_))).
case(call(other:t, _)).
case(call(:, other, t(_))).
case(call(',', t(X), X > 2)).
case(call(;(fail), t(_))).
case(call(call, call, t, _)).
case(call(wide(1, 2, 3), 4, 5, 6, 7, 8, 9, 10, _)).
case(apply(wide(1, 2), [3, 4, 5, 6, 7, 8, 9, 10, _])).
case(call(1, _)).
case(call(_, _)).
case(call(_:t, _)).
case(call((say(never), 1))).
case(call((say(first), _))).
case(call(missing, 1, 2)).
case(deep(left, _)).
case(deep(right, _)).
case(once(t(_))).
case(ignore(t(4))).
case(not(t(_))).
case(forall(t(X), X < 3)).
case(@(findall(X, t(X), _), other)).
case(is_det((t(X), X > 2), _)).
case(is_det((true *-> true ; true), _)).
case(is_det(between(1, 3, _), _)).
case(between(3, 1, _)).
case(between(1, 3, 3)).
case((between(1, inf, X), X > 2, !)).
case(between(1, infinite, 0)).
case(between(1152921504606846975, 1152921504606846976, _)).
case(between(_, 1, _)).
case(between(1, a, _)).
case(between(1, 2, 1.0)).
case((freeze(X, fail), (X = 1 -> Y = bound ; Y = refused))).
case((freeze(X, t(_)), X = 1, !)).
case((freeze(X, X > 1), call(t, X))).
case((freeze(X, X > 1), between(1, 3, X))).
