% Counts, sums, extremes and collections over the answers of a goal.
%
% A template is count, sum(X), max(X), min(X), max(X, Witness), min(X, Witness), bag(X), set(X), or
% a compound term whose arguments are such templates. aggregate_all/3 runs the first six in
% constant space; everything else collects one row for each answer and then reduces the rows.

:- module(aggregate,
          [ aggregate_all/3, aggregate_all/4, aggregate/3, aggregate/4, foreach/2,
            free_variables/4
          ]).

:- meta_predicate
    aggregate_all(?, 0, -),
    aggregate_all(?, ?, 0, -),
    aggregate(?, ^, -),
    aggregate(?, ?, ^, -),
    foreach(0, 0).

%!  aggregate_all(+Template, :Goal, -Result) is semidet.
%   Result aggregates all answers of Goal. A maximum or minimum of no answers fails.
aggregate_all(Template, _, _) :-
    var(Template),
    !,
    instantiation_error(Template).
aggregate_all(count, Goal, Count) :-
    !,
    running_sum(1, Goal, Count).
aggregate_all(sum(X), Goal, Sum) :-
    !,
    running_sum(X, Goal, Sum).
aggregate_all(bag(X), Goal, Bag) :-
    !,
    all_answers(X, Goal, Bag).
aggregate_all(max(X), Goal, Max) :-
    !,
    new_cell(none, Cell),
    (   call(Goal),
        arg(1, Cell, Old),
        (   Old == none
        ->  New is X
        ;   New is max(Old, X)
        ),
        nb_setarg(1, Cell, New),
        fail
    ;   filled_cell(Cell, Max)
    ).
aggregate_all(min(X), Goal, Min) :-
    !,
    new_cell(none, Cell),
    (   call(Goal),
        arg(1, Cell, Old),
        (   Old == none
        ->  New is X
        ;   New is min(Old, X)
        ),
        nb_setarg(1, Cell, New),
        fail
    ;   filled_cell(Cell, Min)
    ).
aggregate_all(max(X, Witness), Goal, Max) :-
    !,
    new_cell(none, Cell),
    (   call(Goal),
        (   arg(1, Cell, max(Old, _))
        ->  X > Old
        ;   must_be(number, X)
        ),
        nb_setarg(1, Cell, max(X, Witness)),
        fail
    ;   filled_cell(Cell, Max)
    ).
aggregate_all(min(X, Witness), Goal, Min) :-
    !,
    new_cell(none, Cell),
    (   call(Goal),
        (   arg(1, Cell, min(Old, _))
        ->  X < Old
        ;   must_be(number, X)
        ),
        nb_setarg(1, Cell, min(X, Witness)),
        fail
    ;   filled_cell(Cell, Min)
    ).
aggregate_all(Template, Goal, Result) :-
    row(Template, Row),
    all_answers(Row, Goal, Rows),
    reduce(Template, Rows, Result).

running_sum(X, Goal, Sum) :-
    new_cell(0, Cell),
    (   call(Goal),
        arg(1, Cell, Old),
        New is Old + X,
        nb_setarg(1, Cell, New),
        fail
    ;   arg(1, Cell, Sum)
    ).

new_cell(Value, Cell) :-
    functor(Cell, cell, 1),
    nb_setarg(1, Cell, Value).

filled_cell(Cell, Value) :-
    arg(1, Cell, Content),
    Content \== none,
    Value = Content.

% findall/3, for a goal that may be written Var^Goal.
all_answers(X, Goal, Answers) :-
    (   quantified(Goal, Inner)
    ->  findall(X, Inner, Answers)
    ;   findall(X, Goal, Answers)
    ).

quantified(Goal, Inner) :-
    strip_module(Goal, Module, Plain),
    nonvar(Plain),
    Plain = _^Body,
    (   quantified(Module:Body, Inner)
    ->  true
    ;   Inner = Module:Body
    ).

%!  aggregate_all(+Template, +Discriminator, :Goal, -Result) is semidet.
%   As aggregate_all/3, but answers that agree on Discriminator and Template count once.
aggregate_all(Template, Discriminator, Goal, Result) :-
    row(Template, Row),
    all_answers(Discriminator-Row, Goal, Pairs),
    sort(Pairs, Distinct),
    pairs_values(Distinct, Rows),
    reduce(Template, Rows, Result).

%!  aggregate(+Template, :Goal, -Result) is nondet.
%   Aggregates the answers of Goal for each binding of its free variables, as bagof/3 groups them.
aggregate(Template, Goal, Result) :-
    row(Template, Row),
    bagof(Row, Goal, Rows),
    reduce(Template, Rows, Result).

%!  aggregate(+Template, +Discriminator, :Goal, -Result) is nondet.
%   As aggregate/3, but answers that agree on Discriminator and Template count once.
aggregate(Template, Discriminator, Goal, Result) :-
    row(Template, Row),
    setof(Discriminator-Row, Goal, Pairs),
    pairs_values(Pairs, Rows),
    reduce(Template, Rows, Result).

