% library(ordsets) under older names.

:- module(oset,
          [ oset_is/1, oset_union/3, oset_int/3, oset_diff/3, oset_dunion/2, oset_dint/2,
            oset_addel/3, oset_delel/3, oset_power/2
          ]).

%!  oset_is(@Term) is semidet.
%!  oset_union(+Set, +Other, -Union) is det.
%!  oset_int(+Set, +Other, -Intersection) is det.
%!  oset_diff(+Set, +Other, -Difference) is det.
%!  oset_dunion(+Sets, -Union) is det.
%!  oset_dint(+Sets, -Intersection) is det.
%!  oset_addel(+Set, +Element, -Larger) is det.
%!  oset_delel(+Set, +Element, -Smaller) is det.
%   As the predicates of library(ordsets).
oset_is(Term) :- is_ordset(Term).
oset_union(Set, Other, Union) :- ord_union(Set, Other, Union).
oset_int(Set, Other, Intersection) :- ord_intersection(Set, Other, Intersection).
oset_diff(Set, Other, Difference) :- ord_subtract(Set, Other, Difference).
oset_dunion(Sets, Union) :- ord_union(Sets, Union).
oset_dint(Sets, Intersection) :- ord_intersection(Sets, Intersection).
oset_addel(Set, Element, Larger) :- ord_add_element(Set, Element, Larger).
oset_delel(Set, Element, Smaller) :- ord_del_element(Set, Element, Smaller).

%!  oset_power(+Set, -Subsets) is det.
%   Subsets is the ordered set of the subsets of Set.
oset_power(Set, Subsets) :-
    reverse(Set, Descending),
    foldl(with_and_without, Descending, [[]], Unsorted),
    sort(Unsorted, Subsets).

with_and_without(Element, Without, Subsets) :-
    foldl(add_extended(Element), Without, Without, Subsets).

add_extended(Element, Subset, Subsets, [[Element|Subset]|Subsets]).
