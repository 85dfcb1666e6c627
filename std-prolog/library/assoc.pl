% Finite maps as AVL trees, ordered by the standard order of their keys.
%
% A tree is `t` or t(Key, Value, Balance, Left, Right). Balance is `<` when Left is one level
% deeper, `>` when Right is, and `-` when they are level. Programs print these terms, so the shapes
% are those that SWI-Prolog builds.

:- module(assoc,
          [ empty_assoc/1, is_assoc/1, get_assoc/3, get_assoc/5, put_assoc/4, gen_assoc/3,
            list_to_assoc/2, ord_list_to_assoc/2, assoc_to_list/2, assoc_to_keys/2,
            assoc_to_values/2, map_assoc/2, map_assoc/3, min_assoc/3, max_assoc/3,
            del_assoc/4, del_min_assoc/4, del_max_assoc/4
          ]).

:- meta_predicate
    map_assoc(1, ?),
    map_assoc(2, ?, ?).

%!  empty_assoc(?Assoc) is semidet.
%   Assoc has no keys.
empty_assoc(t).

%!  is_assoc(@Term) is semidet.
%   Term is a balanced tree whose keys are ground and in order.
is_assoc(Term) :-
    balanced(Term, _),
    assoc_to_list(Term, Pairs),
    ascending(Pairs).

balanced(Tree, Depth) :-
    nonvar(Tree),
    (   Tree = t(Key, _, Balance, Left, Right)
    ->  ground(Key),
        balanced(Left, LeftDepth),
        balanced(Right, RightDepth),
        Lean is RightDepth - LeftDepth,
        lean(Lean, Expected),
        Balance == Expected,
        Depth is max(LeftDepth, RightDepth) + 1
    ;   Tree == t,
        Depth = 0
    ).

lean(-1, <).
lean(0, -).
lean(1, >).

must_be_tree(Assoc) :-
    (   nonvar(Assoc),
        ( Assoc = t(_, _, _, _, _) ; Assoc == t )
    ->  true
    ;   not_a_tree(Assoc)
    ).

not_a_tree(Term) :-
    (   var(Term)
    ->  instantiation_error(Term)
    ;   type_error(btree, Term)
    ).

%!  get_assoc(+Key, +Assoc, -Value) is semidet.
%   Assoc maps Key to Value.
get_assoc(Key, Assoc, Value) :-
    (   nonvar(Assoc),
        Assoc = t(K, V, _, Left, Right)
    ->  compare(Order, Key, K),
        (   Order = (<)
        ->  get_assoc(Key, Left, Value)
        ;   Order = (>)
        ->  get_assoc(Key, Right, Value)
        ;   Value = V
        )
    ;   Assoc \== t,
        not_a_tree(Assoc)
    ).

%!  get_assoc(+Key, +Assoc0, ?Value0, -Assoc, ?Value) is semidet.
%   Assoc0 maps Key to Value0, and Assoc is the same but maps it to Value.
get_assoc(Key, Assoc0, Value0, Assoc, Value) :-
    must_be_tree(Assoc0),
    replace(Assoc0, Key, Value0, Value, Assoc).

replace(t(K, V, B, L, R), Key, Old, New, Tree) :-
    compare(Order, Key, K),
    (   Order = (<)
    ->  Tree = t(K, V, B, L1, R),
        replace(L, Key, Old, New, L1)
    ;   Order = (>)
    ->  Tree = t(K, V, B, L, R1),
        replace(R, Key, Old, New, R1)
    ;   Old = V,
        Tree = t(K, New, B, L, R)
    ).

%!  put_assoc(+Key, +Assoc0, +Value, -Assoc) is det.
%   Assoc is Assoc0 with Key mapped to Value.
put_assoc(Key, Assoc0, Value, Assoc) :-
    must_be_tree(Assoc0),
    insert(Assoc0, Key, Value, Tree, _),
    Assoc = Tree.

