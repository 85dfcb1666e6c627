% An integer seed gives the numbers that it gives in SWI-Prolog.

show(Expression) :- Value is Expression, writeln(Value).

main :-
    forall(member(Seed, [100, -5, 123456789012345678901234567890]),
           (   set_random(seed(Seed)),
               maplist(show, [random(27), random(1), random(64), random(10**12), random(10**30), random_float])
           )),
    random_permutation([a, b, c, d, e], Shuffled), random_member(Member, Shuffled), random_between(1, 100, Between),
    writeln([Shuffled, Member, Between]),
    forall(between(1, 1000, _), _ is random(3)),
    random_property(state(State)), show(random(1000)),
    set_random(state(State)), show(random(1000)).
