% Less common ways in which programs extend or rearrange the system.

:- format_predicate(v, pair(_, _, _)).

pair(Count, Key, Value) :- format("~w:~w=~w", [Count, Key, Value]).

:- redefine_system_predicate(false).
false :- writeln(own_false).

base:inherited(yes).
:- add_import_module(derived, base, end).

term_expansion(name_of(Variable, _), named(Name)) :- var_property(Variable, name(Name)).
name_of(Chosen, Chosen).

first(X) :- member(X, [1, 2]), $ .

main :-
    findall(X, first(X), Firsts), writeln(Firsts),
    format("<~v|~3v>~n", [a, 1, b, 2]),
    false,
    Goal =.. [inherited, Answer], derived:Goal, writeln(Answer),
    named(Name), writeln(Name),
    setup_call_cleanup(open('gone.pl', write, Out), write(Out, 'gone(1).'), close(Out)),
    consult(gone),
    unload_file(gone),
    Gone =.. [gone, _], ( catch(Gone, _, fail) -> writeln(still_there) ; writeln(unloaded) ),
    xml_write(element(a, [k='"<'], [element(b, [], []), element(c, [n=1], ['x & y', element(d, [], [])])]), []), nl,
    format(atom(Wide), '~`xt~57|', []), xml_write(element(a, [k=Wide], [t]), [header(false)]), nl,
    xml_write(element(a, [], [element(b, [], [])]), [header(false), layout(false), net(false)]), nl,
    Deep = element(a, [], [element(b, [], [element(c, [], [element(d, [], [element(e, [], [element(f, [], [])])])])])]),
    xml_write(Deep, [header(false)]), nl.
