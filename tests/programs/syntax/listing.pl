% listing/1 and portray_clause/1, on dynamic and static code.

:- dynamic counter/1, empty/2.

counter(0).

classify(X, Kind) :- ( X < 0 -> Kind = negative ; X =:= 0, \+ odd(X) -> Kind = zero ; Kind = 'not small' ), !.
classify([_|T], "list") :- forall(member(E, T), ( E == a ; E == b )).

odd(X) :- 1 is X mod 2.

greeting(Who, _Mood) --> name(Who), name(_).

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
    numlist(100001, 100014, Long),
    portray_clause((numbers(L) :- append(Long, [], L))).
