% listing/1 and portray_clause/1, on dynamic and static code.

:- dynamic counter/1, empty/2.

counter(0).

classify(A, B) :- ( A < 0 -> B = negative ; A =:= 0, \+ odd(A) -> B = zero ; B = 'not small' ), !.
classify([_|A], "list") :- forall(member(B, A), ( B == a ; B == b )).

odd(X) :- 1 is X mod 2.

greeting(A, _) --> name(A), name(_).

name(_) --> [].

main :-
    assertz(( counter(Added) :- odd(Added) )),
    listing(counter/1),
    listing(empty),
    listing(classify/2),
    listing(greeting//2),
    portray_clause(f(X, _, X, 'A', [1, 2|_], "s")),
    portray_clause((:- dynamic(a/1))),
    portray_clause((a --> b, {c}, [d])),
    portray_clause((:- meta_predicate(a(0)))),
    portray_clause((wide(A, B, C, D) :- rotate(A, node(B, C, D, A), node(D, C, B, A)), rotate(A, B, node(C, D)))),
    numlist(100001, 100014, Long),
    portray_clause((numbers(L) :- append(Long, [], L))).