insert(t, Key, Value, t(Key, Value, -, t, t), true).
insert(t(K, V, B, L, R), Key, Value, Tree, Grew) :-
    compare(Order, Key, K),
    (   Order = (<)
    ->  insert(L, Key, Value, L1, SideGrew),
        (   SideGrew == false
        ->  Tree = t(K, V, B, L1, R),
            Grew = false
        ;   left_grew(B, K, V, L1, R, Tree, Grew)
        )
    ;   Order = (>)
    ->  insert(R, Key, Value, R1, SideGrew),
        (   SideGrew == false
        ->  Tree = t(K, V, B, L, R1),
            Grew = false
        ;   right_grew(B, K, V, L, R1, Tree, Grew)
        )
    ;   Tree = t(K, Value, B, L, R),
        Grew = false
    ).

left_grew(-, K, V, L, R, t(K, V, <, L, R), true).
left_grew(>, K, V, L, R, t(K, V, -, L, R), false).
left_grew(<, K, V, t(LK, LV, LB, LL, LR), R, Tree, false) :-
    rotate_right(LB, LK, LV, LL, LR, K, V, R, Tree, _).

right_grew(-, K, V, L, R, t(K, V, >, L, R), true).
right_grew(<, K, V, L, R, t(K, V, -, L, R), false).
right_grew(>, K, V, L, t(RK, RV, RB, RL, RR), Tree, false) :-
    rotate_left(RB, RK, RV, RL, RR, K, V, L, Tree, _).

% The rotations take the fields of the child that is two levels too deep, then the rest of its
% parent. The last argument tells whether the result is shallower than the unbalanced tree.
rotate_right(<, LK, LV, LL, LR, K, V, R, t(LK, LV, -, LL, t(K, V, -, LR, R)), true).
rotate_right(-, LK, LV, LL, LR, K, V, R, t(LK, LV, >, LL, t(K, V, <, LR, R)), false).
rotate_right(>, LK, LV, LL, t(MK, MV, MB, ML, MR), K, V, R, Tree, true) :-
    split_balance(MB, B1, B2),
    Tree = t(MK, MV, -, t(LK, LV, B1, LL, ML), t(K, V, B2, MR, R)).

rotate_left(>, RK, RV, RL, RR, K, V, L, t(RK, RV, -, t(K, V, -, L, RL), RR), true).
rotate_left(-, RK, RV, RL, RR, K, V, L, t(RK, RV, <, t(K, V, >, L, RL), RR), false).
rotate_left(<, RK, RV, t(MK, MV, MB, ML, MR), RR, K, V, L, Tree, true) :-
    split_balance(MB, B1, B2),
    Tree = t(MK, MV, -, t(K, V, B1, L, ML), t(RK, RV, B2, MR, RR)).

split_balance(<, -, >).
split_balance(-, -, -).
split_balance(>, <, -).

%!  del_assoc(+Key, +Assoc0, ?Value, -Assoc) is semidet.
%   Assoc0 maps Key to Value, and Assoc is Assoc0 without Key.
del_assoc(Key, Assoc0, Value, Assoc) :-
    must_be_tree(Assoc0),
    remove(Assoc0, Key, Value, Tree, _),
    Assoc = Tree.

remove(t(K, V, B, L, R), Key, Value, Tree, Shrank) :-
    compare(Order, Key, K),
    (   Order = (<)
    ->  remove(L, Key, Value, L1, SideShrank),
        after_left(SideShrank, B, K, V, L1, R, Tree, Shrank)
    ;   Order = (>)
    ->  remove(R, Key, Value, R1, SideShrank),
        after_right(SideShrank, B, K, V, L, R1, Tree, Shrank)
    ;   Value = V,
        join(B, L, R, Tree, Shrank)
    ).

join(B, L, R, Tree, Shrank) :-
    (   L == t
    ->  Tree = R,
        Shrank = true
    ;   R == t
    ->  Tree = L,
        Shrank = true
    ;   B == (>)
    ->  remove_min(R, K, V, R1, SideShrank),
        after_right(SideShrank, B, K, V, L, R1, Tree, Shrank)
    ;   remove_max(L, K, V, L1, SideShrank),
        after_left(SideShrank, B, K, V, L1, R, Tree, Shrank)
    ).

