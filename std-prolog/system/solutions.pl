% Gathering the solutions of a goal. ISO 8.10.

:- meta_predicate
    findall(?, 0, -),
    findall(?, 0, -, ?),
    findnsols(+, ?, 0, -),
    findnsols(+, ?, 0, -, ?),
    bagof(?, ^, -),
    setof(?, ^, -).

%!  findall(@Template, :Goal, ?List) is semidet.
%   List has a copy of Template for each solution of Goal. ISO 8.10.1.

findall(Template, Goal, List) :-
    '$open_bag'(List, Bag),
    (   call(Goal),
        '$add_to_bag'(Bag, Template),
        fail
    ;   '$close_bag'(Bag, List, [])
    ).

%!  findall(@Template, :Goal, ?List, ?Tail) is semidet.
%   As findall/3, where List ends in Tail.

findall(Template, Goal, List, Tail) :-
    '$open_bag'([], Bag),
    (   call(Goal),
        '$add_to_bag'(Bag, Template),
        fail
    ;   '$close_bag'(Bag, List, Tail)
    ).

%!  findnsols(+Count, @Template, :Goal, ?List) is nondet.
%!  findnsols(+Count, @Template, :Goal, ?List, ?Tail) is nondet.
%   As findall/3,4 for the first Count solutions, and on backtracking for the next Count.
%   Count may be count(N), which nb_setarg/3 can change between batches.

findnsols(Count, Template, Goal, List) :-
    findnsols(Count, Template, Goal, List, []).

findnsols(Count, Template, Goal, List, Tail) :-
    (   nonvar(Count),
        Count = count(_)
    ->  Limit = Count
    ;   Limit = count(Count)
    ),
    Limit = count(Size),
    succ(Size, _),
    (   Size =:= 0
    ->  List = Tail
    ;   copy_term(Template-Goal, Item-Generator),
        duplicate_term(batch(0, []), Batch),
        '$fill_batch'(Generator, Item, Limit, Batch),
        Batch = batch(_, Reversed),
        nb_setarg(1, Batch, 0),
        nb_setarg(2, Batch, []),
        '$reverse'(Reversed, Tail, List)
    ).

% Succeeds each time Batch is full, and a last time when Goal has no more solutions.
% Its items are newest first, and outlive backtracking.
'$fill_batch'(Goal, Item, Limit, Batch) :-
    call_cleanup(Goal, Last = true),
    Batch = batch(Held, Older),
    nb_setarg(2, Batch, [Item]),
    arg(2, Batch, Newest),
    '$link_argument'(2, Newest, Older),
    Count is Held + 1,
    nb_setarg(1, Batch, Count),
    (   Last == true
    ->  !
    ;   arg(1, Limit, Size),
        Count >= Size
    ).
'$fill_batch'(_, _, _, _).

%!  bagof(?Template, :Goal, ?List) is nondet.
%   List has a copy of Template for each solution of Goal, for one binding of Goal's free variables at a time.
%   A variable is not free if it occurs in Template, or in Var where Goal is Var^Inner. ISO 8.10.2.

bagof(Template, Quantified, List) :-
    '$free_variables'(Template, Quantified, List, Goal, Witness),
    '$bag'(Witness, Template, Goal, List).

%!  setof(?Template, :Goal, ?Set) is nondet.
%   As bagof/3, where Set is sorted and has no duplicates. ISO 8.10.3.

setof(Template, Quantified, Set) :-
    '$free_variables'(Template, Quantified, Set, Goal, Witness),
    '$bag'(Witness, Template, Goal, List),
    sort(List, Set).

% The compiler calls these where it can see the Goal within Quantified.
'$bagof'(Template, Quantified, Goal, List) :-
    '$free_variables'(Template, Quantified, List, _, Witness),
    '$bag'(Witness, Template, Goal, List).

'$setof'(Template, Quantified, Goal, Set) :-
    '$free_variables'(Template, Quantified, Set, _, Witness),
    '$bag'(Witness, Template, Goal, List),
    sort(List, Set).

'$bag'(Witness, Template, Goal, List) :-
    (   Witness == []
    ->  findall(Template, Goal, Found),
        Found = [_|_],
        List = Found
    ;   findall(Witness-Template, Goal, Pairs),
        '$align_witnesses'(Pairs, _),
        keysort(Pairs, Sorted),
        '$pick_bag'(Sorted, Witness, List)
    ).

% Makes witnesses that are variants identical, by drawing the variables of each from one list.
'$align_witnesses'([], _).
'$align_witnesses'([Witness-_|Pairs], Variables) :-
    (   atomic(Witness)
    ->  true
    ;   term_variables(Witness, Variables, _)
    ),
    '$align_witnesses'(Pairs, Variables).

'$pick_bag'([Key-First|Pairs], Witness, List) :-
    '$same_witness'(Pairs, Key, Others, Rest),
    (   Rest == []
    ->  Witness = Key,
        List = [First|Others]
    ;   Witness = Key,
        List = [First|Others]
    ;   '$pick_bag'(Rest, Witness, List)
    ).

'$same_witness'(Pairs, Key, Values, Rest) :-
    (   Pairs = [Next-Value|Later],
        Next == Key
    ->  Values = [Value|Others],
        '$same_witness'(Later, Key, Others, Rest)
    ;   Values = [],
        Rest = Pairs
    ).
