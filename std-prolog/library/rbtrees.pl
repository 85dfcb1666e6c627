% Finite maps as red-black trees, ordered by the standard order of their keys.
%
% A tree is t(Leaf, Root). A node is red(Left, Key, Value, Right) or black(Left, Key, Value, Right),
% and the leaf is the black node whose children are ''.
%
% Invariants: the root is black, no red node has a red child, and every path from a node to a leaf
% passes the same number of black nodes.

:- module(rbtrees,
          [ rb_new/1, rb_empty/1, is_rbtree/1, rb_lookup/3, rb_in/3, rb_min/3, rb_max/3,
            rb_next/4, rb_previous/4, rb_update/4, rb_update/5, rb_apply/4, rb_insert/4,
            rb_insert_new/4, rb_delete/3, rb_delete/4, rb_del_min/4, rb_del_max/4, rb_visit/2,
            rb_keys/2, rb_size/2, rb_map/2, rb_map/3, rb_partial_map/4, rb_fold/4, rb_clone/3,
            list_to_rbtree/2, ord_list_to_rbtree/2
          ]).

:- meta_predicate
    rb_apply(+, +, 2, -),
    rb_map(+, 1),
    rb_map(+, 2, -),
    rb_partial_map(+, +, 2, -),
    rb_fold(3, +, +, -).

% Takes a tree apart for the predicate Name/Arity. An unbound one would unify with endless nodes.
parts(Tree, Leaf, Root, Name/Arity) :-
    (   nonvar(Tree),
        Tree = t(Leaf, Root)
    ->  true
    ;   functor(Goal, Name, Arity),
        throw(error(existence_error(matching_rule, rbtrees:Goal), context(rbtrees:Name/Arity, _)))
    ).

% Takes an inner node apart. Fails on the leaf.
node(red(L, K, V, R), L, K, V, R).
node(black(L, K, V, R), L, K, V, R) :-
    L \== ''.

% Builds a node in the colour of the first argument.
like(red(_, _, _, _), L, K, V, R, red(L, K, V, R)).
like(black(_, _, _, _), L, K, V, R, black(L, K, V, R)).

blackened(red(L, K, V, R), black(L, K, V, R)).
blackened(black(L, K, V, R), black(L, K, V, R)).

%!  rb_new(-Tree) is det.
%   Tree is empty.
rb_new(t(Leaf, Leaf)) :-
    Leaf = black('', _, _, '').

%!  rb_empty(?Tree) is semidet.
%   Tree is empty.
rb_empty(Tree) :-
    rb_new(Tree).

%!  is_rbtree(@Term) is semidet.
%   Term is a tree that keeps the invariants, with its keys in order.
is_rbtree(Term) :-
    nonvar(Term),
    Term = t(_, Root),
    black_height(Root, red, _),
    rb_keys(Term, Keys),
    is_ordset(Keys).

black_height(Node, ParentColour, Height) :-
    compound(Node),
    Node =.. [Colour, L, _, _, R],
    (   L == ''
    ->  Colour == black,
        R == '',
        Height = 0
    ;   black_height(L, Colour, Below),
        black_height(R, Colour, Below),
        (   Colour == black
        ->  Height is Below + 1
        ;   Colour-ParentColour == red-black,
            Height = Below
        )
    ).

%!  rb_lookup(+Key, -Value, +Tree) is semidet.
%   Tree maps Key to Value.
rb_lookup(Key, Value, Tree) :-
    parts(Tree, _, Root, rb_lookup/3),
    lookup(Root, Key, Value).

lookup(Node, Key, Value) :-
    node(Node, L, K, V, R),
    compare(Order, Key, K),
    (   Order = (<)
    ->  lookup(L, Key, Value)
    ;   Order = (>)
    ->  lookup(R, Key, Value)
    ;   Value = V
    ).

%!  rb_in(?Key, ?Value, +Tree) is nondet.
%   Enumerates the entries of Tree in ascending order of key.
rb_in(Key, Value, Tree) :-
    parts(Tree, _, Root, rb_in/3),
    (   ground(Key)
    ->  lookup(Root, Key, Value)
    ;   entry(Root, Key, Value)
    ).

