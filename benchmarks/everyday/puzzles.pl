% Search: counts Latin squares and knight's paths, and finds the best move in a game by alpha-beta.

main :-
    aggregate_all(count, latin_square(5, _), Squares),
    aggregate_all(count, knight_path(10, [1-1]), Paths),
    best_score([3, 4, 5, 6], 7, -100, 100, Score),
    format("~d squares, ~d paths, score ~d~n", [Squares, Paths, Score]).

latin_square(Size, [First|Rows]) :-
    numlist(1, Size, First),
    findall([Value], member(Value, First), Columns),
    Others is Size - 1,
    length(Rows, Others),
    foldl(latin_row(First), Rows, Columns, _).

latin_row([], [], [], []).
latin_row(Free, [Value|Values], [Column|Columns0], [[Value|Column]|Columns]) :-
    select(Value, Free, Rest),
    \+ member(Value, Column),
    latin_row(Rest, Values, Columns0, Columns).

knight_path(0, _) :- !.
knight_path(Moves, [X-Y|Visited]) :-
    jump(DX, DY),
    NextX is X + DX, between(1, 6, NextX),
    NextY is Y + DY, between(1, 6, NextY),
    \+ memberchk(NextX-NextY, Visited),
    Left is Moves - 1,
    knight_path(Left, [NextX-NextY, X-Y|Visited]).

jump(1, 2). jump(2, 1). jump(2, -1). jump(1, -2).
jump(-1, -2). jump(-2, -1). jump(-2, 1). jump(-1, 2).

% Players take up to three stones from one heap, and whoever cannot move loses.
best_score(Heaps, Depth, Alpha, Beta, Score) :-
    (   Depth =:= 0
    ->  sum_list(Heaps, Stones),
        Score is Stones mod 4 - 1
    ;   findall(Next, take(Heaps, Next), Positions),
        Positions \== []
    ->  Deeper is Depth - 1,
        best_of(Positions, Deeper, Alpha, Beta, Score)
    ;   Score = -50
    ).

take([Heap|Heaps], [Left|Heaps]) :-
    Most is min(3, Heap),
    between(1, Most, Taken),
    Left is Heap - Taken.
take([Heap|Heaps0], [Heap|Heaps]) :-
    take(Heaps0, Heaps).

best_of([], _, Alpha, _, Alpha).
best_of([Position|Positions], Depth, Alpha0, Beta, Score) :-
    Low is -Beta,
    High is -Alpha0,
    best_score(Position, Depth, Low, High, Theirs),
    Alpha is max(Alpha0, -Theirs),
    (   Alpha >= Beta
    ->  Score = Alpha
    ;   best_of(Positions, Depth, Alpha, Beta, Score)
    ).
