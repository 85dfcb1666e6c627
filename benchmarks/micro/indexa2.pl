% Indexing on atoms at two levels.

:- include('rounds.inc').

main :-
    count_down(1000, Steps),
    rounds(5000, Steps).

round(Steps, Last) :-
    walk(Steps, mon, morning, Last),
    !.

walk([], Day, Part, Day-Part).
walk([_|Steps], Day, Part, Last) :-
    after(Day, Part, NextDay, NextPart),
    walk(Steps, NextDay, NextPart, Last).

after(mon, morning, mon, noon).
after(mon, noon, mon, night).
after(mon, night, tue, morning).
after(tue, morning, tue, noon).
after(tue, noon, tue, night).
after(tue, night, wed, morning).
after(wed, morning, wed, noon).
after(wed, noon, wed, night).
after(wed, night, thu, morning).
after(thu, morning, thu, noon).
after(thu, noon, thu, night).
after(thu, night, fri, morning).
after(fri, morning, fri, noon).
after(fri, noon, fri, night).
after(fri, night, sat, morning).
after(sat, morning, sat, noon).
after(sat, noon, sat, night).
after(sat, night, sun, morning).
after(sun, morning, sun, noon).
after(sun, noon, sun, night).
after(sun, night, mon, morning).
