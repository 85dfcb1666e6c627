% An executable consults files that did not exist when it was built.

save(File, Text) :- setup_call_cleanup(open(File, write, Out), write(Out, Text), close(Out)).

all(Template, Goal) :- findall(Template, Goal, All), writeq(All), nl.

built_in_advance(yes).

:- dynamic late/1, twice/2.

main :-
    save('late.pl', ':- op(200, xfy, and). late(X and 1) :- built_in_advance(X). :- initialization(writeln(loaded)).'),
    consult(late),
    all(X, late(X)),
    save('late.pl', 'late(again).'),
    consult(late),
    all(X, late(X)),
    save('doubler.pl', ':- module(doubler, [doubled/2]). doubled(X, Y) :- sum_list([X, X], Y).'),
    use_module(doubler),
    Goal =.. [doubled, 4, Y],
    all(Y, Goal),
    open_string("twice --> [a], [a].", In),
    load_files(text, [stream(In)]),
    all(Rest, twice([a, a, b], Rest)),
    all(Formal, catch(consult(absent), error(Formal, _), true)).
