% Walking along a list.

:- include('rounds.inc').

main :-
    count_down(1000, List),
    rounds(20000, List).

round(List, Last) :-
    final(List, none, Last).

final([], Last, Last).
final([Element|Rest], _, Last) :-
    final(Rest, Element, Last).
