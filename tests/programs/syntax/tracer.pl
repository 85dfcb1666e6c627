% The ports that the tracer shows for a query. Terms are ground, as variables have no fixed names.

edge(a, b).

path(X, Y) :- edge(X, Y).
path(X, X).

main :-
    set_stream(user_output, alias(user_error)),
    leash(-all),
    toplevel_query("trace, path(a, a), \\+ edge(b, a), !. notrace."),
    toplevel_query("spy(edge/2). path(a, b), notrace, !. nospyall."),
    toplevel_query("trace, catch(throw(up), up, true), notrace.").
