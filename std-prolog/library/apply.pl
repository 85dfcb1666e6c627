% Applying a closure to the elements of lists.
%
% Each worker takes its list first, and hands the closure on unchanged so that the compiler can
% specialise the loop for it.

:- module(apply,
          [ include/3, exclude/3, partition/4, partition/5, convlist/3,
            maplist/2, maplist/3, maplist/4, maplist/5, maplist/6, maplist/7,
            foldl/4, foldl/5, foldl/6, foldl/7,
            scanl/4, scanl/5, scanl/6, scanl/7
          ]).

:- meta_predicate
    include(1, +, -),
    exclude(1, +, -),
    partition(1, +, -, -),
    partition(2, +, -, -, -),
    convlist(2, +, -),
    maplist(1, ?),
    maplist(2, ?, ?),
    maplist(3, ?, ?, ?),
    maplist(4, ?, ?, ?, ?),
    maplist(5, ?, ?, ?, ?, ?),
    maplist(6, ?, ?, ?, ?, ?, ?),
    foldl(3, ?, +, -),
    foldl(4, ?, ?, +, -),
    foldl(5, ?, ?, ?, +, -),
    foldl(6, ?, ?, ?, ?, +, -),
    scanl(3, ?, +, -),
    scanl(4, ?, ?, +, -),
    scanl(5, ?, ?, ?, +, -),
    scanl(6, ?, ?, ?, ?, +, -).

%!  include(:Test, +List, -Included) is det.
%   Included holds the elements of List that pass Test.
include(Test, List, Included) :-
    include_(List, Test, Included).

include_([], _, []).
include_([X|Xs], Test, Included) :-
    (   call(Test, X)
    ->  Included = [X|Included1]
    ;   Included = Included1
    ),
    include_(Xs, Test, Included1).

%!  exclude(:Test, +List, -Kept) is det.
%   Kept holds the elements of List that fail Test.
exclude(Test, List, Kept) :-
    exclude_(List, Test, Kept).

exclude_([], _, []).
exclude_([X|Xs], Test, Kept) :-
    (   call(Test, X)
    ->  Kept = Kept1
    ;   Kept = [X|Kept1]
    ),
    exclude_(Xs, Test, Kept1).

%!  partition(:Test, +List, -Passed, -Failed) is det.
%   Splits List by Test.
partition(Test, List, Passed, Failed) :-
    partition_(List, Test, Passed, Failed).

partition_([], _, [], []).
partition_([X|Xs], Test, Passed, Failed) :-
    (   call(Test, X)
    ->  Passed = [X|Passed1],
        partition_(Xs, Test, Passed1, Failed)
    ;   Failed = [X|Failed1],
        partition_(Xs, Test, Passed, Failed1)
    ).

%!  partition(:Classify, +List, -Less, -Equal, -Greater) is det.
%   Splits List by whether call(Classify, Element, Order) gives <, = or >.
partition(Classify, List, Less, Equal, Greater) :-
    partition_(List, Classify, Less, Equal, Greater).

partition_([], _, [], [], []).
partition_([X|Xs], Classify, Less, Equal, Greater) :-
    call(Classify, X, Order),
    (   Order = (<)
    ->  Less = [X|Less1],
        partition_(Xs, Classify, Less1, Equal, Greater)
    ;   Order = (=)
    ->  Equal = [X|Equal1],
        partition_(Xs, Classify, Less, Equal1, Greater)
    ;   Order = (>)
    ->  Greater = [X|Greater1],
        partition_(Xs, Classify, Less, Equal, Greater1)
    ;   type_error(oneof([<, =, >]), Order)
    ).

%!  convlist(:Convert, +List, -Converted) is det.
%   As maplist/3, but leaves out the elements on which Convert fails.
convlist(Convert, List, Converted) :-
    convlist_(List, Convert, Converted).

convlist_([], _, []).
convlist_([X|Xs], Convert, Converted) :-
    (   call(Convert, X, Y)
    ->  Converted = [Y|Converted1]
    ;   Converted = Converted1
    ),
    convlist_(Xs, Convert, Converted1).

%!  maplist(:Goal, ?As) is nondet.
%   Goal holds for each element of As.
maplist(Goal, As) :-
    maplist_(As, Goal).

maplist_([], _).
maplist_([A|As], Goal) :-
    call(Goal, A),
    maplist_(As, Goal).

%!  maplist(:Goal, ?As, ?Bs) is nondet.
%   Goal holds for the elements at each position of the lists.
maplist(Goal, As, Bs) :-
    maplist_(As, Goal, Bs).

maplist_([], _, []).
maplist_([A|As], Goal, [B|Bs]) :-
    call(Goal, A, B),
    maplist_(As, Goal, Bs).

%!  maplist(:Goal, ?As, ?Bs, ?Cs) is nondet.
%   Goal holds for the elements at each position of the lists.
maplist(Goal, As, Bs, Cs) :-
    maplist_(As, Goal, Bs, Cs).

maplist_([], _, [], []).
maplist_([A|As], Goal, [B|Bs], [C|Cs]) :-
    call(Goal, A, B, C),
    maplist_(As, Goal, Bs, Cs).

%!  maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds) is nondet.
%   Goal holds for the elements at each position of the lists.
maplist(Goal, As, Bs, Cs, Ds) :-
    maplist_(As, Goal, Bs, Cs, Ds).

