% Predicates with many facts keep their order, their irregular clauses and the logical update view.
:- include('cases.inc').
:- dynamic stock/2, made/2, hot/2.

term_expansion(rows(Name, From, To), Rows) :-
    findall(Row, ( between(From, To, N), row(Name, N, Row) ), Rows).

row(item, N, item(N, Colour, size(Width, 2.5), Label)) :-
    Index is N mod 3,
    nth0(Index, [red, green, blue], Colour),
    Width is N mod 100,
    format(string(Label), "item ~d", [N]).
row(mixed, N, mixed(N, Even)) :- Even is N * 2.
row(stock, N, stock(N, Count)) :- Count is N mod 7.

rows(item, 1, 900).

rows(mixed, 1, 600).
mixed(N, any) :- integer(N), N > 1000, !.
mixed(Same, Same).
rows(mixed, 2000, 2100).

rows(stock, 1, 700).

count(Goal, Count) :- aggregate_all(count, Goal, Count).
label(N, Label) :- item(N, _, _, Label).
in_stock(N) :- stock(N, _).

case(by_first, Row, ( Row = item(77, _, _, _), Row )).
case(by_string, N, item(N, _, _, "item 500")).
case(within_structure, N, item(N, red, size(3, _), _)).
case(absent, N, ( item(901, N, _, _) ; item(N, black, _, _) ; item(N, _, size(_, 2), _) )).
case(void_arguments, C-L, ( aggregate_all(count, item(_, green, _, _), C), label(9, L) )).
case(all_void, C, aggregate_all(count, item(_, _, _, _), C)).
case(last_row_is_det, K, ( member(G, [item(5, _, _, _), item(_, _, _, "item 1"), item(_, red, _, _)]), determinism(G, K) )).
case(irregular_in_order, X, ( member(N, [3, 2000, a]), mixed(N, X) )).
case(irregular_by_second, N, mixed(N, 4000)).
case(wakes, N, ( freeze(N, N mod 300 =:= 0), item(N, red, _, _) )).
case(counted, N, predicate_property(item(_, _, _, _), number_of_clauses(N))).
case(changed_during_call, C, count(( stock(N, 0), retractall(stock(_, 0)), assertz(stock(extra(N), 1)) ), C)).
case(after_change, N, ( member(N, [6, 7, extra(7)]), in_stock(N) )).
case(read_as_clauses, N-L, ( clause(item(N, _, _, "item 12"), true), label(13, L) )).
case(made_at_run_time, N-C,
     (   forall(between(1, 800, I), ( J is I * I, assertz(made(I, J)) )),
         compile_predicates([made/2]),
         made(N, 640000),
         count(made(_, _), C)
     )).
case(hot_facts_change, Before-During-After,
     (   forall(between(1, 600, I), ( J is I mod 200, assertz(hot(I, J)) )),
         Warm = forall(between(1, 5000, _), hot(1, _)),
         Warm,
         findall(I, hot(I, 7), Before),
         findall(I, ( hot(I, 7), retractall(hot(207, _)), asserta(hot(new, 7)), Warm ), During),
         findall(I, hot(I, 7), After)
     )).
case(hot_facts_by_any_key, Counts,
     (   forall(between(1, 5000, _), ignore(hot(_, 7))),
         findall(C, ( member(Key, [7, 7.0, f(7), [7], "7", seven, 200, -1]), count(hot(_, Key), C) ), Counts)
     )).
case(hot_facts_with_one_variable_twice, Same,
     (   forall(between(1, 5000, _), ignore(hot(_, 7))),
         findall(I, ( hot(I, I), I > 197 ), Same)
     )).
