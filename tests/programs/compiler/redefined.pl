% A static predicate that is replaced while the program runs, though its callers have it in line.

version(old).
report(Version) :- version(Version).

main :-
    report(Before),
    abolish(version/1),
    assertz(version(new)),
    report(After),
    writeln(Before-After).
