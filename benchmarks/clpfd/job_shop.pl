% Finds the shortest schedule for 7 jobs that each visit 5 machines, by ordering the tasks on each machine.
:- include('solver.inc').

main :-
    domain([End], 0, 1000),
    jobs(7, End, Tasks),
    orders(Tasks, Orders),
    append(Orders, [End], Variables),
    once(cheapest(Variables, End)),
    write(End), nl.

jobs(0, _, []) :- !.
jobs(Job, End, Tasks) :-
    steps(0, Job, 0, End, Tasks, Rest),
    Next is Job - 1,
    jobs(Next, End, Rest).

steps(5, _, Ready, End, Tasks, Tasks) :- !,
    Ready #=< End.
steps(Step, Job, Ready, End, [task(Machine, Start, Duration)|Tasks], Rest) :-
    Machine is (Job + Step * (Job mod 4 + 1)) mod 5,
    Duration is (Job * 37 + Step * 53 + Job * Step * 11) mod 19 + 2,
    domain([Start], 0, 1000),
    Ready #=< Start,
    Next is Step + 1,
    steps(Next, Job, Start + Duration, End, Tasks, Rest).

orders([], []).
orders([Task|Tasks], Orders) :-
    rivals(Tasks, Task, Orders, Rest),
    orders(Tasks, Rest).

rivals([], _, Orders, Orders).
rivals([task(Other, Start2, Duration2)|Tasks], task(Machine, Start1, Duration1), Orders, Rest) :-
    (   Other =:= Machine
    ->  domain([Order], 0, 1),
        Order #= 0 #==> Start1 + Duration1 #=< Start2,
        Order #= 1 #==> Start2 + Duration2 #=< Start1,
        Orders = [Order|More]
    ;   Orders = More
    ),
    rivals(Tasks, task(Machine, Start1, Duration1), More, Rest).
