% Higher-order code: matrices as lists of rows, with maplist, foldl, lambdas and predsort.

:- use_module(library(apply)).
:- use_module(library(yall)).

main :-
    numlist(1, 50, Indexes),
    maplist(row(Indexes), Indexes, Matrix),
    numlist(1, 24, Rounds),
    foldl(multiply_by(Matrix), Rounds, Matrix, Power),
    append(Power, Cells),
    numlist(1, 40, Moduli),
    maplist(summary(Cells), Moduli, Summaries),
    sum_list(Summaries, Checksum),
    format("~d~n", [Checksum]).

row(Columns, Row, Cells) :-
    maplist({Row}/[Column, Cell]>>(Cell is (Row * 31 + Column * Column * Row) mod 17), Columns, Cells).

multiply_by(Right, _, Left, Product) :-
    columns(Right, Columns),
    maplist({Columns}/[Row, Cells]>>maplist(dot(Row), Columns, Cells), Left, Product).

columns([[]|_], []) :- !.
columns(Rows, [Column|Columns]) :-
    maplist([[Head|Tail], Head, Tail]>>true, Rows, Column, Rests),
    columns(Rests, Columns).

dot(Row, Column, Cell) :-
    foldl([X, Y, Sum0, Sum]>>(Sum is Sum0 + X * Y), Row, Column, 0, Total),
    Cell is Total mod 10007.

summary(Cells, Modulus, Summary) :-
    partition({Modulus}/[Cell]>>(Cell mod Modulus =:= 0), Cells, Multiples, Others),
    predsort(by_last_digits, Others, Sorted),
    exclude([Cell]>>(Cell < 5000), Sorted, Large),
    length(Large, Count),
    max_list([0|Multiples], Greatest),
    Summary is Count + Greatest.

by_last_digits(Order, A, B) :-
    KeyA is A mod 100,
    KeyB is B mod 100,
    compare(Order, KeyA-A, KeyB-B).
