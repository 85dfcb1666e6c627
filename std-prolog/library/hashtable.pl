% Hash tables that are changed in place, and changed back by backtracking.
%
% A table is ht(Count, Buckets). Each argument of Buckets is unbound or a list of Key-Value.

:- module(hashtable,
          [ ht_new/1, ht_is_hashtable/1, ht_size/2, ht_get/3, ht_gen/3, ht_put/3, ht_put/5,
            ht_put_new/3, ht_update/4, ht_del/3, ht_keys/2, ht_pairs/2
          ]).

%!  ht_new(-Table) is det.
%   Table is empty.
ht_new(Table) :-
    functor(Buckets, buckets, 8),
    Table =.. [ht, 0, Buckets].

%!  ht_is_hashtable(@Term) is semidet.
%   Term is a table.
ht_is_hashtable(Term) :-
    subsumes_term(ht(_, _), Term).

%!  ht_size(+Table, -Count) is det.
%   Table has Count keys.
ht_size(ht(Count, _), Count).

%!  ht_get(+Table, +Key, -Value) is semidet.
%   Key has Value.
ht_get(ht(_, Buckets), Key, Value) :-
    bucket(Buckets, Key, _, Pairs),
    lookup(Pairs, Key, Value).

bucket(Buckets, Key, Index, Pairs) :-
    term_hash(Key, Ground),
    (   nonvar(Ground)
    ->  Hash = Ground
    ;   must_be(nonvar, Key),
        functor(Key, Name, _),
        term_hash(Name, Hash)
    ),
    functor(Buckets, _, Size),
    Index is Hash mod Size + 1,
    arg(Index, Buckets, Held),
    (   var(Held)
    ->  Pairs = []
    ;   Pairs = Held
    ).

lookup([Known-Held|Pairs], Key, Value) :-
    (   Known == Key
    ->  Value = Held
    ;   lookup(Pairs, Key, Value)
    ).

take([Known-Held|Pairs], Key, Value, Rest) :-
    (   Known == Key
    ->  Value = Held,
        Rest = Pairs
    ;   Rest = [Known-Held|Others],
        take(Pairs, Key, Value, Others)
    ).

%!  ht_put(!Table, +Key, +Value) is det.
%!  ht_put(!Table, +Key, +Value, +IfNew, -Old) is det.
%   Gives Key the Value. Old is the value that it had, or else IfNew.
ht_put(Table, Key, Value) :-
    ht_put(Table, Key, Value, _, _).

ht_put(Table, Key, Value, IfNew, Old) :-
    Table = ht(Count0, Buckets),
    bucket(Buckets, Key, Index, Pairs),
    (   take(Pairs, Key, Held, Rest)
    ->  Old = Held,
        setarg(Index, Buckets, [Key-Value|Rest])
    ;   Old = IfNew,
        setarg(Index, Buckets, [Key-Value|Pairs]),
        Count is Count0 + 1,
        setarg(1, Table, Count),
        make_room(Table)
    ).

make_room(Table) :-
    Table = ht(Count, Buckets),
    functor(Buckets, _, Size),
    (   Count =< Size
    ->  true
    ;   Larger is Size * 4,
        functor(New, buckets, Larger),
        pairs(Size, Buckets, [], Pairs),
        refill(Pairs, New),
        setarg(2, Table, New)
    ).

refill([], _).
refill([Key-Value|Pairs], Buckets) :-
    bucket(Buckets, Key, Index, Others),
    setarg(Index, Buckets, [Key-Value|Others]),
    refill(Pairs, Buckets).

pairs(Index, Buckets, Pairs0, Pairs) :-
    (   Index =:= 0
    ->  Pairs = Pairs0
    ;   arg(Index, Buckets, Held),
        (   var(Held)
        ->  Pairs1 = Pairs0
        ;   append(Held, Pairs0, Pairs1)
        ),
        Previous is Index - 1,
        pairs(Previous, Buckets, Pairs1, Pairs)
    ).

%!  ht_put_new(!Table, +Key, +Value) is semidet.
%   As ht_put/3, but fails if Key has a value.
ht_put_new(Table, Key, Value) :-
    \+ ht_get(Table, Key, _),
    ht_put(Table, Key, Value).

%!  ht_update(!Table, +Key, ?Old, +New) is semidet.
%   Key had the value Old, and has New.
ht_update(ht(_, Buckets), Key, Old, New) :-
    bucket(Buckets, Key, Index, Pairs),
    take(Pairs, Key, Old, Rest),
    setarg(Index, Buckets, [Key-New|Rest]).

%!  ht_del(!Table, +Key, ?Value) is semidet.
%   Removes Key, which had Value.
ht_del(Table, Key, Value) :-
    Table = ht(Count0, Buckets),
    bucket(Buckets, Key, Index, Pairs),
    take(Pairs, Key, Value, Rest),
    setarg(Index, Buckets, Rest),
    Count is Count0 - 1,
    setarg(1, Table, Count).

%!  ht_gen(+Table, ?Key, ?Value) is nondet.
%   Key has Value.
ht_gen(Table, Key, Value) :-
    ht_pairs(Table, Pairs),
    member(Key-Value, Pairs).

%!  ht_keys(+Table, -Keys) is det.
%   Keys are those of Table, in standard order.
ht_keys(Table, Keys) :-
    ht_pairs(Table, Pairs),
    pairs_keys(Pairs, Keys).

%!  ht_pairs(?Table, ?Pairs) is det.
%   Table holds the Key-Value Pairs, which come in standard order.
ht_pairs(Table, Pairs) :-
    (   nonvar(Table)
    ->  Table = ht(_, Buckets),
        functor(Buckets, _, Size),
        pairs(Size, Buckets, [], Unsorted),
        keysort(Unsorted, Pairs)
    ;   must_be(list(pair), Pairs),
        ht_new(Table),
        maplist(put_pair(Table), Pairs)
    ).

put_pair(Table, Key-Value) :-
    ht_put(Table, Key, Value).
