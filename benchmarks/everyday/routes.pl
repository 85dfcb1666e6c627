% Maps and queues: Dijkstra's shortest paths over a grid, with library(assoc) and library(heaps).

:- use_module(library(assoc)).
:- use_module(library(heaps)).
:- include('seeds.inc').

main :-
    Size = 200,
    findall(X-Y, ( between(1, Size, X), between(1, Size, Y) ), Places),
    foldl(toll, Places, Pairs, 7, _),
    list_to_assoc(Pairs, Tolls),
    singleton_heap(Queue, 0, 1-1),
    empty_assoc(Nothing),
    settle(Queue, Tolls, Nothing, Costs),
    get_assoc(Size-Size, Costs, Corner),
    assoc_to_values(Costs, All),
    sum_list(All, Total),
    format("corner ~d, total ~d~n", [Corner, Total]).

toll(Place, Place-Toll, Seed0, Seed) :-
    draw(9, Value, Seed0, Seed),
    Toll is Value + 1.

settle(Queue0, Tolls, Costs0, Costs) :-
    (   get_from_heap(Queue0, Cost, Place, Queue1)
    ->  (   get_assoc(Place, Costs0, _)
        ->  settle(Queue1, Tolls, Costs0, Costs)
        ;   put_assoc(Place, Costs0, Cost, Costs1),
            neighbours(Place, Neighbours),
            foldl(offer(Tolls, Costs1, Cost), Neighbours, Queue1, Queue),
            settle(Queue, Tolls, Costs1, Costs)
        )
    ;   Costs = Costs0
    ).

neighbours(X-Y, [Left-Y, Right-Y, X-Up, X-Down]) :-
    Left is X - 1, Right is X + 1,
    Up is Y - 1, Down is Y + 1.

offer(Tolls, Costs, Cost, Place, Queue0, Queue) :-
    (   get_assoc(Place, Tolls, Toll),
        \+ get_assoc(Place, Costs, _)
    ->  Further is Cost + Toll,
        add_to_heap(Queue0, Further, Place, Queue)
    ;   Queue = Queue0
    ).
