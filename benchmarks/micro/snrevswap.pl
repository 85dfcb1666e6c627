% As snrev, with the last two arguments of the concatenation swapped.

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
    join(Front, Reversed, link(Element, nil)).

join(nil, Back, Back).
join(link(Element, Front), link(Element, Whole), Back) :-
    join(Front, Whole, Back).

chain([], nil).
chain([Element|Elements], link(Element, Rest)) :-
    chain(Elements, Rest).
