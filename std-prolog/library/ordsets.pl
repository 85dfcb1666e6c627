% Sets as lists in the standard order of terms, without duplicates.
%
% The binary operations are single merges. Their workers hold the head of one set apart, so that
% each step looks at one new cell.

:- module(ordsets,
          [ is_ordset/1, list_to_ord_set/2, ord_empty/1, ord_seteq/2, ord_memberchk/2,
            ord_add_element/3, ord_insert/3, ord_del_element/3, ord_selectchk/3, ord_subset/2,
            ord_disjoint/2, ord_intersect/2, ord_intersect/3, ord_intersection/2,
            ord_intersection/3, ord_intersection/4, ord_subtract/3, ord_symdiff/3,
            ord_union/2, ord_union/3, ord_union/4
          ]).

%!  is_ordset(@Term) is semidet.
%   Term is a strictly ascending list.
is_ordset(Term) :-
    is_list(Term),
    sort(Term, Sorted),
    Sorted == Term.

%!  list_to_ord_set(+List, -Set) is det.
%   Set holds the elements of List.
list_to_ord_set(List, Set) :-
    sort(List, Set).

%!  ord_empty(?Set) is semidet.
%   Set is empty.
ord_empty([]).

%!  ord_seteq(+Set1, +Set2) is semidet.
%   The sets have the same elements.
ord_seteq(Set1, Set2) :-
    Set1 == Set2.

%!  ord_memberchk(@Element, +Set) is semidet.
%   Element is identical to a member of Set.
ord_memberchk(X, [Y|Ys]) :-
    compare(Order, X, Y),
    (   Order = (>)
    ->  ord_memberchk(X, Ys)
    ;   Order = (=)
    ).

%!  ord_add_element(+Set0, +Element, -Set) is det.
%   Set is Set0 with Element.
ord_add_element([], X, [X]).
ord_add_element([Y|Ys], X, Set) :-
    compare(Order, Y, X),
    (   Order = (<)
    ->  Set = [Y|Set1],
        ord_add_element(Ys, X, Set1)
    ;   Order = (>)
    ->  Set = [X, Y|Ys]
    ;   Set = [Y|Ys]
    ).

%!  ord_insert(+Set0, +Element, -Set) is det.
%   The older name of ord_add_element/3.
ord_insert(Set0, X, Set) :-
    ord_add_element(Set0, X, Set).

%!  ord_del_element(+Set0, +Element, -Set) is det.
%   Set is Set0 without Element.
ord_del_element([], _, []).
ord_del_element([Y|Ys], X, Set) :-
    compare(Order, Y, X),
    (   Order = (<)
    ->  Set = [Y|Set1],
        ord_del_element(Ys, X, Set1)
    ;   Order = (>)
    ->  Set = [Y|Ys]
    ;   Set = Ys
    ).

%!  ord_selectchk(?Element, ?Set, ?Rest) is semidet.
%   Element is in Set, and Rest holds the others. One of the sets must be given.
ord_selectchk(X, Set, Rest) :-
    (   var(Set)
    ->  \+ ord_memberchk(X, Rest),
        ord_add_element(Rest, X, Set)
    ;   Set = [Y|Ys],
        (   Y @< X
        ->  Rest = [Y|Rest1],
            ord_selectchk(X, Ys, Rest1)
        ;   X = Y,
            Rest = Ys
        )
    ).

%!  ord_subset(+Part, +Whole) is semidet.
%   Each element of Part is in Whole.
ord_subset([], _).
ord_subset([X|Xs], Whole) :-
    after_element(Whole, X, Rest),
    ord_subset(Xs, Rest).

after_element([Y|Ys], X, Rest) :-
    compare(Order, Y, X),
    (   Order = (<)
    ->  after_element(Ys, X, Rest)
    ;   Order = (=),
        Rest = Ys
    ).

%!  ord_disjoint(+Set1, +Set2) is semidet.
%   The sets share no element.
ord_disjoint(Set1, Set2) :-
    \+ ord_intersect(Set1, Set2).

%!  ord_intersect(+Set1, +Set2) is semidet.
%   The sets share an element.
ord_intersect([X|Xs], Ys) :-
    overlap(Ys, X, Xs).