entry(Node, Key, Value) :-
    node(Node, L, K, V, R),
    (   entry(L, Key, Value)
    ;   Key = K,
        Value = V
    ;   entry(R, Key, Value)
    ).

%!  rb_min(+Tree, -Key, -Value) is semidet.
%   Key is the least key of Tree.
rb_min(Tree, Key, Value) :-
    parts(Tree, _, Root, rb_min/3),
    leftmost(Root, none, Key-Value).

%!  rb_max(+Tree, -Key, -Value) is semidet.
%   Key is the greatest key of Tree.
rb_max(Tree, Key, Value) :-
    parts(Tree, _, Root, rb_max/3),
    rightmost(Root, none, Key-Value).

leftmost(Node, Default, Entry) :-
    (   node(Node, L, K, V, _)
    ->  leftmost(L, K-V, Entry)
    ;   Entry = Default
    ).

rightmost(Node, Default, Entry) :-
    (   node(Node, _, K, V, R)
    ->  rightmost(R, K-V, Entry)
    ;   Entry = Default
    ).

%!  rb_next(+Tree, +Key, -Next, -Value) is semidet.
%   Next is the key that follows Key, which must be in Tree.
rb_next(Tree, Key, Next, Value) :-
    parts(Tree, _, Root, rb_next/4),
    successor(Root, Key, none, Next-Value).

successor(Node, Key, Above, Entry) :-
    node(Node, L, K, V, R),
    compare(Order, Key, K),
    (   Order = (<)
    ->  successor(L, Key, K-V, Entry)
    ;   Order = (>)
    ->  successor(R, Key, Above, Entry)
    ;   leftmost(R, Above, Entry)
    ).

%!  rb_previous(+Tree, +Key, -Previous, -Value) is semidet.
%   Previous is the key that precedes Key, which must be in Tree.
rb_previous(Tree, Key, Previous, Value) :-
    parts(Tree, _, Root, rb_previous/4),
    predecessor(Root, Key, none, Previous-Value).

predecessor(Node, Key, Below, Entry) :-
    node(Node, L, K, V, R),
    compare(Order, Key, K),
    (   Order = (<)
    ->  predecessor(L, Key, Below, Entry)
    ;   Order = (>)
    ->  predecessor(R, Key, K-V, Entry)
    ;   rightmost(L, Below, Entry)
    ).

%!  rb_update(+Tree0, +Key, ?Value, -Tree) is semidet.
%   Tree is Tree0 with Value for Key, which must be there already.
rb_update(Tree0, Key, Value, Tree) :-
    rb_update(Tree0, Key, _, Value, Tree).

%!  rb_update(+Tree0, +Key, -Old, ?Value, -Tree) is semidet.
%   As rb_update/4, and Old is the value that was replaced.
rb_update(Tree0, Key, Old, Value, t(Leaf, Root)) :-
    parts(Tree0, Leaf, Root0, rb_update/5),
    update(Root0, Key, Old, Value, Root).

update(Node0, Key, Old, New, Node) :-
    node(Node0, L, K, V, R),
    compare(Order, Key, K),
    (   Order = (<)
    ->  like(Node0, L1, K, V, R, Node),
        update(L, Key, Old, New, L1)
    ;   Order = (>)
    ->  like(Node0, L, K, V, R1, Node),
        update(R, Key, Old, New, R1)
    ;   Old = V,
        like(Node0, L, K, New, R, Node)
    ).

%!  rb_apply(+Tree0, +Key, :Goal, -Tree) is semidet.
%   Replaces Key's value Old by New, where call(Goal, Old, New).
rb_apply(Tree0, Key, Goal, Tree) :-
    rb_update(Tree0, Key, Old, New, Tree),
    call(Goal, Old, New).

%!  rb_insert(+Tree0, +Key, ?Value, -Tree) is det.
%   Tree is Tree0 with Key mapped to Value.
rb_insert(Tree0, Key, Value, t(Leaf, Root)) :-
    parts(Tree0, Leaf, Root0, rb_insert/4),
    insert(Root0, Key, Value, replace, Root1),
    blackened(Root1, Root).