after_left(false, B, K, V, L, R, t(K, V, B, L, R), false).
after_left(true, B, K, V, L, R, Tree, Shrank) :-
    left_shrank(B, K, V, L, R, Tree, Shrank).

after_right(false, B, K, V, L, R, t(K, V, B, L, R), false).
after_right(true, B, K, V, L, R, Tree, Shrank) :-
    right_shrank(B, K, V, L, R, Tree, Shrank).

left_shrank(<, K, V, L, R, t(K, V, -, L, R), true).
left_shrank(-, K, V, L, R, t(K, V, >, L, R), false).
left_shrank(>, K, V, L, t(RK, RV, RB, RL, RR), Tree, Shrank) :-
    rotate_left(RB, RK, RV, RL, RR, K, V, L, Tree, Shrank).

right_shrank(>, K, V, L, R, t(K, V, -, L, R), true).
right_shrank(-, K, V, L, R, t(K, V, <, L, R), false).
right_shrank(<, K, V, t(LK, LV, LB, LL, LR), R, Tree, Shrank) :-
    rotate_right(LB, LK, LV, LL, LR, K, V, R, Tree, Shrank).

%!  del_min_assoc(+Assoc0, ?Key, ?Value, -Assoc) is semidet.
%   Assoc is Assoc0 without its least Key.
del_min_assoc(Assoc0, Key, Value, Assoc) :-
    must_be(nonvar, Assoc0),
    remove_min(Assoc0, Key, Value, Assoc, _).

remove_min(t(K, V, B, L, R), Key, Value, Tree, Shrank) :-
    (   L == t
    ->  Key = K,
        Value = V,
        Tree = R,
        Shrank = true
    ;   remove_min(L, Key, Value, L1, SideShrank),
        after_left(SideShrank, B, K, V, L1, R, Tree, Shrank)
    ).

%!  del_max_assoc(+Assoc0, ?Key, ?Value, -Assoc) is semidet.
%   Assoc is Assoc0 without its greatest Key.
del_max_assoc(Assoc0, Key, Value, Assoc) :-
    must_be(nonvar, Assoc0),
    remove_max(Assoc0, Key, Value, Assoc, _).

remove_max(t(K, V, B, L, R), Key, Value, Tree, Shrank) :-
    (   R == t
    ->  Key = K,
        Value = V,
        Tree = L,
        Shrank = true
    ;   remove_max(R, Key, Value, R1, SideShrank),
        after_right(SideShrank, B, K, V, L, R1, Tree, Shrank)
    ).

%!  min_assoc(+Assoc, -Key, -Value) is semidet.
%   Key is the least key of Assoc.
min_assoc(Assoc, Key, Value) :-
    must_be_tree(Assoc),
    Assoc = t(K, V, _, Left, _),
    (   Left == t
    ->  Key = K,
        Value = V
    ;   min_assoc(Left, Key, Value)
    ).

%!  max_assoc(+Assoc, -Key, -Value) is semidet.
%   Key is the greatest key of Assoc.
max_assoc(Assoc, Key, Value) :-
    must_be_tree(Assoc),
    Assoc = t(K, V, _, _, Right),
    (   Right == t
    ->  Key = K,
        Value = V
    ;   max_assoc(Right, Key, Value)
    ).

%!  gen_assoc(?Key, +Assoc, ?Value) is nondet.
%   Enumerates the entries of Assoc in ascending order of key.
gen_assoc(Key, Assoc, Value) :-
    (   ground(Key)
    ->  get_assoc(Key, Assoc, Value)
    ;   must_be_tree(Assoc),
        entry(Assoc, Key, Value)
    ).

entry(t(K, V, _, Left, Right), Key, Value) :-
    (   entry(Left, Key, Value)
    ;   Right == t
    ->  Key = K,
        Value = V
    ;   (   Key = K,
            Value = V
        ;   entry(Right, Key, Value)
        )
    ).

