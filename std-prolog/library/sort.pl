% Sorting by an order that the program supplies.

:- module(sort, [predsort/3, locale_sort/2]).

:- meta_predicate predsort(3, +, -).

%!  predsort(:Compare, +List, -Sorted) is semidet.
%   Merge-sorts List by call(Compare, Order, A, B). Of elements that compare `=`, the first is kept.
predsort(Compare, List, Sorted) :-
    length(List, Length),
    sort_prefix(Length, Compare, List, _, Sorted0),
    !,
    Sorted = Sorted0.

sort_prefix(Length, Compare, List, Rest, Sorted) :-
    (   Length > 1
    ->  FrontLength is Length >> 1,
        BackLength is Length - FrontLength,
        sort_prefix(FrontLength, Compare, List, Middle, Front),
        sort_prefix(BackLength, Compare, Middle, Rest, Back),
        merge(Front, Back, Compare, Sorted)
    ;   Length =:= 1
    ->  List = [X|Rest],
        Sorted = [X]
    ;   Rest = List,
        Sorted = []
    ).

merge(Front, Back, Compare, Merged) :-
    (   Front = [X|Xs]
    ->  (   Back = [Y|Ys]
        ->  call(Compare, Order, X, Y),
            (   Order = (<)
            ->  Merged = [X|Merged1],
                merge(Xs, Back, Compare, Merged1)
            ;   Order = (>)
            ->  Merged = [Y|Merged1],
                merge(Front, Ys, Compare, Merged1)
            ;   Order = (=),
                merge(Front, Ys, Compare, Merged)
            )
        ;   Merged = Front
        )
    ;   Merged = Back
    ).

%!  locale_sort(+Atoms, -Sorted) is det.
%   Sorts Atoms by their collation keys, keeping duplicates.
locale_sort(Atoms, Sorted) :-
    map_list_to_pairs(collation_key, Atoms, Pairs),
    keysort(Pairs, SortedPairs),
    pairs_values(SortedPairs, Sorted).