%!  rb_insert_new(+Tree0, +Key, ?Value, -Tree) is semidet.
%   As rb_insert/4, but fails if Key is in Tree0.
rb_insert_new(Tree0, Key, Value, t(Leaf, Root)) :-
    parts(Tree0, Leaf, Root0, rb_insert_new/4),
    insert(Root0, Key, Value, refuse, Root1),
    blackened(Root1, Root).

% The result may be a red node with a red child, which the black node above it repairs.
insert(red(L, K, V, R), Key, Value, IfPresent, Node) :-
    compare(Order, Key, K),
    (   Order = (<)
    ->  Node = red(L1, K, V, R),
        insert(L, Key, Value, IfPresent, L1)
    ;   Order = (>)
    ->  Node = red(L, K, V, R1),
        insert(R, Key, Value, IfPresent, R1)
    ;   IfPresent == replace,
        Node = red(L, K, Value, R)
    ).
insert(Black, Key, Value, IfPresent, Node) :-
    Black = black(L, K, V, R),
    (   L == ''
    ->  Node = red(Black, Key, Value, Black)
    ;   compare(Order, Key, K),
        (   Order = (<)
        ->  insert(L, Key, Value, IfPresent, L1),
            repair_left(L1, K, V, R, Node)
        ;   Order = (>)
        ->  insert(R, Key, Value, IfPresent, R1),
            repair_right(R1, L, K, V, Node)
        ;   IfPresent == replace,
            Node = black(L, K, Value, R)
        )
    ).

repair_left(L, K, V, R, Node) :-
    (   L = red(A, LK, LV, B),
        ( A = red(_, _, _, _) ; B = red(_, _, _, _) )
    ->  (   R = red(RL, RK, RV, RR)
        ->  Node = red(black(A, LK, LV, B), K, V, black(RL, RK, RV, RR))
        ;   B = red(BL, BK, BV, BR)
        ->  Node = black(red(A, LK, LV, BL), BK, BV, red(BR, K, V, R))
        ;   Node = black(A, LK, LV, red(B, K, V, R))
        )
    ;   Node = black(L, K, V, R)
    ).

repair_right(R, L, K, V, Node) :-
    (   R = red(A, RK, RV, B),
        ( A = red(_, _, _, _) ; B = red(_, _, _, _) )
    ->  (   L = red(LL, LK, LV, LR)
        ->  Node = red(black(LL, LK, LV, LR), K, V, black(A, RK, RV, B))
        ;   A = red(AL, AK, AV, AR)
        ->  Node = black(red(L, K, V, AL), AK, AV, red(AR, RK, RV, B))
        ;   Node = black(red(L, K, V, A), RK, RV, B)
        )
    ;   Node = black(L, K, V, R)
    ).

%!  rb_delete(+Tree0, +Key, -Tree) is semidet.
%   Tree is Tree0 without Key, which must be there.
rb_delete(Tree0, Key, Tree) :-
    rb_delete(Tree0, Key, _, Tree).

%!  rb_delete(+Tree0, +Key, -Value, -Tree) is semidet.
%   As rb_delete/3, and Value is the value that was removed.
rb_delete(Tree0, Key, Value, t(Leaf, Root)) :-
    parts(Tree0, Leaf, Root0, rb_delete/4),
    remove(Root0, Key, Value, Root1, _),
    blackened(Root1, Root).

%!  rb_del_min(+Tree0, -Key, -Value, -Tree) is semidet.
%   Tree is Tree0 without its least Key.
rb_del_min(Tree0, Key, Value, t(Leaf, Root)) :-
    parts(Tree0, Leaf, Root0, rb_del_min/4),
    remove_min(Root0, Key, Value, Root1, _),
    blackened(Root1, Root).

%!  rb_del_max(+Tree0, -Key, -Value, -Tree) is semidet.
%   Tree is Tree0 without its greatest Key.
rb_del_max(Tree0, Key, Value, Tree) :-
    rb_max(Tree0, Key, Value),
    rb_delete(Tree0, Key, Tree).

