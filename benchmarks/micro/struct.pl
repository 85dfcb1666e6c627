% Walking along a chain of structures.

:- include('rounds.inc').

main :-
    count_down(1000, List),
    chain(List, Chain),
    rounds(20000, Chain).

round(Chain, Last) :-
    final(Chain, none, Last).

final(nil, Last, Last).
final(link(Element, Rest), _, Last) :-
    final(Rest, Element, Last).

chain([], nil).
chain([Element|Elements], link(Element, Rest)) :-
    chain(Elements, Rest).
