% List operations.
%
% Workers take the list they walk as their first argument, and deliver the last answer of an
% enumeration without a choice point by looking one cell ahead.

:- module(lists,
          [ member/2, append/2, append/3, prefix/2, select/3, select/4, selectchk/3, selectchk/4,
            nextto/3, delete/3, nth0/3, nth1/3, nth0/4, nth1/4, last/2, same_length/2,
            proper_length/2, reverse/2, permutation/2, flatten/2, clumped/2, subseq/3,
            max_member/2, min_member/2, max_member/3, min_member/3,
            sum_list/2, sumlist/2, max_list/2, min_list/2, numlist/3,
            is_set/1, list_to_set/2, intersection/3, union/3, subset/2, subtract/3
          ]).

:- meta_predicate
    max_member(2, -, +),
    min_member(2, -, +).

%!  member(?Element, ?List) is nondet.
%   Element is in List.
member(X, [Y|Ys]) :-
    member_(Ys, Y, X).

member_(_, X, X).
member_([Y|Ys], _, X) :-
    member_(Ys, Y, X).

%!  append(?Front, ?Back, ?List) is nondet.
%   List is Front followed by Back. Deterministic when Front is a list.
append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :-
    append(Xs, Ys, Zs).

%!  append(+Lists, ?List) is nondet.
%   List is the concatenation of Lists.
append(Lists, List) :-
    must_be(list, Lists),
    concatenate(Lists, List).

concatenate([], []).
concatenate([Xs|Xss], List) :-
    append(Xs, Rest, List),
    concatenate(Xss, Rest).

%!  prefix(?Prefix, ?List) is nondet.
%   List starts with Prefix.
prefix([], _).
prefix([X|Xs], [X|Ys]) :-
    prefix(Xs, Ys).

%!  select(?Element, ?List, ?Rest) is nondet.
%   Rest is List without one occurrence of Element.
select(X, [Y|Ys], Rest) :-
    select_(Ys, Y, X, Rest).

select_(Ys, X, X, Ys).
select_([Z|Zs], Y, X, [Y|Rest]) :-
    select_(Zs, Z, X, Rest).

%!  selectchk(?Element, +List, -Rest) is semidet.
%   Rest is List without the first element that unifies with Element.
selectchk(X, [Y|Ys], Rest) :-
    first_removed(Ys, Y, X, Rest0),
    Rest = Rest0.

first_removed(Ys, Y, X, Rest) :-
    (   X = Y
    ->  Rest = Ys
    ;   Ys = [Z|Zs],
        Rest = [Y|Rest1],
        first_removed(Zs, Z, X, Rest1)
    ).

%!  select(?X, ?Xs, ?Y, ?Ys) is nondet.
%   Ys is Xs with one occurrence of X replaced by Y.
select(X, [X|Xs], Y, [Y|Xs]).
select(X, [Z|Xs], Y, [Z|Ys]) :-
    select(X, Xs, Y, Ys).

%!  selectchk(?X, ?Xs, ?Y, ?Ys) is semidet.
%   The first answer of select/4.
selectchk(X, Xs, Y, Ys) :-
    select(X, Xs, Y, Ys),
    !.

%!  nextto(?X, ?Y, ?List) is nondet.
%   Y directly follows X in List.
nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|Zs]) :-
    nextto(X, Y, Zs).

%!  delete(+List, @Element, -Rest) is det.
%   Rest holds the elements of List that do not unify with Element.
delete([], _, []).
delete([X|Xs], Element, Rest) :-
    (   X \= Element
    ->  Rest = [X|Rest1]
    ;   Rest = Rest1
    ),
    delete(Xs, Element, Rest1).

%!  nth0(?Index, ?List, ?Element) is nondet.
%   Element is at Index in List, counting from 0. Semidet when Index is given.
nth0(Index, List, Element) :-
    (   integer(Index)
    ->  Index >= 0,
        element_at(Index, List, Element)
    ;   enumerate_elements(List, 0, Index, Element)
    ).

