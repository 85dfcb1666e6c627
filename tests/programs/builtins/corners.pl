% Corners where SWI-Prolog's answer is not the obvious one.

:- include('cases.inc').

goal_expansion(only_if(Goal), ( Goal -> true )).
goal_expansion(placeholder, true).

:- meta_predicate later(0), module_of(:, -).

uses_later :- later(placeholder).

later(Goal) :- call(Goal).

either(X) :- ( only_if(X = 1) ; X = 2 ).

module_of(Module:_, Module).

innermost(Module) :- module_of(outer:inner:goal, Module).

argument(Index) :- arg(Index, f(a), _).

ring(Sorted) :- List = [c, a, b, a|List], sort(List, Sorted).

endless_condition :- Condition = (Condition, Condition), catch(when(Condition, true), error(type_error(_, _), _), true).

changed(Count) :- put_attr(X, tag, 1), call_residue_vars(put_attr(X, tag, 2), Vars), length(Vars, Count).

twice_frozen(Goal) :- freeze(X, nl), freeze(X, nl), frozen(X, freeze(_, Goal)).

lazy_member(Element) :- freeze(Tail, Tail = [1, 2]), memberchk(Element, [a|Tail]).

case(lazy_member(2)).
case(lazy_member(3)).
case(uses_later).
case(either(_)).
case(innermost(_)).
case(argument(-1)).
case(ring(_)).
case(sort(key(1), @<, [f(1)], _)).
case(endless_condition).
case(changed(_)).
case(twice_frozen(_)).
case(is_most_general_term([_|_])).
case(numbervars(a, 0, _, [neatly])).
case(string_lines("a\n", ["a", ""])).
case(string_lines(_, [1, a])).
case(indent_lines([_]>>true, "> ", "a\n\nb\n", _)).
case(string_bytes("λ", _, iso_latin_1)).
case(string_bytes(_, [97, 0, 98], utf16le)).
case($(fail)).