%!  list_to_assoc(+Pairs, -Assoc) is det.
%   Assoc holds the Key-Value Pairs, whose keys must differ.
list_to_assoc(Pairs, Assoc) :-
    keysort(Pairs, Sorted),
    (   ascending(Sorted)
    ->  from_sorted(Sorted, Assoc)
    ;   domain_error(unique_key_pairs, Pairs)
    ).

%!  ord_list_to_assoc(+Pairs, -Assoc) is det.
%   As list_to_assoc/2, for Pairs that are in strictly ascending order of key.
ord_list_to_assoc(Pairs, Assoc) :-
    must_be(list, Pairs),
    (   ascending(Pairs)
    ->  from_sorted(Pairs, Assoc)
    ;   domain_error(key_ordered_pairs, Pairs)
    ).

ascending([]).
ascending([Key-_|Pairs]) :-
    ascending(Pairs, Key).

ascending([], _).
ascending([Key-_|Pairs], Previous) :-
    Previous @< Key,
    ascending(Pairs, Key).

from_sorted(Pairs, Assoc) :-
    length(Pairs, Count),
    build(Count, Pairs, _, _, Tree),
    Assoc = Tree.

build(Count, Pairs, Rest, Depth, Tree) :-
    (   Count =:= 0
    ->  Rest = Pairs,
        Depth = 0,
        Tree = t
    ;   LeftCount is Count >> 1,
        RightCount is Count - LeftCount - 1,
        build(LeftCount, Pairs, Middle, LeftDepth, Left),
        Middle = [K-V|After],
        build(RightCount, After, Rest, RightDepth, Right),
        Depth is LeftDepth + 1,
        Lean is RightDepth - LeftDepth,
        lean(Lean, Balance),
        Tree = t(K, V, Balance, Left, Right)
    ).

%!  assoc_to_list(+Assoc, -Pairs) is det.
%   Pairs holds the entries of Assoc in ascending order of key.
assoc_to_list(Assoc, Pairs) :-
    must_be_tree(Assoc),
    pairs_onto(Assoc, [], Pairs).

pairs_onto(t, Pairs, Pairs).
pairs_onto(t(K, V, _, Left, Right), Tail, Pairs) :-
    pairs_onto(Right, Tail, After),
    pairs_onto(Left, [K-V|After], Pairs).

%!  assoc_to_keys(+Assoc, -Keys) is det.
%   Keys are the keys of Assoc, ascending.
assoc_to_keys(Assoc, Keys) :-
    must_be_tree(Assoc),
    keys_onto(Assoc, [], Keys).

keys_onto(t, Keys, Keys).
keys_onto(t(K, _, _, Left, Right), Tail, Keys) :-
    keys_onto(Right, Tail, After),
    keys_onto(Left, [K|After], Keys).

%!  assoc_to_values(+Assoc, -Values) is det.
%   Values are the values of Assoc in ascending order of key.
assoc_to_values(Assoc, Values) :-
    must_be_tree(Assoc),
    values_onto(Assoc, [], Values).

values_onto(t, Values, Values).
values_onto(t(_, V, _, Left, Right), Tail, Values) :-
    values_onto(Right, Tail, After),
    values_onto(Left, [V|After], Values).

%!  map_assoc(:Goal, +Assoc) is nondet.
%   Goal holds for each value of Assoc, tried in ascending order of key.
map_assoc(Goal, Assoc) :-
    must_be_tree(Assoc),
    each_value(Assoc, Goal).

each_value(t, _).
each_value(t(_, V, _, Left, Right), Goal) :-
    each_value(Left, Goal),
    call(Goal, V),
    each_value(Right, Goal).

%!  map_assoc(:Goal, +Assoc0, -Assoc) is nondet.
%   Assoc has the keys of Assoc0, and Goal relates their values.
map_assoc(Goal, Assoc0, Assoc) :-
    must_be_tree(Assoc0),
    map_values(Assoc0, Goal, Assoc).

map_values(t, _, t).
map_values(t(K, V0, B, L0, R0), Goal, t(K, V, B, L, R)) :-
    map_values(L0, Goal, L),
    call(Goal, V0, V),
    map_values(R0, Goal, R).
