% findall/3 and its relatives.

:- include('cases.inc').

case(findall(X-_, member(X, [1, f(_), "s", 2.5, 100000000000000000000]), _)).
case(findall(_, fail, _)).
case(findall(X, member(X, [1, 2]), _, _)).
case(findall(_, _, _)).
case(findall(_, true, a)).
case(findall(L, ( member(N, [1, 2, 3]), findall(X, between(1, N, X), L) ), _)).
case(findall(X, ( member(X, [1, 2]), catch(findall(Y, ( member(Y, [a, b]), Y == b, throw(out) ), _), out, true) ), _)).
case(findall(X, ( member(X, [1, 2, 3]), ! ), _)).
case((put_attr(X, a, 1), findall(X, true, [Y]), get_attr(Y, a, _))).

case(bagof(X, member(X, [c, a]), _)).
case(bagof(_, fail, _)).
case(bagof(X, member(X-_, [1-b, 2-a, 3-b]), _)).
case(bagof(X, member(X-_, [1-A, 2-_, 3-A]), _)).
case(bagof(X, pattern(X, _), _)).
case(bagof(X, Y^member(X-Y-_, [1-a-p, 2-b-q, 3-c-p]), _)).
case(bagof(X, lists:(Y^member(X-Y, [1-a, 2-b])), _)).
case(bagof(_, _^_, _)).
case(setof(X, member(X, [c, a, c]), _)).
case(setof(K-Vs, setof(V, member(K-V, [b-2, a-3, b-1]), Vs), _)).

case(findnsols(0, X, member(X, [1]), _)).
case(findnsols(2, X, member(X, [1, 2, 3, 4]), _)).
case(findnsols(2, X, member(X, [1, 2, 3]), _, _)).
case(findnsols(2, _, fail, _)).
case(findnsols(-1, _, true, _)).
case((findnsols(2, X, between(1, 3, X), _), findnsols(1, Y, member(Y, [a, b]), _))).

pattern(1, f(_, _)).
pattern(2, f(X, X)).
pattern(3, f(_, _)).
pattern(4, f(X, X)).
