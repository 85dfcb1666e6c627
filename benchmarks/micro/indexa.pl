% Indexing on atoms.

:- include('rounds.inc').

main :-
    count_down(1000, Steps),
    rounds(10000, Steps).

round(Steps, Last) :-
    walk(Steps, mon, Last).

walk([], Last, Last).
walk([_|Steps], This, Last) :-
    after(This, Next),
    walk(Steps, Next, Last).

after(mon, tue).
after(tue, wed).
after(wed, thu).
after(thu, fri).
after(fri, sat).
after(sat, sun).
after(sun, mon).
