:- dynamic context/2.

part(1).
:- include(parts/included).
part(3).

:- ensure_loaded(parts/once).
:- ensure_loaded('parts/once.pl').
text("still").
:- set_prolog_flag(double_quotes, string).

term_expansion(squares(Limit), Facts) :-
    findall(square(N, Square), ( between(1, Limit, N), Square is N * N ), Facts).
term_expansion(dropped(_), []).
term_expansion(named(_), names(Names)) :-
    prolog_load_context(variable_names, Bindings),
    findall(Name, member(Name=_, Bindings), Names).

goal_expansion(double(X, Y), Y is 2 * X).
goal_expansion(quadruple(X, Z), ( double(X, Y), double(Y, Z) )).

squares(3).
dropped(1).
named(f(First, Second, First, Second)).

expanded(Xs) :- findall(Y, ( member(X, [1, 2]), \+ \+ double(X, _), quadruple(X, Y) ), Xs).

:- if(square(2, 5)).
branch(first).
:- if(true).
branch(nested).
:- endif.
:- elif(square(2, 4)).
branch(second).
:- else.
branch(third).
:- endif.

greeting --> [hello], who, !.
who --> "w", ( "x" | "y" ), \+ [z].
peek(X), [X] --> [X].

size([], Size) => Size = 0.
size([_|Rest], Size), is_list(Rest) => size(Rest, Smaller), Size is Smaller + 1.

shape(Term, Shape), Term = f(_) => Shape = f.
shape(_, Shape) => Shape = other.

all(Template, Goal) :- findall(Template, Goal, All), writeq(All), nl.

main :-
    all(X, part(X)),
    all(K-V, context(K, V)),
    all(N, flag(loads, N, N)),
    all(Q-T, ( quoted(Q), text(T) )),
    all(N-S, square(N, S)),
    all(P, ( P = dropped/1, current_predicate(P) )),
    all(Names, names(Names)),
    all(Xs, expanded(Xs)),
    all(B, branch(B)),
    all(Rest, phrase(greeting, [hello, 0'w, 0'y, a], Rest)),
    all(X-Rest, phrase(peek(X), [a, b], Rest)),
    all(Shape, ( member(Term, [f(1), _]), shape(Term, Shape) )),
    all(Size, size([a, b], Size)),
    all(Kind, catch(size(_, _), error(existence_error(Kind, _), _), true)).
