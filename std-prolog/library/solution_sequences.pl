% Filtering, limiting and ordering the answers of a goal, in the manner of SQL.

:- module(solution_sequences,
          [ distinct/1, distinct/2, reduced/1, reduced/3, limit/2, offset/2, call_nth/2,
            order_by/2, group_by/4
          ]).

:- meta_predicate
    distinct(0),
    distinct(?, 0),
    reduced(0),
    reduced(?, 0, +),
    limit(+, 0),
    offset(+, 0),
    call_nth(0, ?),
    order_by(+, 0),
    group_by(?, ?, 0, -).

%!  distinct(:Goal) is nondet.
%   Goal, without the answers that are variants of earlier ones.
distinct(Goal) :-
    distinct(Goal, Goal).

%!  distinct(?Witness, :Goal) is nondet.
%   Goal, without the answers whose Witness is a variant of an earlier one.
distinct(Witness, Goal) :-
    term_variables(Witness, Variables),
    empty_nb_set(Seen),
    call(Goal),
    add_nb_set(Variables, Seen, true).

%!  reduced(:Goal) is nondet.
%   As distinct/1, but in bounded memory, so a duplicate may get through.
reduced(Goal) :-
    reduced(Goal, Goal, []).

%!  reduced(?Witness, :Goal, +Options) is nondet.
%   As distinct/2, but forgets the witnesses whenever it holds size_limit(N) of them.
reduced(Witness, Goal, Options) :-
    option(size_limit(Limit), Options, 10000),
    term_variables(Witness, Variables),
    empty_nb_set(Empty),
    functor(State, seen, 1),
    nb_setarg(1, State, Empty),
    call(Goal),
    arg(1, State, Seen),
    add_nb_set(Variables, Seen, true),
    size_nb_set(Seen, Size),
    (   Size > Limit
    ->  nb_setarg(1, State, Empty)
    ;   true
    ).

%!  limit(+Count, :Goal) is nondet.
%   The first Count answers of Goal. Count may be `infinite`.
limit(Count, Goal) :-
    (   Count == infinite
    ->  call(Goal)
    ;   Count > 0,
        numbered(Goal, Nth),
        (   Nth =:= Count
        ->  !
        ;   true
        )
    ).

%!  offset(+Count, :Goal) is nondet.
%   The answers of Goal after the first Count.
offset(Count, Goal) :-
    (   Count >= 0
    ->  numbered(Goal, Nth),
        Nth > Count
    ;   domain_error(not_less_than_zero, Count)
    ).

%!  call_nth(:Goal, ?Nth) is nondet.
%   Goal has succeeded for the Nth time. Semidet when Nth is given.
call_nth(Goal, Nth) :-
    (   var(Nth)
    ->  numbered(Goal, Nth)
    ;   must_be(integer, Nth),
        Nth > 0
    ->  numbered(Goal, Nth),
        !
    ;   domain_error(not_less_than_one, Nth)
    ).

numbered(Goal, Nth) :-
    functor(Counter, count, 1),
    nb_setarg(1, Counter, 0),
    call(Goal),
    arg(1, Counter, Before),
    Count is Before + 1,
    nb_setarg(1, Counter, Count),
    Nth = Count.

%!  order_by(+Keys, :Goal) is nondet.
%   The answers of Goal, stably sorted by a list of asc(Term) and desc(Term).
order_by(Keys, Goal) :-
    must_be(list, Keys),
    (   Keys == []
    ->  domain_error(non_empty_list, Keys)
    ;   maplist(sort_key, Keys, Orders, Terms)
    ),
    term_variables(Goal, Variables),
    append(Terms, [Variables], Fields),
    Row =.. [row|Fields],
    findall(Row, Goal, Rows),
    sort_rows(Orders, 1, Rows, Sorted),
    member(Row, Sorted).

sort_key(Key, Order, Term) :-
    (   var(Key)
    ->  instantiation_error(Key)
    ;   Key = asc(Term)
    ->  Order = (@=<)
    ;   Key = desc(Term)
    ->  Order = (@>=)
    ;   domain_error(order_specifier, Key)
    ).

% The least significant key is sorted on first.
sort_rows([], _, Rows, Rows).
sort_rows([Order|Orders], Field, Rows, Sorted) :-
    Next is Field + 1,
    sort_rows(Orders, Next, Rows, Rows1),
    sort(Field, Order, Rows1, Sorted).

%!  group_by(?By, ?Template, :Goal, -Bag) is nondet.
%   As bagof/3, where only the variables of By are free.
group_by(By, Template, Goal, Bag) :-
    term_variables(By, Free),
    term_variables(Free-Goal, All),
    append(Free, Hidden, All),
    bagof(Template, Hidden^Goal, Bag).
