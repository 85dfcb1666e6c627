% Seeded random terms on the heap read back as they were written, by every writer that quotes.

:- op(200, xf, once).
:- op(200, fy, pre).
:- op(700, xfx, 'is a').

main :-
    set_random(seed(1)),
    aggregate_all(count, ( between(1, 400, _), length(Variables, 2), term(4, Variables, Term), survives(Term) ), Count),
    format("~d terms read back~n", [Count]).

survives(Term) :-
    forall(member(Writer, [writeq, write_canonical, portray_clause, spaced]), survives(Writer, t(Term))).

survives(Writer, Term) :-
    with_output_to(string(Text), call(Writer, Term)),
    (   catch(term_string(Again, Text), error(syntax_error(_), _), fail),
        Again =@= Term
    ->  true
    ;   format("~w wrote ~k as ~s~n", [Writer, Term, Text]),
        fail
    ).

spaced(Term) :-
    write_term(Term, [quoted(true), spacing(next_argument), fullstop(true)]).

term(Depth, Variables, Term) :-
    ( Depth =:= 0 -> random_between(1, 7, Kind) ; random_between(1, 18, Kind) ),
    (   Kind > 7
    ->  Below is Depth - 1,
        random_between(1, 2, Arity),
        length(Arguments, Arity),
        maplist(term(Below, Variables), Arguments),
        symbol(Name),
        Term =.. [Name|Arguments]
    ;   leaf(Kind, Variables, Term)
    ).

leaf(1, Variables, Variable) :- random_member(Variable, Variables).
leaf(2, _, Atom) :- symbol(Atom).
leaf(3, _, Atom) :- text(Codes), atom_codes(Atom, Codes).
leaf(4, _, String) :- text(Codes), string_codes(String, Codes).
leaf(5, _, Integer) :- random_between(-2, 2, Integer).
leaf(6, _, Rational) :- Rational is (random(3 ** 50) - 3 ** 49) rdiv (1 + random(3)).
leaf(7, _, Float) :- Float is (random_float - 0.5) * 10.0 ** (random(60) - 30).

symbol(Name) :-
    random_member(Name, [a, -, -, +, *, ^, =, :-, ',', '|', ;, \+, mod, dynamic, once, pre, 'is a', '[|]', {}, 'A', !]).

text(Codes) :-
    random_between(0, 3, Length),
    length(Codes, Length),
    maplist([Code]>>( random_member(Limit, [128, 128, 0xD800]), Code is random(Limit) ), Codes).