% Row is what must be kept of each answer.
row(Template, Row) :-
    (   nonvar(Template),
        \+ operation(Template, _),
        compound(Template)
    ->  Template =.. [_|Operations],
        maplist(operand, Operations, Row)
    ;   operand(Template, Row)
    ).

operand(Operation, Operand) :-
    (   var(Operation)
    ->  instantiation_error(Operation)
    ;   operation(Operation, Operand0)
    ->  Operand = Operand0
    ;   domain_error(aggregate_template, Operation)
    ).

operation(count, 1).
operation(sum(X), X).
operation(max(X), X).
operation(min(X), X).
operation(max(X, Witness), X-Witness).
operation(min(X, Witness), X-Witness).
operation(bag(X), X).
operation(set(X), X).

reduce(Template, Rows, Result) :-
    (   operation(Template, _)
    ->  reduce_column(Template, Rows, Result)
    ;   Template =.. [Name|Operations],
        reduce_columns(Operations, Rows, Results),
        Result =.. [Name|Results]
    ).

reduce_columns([], _, []).
reduce_columns([Operation|Operations], Rows, [Result|Results]) :-
    maplist(first_and_rest, Rows, Column, Rests),
    reduce_column(Operation, Column, Result),
    reduce_columns(Operations, Rests, Results).

first_and_rest([X|Xs], X, Xs).

reduce_column(count, Xs, Count) :-
    length(Xs, Count).
reduce_column(sum(_), Xs, Sum) :-
    sum_list(Xs, Sum).
reduce_column(max(_), [X|Xs], Max) :-
    First is X,
    max_list([First|Xs], Max).
reduce_column(min(_), [X|Xs], Min) :-
    First is X,
    min_list([First|Xs], Min).
reduce_column(max(_, _), [X-W|Pairs], max(Max, Witness)) :-
    First is X,
    foldl(better(>), Pairs, First-W, Max-Witness).
reduce_column(min(_, _), [X-W|Pairs], min(Min, Witness)) :-
    First is X,
    foldl(better(<), Pairs, First-W, Min-Witness).
reduce_column(bag(_), Bag, Bag).
reduce_column(set(_), Xs, Set) :-
    sort(Xs, Set).

better(Beats, X-Witness, Best0-Witness0, Best) :-
    Value is X,
    (   call(Beats, Value, Best0)
    ->  Best = Value-Witness
    ;   Best = Best0-Witness0
    ).

%!  foreach(:Generator, :Goal) is nondet.
%   The conjunction of Goal's instances for all answers of Generator. Unlike with forall/2, the
%   variables that Goal does not share with Generator keep their bindings.
foreach(Generator, Goal) :-
    term_variables(Generator, Bound),
    skeleton(Goal, Bound, Skeleton, Kept, []),
    pairs_keys_values(Kept, Holes, Parts),
    findall(Bound, Generator, Answers),
    call_instances(Answers, Bound-Holes-Skeleton, Parts).

call_instances([], _, _).
call_instances([Answer|Answers], Pattern, Parts) :-
    copy_term_nat(Pattern, Answer-Parts-Instance),
    call(Instance),
    call_instances(Answers, Pattern, Parts).

% Skeleton is Term with a hole for each part that has none of Bound. Those parts are never copied.
skeleton(Term, Bound, Skeleton) -->
    (   { term_variables(Term, Variables), \+ ( member(Variable, Bound), member(Own, Variables), Own == Variable ) }
    ->  [Skeleton-Term]
    ;   { var(Term) }
    ->  { Skeleton = Term }
    ;   { compound_name_arguments(Term, Name, Arguments) },
        skeletons(Arguments, Bound, Skeletons),
        { compound_name_arguments(Skeleton, Name, Skeletons) }
    ).

skeletons([], _, []) --> [].
skeletons([Term|Terms], Bound, [Skeleton|Skeletons]) -->
    skeleton(Term, Bound, Skeleton),
    skeletons(Terms, Bound, Skeletons).

%!  free_variables(:Goal, +Template, +Vars0, -Vars) is det.
%   Vars adds to the front of Vars0 the variables of Goal that are not in Template, quantified by
%   ^, under \+, or local to an all-solutions call.
free_variables(Goal, Template, Vars0, Vars) :-
    (   var(Goal)
    ->  (   contains_var(Goal, Template-Vars0)
        ->  Vars = Vars0
        ;   Vars = [Goal|Vars0]
        )
    ;   binder(Goal, Local, Inner)
    ->  free_variables(Inner, Local-Template, Vars0, Vars)
    ;   compound(Goal)
    ->  compound_name_arguments(Goal, _, Arguments),
        reverse(Arguments, LastFirst),
        foldl(free_in(Template), LastFirst, Vars0, Vars)
    ;   Vars = Vars0
    ).

free_in(Template, Goal, Vars0, Vars) :-
    free_variables(Goal, Template, Vars0, Vars).

binder(\+ _, [], true).
binder(not(_), [], true).
binder(Local^Goal, Local, Goal).
binder(setof(Local, Goal, Set), Local, Goal-Set).
binder(bagof(Local, Goal, Bag), Local, Goal-Bag).