% Short tells whether the paths through the result have lost a black node.
remove(Node0, Key, Value, Node, Short) :-
    node(Node0, L, K, V, R),
    compare(Order, Key, K),
    (   Order = (<)
    ->  remove(L, Key, Value, L1, SideShort),
        after_left(SideShort, Node0, L1, K, V, R, Node, Short)
    ;   Order = (>)
    ->  remove(R, Key, Value, R1, SideShort),
        after_right(SideShort, Node0, L, K, V, R1, Node, Short)
    ;   Value = V,
        (   remove_min(R, K1, V1, R1, SideShort)
        ->  after_right(SideShort, Node0, L, K1, V1, R1, Node, Short)
        ;   splice(Node0, L, Node, Short)
        )
    ).

remove_min(Node0, Key, Value, Node, Short) :-
    node(Node0, L, K, V, R),
    (   L = black('', _, _, _)
    ->  Key = K,
        Value = V,
        splice(Node0, R, Node, Short)
    ;   remove_min(L, Key, Value, L1, SideShort),
        after_left(SideShort, Node0, L1, K, V, R, Node, Short)
    ).

% Replaces a node by its only child.
splice(red(_, _, _, _), Child, Child, false).
splice(black(_, _, _, _), Child, Node, Short) :-
    (   Child = red(L, K, V, R)
    ->  Node = black(L, K, V, R),
        Short = false
    ;   Node = Child,
        Short = true
    ).

after_left(false, Old, L, K, V, R, Node, false) :-
    like(Old, L, K, V, R, Node).
after_left(true, Old, L, K, V, Sibling, Node, Short) :-
    left_short(Sibling, Old, L, K, V, Node, Short).

left_short(red(A, SK, SV, B), _, L, K, V, black(Lower, SK, SV, B), false) :-
    left_short(A, red(_, _, _, _), L, K, V, Lower, _).
left_short(black(A, SK, SV, B), Old, L, K, V, Node, Short) :-
    (   B = red(BL, BK, BV, BR)
    ->  like(Old, black(L, K, V, A), SK, SV, black(BL, BK, BV, BR), Node),
        Short = false
    ;   A = red(AL, AK, AV, AR)
    ->  like(Old, black(L, K, V, AL), AK, AV, black(AR, SK, SV, B), Node),
        Short = false
    ;   Node = black(L, K, V, red(A, SK, SV, B)),
        was_black(Old, Short)
    ).

after_right(false, Old, L, K, V, R, Node, false) :-
    like(Old, L, K, V, R, Node).
after_right(true, Old, Sibling, K, V, R, Node, Short) :-
    right_short(Sibling, Old, K, V, R, Node, Short).

right_short(red(A, SK, SV, B), _, K, V, R, black(A, SK, SV, Lower), false) :-
    right_short(B, red(_, _, _, _), K, V, R, Lower, _).
right_short(black(A, SK, SV, B), Old, K, V, R, Node, Short) :-
    (   A = red(AL, AK, AV, AR)
    ->  like(Old, black(AL, AK, AV, AR), SK, SV, black(B, K, V, R), Node),
        Short = false
    ;   B = red(BL, BK, BV, BR)
    ->  like(Old, black(A, SK, SV, BL), BK, BV, black(BR, K, V, R), Node),
        Short = false
    ;   Node = black(red(A, SK, SV, B), K, V, R),
        was_black(Old, Short)
    ).

was_black(red(_, _, _, _), false).
was_black(black(_, _, _, _), true).

%!  rb_visit(+Tree, -Pairs) is det.
%   Pairs holds the entries of Tree in ascending order of key.
rb_visit(Tree, Pairs) :-
    parts(Tree, _, Root, rb_visit/2),
    pairs_onto(Root, [], Pairs).

pairs_onto(Node, Tail, Pairs) :-
    (   node(Node, L, K, V, R)
    ->  pairs_onto(R, Tail, After),
        pairs_onto(L, [K-V|After], Pairs)
    ;   Pairs = Tail
    ).

%!  rb_keys(+Tree, -Keys) is det.
%   Keys are the keys of Tree, ascending.
rb_keys(Tree, Keys) :-
    rb_visit(Tree, Pairs),
    pairs_keys(Pairs, Keys).

%!  rb_size(+Tree, -Size) is det.
%   Tree has Size keys.
rb_size(Tree, Size) :-
    parts(Tree, _, Root, rb_size/2),
    size(Root, 0, Size).

