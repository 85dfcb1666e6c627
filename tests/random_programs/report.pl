% How a random program prints. Nothing here makes an attributed variable or calls an unknown goal.

:- style_check(-singleton).

start(Query) :-
    write(Query),
    write(' ').

say(Term) :-
    (   acyclic_term(Term)
    ->  copy_term_nat(Term, Copy),
        numbervars(Copy, 0, _),
        write_term(Copy, [quoted(true), numbervars(true), max_depth(12)])
    ;   write(cyclic)
    ),
    write(' ').

raised(Ball) :-
    write('raised '),
    ( Ball = error(Formal, _) -> say(Formal) ; say(Ball) ).

finish :-
    nl,
    flush_output.

% An error's context may differ from one engine to another.
formal(Ball, Formal) :-
    ( nonvar(Ball), Ball = error(Inner, _) -> Formal = Inner ; Formal = Ball ).

% Passes a closure on in a way that no analysis follows.
hide(Closure, Same) :-
    Closure =.. Parts,
    Same =.. Parts.
