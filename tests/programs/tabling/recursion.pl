% Left, right, double and mutual recursion, grammars, open answers, cuts and negation.

:- initialization(main).

main :-
    forall(case(Goal), show(Goal)).

show(Goal) :-
    catch(( findall(Goal, Goal, Found), sort_answers(Found, Shown) ), error(Shown, _), true),
    print(Shown),
    nl.

sort_answers(Answers, Sorted) :-
    maplist([Answer]>>numbervars(Answer, 0, _), Answers),
    msort(Answers, Sorted).

case(left(_, _)).
case(left(c, _)).
case(left(X, X)).
case(right(a, _)).
case(right(_, d)).
case(double(_, _)).
case(even(_)).
case(odd(_)).
case(fibonacci(150, _)).
case(value(`2*(3+4)-5-1`, _)).
case(value(`2*(3+`, _)).
case(open_answer(_, _)).
case(boxed(_)).
case(counted(_)).
case(guarded(_)).
case(through_call(_)).
case(through_helper(_)).
case(caught(_)).
case(unreachable(_)).
case(win(_)).
case(tnot(left(_, _))).
case(tnot(edge(a, b))).
case(not_exists(edge(d, _))).
case(( call(left, d, _) ; maplist(left(a), [b, d]) )).
case(clause(odd(_), _)).
case(predicate_property(odd(_), tabled)).
case(once_only).
case(once_only).
case(twice(succ, 1, _)).

edge(a, b).
edge(b, c).
edge(c, a).
edge(c, d).

:- table left/2, right/2, double/2.

left(X, Y) :- left(X, Z), edge(Z, Y).
left(X, Y) :- edge(X, Y).

right(X, Y) :- edge(X, Z), right(Z, Y).
right(X, Y) :- edge(X, Y).

double(X, Y) :- edge(X, Y).
double(X, Y) :- double(X, Z), double(Z, Y).

:- table even/1, odd/1.

even(N) :- odd(M), M < 7, N is M + 1.
even(0).
odd(N) :- even(M), N is M + 1.

% The declaration may follow the clauses.
fibonacci(N, F) :-
    (   N < 2
    ->  F = N
    ;   A is N - 1, B is N - 2,
        fibonacci(A, FA), fibonacci(B, FB),
        F is FA + FB
    ).

:- table fibonacci/2.

value(Codes, Value) :- phrase(sum(Value), Codes).

:- table sum//1, product//1.

sum(V) --> sum(A), "+", !, product(B), { V is A + B }.
sum(V) --> sum(A), "-", product(B), { V is A - B }.
sum(V) --> product(V).
product(V) --> product(A), "*", factor(B), { V is A * B }.
product(V) --> factor(V).
factor(V) --> "(", sum(V), ")".
factor(V) --> [C], { code_type(C, digit(V)) }.

:- table open_answer/2, boxed/1.

open_answer(X, X).
open_answer(Y, Y).
open_answer(f(_), [_|_]).
open_answer(f(X), [X|X]).
open_answer(X, Y) :- open_answer(Y, X).

boxed(X) :- member(X, [1, 1.0, 1.0, "one", "one", 100000000000000000000, 100000000000000000000, f(2.5, "s")]).
boxed(X) :- boxed(X).

% A cut after an unfinished table commits for one answer at a time.
:- table counted/1, guarded/1, through_call/1, through_helper/1, caught/1.

counted(N) :- counted(M), member(Step, [1, 10]), M < 5, !, N is M + Step.
counted(0).

guarded(N) :- ( guarded(M), M < 3 -> N is M + 1 ; N = 0 ).

through_call(N) :- Goal = (through_call(M), M < 3, !, N is M + 1), call(Goal).
through_call(0).

through_helper([]).
through_helper([X|Xs]) :- deeply(3, Xs), length(Xs, X), X < 3.

deeply(0, Xs) :- through_helper(Xs).
deeply(N, Xs) :- N > 0, M is N - 1, deeply(M, Ys), Xs = Ys.

caught(N) :- catch(( caught(M), M < 2, throw(ball(M)) ), ball(K), N is K + 1).
caught(0).

:- table unreachable/1, win/1.

unreachable(X-Y) :- member(X, [a, d]), member(Y, [a, d]), tnot(left(X, Y)).

win(N) :- between(1, 7, N), member(Take, [1, 2]), M is N - Take, M >= 0, tnot(win(M)).

% A goal without variables needs only one proof.
:- table once_only/0.

once_only :- write(first), nl.
once_only :- write(second), nl.

:- meta_predicate twice(2, ?, ?).
:- table twice/3.

twice(Step, X, Z) :- call(Step, X, Y), call(Step, Y, Z).
