% Looking at domains, and sets of integers as values.
%
% A set is an ascending list of Low-High, with a gap between each and the next.

:- module(clpfd_sets,
          [ fd_var/1, fd_inf/2, fd_sup/2, fd_size/2, fd_dom/2, fd_degree/2, fd_set/2, (in_set)/2,
            is_fdset/1, empty_fdset/1, empty_interval/2, fdset_parts/4, fdset_interval/3,
            fdset_singleton/2, fdset_min/2, fdset_max/2, fdset_size/2, fdset_member/2,
            list_to_fdset/2, fdset_to_list/2, range_to_fdset/2, fdset_to_range/2,
            fdset_add_element/3, fdset_del_element/3, fdset_complement/2, fdset_union/2,
            fdset_union/3, fdset_intersection/3, fdset_subtract/3, fdset_intersect/2,
            fdset_disjoint/2, fdset_subset/2, fdset_eq/2
          ]).

:- use_module(library(clpfd/operators)).

%!  fd_var(@Term) is semidet.
%   Term is a variable with a domain.
fd_var(Term) :-
    get_attr(Term, clpfd, _).

%!  fd_inf(?Variable, -Min) is det.
%!  fd_sup(?Variable, -Max) is det.
%!  fd_size(?Variable, -Size) is det.
%!  fd_dom(?Variable, -Domain) is det.
%!  fd_set(?Variable, -Set) is det.
%   What is known of the values of Variable. Where they have no end, the answer is `inf` or `sup`.
fd_inf(Variable, Min) :- '$fd_bounds'(Variable, Min, _).
fd_sup(Variable, Max) :- '$fd_bounds'(Variable, _, Max).
fd_size(Variable, Size) :- '$fd_size'(Variable, Size).
fd_dom(Variable, Domain) :- '$fd_domain'(Variable, Domain).

fd_set(Variable, Set) :-
    fd_dom(Variable, Domain),
    range_to_fdset(Domain, Set).

%!  fd_degree(?Variable, -Degree) is det.
%   Degree constraints are in force on Variable.
fd_degree(Variable, Degree) :-
    '$fd_degree'(Variable, Degree).

%!  in_set(?Variable, +Set) is semidet.
%   Variable is in Set.
Variable in_set Set :-
    fdset_to_range(Set, Domain),
    '$fd_in'([Variable], Domain).

%!  range_to_fdset(+Domain, -Set) is det.
%!  fdset_to_range(+Set, -Domain) is det.
%   Converts between a set and a domain as in/2 takes it.
range_to_fdset(Domain, Set) :-
    '$fd_normal_domain'(Domain, Normal),
    (   Normal == 1..0
    ->  Set = []
    ;   spans(Normal, [], Set)
    ).

spans(Domain, Later, Set) :-
    (   Domain = Lower \/ Highest
    ->  spans(Highest, Later, Rest),
        spans(Lower, Rest, Set)
    ;   Domain = Low..High
    ->  Set = [Low-High|Later]
    ;   Set = [Domain-Domain|Later]
    ).

fdset_to_range(Set, Domain) :-
    must_be(list(pair), Set),
    foldl(or_span, Set, 1..0, Union),
    '$fd_normal_domain'(Union, Domain).

or_span(Low-High, Domain, Domain \/ Low..High).

normal(Spans, Set) :-
    fdset_to_range(Spans, Domain),
    range_to_fdset(Domain, Set).

%!  is_fdset(@Term) is semidet.
%   Term is a set.
is_fdset(Term) :-
    ground(Term),
    catch(normal(Term, Term), error(_, _), fail).

%!  empty_fdset(?Set) is semidet.
%!  empty_interval(+Min, +Max) is semidet.
%   The set, or the interval, has no member.
empty_fdset([]).

empty_interval(Min, Max) :-
    range_to_fdset(Min..Max, []).

%!  fdset_parts(?Set, ?Min, ?Max, ?Rest) is semidet.
%   Set is the interval Min..Max and, above a gap, the set Rest.
fdset_parts([Min-Max|Rest], Min, Max, Rest) :-
    is_fdset([Min-Max|Rest]).