%!  nth1(?Index, ?List, ?Element) is nondet.
%   Element is at Index in List, counting from 1. Semidet when Index is given.
nth1(Index, List, Element) :-
    (   integer(Index)
    ->  Index >= 1,
        Skip is Index - 1,
        element_at(Skip, List, Element)
    ;   enumerate_elements(List, 1, Index, Element)
    ).

element_at(Skip, [X|Xs], Element) :-
    (   Skip =:= 0
    ->  Element = X
    ;   Skip1 is Skip - 1,
        element_at(Skip1, Xs, Element)
    ).

enumerate_elements(List, Base, Index, Element) :-
    (   var(Index)
    ->  List = [X|Xs],
        numbered_member(Xs, X, Base, Index, Element)
    ;   type_error(integer, Index)
    ).

numbered_member(_, X, Index, Index, X).
numbered_member([X|Xs], _, Here, Index, Element) :-
    Next is Here + 1,
    numbered_member(Xs, X, Next, Index, Element).

%!  nth0(?Index, ?List, ?Element, ?Rest) is nondet.
%   As nth0/3, and Rest is List without that element. Also inserts Element into Rest.
nth0(Index, List, Element, Rest) :-
    (   var(Index)
    ->  numbered_select(List, 0, Index, Element, Rest)
    ;   must_be(nonneg, Index),
        select_at(Index, List, Element, Rest)
    ).

%!  nth1(?Index, ?List, ?Element, ?Rest) is nondet.
%   As nth0/4, counting from 1.
nth1(Index, List, Element, Rest) :-
    (   var(Index)
    ->  numbered_select(List, 1, Index, Element, Rest)
    ;   must_be(positive_integer, Index),
        Skip is Index - 1,
        select_at(Skip, List, Element, Rest)
    ).

select_at(Skip, [X|Xs], Element, Rest) :-
    (   Skip =:= 0
    ->  Element = X,
        Rest = Xs
    ;   Skip1 is Skip - 1,
        Rest = [X|Rest1],
        select_at(Skip1, Xs, Element, Rest1)
    ).

numbered_select([X|Xs], Index, Index, X, Xs).
numbered_select([X|Xs], Here, Index, Element, [X|Rest]) :-
    Next is Here + 1,
    numbered_select(Xs, Next, Index, Element, Rest).

%!  last(?List, ?Last) is nondet.
%   Last is the last element of List. Semidet when List is a list.
last([X|Xs], Last) :-
    last_(Xs, X, Last).

last_([], Last, Last).
last_([X|Xs], _, Last) :-
    last_(Xs, X, Last).

%!  same_length(?Xs, ?Ys) is nondet.
%   Xs and Ys are equally long. Semidet when either is a list.
same_length([], []).
same_length([_|Xs], [_|Ys]) :-
    same_length(Xs, Ys).

%!  proper_length(@List, -Length) is semidet.
%   As length/2, but fails unless List is a list already.
proper_length(List, Length) :-
    is_list(List),
    length(List, Length0),
    Length = Length0.

%!  reverse(?List, ?Reversed) is nondet.
%   Reversed holds List's elements in the opposite order. Semidet when either is a list.
reverse(List, Reversed) :-
    (   var(Reversed)
    ->  reverse_onto(List, [], Reversed)
    ;   same_length(List, Reversed),
        reverse_onto(List, [], Reversed)
    ).

reverse_onto([], Reversed, Reversed).
reverse_onto([X|Xs], Done, Reversed) :-
    reverse_onto(Xs, [X|Done], Reversed).

%!  permutation(?Xs, ?Ys) is nondet.
%   Ys is a reordering of Xs.
permutation(Xs, Ys) :-
    (   is_list(Xs),
        var(Ys)
    ->  true
    ;   must_be(list_or_partial_list, Xs),
        must_be(list_or_partial_list, Ys),
        same_length(Xs, Ys)
    ),
    permute(Xs, Ys).

permute([], []).
permute([X|Xs], [Y|Ys]) :-
    select_(Xs, X, Y, Rest),
    permute(Rest, Ys).

%!  flatten(+Nested, -Flat) is det.
%   Flat holds the leaves of the nested lists in Nested. Variables are leaves.
flatten(Nested, Flat) :-
    leaves(Nested, Flat0, []),
    Flat = Flat0.

