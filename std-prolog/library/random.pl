% Random numbers, elements and orders, drawn from the generator behind random/1 and random_float.

:- module(random,
          [ random/1, random/3, random_between/3, maybe/0, maybe/1, maybe/2, random_member/2,
            random_select/3, random_permutation/2, random_perm2/4, random_subseq/3,
            random_numlist/4, randseq/3, randset/3, getrand/1, setrand/1
          ]).

%!  random(-Float) is det.
%   Float lies strictly between 0.0 and 1.0.
random(Float) :-
    Float is random_float.

%!  random(+Low, +High, -Number) is det.
%   Low =< Number < High. Number is an integer if both bounds are.
random(Low, High, Number) :-
    (   integer(Low),
        integer(High)
    ->  Number is Low + random(High - Low)
    ;   must_be(number, Low),
        must_be(number, High),
        Number is Low + (High - Low) * random_float
    ).

%!  random_between(+Low, +High, -Integer) is semidet.
%   Low =< Integer =< High. Fails if High is below Low.
random_between(Low, High, Integer) :-
    (   integer(Low),
        integer(High)
    ->  Low =< High,
        Integer is Low + random(High - Low + 1)
    ;   must_be(integer, Low),
        must_be(integer, High)
    ).

%!  maybe is semidet.
%   Succeeds half of the time.
maybe :-
    random(2) =:= 0.

%!  maybe(+Probability) is semidet.
%   Succeeds with Probability.
maybe(Probability) :-
    must_be(between(0.0, 1.0), Probability),
    random_float < Probability.

%!  maybe(+K, +N) is semidet.
%   Succeeds K times out of N.
maybe(K, N) :-
    must_be(nonneg, K),
    must_be(nonneg, N),
    (   K =< N
    ->  random(N) < K
    ;   domain_error(not_less_than_zero, N-K)
    ).

%!  random_member(-Element, +List) is semidet.
%   Element is drawn from List. Fails if List is empty.
random_member(Element, List) :-
    random_index(List, Index),
    nth0(Index, List, Element).

random_index(List, Index) :-
    must_be(list, List),
    length(List, Length),
    Length > 0,
    Index is random(Length).

%!  random_select(?Element, ?List, ?Rest) is semidet.
%   Takes a random Element out of List, or puts Element at a random place in Rest.
random_select(Element, List, Rest) :-
    (   is_list(Rest),
        \+ is_list(List)
    ->  random_index([Element|Rest], Index)
    ;   random_index(List, Index)
    ),
    nth0(Index, List, Element, Rest).

%!  random_permutation(?List, ?Shuffled) is det.
%   Either list is the other in a random order.
random_permutation(List, Shuffled) :-
    (   is_list(Shuffled),
        \+ is_list(List)
    ->  shuffle(Shuffled, List)
    ;   must_be(list, List),
        shuffle(List, Shuffled)
    ).

shuffle(List, Shuffled) :-
    map_list_to_pairs(random_key, List, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Shuffled).

random_key(_, Key) :-
    Key is random_float.

%!  random_perm2(?A, ?B, ?X, ?Y) is semidet.
%   X and Y are A and B in a random order.
random_perm2(A, B, X, Y) :-
    (   maybe
    ->  X-Y = A-B
    ;   X-Y = B-A
    ).

%!  random_subseq(?List, ?Chosen, ?Rest) is semidet.
%   Splits List at random into Chosen and Rest, or interleaves those at random into List.
random_subseq(List, Chosen, Rest) :-
    (   is_list(List)
    ->  partition(coin_toss, List, Chosen, Rest)
    ;   must_be(list, Chosen),
        must_be(list, Rest),
        length(Chosen, ChosenCount),
        length(Rest, RestCount),
        Total is ChosenCount + RestCount,
        interleave(Total, ChosenCount, Chosen, Rest, List)
    ).

coin_toss(_) :-
    maybe.

interleave(Total, Count, Xs, Ys, List) :-
    (   Total =:= 0
    ->  List = []
    ;   Total1 is Total - 1,
        List = [Z|Zs],
        (   random(Total) < Count
        ->  Xs = [Z|Xs1],
            Count1 is Count - 1,
            interleave(Total1, Count1, Xs1, Ys, Zs)
        ;   Ys = [Z|Ys1],
            interleave(Total1, Count, Xs, Ys1, Zs)
        )
    ).

%!  random_numlist(+Probability, +Low, +High, -List) is det.
%   List holds each integer from Low to High with Probability.
random_numlist(Probability, Low, High, List) :-
    must_be(between(0.0, 1.0), Probability),
    findall(N, ( between(Low, High, N), random_float < Probability ), List).

%!  randset(+K, +N, -Set) is semidet.
%   Set is an ordered set of K integers from 1 to N. Fails if K exceeds N.
randset(K, N, Set) :-
    must_be(nonneg, K),
    must_be(integer, N),
    K =< N,
    First is N - K + 1,
    draw(First, N, t, Drawn),
    assoc_to_keys(Drawn, Set).

% Floyd's sampling: one draw for each element, however large N is.
draw(Top, N, Drawn0, Drawn) :-
    (   Top > N
    ->  Drawn = Drawn0
    ;   Pick is random(Top) + 1,
        (   get_assoc(Pick, Drawn0, _)
        ->  put_assoc(Top, Drawn0, drawn, Drawn1)
        ;   put_assoc(Pick, Drawn0, drawn, Drawn1)
        ),
        Next is Top + 1,
        draw(Next, N, Drawn1, Drawn)
    ).

%!  randseq(+K, +N, -List) is semidet.
%   As randset/3, in a random order.
randseq(K, N, List) :-
    randset(K, N, Set),
    shuffle(Set, List).

%!  getrand(-State) is det.
%   State lets setrand/1 repeat the numbers that follow.
getrand(seed(Seed)) :-
    Seed is random(1 << 59),
    set_random(seed(Seed)).

%!  setrand(+State) is det.
%   Returns the generator to a State from getrand/1.
setrand(State) :-
    (   nonvar(State),
        State = seed(_)
    ->  set_random(State)
    ;   must_be(nonvar, State),
        type_error(state, State)
    ).
