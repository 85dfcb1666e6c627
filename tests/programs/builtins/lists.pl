% length/2, memberchk/2 and sorting.

:- include('cases.inc').

case(length([a, b], _)).
case(length([a|_], 3)).
case(length([a, b|_], 1)).
case((length([a|_], N), ( N >= 3 -> ! ; true ))).
case(length(_, -1)).
case(length(a, _)).
case(length([a|b], _)).
case(length([a], a)).
case(length(L, L)).
case(length([a], 100000000000000000000)).
case((L = [a|L], length(L, _))).

case(memberchk(b, [a, b, c])).
case(memberchk(b-_, [a-1, b, b-2, b-3])).
case(memberchk(f(X, X), [f(1, 2), f(3, 3)])).
case(memberchk(1.5, [1, "s", 1.5])).
case(memberchk(_, [])).
case(memberchk(a, [b|_])).
case(memberchk(a, [b|c])).
case((freeze(X, X > 1), memberchk(X, [1, 2, 3]))).

case(msort([a, "b", 1, 2.0, _, [], f(x), '[]', 1.0, g(a, b), 1r2], _)).
case(sort([c, a, b, a], _)).
case(sort([abcdefghj, abcdefghi, abcdefgh, é, z, abcdefghi], _)).
case(sort([0.0, -0.0, -2.5, 1.0e10, -1.0e10, 0.0], _)).
case(sort([f(2, b), f(1, c), f(2, a), f(1, c)], _)).
case(msort(a, _)).
case(msort([a|_], _)).
case(keysort([b-1, a-2, b-0, a-1], _)).
case(keysort([a], _)).
case(keysort([_], _)).
case(sort(0, @>=, [1, 2, 1.0, 2], _)).
case(sort(1, @>, [f(1, a), f(1, b), f(2, c)], _)).
case(sort(2, @=<, [a-2, b-1, c-2, d-1], _)).
case(sort([1, 2], @<, [f(g(a, 2)), f(g(b, 1))], _)).
case(sort(2, @<, [f(1)], _)).
case(sort(1, @<, [a], _)).
case(sort(-1, @<, [a], _)).
case(sort(0, foo, [a], _)).
case(predsort(compare, [c, a, b, a], _)).

case(forall(between(1, 11, Shape), sorts_agree(Shape))).

% Every order of sort/4 gives what an insertion sort by compare/3 does.
sorts_agree(Shape) :-
    findall(Key-N, ( between(1, 40, N), Seed is N * N * 31 mod 23, key(Shape, Seed, Key) ), Pairs),
    forall(member(Order, [@<, @=<, @>, @>=]),
           ( foldl(insert(Order), Pairs, [], Expected), sort(1, Order, Pairs, Expected) )).

key(1, Seed, Key) :- Key is Seed - 11.
key(2, Seed, Key) :- Key is (Seed - 11) / 4.0.
key(3, Seed, Key) :- atom_concat(k, Seed, Key).
key(4, Seed, Key) :- atom_concat(a_long_prefix, Seed, Key).
key(5, Seed, Key) :- number_string(Seed, Key).
key(6, Seed, X-Y) :- X is Seed mod 3, Y is Seed mod 5.
key(7, Seed, s(Seed)).
key(8, Seed, Key) :- Index is Seed mod 7, nth0(Index, [1, 1.0, a, "a", f(1), g(1), 100000000000000000000], Key).
key(9, Seed, f(g(X, Name), Y)) :- X is Seed mod 2, Y is Seed mod 3, Part is Seed mod 5, atom_concat(eight_ch, Part, Name).
key(10, Seed, Key) :- Length is Seed mod 4 * 4, length(Front, Length), maplist(=(1), Front), append(Front, [Seed], Key).
key(11, Seed, Key) :- Index is Seed mod 6, nth0(Index, ['', a, 'a\0\', abcdefgh, 'abcdefgh\0\', abcdefghi], Key).

insert(_, Pair, [], [Pair]).
insert(Order, Key-N, [Other-M|Pairs], Sorted) :-
    (   call(Order, Other, Key)
    ->  Sorted = [Other-M|Rest],
        insert(Order, Key-N, Pairs, Rest)
    ;   Other == Key
    ->  Sorted = [Other-M|Pairs]
    ;   Sorted = [Key-N, Other-M|Pairs]
    ).
