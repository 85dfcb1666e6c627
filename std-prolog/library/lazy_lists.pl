% Lists whose elements are computed when unification reaches them.
%
% The unread tail carries lazy(Step, next(State, Slice)). Slice is filled once, with
% slice(Elements, Later), and survives backtracking. Step is never copied.

:- module(lazy_lists,
          [ lazy_list/2, lazy_list/3, lazy_list_materialize/1, lazy_list_length/2,
            lazy_findall/3, lazy_findall/4, lazy_get_codes/4, lazy_read_lines/4, lazy_read_terms/4
          ]).

:- meta_predicate
    lazy_list(2, -), lazy_list(3, +, -), lazy_findall(?, 0, -), lazy_findall(+, ?, 0, -).

%!  lazy_list(:Next, -List) is det.
%   call(Next, Slice, Tail) gives the next elements as a difference list, with Tail = [] at the end.
lazy_list(Next, List) :-
    delay(slices(Next), none, List).

%!  lazy_list(:Next, +State, -List) is det.
%   call(Next, State0, State, Element) gives the next element, or fails at the end.
lazy_list(Next, State, List) :-
    delay(elements(Next), State, List).

delay(Step, State, List) :-
    Next =.. [next, State, unread],
    put_attr(Lazy, lazy_lists, lazy(Step, Next)),
    List = Lazy.

attr_unify_hook(lazy(Step, Next), Value) :-
    Next = next(State, Slice),
    (   Slice == unread
    ->  step(Step, State, Read),
        nb_setarg(2, Next, Read)
    ;   true
    ),
    arg(2, Next, slice(Elements, Later)),
    (   Later == end
    ->  Tail = []
    ;   put_attr(Tail, lazy_lists, lazy(Step, Later))
    ),
    append(Elements, Tail, List),
    Value = List.

step(slices(Next), State, slice(Elements, Later)) :-
    once(call(Next, Elements, Tail)),
    (   Tail == []
    ->  Later = end
    ;   Tail = [],
        Later = next(State, unread)
    ).
step(elements(Next), State0, Slice) :-
    (   call(Next, State0, State, Element)
    ->  Slice = slice([Element], next(State, unread))
    ;   Slice = slice([], end)
    ).

attribute_goals(List) -->
    { get_attr(List, lazy_lists, lazy(Step, next(State, _))) },
    (   { Step = slices(Next) }
    ->  [lazy_list(Next, List)]
    ;   { Step = elements(Next) },
        [lazy_list(Next, State, List)]
    ).

%!  lazy_list_materialize(?List) is det.
%!  lazy_list_length(+List, -Length) is det.
%   Computes every element of List.
lazy_list_materialize(List) :-
    lazy_list_length(List, _).

lazy_list_length(List, Length) :-
    count(List, 0, Length).

count(List, Length0, Length) :-
    (   var(List),
        \+ attvar(List)
    ->  instantiation_error(List)
    ;   List = [_|Rest]
    ->  Length1 is Length0 + 1,
        count(Rest, Length1, Length)
    ;   List = [],
        Length = Length0
    ).

%!  lazy_findall(?Template, :Goal, -List) is det.
%!  lazy_findall(+Count, ?Template, :Goal, -List) is det.
%   List holds the solutions of Goal. It is run again from its start, for twice as many, whenever
%   more are wanted; so it must have no side effects.
lazy_findall(Template, Goal, List) :-
    lazy_findall(1, Template, Goal, List).

lazy_findall(Count, Template, Goal, List) :-
    must_be(positive_integer, Count),
    copy_term(Template-Goal, Copy),
    duplicate_term(seen(0), Seen),
    lazy_list(solutions(Copy, Count, Seen), List).

solutions(Template-Goal, Least, Seen, Slice, Tail) :-
    arg(1, Seen, Skipped),
    Wanted is max(Least, Skipped),
    findall(Template, limit(Wanted, offset(Skipped, Goal)), Found),
    length(Found, Count),
    Total is Skipped + Count,
    nb_setarg(1, Seen, Total),
    append(Found, Tail, Slice),
    ( Count < Wanted -> Tail = [] ; true ).

%!  lazy_get_codes(+Stream, +Count, -Slice, -Tail) is det.
%!  lazy_read_lines(+Stream, +Options, -Slice, -Tail) is det.
%!  lazy_read_terms(+Stream, +Options, -Slice, -Tail) is det.
%   Readers for lazy_list/2. Lines are of the type that as/1 names, `string` by default.
lazy_get_codes(Stream, Count, Slice, Tail) :-
    read_string(Stream, Count, Text),
    format(codes(Slice, Tail), '~w', [Text]),
    ( Slice == Tail -> Tail = [] ; true ).

lazy_read_lines(Stream, Options, Slice, Tail) :-
    read_line_to_string(Stream, Line),
    (   Line == end_of_file
    ->  Slice = [],
        Tail = []
    ;   option(as(Type), Options, string),
        Sink =.. [Type, Text],
        format(Sink, '~w', [Line]),
        Slice = [Text|Tail]
    ).

lazy_read_terms(Stream, Options, Slice, Tail) :-
    select_option(chunk(_), Options, ReadOptions, 1),
    read_term(Stream, Term, ReadOptions),
    (   Term == end_of_file
    ->  Slice = [],
        Tail = []
    ;   Slice = [Term|Tail]
    ).
