% The loop of every micro-benchmark: round/2 is run Count times, and its memory is freed by backtracking.
% Only ISO built-ins and between/3 are used, so that every Prolog can run these programs.

rounds(Count, Input) :-
    (   between(2, Count, _),
        round(Input, _),
        fail
    ;   round(Input, Result),
        write(Result),
        nl
    ).

count_down(0, []) :- !.
count_down(N, [N|Rest]) :-
    M is N - 1,
    count_down(M, Rest).