maplist_([], _, [], [], []).
maplist_([A|As], Goal, [B|Bs], [C|Cs], [D|Ds]) :-
    call(Goal, A, B, C, D),
    maplist_(As, Goal, Bs, Cs, Ds).

%!  maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es) is nondet.
%   Goal holds for the elements at each position of the lists.
maplist(Goal, As, Bs, Cs, Ds, Es) :-
    maplist_(As, Goal, Bs, Cs, Ds, Es).

maplist_([], _, [], [], [], []).
maplist_([A|As], Goal, [B|Bs], [C|Cs], [D|Ds], [E|Es]) :-
    call(Goal, A, B, C, D, E),
    maplist_(As, Goal, Bs, Cs, Ds, Es).

%!  maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es, ?Fs) is nondet.
%   Goal holds for the elements at each position of the lists.
maplist(Goal, As, Bs, Cs, Ds, Es, Fs) :-
    maplist_(As, Goal, Bs, Cs, Ds, Es, Fs).

maplist_([], _, [], [], [], [], []).
maplist_([A|As], Goal, [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs]) :-
    call(Goal, A, B, C, D, E, F),
    maplist_(As, Goal, Bs, Cs, Ds, Es, Fs).

%!  foldl(:Goal, ?As, +V0, -V) is nondet.
%   Threads a value from V0 to V through call(Goal, Element, Before, After), left to right.
foldl(Goal, As, V0, V) :-
    foldl_(As, Goal, V0, V).

foldl_([], _, V, V).
foldl_([A|As], Goal, V0, V) :-
    call(Goal, A, V0, V1),
    foldl_(As, Goal, V1, V).

%!  foldl(:Goal, ?As, ?Bs, +V0, -V) is nondet.
%   As foldl/4, over two lists in step.
foldl(Goal, As, Bs, V0, V) :-
    foldl_(As, Goal, Bs, V0, V).

foldl_([], _, [], V, V).
foldl_([A|As], Goal, [B|Bs], V0, V) :-
    call(Goal, A, B, V0, V1),
    foldl_(As, Goal, Bs, V1, V).

%!  foldl(:Goal, ?As, ?Bs, ?Cs, +V0, -V) is nondet.
%   As foldl/4, over three lists in step.
foldl(Goal, As, Bs, Cs, V0, V) :-
    foldl_(As, Goal, Bs, Cs, V0, V).

foldl_([], _, [], [], V, V).
foldl_([A|As], Goal, [B|Bs], [C|Cs], V0, V) :-
    call(Goal, A, B, C, V0, V1),
    foldl_(As, Goal, Bs, Cs, V1, V).

%!  foldl(:Goal, ?As, ?Bs, ?Cs, ?Ds, +V0, -V) is nondet.
%   As foldl/4, over four lists in step.
foldl(Goal, As, Bs, Cs, Ds, V0, V) :-
    foldl_(As, Goal, Bs, Cs, Ds, V0, V).

foldl_([], _, [], [], [], V, V).
foldl_([A|As], Goal, [B|Bs], [C|Cs], [D|Ds], V0, V) :-
    call(Goal, A, B, C, D, V0, V1),
    foldl_(As, Goal, Bs, Cs, Ds, V1, V).

%!  scanl(:Goal, ?As, +V0, -Values) is nondet.
%   As foldl/4, but Values holds V0 and every value after it.
scanl(Goal, As, V0, [V0|Vs]) :-
    scanl_(As, Goal, V0, Vs).

scanl_([], _, _, []).
scanl_([A|As], Goal, V0, [V|Vs]) :-
    call(Goal, A, V0, V),
    scanl_(As, Goal, V, Vs).

%!  scanl(:Goal, ?As, ?Bs, +V0, -Values) is nondet.
%   As foldl/5, but Values holds V0 and every value after it.
scanl(Goal, As, Bs, V0, [V0|Vs]) :-
    scanl_(As, Goal, Bs, V0, Vs).

scanl_([], _, [], _, []).
scanl_([A|As], Goal, [B|Bs], V0, [V|Vs]) :-
    call(Goal, A, B, V0, V),
    scanl_(As, Goal, Bs, V, Vs).

%!  scanl(:Goal, ?As, ?Bs, ?Cs, +V0, -Values) is nondet.
%   As foldl/6, but Values holds V0 and every value after it.
scanl(Goal, As, Bs, Cs, V0, [V0|Vs]) :-
    scanl_(As, Goal, Bs, Cs, V0, Vs).

scanl_([], _, [], [], _, []).
scanl_([A|As], Goal, [B|Bs], [C|Cs], V0, [V|Vs]) :-
    call(Goal, A, B, C, V0, V),
    scanl_(As, Goal, Bs, Cs, V, Vs).

%!  scanl(:Goal, ?As, ?Bs, ?Cs, ?Ds, +V0, -Values) is nondet.
%   As foldl/7, but Values holds V0 and every value after it.
scanl(Goal, As, Bs, Cs, Ds, V0, [V0|Vs]) :-
    scanl_(As, Goal, Bs, Cs, Ds, V0, Vs).

scanl_([], _, [], [], [], _, []).
scanl_([A|As], Goal, [B|Bs], [C|Cs], [D|Ds], V0, [V|Vs]) :-
    call(Goal, A, B, C, D, V0, V),
    scanl_(As, Goal, Bs, Cs, Ds, V, Vs).