leaves(Term, Leaves, Tail) :-
    (   var(Term)
    ->  Leaves = [Term|Tail]
    ;   Term = [X|Xs]
    ->  leaves(X, Leaves, Middle),
        leaves(Xs, Middle, Tail)
    ;   Term == []
    ->  Leaves = Tail
    ;   Leaves = [Term|Tail]
    ).

%!  clumped(+Items, -Pairs) is det.
%   Pairs holds Item-Count for each run of identical Items.
clumped([], []).
clumped([X|Xs], Pairs) :-
    clump(Xs, X, 1, Pairs).

clump([], Item, Count, [Item-Count]).
clump([X|Xs], Item, Count, Pairs) :-
    (   X == Item
    ->  Count1 is Count + 1,
        clump(Xs, Item, Count1, Pairs)
    ;   Pairs = [Item-Count|Pairs1],
        clump(Xs, X, 1, Pairs1)
    ).

%!  subseq(?List, ?Chosen, ?Rest) is nondet.
%   List is an interleaving of Chosen and Rest.
subseq([], [], []).
subseq([X|Xs], Chosen, [X|Rest]) :-
    subseq(Xs, Chosen, Rest).
subseq([X|Xs], [X|Chosen], Rest) :-
    subseq(Xs, Chosen, Rest).

%!  max_member(-Max, +List) is semidet.
%   Max is the greatest element in the standard order. Fails on an empty list.
max_member(Max, [X|Xs]) :-
    greatest(Xs, @=<, X, Max).

%!  min_member(-Min, +List) is semidet.
%   Min is the least element in the standard order. Fails on an empty list.
min_member(Min, [X|Xs]) :-
    least(Xs, @=<, X, Min).

%!  max_member(:AtMost, -Max, +List) is semidet.
%   As max_member/2, with AtMost in the place of @=<.
max_member(AtMost, Max, [X|Xs]) :-
    greatest(Xs, AtMost, X, Max).

%!  min_member(:AtMost, -Min, +List) is semidet.
%   As min_member/2, with AtMost in the place of @=<.
min_member(AtMost, Min, [X|Xs]) :-
    least(Xs, AtMost, X, Min).

greatest([], _, Max, Max).
greatest([X|Xs], AtMost, Best, Max) :-
    (   call(AtMost, X, Best)
    ->  greatest(Xs, AtMost, Best, Max)
    ;   greatest(Xs, AtMost, X, Max)
    ).

least([], _, Min, Min).
least([X|Xs], AtMost, Best, Min) :-
    (   call(AtMost, Best, X)
    ->  least(Xs, AtMost, Best, Min)
    ;   least(Xs, AtMost, X, Min)
    ).

%!  sum_list(+Numbers, -Sum) is det.
%   Sum is the sum of Numbers.
sum_list(Numbers, Sum) :-
    sum_list(Numbers, 0, Sum).

%!  sumlist(+Numbers, -Sum) is det.
%   The older name of sum_list/2.
sumlist(Numbers, Sum) :-
    sum_list(Numbers, 0, Sum).

sum_list(List, Sum0, Sum) :-
    (   nonvar(List),
        List = [X|Xs]
    ->  Sum1 is Sum0 + X,
        sum_list(Xs, Sum1, Sum)
    ;   List == []
    ->  Sum = Sum0
    ;   not_a_list(sum_list(List, Sum0, Sum))
    ).

%!  max_list(+Numbers, -Max) is semidet.
%   Max is the largest of Numbers. Fails on an empty list.
max_list(List, Max) :-
    (   nonvar(List),
        List = [X|Xs]
    ->  max_list(Xs, X, Max)
    ;   List \== [],
        not_a_list(max_list(List, Max))
    ).

max_list(List, Max0, Max) :-
    (   nonvar(List),
        List = [X|Xs]
    ->  Max1 is max(Max0, X),
        max_list(Xs, Max1, Max)
    ;   List == []
    ->  Max = Max0
    ;   not_a_list(max_list(List, Max0, Max))
    ).

