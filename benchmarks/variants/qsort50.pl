% Quicksort of 50 numbers. Their order makes it compare 222 pairs, and so build 272 list cells of two words each.

:- include('../micro/rounds.inc').

main :-
    run(30000).

run(Count) :-
    rounds(Count, [31, 17, 41, 48, 22, 49, 34, 39, 16, 6, 20, 37, 46, 28, 40, 38, 7, 32, 2, 25, 9, 12, 11, 13, 29,
                   14, 43, 50, 45, 47, 1, 26, 24, 19, 15, 44, 35, 42, 30, 10, 18, 3, 4, 33, 36, 21, 8, 27, 23, 5]).

round(List, Sorted) :-
    sorted(List, [], Sorted).

% sorted(+List, +Later, -Sorted): Sorted is List in order, and then Later.
sorted([], Later, Later).
sorted([Pivot|Others], Later, Sorted) :-
    divide(Others, Pivot, Low, High),
    sorted(High, Later, Upper),
    sorted(Low, [Pivot|Upper], Sorted).

divide([], _, [], []).
divide([Number|Numbers], Pivot, Low, High) :-
    (   Number > Pivot
    ->  High = [Number|Higher],
        divide(Numbers, Pivot, Low, Higher)
    ;   Low = [Number|Lower],
        divide(Numbers, Pivot, Lower, High)
    ).
