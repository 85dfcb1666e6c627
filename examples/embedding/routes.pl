% A program for others to query:  prolift build routes.pl --emit staticlib

road(amsterdam, brussels, 210).
road(amsterdam, cologne, 260).
road(brussels, cologne, 215).
road(brussels, paris, 310).
road(cologne, paris, 490).

%!  route(+From, +To, -Towns, -Kilometres) is nondet.

route(From, To, Towns, Kilometres) :-
    (   ( road(From, _, _) ; road(_, From, _) )
    ->  drive(From, To, Towns, Kilometres)
    ;   existence_error(town, From)
    ).

drive(Town, Town, [Town], 0).
drive(From, To, [From|Towns], Kilometres) :-
    road(From, Next, First),
    drive(Next, To, Towns, Rest),
    Kilometres is First + Rest.
