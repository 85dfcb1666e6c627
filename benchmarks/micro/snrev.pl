% Naive reversal of a chain of structures.

:- include('rounds.inc').

main :-
    count_down(100, List),
    chain(List, Chain),
    rounds(3000, Chain).

round(Chain, First) :-
    reversed(Chain, Reversed),
    Reversed = link(First, _).

reversed(nil, nil).
reversed(link(Element, Rest), Reversed) :-
    reversed(Rest, Front),
    join(Front, link(Element, nil), Reversed).

join(nil, Back, Back).
join(link(Element, Front), Back, link(Element, Whole)) :-
    join(Front, Back, Whole).

chain([], nil).
chain([Element|Elements], link(Element, Rest)) :-
    chain(Elements, Rest).