%!  fdset_interval(?Set, ?Min, ?Max) is semidet.
%!  fdset_singleton(?Set, ?Member) is semidet.
%   Set is one interval, or one integer.
fdset_interval(Set, Min, Max) :-
    fdset_parts(Set, Min, Max, []).

fdset_singleton(Set, Member) :-
    fdset_interval(Set, Member, Member).

%!  fdset_min(+Set, -Min) is semidet.
%!  fdset_max(+Set, -Max) is semidet.
%!  fdset_size(+Set, -Size) is det.
%   The bounds of a set that is not empty, and the number of its members or `sup`.
fdset_min([Min-_|_], Min).

fdset_max(Set, Max) :-
    last(Set, _-Max).

fdset_size(Set, Size) :-
    (   is_finite(Set)
    ->  aggregate_all(sum(High - Low + 1), member(Low-High, Set), Size)
    ;   Size = sup
    ).

is_finite(Set) :-
    \+ fdset_min(Set, inf),
    \+ fdset_max(Set, sup).

%!  fdset_member(?Member, +Set) is nondet.
%   Member is in Set, which must be finite if Member is unbound.
fdset_member(Member, Set) :-
    (   nonvar(Member)
    ->  Member in_set Set
    ;   is_finite(Set)
    ->  member(Low-High, Set),
        between(Low, High, Member)
    ;   instantiation_error(Member)
    ).

%!  list_to_fdset(+Integers, -Set) is det.
%!  fdset_to_list(+Set, -Integers) is det.
%   Converts between a finite set and a list of its members.
list_to_fdset(Integers, Set) :-
    must_be(list(integer), Integers),
    pairs_keys_values(Spans, Integers, Integers),
    normal(Spans, Set).

fdset_to_list(Set, Integers) :-
    findall(Member, fdset_member(Member, Set), Integers).

%!  fdset_add_element(+Set, +Integer, -Larger) is det.
%!  fdset_del_element(+Set, +Integer, -Smaller) is det.
%   Set with, or without, Integer.
fdset_add_element(Set, Integer, Larger) :-
    normal([Integer-Integer|Set], Larger).

fdset_del_element(Set, Integer, Smaller) :-
    fdset_subtract(Set, [Integer-Integer], Smaller).

%!  fdset_complement(+Set, -Complement) is det.
%!  fdset_union(+Sets, -Union) is det.
%!  fdset_union(+Set, +Other, -Union) is det.
%!  fdset_intersection(+Set, +Other, -Intersection) is det.
%!  fdset_subtract(+Set, +Other, -Difference) is det.
%   The operations on sets.
fdset_complement(Set, Complement) :-
    gaps(Set, inf, Complement).

gaps([], From, [From-sup]).
gaps([Low-High|Spans], From, Gaps) :-
    (   Low == inf
    ->  Gaps = Later
    ;   Until is Low - 1,
        Gaps = [From-Until|Later]
    ),
    (   High == sup
    ->  Later = []
    ;   Next is High + 1,
        gaps(Spans, Next, Later)
    ).

fdset_union(Sets, Union) :-
    append(Sets, Spans),
    normal(Spans, Union).

fdset_union(Set, Other, Union) :-
    fdset_union([Set, Other], Union).

fdset_intersection(Set, Other, Intersection) :-
    fdset_complement(Other, Outside),
    fdset_subtract(Set, Outside, Intersection).

fdset_subtract(Set, Other, Difference) :-
    fdset_complement(Set, Outside),
    fdset_union(Outside, Other, Excluded),
    fdset_complement(Excluded, Difference).

%!  fdset_intersect(+Set, +Other) is semidet.
%!  fdset_disjoint(+Set, +Other) is semidet.
%!  fdset_subset(+Set, +Other) is semidet.
%!  fdset_eq(+Set, +Other) is semidet.
%   The relations between sets.
fdset_intersect(Set, Other) :- fdset_intersection(Set, Other, [_|_]).
fdset_disjoint(Set, Other) :- fdset_intersection(Set, Other, []).
fdset_subset(Set, Other) :- fdset_subtract(Set, Other, []).
fdset_eq(Set, Other) :- Set == Other.
