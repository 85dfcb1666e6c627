% Priority queues as pairing heaps. The least priority in the standard order comes out first.
%
% A heap is heap(Tree, Size). A tree is nil or t(Key, Priority, Subtrees), and no subtree has a
% priority below its parent's. Ties are broken as in SWI-Prolog, since searches depend on it.

:- module(heaps,
          [ empty_heap/1, singleton_heap/3, is_heap/1, heap_size/2, add_to_heap/4,
            get_from_heap/4, delete_from_heap/4, min_of_heap/3, min_of_heap/5, merge_heaps/3,
            list_to_heap/2, heap_to_list/2
          ]).

%!  empty_heap(?Heap) is semidet.
%   Heap has no entries.
empty_heap(heap(nil, 0)).

%!  singleton_heap(?Heap, ?Priority, ?Key) is semidet.
%   Heap has this one entry.
singleton_heap(heap(t(Key, Priority, []), 1), Priority, Key).

%!  is_heap(@Term) is semidet.
%   Term is a well-formed heap.
is_heap(Term) :-
    nonvar(Term),
    Term = heap(Tree, Size),
    integer(Size),
    (   Tree == nil
    ->  Size =:= 0
    ;   compound(Tree),
        arg(2, Tree, Priority),
        ordered_below(Priority, Tree)
    ).

ordered_below(Bound, Tree) :-
    nonvar(Tree),
    Tree = t(_, Priority, Subtrees),
    Bound @=< Priority,
    is_list(Subtrees),
    maplist(ordered_below(Priority), Subtrees).

%!  heap_size(+Heap, -Size) is det.
%   Heap has Size entries.
heap_size(heap(_, Size), Size).

%!  add_to_heap(+Heap0, +Priority, ?Key, -Heap) is det.
%   Heap is Heap0 with one more entry.
add_to_heap(heap(Tree0, Size0), Priority, Key, heap(Tree, Size)) :-
    meld(Tree0, t(Key, Priority, []), Tree),
    Size is Size0 + 1.

%!  get_from_heap(+Heap0, ?Priority, ?Key, -Heap) is semidet.
%   Heap is Heap0 without its first entry.
get_from_heap(heap(t(Key, Priority, Subtrees), Size0), Priority, Key, heap(Tree, Size)) :-
    meld_all(Subtrees, Tree),
    Size is Size0 - 1.

%!  delete_from_heap(+Heap0, ?Priority, +Key, -Heap) is semidet.
%   Heap is Heap0 without the first entry that unifies with Priority and Key.
delete_from_heap(Heap0, Priority, Key, Heap) :-
    get_from_heap(Heap0, P, K, Heap1),
    (   P-K = Priority-Key
    ->  Heap = Heap1
    ;   delete_from_heap(Heap1, Priority, Key, Heap2),
        add_to_heap(Heap2, P, K, Heap)
    ).

%!  min_of_heap(+Heap, ?Priority, ?Key) is semidet.
%   This is the first entry of Heap.
min_of_heap(heap(t(Key, Priority, _), _), Priority, Key).

%!  min_of_heap(+Heap, ?Priority1, ?Key1, ?Priority2, ?Key2) is semidet.
%   These are the first two entries of Heap.
min_of_heap(Heap, Priority1, Key1, Priority2, Key2) :-
    get_from_heap(Heap, Priority1, Key1, Rest),
    min_of_heap(Rest, Priority2, Key2).

%!  merge_heaps(+Heap1, +Heap2, -Heap) is det.
%   Heap has the entries of both.
merge_heaps(heap(Tree1, Size1), heap(Tree2, Size2), heap(Tree, Size)) :-
    meld(Tree1, Tree2, Tree),
    Size is Size1 + Size2.

%!  list_to_heap(+Pairs, -Heap) is det.
%   Heap has the Priority-Key Pairs as entries.
list_to_heap(Pairs, Heap) :-
    must_be(list, Pairs),
    empty_heap(Empty),
    foldl(add_pair, Pairs, Empty, Heap).

add_pair(Priority-Key, Heap0, Heap) :-
    add_to_heap(Heap0, Priority, Key, Heap).

%!  heap_to_list(+Heap, -Pairs) is det.
%   Pairs holds the entries as Priority-Key, first to last.
heap_to_list(heap(Tree, _), Pairs) :-
    drain(Tree, Pairs).

drain(nil, []).
drain(t(Key, Priority, Subtrees), [Priority-Key|Pairs]) :-
    meld_all(Subtrees, Tree),
    drain(Tree, Pairs).

meld(A, B, Tree) :-
    (   A = t(KeyA, PriorityA, BelowA)
    ->  (   B = t(KeyB, PriorityB, BelowB)
        ->  (   PriorityA @< PriorityB
            ->  Tree = t(KeyA, PriorityA, [B|BelowA])
            ;   Tree = t(KeyB, PriorityB, [A|BelowB])
            )
        ;   Tree = A
        )
    ;   Tree = B
    ).

meld_all([], nil).
meld_all([A|Trees], Tree) :-
    (   Trees = [B|Others]
    ->  meld(A, B, Pair),
        meld_all(Others, Rest),
        meld(Pair, Rest, Tree)
    ;   Tree = A
    ).
