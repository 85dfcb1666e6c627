% Backtracking search: places N queens so that none attacks another.
%
%   prolift run examples/queens.pl -- 10

:- initialization(main, main).

main([]) :-
    solve(8).
main([Argument]) :-
    atom_number(Argument, Size),
    solve(Size).

solve(Size) :-
    once(queens(Size, Columns)),
    maplist(draw_row(Size), Columns),
    aggregate_all(count, queens(Size, _), Count),
    format("~D solutions~n", [Count]).

%!  queens(+Size, -Columns) is nondet.
%   Columns holds the column of the queen in each row.

queens(Size, Columns) :-
    numlist(1, Size, Free),
    place(Free, [], Columns).

place([], Placed, Placed).
place(Free, Placed, Columns) :-
    select(Column, Free, Rest),
    is_safe(Placed, Column, 1),
    place(Rest, [Column|Placed], Columns).

is_safe([], _, _).
is_safe([Other|Placed], Column, Distance) :-
    abs(Other - Column) =\= Distance,
    Further is Distance + 1,
    is_safe(Placed, Column, Further).

draw_row(Size, Queen) :-
    findall(Square, ( between(1, Size, Column), square(Column, Queen, Square) ), Squares),
    atomic_list_concat(Squares, ' ', Row),
    writeln(Row).

square(Column, Column, 'Q') :- !.
square(_, _, '.').
