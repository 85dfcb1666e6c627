% Counts the completions of sudokus that keep some 30 scattered cells of one full grid.
:- include('solver.inc').

main :-
    solutions(( between(1, 60, Seed), sudoku(Seed) ), Count),
    write(Count), nl.

sudoku(Seed) :-
    cells(0, Seed, Cells),
    in_group(Cells, _, _, Variables),
    domain(Variables, 1, 9),
    groups(0, Cells),
    first_fail(Variables).

cells(81, _, []) :- !.
cells(Index, Seed0, [cell(Row, Column, Box, Value)|Cells]) :-
    Row is Index // 9,
    Column is Index mod 9,
    Box is Row // 3 * 3 + Column // 3,
    Seed is (Seed0 * 75 + 74) mod 65537,
    (   Seed mod 100 < 38
    ->  Value is (Row * 3 + Row // 3 + Column) mod 9 + 1
    ;   true
    ),
    Next is Index + 1,
    cells(Next, Seed, Cells).

groups(27, _) :- !.
groups(Group, Cells) :-
    Kind is Group // 9 + 1,
    Number is Group mod 9,
    in_group(Cells, Kind, Number, Variables),
    differ(Variables),
    Next is Group + 1,
    groups(Next, Cells).

in_group([], _, _, []).
in_group([Cell|Cells], Kind, Number, Variables) :-
    (   ( var(Kind) ; arg(Kind, Cell, Number) )
    ->  arg(4, Cell, Variable),
        Variables = [Variable|Rest]
    ;   Variables = Rest
    ),
    in_group(Cells, Kind, Number, Rest).
