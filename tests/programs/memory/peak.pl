% gc: normal
% What a peak leaves in the old generation is collected even if nothing more is promoted.

:- initialization(main).

main :-
    peak(Peak),
    churn(200000),
    statistics(globalused, After),
    ( Peak > 40000000, After < Peak // 2 -> writeln(collected) ; writeln(Peak-After) ).

peak(Bytes) :-
    numlist(1, 4000000, List),
    garbage_collect,
    statistics(globalused, Bytes),
    last(List, _).

churn(N) :-
    (   N > 0
    ->  length(List, 200), List = [N|_], M is N - 1, churn(M)
    ;   true
    ).
