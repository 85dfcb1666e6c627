% Floats: moves bodies under gravity, integrates a function, and counts points of the Mandelbrot set.

main :-
    findall(Body, ( between(1, 6, Index), body(Index, Body) ), Bodies0),
    advance(12000, 0.001, Bodies0, [body(_, v(X, Y, Z), _)|_]),
    Step is pi / 300000,
    integrate(300000, Step, 0.0, Area),
    aggregate_all(count, ( between(-80, 20, Re), between(-50, 50, Im), is_bounded(Re, Im) ), Points),
    format("~6f ~6f ~6f~n~6f~n~d~n", [X, Y, Z, Area, Points]).

body(Index, body(Mass, v(X, Y, Z), v(VX, VY, 0.0))) :-
    Mass is 10.0 / Index ** 3,
    X is 3 * (Index - 1) * cos(Index), Y is 3 * (Index - 1) * sin(Index), Z is Index / 10.0,
    VX is -Y / Index ** 1.5, VY is X / Index ** 1.5.

advance(0, _, Bodies, Bodies) :- !.
advance(Steps, Time, Bodies0, Bodies) :-
    maplist(move(Bodies0, Time), Bodies0, Bodies1),
    Left is Steps - 1,
    advance(Left, Time, Bodies1, Bodies).

move(Bodies, Time, body(Mass, Place0, Speed0), body(Mass, Place, Speed)) :-
    pull(Bodies, Place0, v(0.0, 0.0, 0.0), Acceleration),
    add_scaled(Speed0, Time, Acceleration, Speed),
    add_scaled(Place0, Time, Speed, Place).

pull([], _, Acceleration, Acceleration).
pull([body(Mass, v(X2, Y2, Z2), _)|Bodies], v(X1, Y1, Z1), Acceleration0, Acceleration) :-
    DX is X2 - X1, DY is Y2 - Y1, DZ is Z2 - Z1,
    Square is DX * DX + DY * DY + DZ * DZ + 0.01,
    Strength is Mass / (Square * sqrt(Square)),
    add_scaled(Acceleration0, Strength, v(DX, DY, DZ), Acceleration1),
    pull(Bodies, v(X1, Y1, Z1), Acceleration1, Acceleration).

add_scaled(v(X0, Y0, Z0), Factor, v(DX, DY, DZ), v(X, Y, Z)) :-
    X is X0 + Factor * DX,
    Y is Y0 + Factor * DY,
    Z is Z0 + Factor * DZ.

integrate(Slices, Step, Area0, Area) :-
    (   Slices =:= 0
    ->  Area = Area0
    ;   X is (Slices - 0.5) * Step,
        Area1 is Area0 + Step * sin(X) * exp(-X / 4),
        Left is Slices - 1,
        integrate(Left, Step, Area1, Area)
    ).

is_bounded(Column, Row) :-
    Re is Column / 40.0,
    Im is Row / 40.0,
    stays_near(200, 0.0, 0.0, Re, Im).

stays_near(0, _, _, _, _) :- !.
stays_near(Steps, X, Y, Re, Im) :-
    X * X + Y * Y =< 4.0,
    NextX is X * X - Y * Y + Re,
    NextY is 2 * X * Y + Im,
    Left is Steps - 1,
    stays_near(Left, NextX, NextY, Re, Im).
