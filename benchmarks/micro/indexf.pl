% Indexing on compound terms.

:- include('rounds.inc').

main :-
    count_down(1000, Steps),
    rounds(10000, Steps).

round(Steps, Last) :-
    walk(Steps, mon(0), Last).

walk([], Last, Last).
walk([_|Steps], This, Last) :-
    after(This, Next),
    walk(Steps, Next, Last).

after(mon(X), tue(X)).
after(tue(X), wed(X)).
after(wed(X), thu(X)).
after(thu(X), fri(X)).
after(fri(X), sat(X)).
after(sat(X), sun(X)).
after(sun(X), mon(X)).
