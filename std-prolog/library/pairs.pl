% Lists of Key-Value pairs.

:- module(pairs,
          [ pairs_keys_values/3, pairs_keys/2, pairs_values/2, group_pairs_by_key/2,
            transpose_pairs/2, map_list_to_pairs/3
          ]).

:- meta_predicate map_list_to_pairs(2, +, -).

%!  pairs_keys_values(?Pairs, ?Keys, ?Values) is det.
%   Pairs holds Keys and Values side by side. One of the three should be a list.
pairs_keys_values([], [], []).
pairs_keys_values([K-V|Pairs], [K|Keys], [V|Values]) :-
    pairs_keys_values(Pairs, Keys, Values).

%!  pairs_keys(?Pairs, ?Keys) is det.
%   Keys are the keys of Pairs, in order.
pairs_keys([], []).
pairs_keys([K-_|Pairs], [K|Keys]) :-
    pairs_keys(Pairs, Keys).

%!  pairs_values(?Pairs, ?Values) is det.
%   Values are the values of Pairs, in order.
pairs_values([], []).
pairs_values([_-V|Pairs], [V|Values]) :-
    pairs_values(Pairs, Values).

%!  group_pairs_by_key(+Pairs, -Groups) is det.
%   Groups holds Key-Values for each run of Pairs with identical keys.
group_pairs_by_key([], []).
group_pairs_by_key([K-V|Pairs], [K-[V|Vs]|Groups]) :-
    group(Pairs, K, Vs, Groups).

group([], _, [], []).
group([K-V|Pairs], Key, Values, Groups) :-
    (   K == Key
    ->  Values = [V|Vs],
        group(Pairs, Key, Vs, Groups)
    ;   Values = [],
        Groups = [K-[V|Vs]|Groups1],
        group(Pairs, K, Vs, Groups1)
    ).

%!  transpose_pairs(+Pairs, -Transposed) is det.
%   Transposed holds Value-Key for each pair, stably sorted by value.
transpose_pairs(Pairs, Transposed) :-
    swap_pairs(Pairs, Swapped),
    keysort(Swapped, Transposed).

swap_pairs([], []).
swap_pairs([K-V|Pairs], [V-K|Swapped]) :-
    swap_pairs(Pairs, Swapped).

%!  map_list_to_pairs(:KeyOf, +List, -Pairs) is det.
%   Pairs holds Key-Element for each element, where call(KeyOf, Element, Key).
map_list_to_pairs(KeyOf, List, Pairs) :-
    keyed(List, KeyOf, Pairs).

keyed([], _, []).
keyed([X|Xs], KeyOf, [Key-X|Pairs]) :-
    call(KeyOf, X, Key),
    keyed(Xs, KeyOf, Pairs).