%!  min_list(+Numbers, -Min) is semidet.
%   Min is the smallest of Numbers. Fails on an empty list.
min_list(List, Min) :-
    (   nonvar(List),
        List = [X|Xs]
    ->  min_list(Xs, X, Min)
    ;   List \== [],
        not_a_list(min_list(List, Min))
    ).

min_list(List, Min0, Min) :-
    (   nonvar(List),
        List = [X|Xs]
    ->  Min1 is min(Min0, X),
        min_list(Xs, Min1, Min)
    ;   List == []
    ->  Min = Min0
    ;   not_a_list(min_list(List, Min0, Min))
    ).

% The predicates that never generate lists raise what a `=>` rule raises when nothing matches.
not_a_list(Goal) :-
    functor(Goal, Name, Arity),
    throw(error(existence_error(matching_rule, lists:Goal), context(lists:Name/Arity, _))).

%!  numlist(+Low, +High, -List) is semidet.
%   List holds the integers from Low to High. Fails if High is below Low.
numlist(Low, High, List) :-
    (   integer(Low),
        integer(High)
    ->  Low =< High,
        count_up(Low, High, List)
    ;   must_be(integer, Low),
        must_be(integer, High)
    ).

count_up(N, High, [N|Ns]) :-
    (   N =:= High
    ->  Ns = []
    ;   Next is N + 1,
        count_up(Next, High, Ns)
    ).

%!  is_set(@Term) is semidet.
%   Term is a list without two identical elements.
is_set(Term) :-
    is_list(Term),
    sort(Term, Sorted),
    same_length(Term, Sorted).

%!  list_to_set(+List, -Set) is det.
%   Set holds the first of each group of identical elements, in List's order. Takes N log N steps.
list_to_set(List, Set) :-
    must_be(list, List),
    with_marks(List, Marked),
    sort(1, @<, Marked, Firsts),
    mark_all(Firsts),
    marked_keys(Marked, Set).

with_marks([], []).
with_marks([X|Xs], [X-_|Marked]) :-
    with_marks(Xs, Marked).

mark_all([]).
mark_all([_-first|Marked]) :-
    mark_all(Marked).

marked_keys([], []).
marked_keys([X-Mark|Marked], Set) :-
    (   var(Mark)
    ->  Set = Set1
    ;   Set = [X|Set1]
    ),
    marked_keys(Marked, Set1).

%!  intersection(+Xs, +Ys, -Both) is det.
%   Both holds the elements of Xs that unify with one of Ys.
intersection(List, Ys, Both) :-
    (   nonvar(List),
        List = [X|Xs]
    ->  (   memberchk(X, Ys)
        ->  Both = [X|Both1]
        ;   Both = Both1
        ),
        intersection(Xs, Ys, Both1)
    ;   List == []
    ->  Both = []
    ;   not_a_list(intersection(List, Ys, Both))
    ).

%!  union(+Xs, +Ys, -Union) is det.
%   Union holds the elements of Xs that unify with none of Ys, followed by Ys.
union(List, Ys, Union) :-
    (   nonvar(List),
        List = [X|Xs]
    ->  (   memberchk(X, Ys)
        ->  Union = Union1
        ;   Union = [X|Union1]
        ),
        union(Xs, Ys, Union1)
    ;   List == []
    ->  Union = Ys
    ;   not_a_list(union(List, Ys, Union))
    ).

%!  subset(+Xs, +Ys) is semidet.
%   Each element of Xs unifies with one of Ys.
subset(List, Ys) :-
    (   nonvar(List),
        List = [X|Xs]
    ->  memberchk(X, Ys),
        subset(Xs, Ys)
    ;   List == []
    ->  true
    ;   not_a_list(subset(List, Ys))
    ).

%!  subtract(+Xs, +Ys, -Rest) is det.
%   Rest holds the elements of Xs that unify with none of Ys.
subtract(List, Ys, Rest) :-
    (   nonvar(List),
        List = [X|Xs]
    ->  (   memberchk(X, Ys)
        ->  Rest = Rest1
        ;   Rest = [X|Rest1]
        ),
        subtract(Xs, Ys, Rest1)
    ;   List == []
    ->  Rest = []
    ;   not_a_list(subtract(List, Ys, Rest))
    ).