size(Node, Size0, Size) :-
    (   node(Node, L, _, _, R)
    ->  Size1 is Size0 + 1,
        size(L, Size1, Size2),
        size(R, Size2, Size)
    ;   Size = Size0
    ).

%!  rb_map(+Tree, :Goal) is semidet.
%   Goal holds for each value of Tree. Parents are tried before their children.
rb_map(Tree, Goal) :-
    parts(Tree, _, Root, rb_map/2),
    each_value(Root, Goal).

each_value(Node, Goal) :-
    (   node(Node, L, _, V, R)
    ->  once(call(Goal, V)),
        each_value(L, Goal),
        each_value(R, Goal)
    ;   true
    ).

%!  rb_map(+Tree0, :Goal, -Tree) is nondet.
%   Tree has the keys of Tree0, and Goal relates their values.
rb_map(Tree0, Goal, t(Leaf, Root)) :-
    parts(Tree0, Leaf, Root0, rb_map/3),
    map_values(Root0, Goal, Root).

map_values(Node0, Goal, Node) :-
    (   node(Node0, L0, K, V0, R0)
    ->  like(Node0, L, K, V, R, Node),
        call(Goal, V0, V),
        map_values(L0, Goal, L),
        map_values(R0, Goal, R)
    ;   Node = Node0
    ).

%!  rb_partial_map(+Tree0, +Keys, :Goal, -Tree) is semidet.
%   As rb_map/3, for the values of Keys only. They must ascend, and all be in Tree0.
rb_partial_map(Tree0, Keys, Goal, Tree) :-
    parts(Tree0, _, _, rb_partial_map/4),
    is_ordset(Keys),
    foldl(apply_at(Goal), Keys, Tree0, Tree).

apply_at(Goal, Key, Tree0, Tree) :-
    once(rb_apply(Tree0, Key, Goal, Tree)).

%!  rb_fold(:Goal, +Tree, +State0, -State) is nondet.
%   Folds call(Goal, Key-Value, Before, After) over Tree in ascending order of key.
rb_fold(Goal, Tree, State0, State) :-
    parts(Tree, _, Root, rb_fold/4),
    fold(Root, Goal, State0, State).

fold(Node, Goal, State0, State) :-
    (   node(Node, L, K, V, R)
    ->  fold(L, Goal, State0, State1),
        call(Goal, K-V, State1, State2),
        fold(R, Goal, State2, State)
    ;   State = State0
    ).

%!  rb_clone(+Tree, -Clone, -Pairs) is det.
%   Clone has the keys of Tree and fresh variables as values. Pairs lists its entries.
rb_clone(Tree, Clone, Pairs) :-
    rb_map(Tree, unrelated, Clone),
    rb_visit(Clone, Pairs).

unrelated(_, _).

%!  list_to_rbtree(+Pairs, -Tree) is det.
%   Tree holds the Key-Value Pairs, whose keys should differ.
list_to_rbtree(Pairs, Tree) :-
    sort(Pairs, Sorted),
    ord_list_to_rbtree(Sorted, Tree).

%!  ord_list_to_rbtree(+Pairs, -Tree) is det.
%   As list_to_rbtree/2, for Pairs that are in ascending order of key.
ord_list_to_rbtree(Pairs, t(Leaf, Root)) :-
    must_be(list, Pairs),
    rb_new(t(Leaf, _)),
    length(Pairs, Count),
    BlackLevels is msb(max(Count, 2)),
    build(Count, BlackLevels, Leaf, Pairs, _, Root).

% Halving fills every level but the last, whose nodes are red.
build(Count, BlackLevels, Leaf, Pairs, Rest, Node) :-
    (   Count =:= 0
    ->  Rest = Pairs,
        Node = Leaf
    ;   RightCount is Count >> 1,
        LeftCount is Count - RightCount - 1,
        Below is BlackLevels - 1,
        build(LeftCount, Below, Leaf, Pairs, Middle, L),
        Middle = [K-V|After],
        build(RightCount, Below, Leaf, After, Rest, R),
        (   BlackLevels > 0
        ->  Node = black(L, K, V, R)
        ;   Node = red(L, K, V, R)
        )
    ).
