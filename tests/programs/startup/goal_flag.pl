% flags: -g start(X),writeln(X)
:- initialization(writeln(directive)).
start(given).
main :- writeln(not_run).
