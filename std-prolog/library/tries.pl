% Tables that map terms, up to the names of their variables, to values, and that survive backtracking.

:- module(tries,
          [ trie_new/1, trie_destroy/1, is_trie/1, current_trie/1, trie_insert/2, trie_insert/3,
            trie_update/3, trie_lookup/3, trie_delete/3, trie_gen/2, trie_gen/3, trie_property/2
          ]).

:- dynamic
    live/1,
    entry/4.                            % Hash, Trie, Key, Value

%!  trie_new(-Trie) is det.
%!  trie_destroy(+Trie) is det.
%   Makes an empty table, or discards one. Nothing else frees its memory.
trie_new(Trie) :-
    gensym('<trie>', Trie),
    assertz(live(Trie)).

trie_destroy(Trie) :-
    must_be_trie(Trie),
    retractall(entry(_, Trie, _, _)),
    retractall(live(Trie)).

%!  is_trie(@Term) is semidet.
%!  current_trie(?Trie) is nondet.
%   The table exists.
is_trie(Term) :-
    atom(Term),
    live(Term).

current_trie(Trie) :-
    live(Trie).

must_be_trie(Trie) :-
    (   is_trie(Trie)
    ->  true
    ;   must_be(nonvar, Trie),
        type_error(trie, Trie)
    ).

hash(Trie, Key, Hash) :-
    must_be_trie(Trie),
    variant_sha1(Trie-Key, Hash).

%!  trie_insert(+Trie, +Key) is semidet.
%!  trie_insert(+Trie, +Key, +Value) is semidet.
%   Adds Key. It fails if Key has that value already, and raises an error if it has another.
trie_insert(Trie, Key) :-
    trie_insert(Trie, Key, nil).

trie_insert(Trie, Key, Value) :-
    hash(Trie, Key, Hash),
    (   entry(Hash, _, _, Old)
    ->  Old \=@= Value,
        permission_error(modify, trie_key, Key)
    ;   assertz(entry(Hash, Trie, Key, Value))
    ).

%!  trie_update(+Trie, +Key, +Value) is det.
%   Gives Key the Value, whether or not it had one.
trie_update(Trie, Key, Value) :-
    hash(Trie, Key, Hash),
    retractall(entry(Hash, _, _, _)),
    assertz(entry(Hash, Trie, Key, Value)).

%!  trie_lookup(+Trie, +Key, ?Value) is semidet.
%!  trie_delete(+Trie, +Key, ?Value) is semidet.
%   Key has Value. The second removes it.
trie_lookup(Trie, Key, Value) :-
    hash(Trie, Key, Hash),
    once(entry(Hash, _, _, Value)).

trie_delete(Trie, Key, Value) :-
    hash(Trie, Key, Hash),
    once(retract(entry(Hash, _, _, Value))).

%!  trie_gen(+Trie, ?Key) is nondet.
%!  trie_gen(+Trie, ?Key, ?Value) is nondet.
%   Key unifies with a key of Trie, which has Value.
trie_gen(Trie, Key) :-
    trie_gen(Trie, Key, _).

trie_gen(Trie, Key, Value) :-
    must_be_trie(Trie),
    entry(_, Trie, Key, Value).

%!  trie_property(?Trie, ?Property) is nondet.
%   Property is value_count(Count).
trie_property(Trie, value_count(Count)) :-
    live(Trie),
    aggregate_all(count, entry(_, Trie, _, _), Count).