overlap([Y|Ys], X, Xs) :-
    compare(Order, X, Y),
    (   Order = (<)
    ->  overlap(Xs, Y, Ys)
    ;   Order = (>)
    ->  overlap(Ys, X, Xs)
    ;   true
    ).

%!  ord_intersect(+Set1, +Set2, -Common) is det.
%   The older name of ord_intersection/3.
ord_intersect(Set1, Set2, Common) :-
    ord_intersection(Set1, Set2, Common).

%!  ord_intersection(+Sets, -Common) is semidet.
%   Common holds what is in all of Sets. Fails if there are none.
ord_intersection([Set|Sets], Common) :-
    foldl(ord_intersection, Sets, Set, Common).

%!  ord_intersection(+Set1, +Set2, -Common) is det.
%   Common holds what is in both sets.
ord_intersection([], _, []).
ord_intersection([X|Xs], Ys, Common) :-
    common(Ys, X, Xs, Common).

common([], _, _, []).
common([Y|Ys], X, Xs, Common) :-
    compare(Order, X, Y),
    (   Order = (<)
    ->  common(Xs, Y, Ys, Common)
    ;   Order = (>)
    ->  common(Ys, X, Xs, Common)
    ;   Common = [X|Common1],
        ord_intersection(Xs, Ys, Common1)
    ).

%!  ord_intersection(+Set1, +Set2, -Common, -Rest) is det.
%   As ord_intersection/3, and Rest holds what is in Set2 only.
ord_intersection(Set1, Set2, Common, Rest) :-
    ord_intersection(Set1, Set2, Common),
    ord_subtract(Set2, Set1, Rest).

%!  ord_subtract(+Set, +Unwanted, -Rest) is det.
%   Rest holds what is in Set and not in Unwanted.
ord_subtract([], _, []).
ord_subtract([X|Xs], Ys, Rest) :-
    difference(Ys, X, Xs, Rest).

difference([], X, Xs, [X|Xs]).
difference([Y|Ys], X, Xs, Rest) :-
    compare(Order, X, Y),
    (   Order = (<)
    ->  Rest = [X|Rest1],
        ord_subtract(Xs, [Y|Ys], Rest1)
    ;   Order = (>)
    ->  difference(Ys, X, Xs, Rest)
    ;   ord_subtract(Xs, Ys, Rest)
    ).

%!  ord_symdiff(+Set1, +Set2, -Either) is det.
%   Either holds what is in exactly one of the sets.
ord_symdiff([], Ys, Ys).
ord_symdiff([X|Xs], Ys, Either) :-
    unshared(Ys, X, Xs, Either).

unshared([], X, Xs, [X|Xs]).
unshared([Y|Ys], X, Xs, Either) :-
    compare(Order, X, Y),
    (   Order = (<)
    ->  Either = [X|Either1],
        unshared(Xs, Y, Ys, Either1)
    ;   Order = (>)
    ->  Either = [Y|Either1],
        unshared(Ys, X, Xs, Either1)
    ;   ord_symdiff(Xs, Ys, Either)
    ).

%!  ord_union(+Sets, -Union) is det.
%   Union holds what is in any of Sets.
ord_union(Sets, Union) :-
    append(Sets, Elements),
    sort(Elements, Union).

%!  ord_union(+Set1, +Set2, -Union) is det.
%   Union holds what is in either set.
ord_union([], Ys, Ys).
ord_union([X|Xs], Ys, Union) :-
    united(Ys, X, Xs, Union).

united([], X, Xs, [X|Xs]).
united([Y|Ys], X, Xs, Union) :-
    compare(Order, X, Y),
    (   Order = (<)
    ->  Union = [X|Union1],
        united(Xs, Y, Ys, Union1)
    ;   Order = (>)
    ->  Union = [Y|Union1],
        united(Ys, X, Xs, Union1)
    ;   Union = [X|Union1],
        ord_union(Xs, Ys, Union1)
    ).

%!  ord_union(+Set1, +Set2, -Union, -New) is det.
%   As ord_union/3, and New holds what is in Set2 only.
ord_union(Set1, Set2, Union, New) :-
    ord_union(Set1, Set2, Union),
    ord_subtract(Set2, Set1, New).
