% Sets of terms that keep their contents on backtracking. Variants count as equal.
%
% A set is nb_set(Buckets, Size), a chained hash table with at most one key per bucket on average.
% A chain is `end` or link(Hash, Key, Chain). It grows at its end, so that a key is copied once.

:- module(nb_set,
          [ empty_nb_set/1, add_nb_set/2, add_nb_set/3, size_nb_set/2, nb_set_to_list/2,
            gen_nb_set/2
          ]).

%!  empty_nb_set(?Set) is semidet.
%   Creates an empty set, or tests for one.
empty_nb_set(Set) :-
    (   var(Set)
    ->  functor(Set, nb_set, 2),
        set_empty_buckets(Set, 8),
        nb_setarg(2, Set, 0)
    ;   size_nb_set(Set, 0)
    ).

set_empty_buckets(Set, Count) :-
    length(Chains, Count),
    maplist(=(end), Chains),
    Buckets =.. [buckets|Chains],
    nb_setarg(1, Set, Buckets).

%!  add_nb_set(+Key, !Set) is det.
%   Adds a copy of Key to Set, unless a variant of it is there.
add_nb_set(Key, Set) :-
    add_nb_set(Key, Set, _).

%!  add_nb_set(+Key, !Set, ?New) is semidet.
%   As add_nb_set/2. New tells whether Key was absent; with `false` this is only a test.
add_nb_set(Key, Set, New) :-
    key_hash(Key, Hash),
    Set = nb_set(Buckets, Size0),
    bucket(Buckets, Hash, Index),
    arg(Index, Buckets, Chain),
    (   in_chain(Chain, Hash, Key)
    ->  New = false
    ;   New = true,
        extend_chain(Buckets, Index, Hash, Key),
        Size is Size0 + 1,
        nb_setarg(2, Set, Size),
        (   functor(Buckets, _, Size)
        ->  grow(Set)
        ;   true
        )
    ).

key_hash(Key, Hash) :-
    (   ground(Key)
    ->  term_hash(Key, Hash)
    ;   copy_term_nat(Key, Copy),
        numbervars(Copy, 0, _),
        term_hash(Copy, Hash)
    ).

bucket(Buckets, Hash, Index) :-
    functor(Buckets, _, Count),
    Index is Hash mod Count + 1.

in_chain(link(H, K, Chain), Hash, Key) :-
    (   H =:= Hash,
        K =@= Key
    ->  true
    ;   in_chain(Chain, Hash, Key)
    ).

extend_chain(Holder, Index, Hash, Key) :-
    arg(Index, Holder, Chain),
    (   Chain == end
    ->  nb_setarg(Index, Holder, link(Hash, Key, end))
    ;   extend_chain(Chain, 3, Hash, Key)
    ).

grow(Set) :-
    Set = nb_set(Old, Size),
    Count is Size * 4,
    set_empty_buckets(Set, Count),
    arg(1, Set, New),
    forall(stored(Old, Hash, Key),
           ( bucket(New, Hash, Index),
             extend_chain(New, Index, Hash, Key)
           )).

stored(Buckets, Hash, Key) :-
    '$any_arg'(_, Buckets, Chain),
    linked(Chain, Hash, Key).

linked(link(Hash, Key, _), Hash, Key).
linked(link(_, _, Chain), Hash, Key) :-
    linked(Chain, Hash, Key).

%!  size_nb_set(+Set, -Size) is det.
%   Set has Size keys.
size_nb_set(nb_set(_, Size), Size).

%!  nb_set_to_list(+Set, -Keys) is det.
%   Keys are the keys of Set, in the standard order.
nb_set_to_list(nb_set(Buckets, _), Keys) :-
    findall(Key, stored(Buckets, _, Key), Unsorted),
    sort(Unsorted, Keys).

%!  gen_nb_set(+Set, -Key) is nondet.
%   Enumerates the keys of Set in the standard order.
gen_nb_set(Set, Key) :-
    nb_set_to_list(Set, Keys),
    member(Key, Keys).
