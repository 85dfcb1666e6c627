:- use_module(lib/contextual).
:- other:use_module(lib/contextual).
:- dynamic noted/1.

local :- writeln(local).

main :-
    run(local),
    caller(Here), other:caller(There), contextual:caller(Home), writeln([Here, There, Home]),
    remember(noted(1)), noted(X), writeln(X),
    functor(Absent, absent, 0),
    ( contextual:Absent -> true ; writeln(failed) ),
    catch(Absent, error(Formal, _), writeln(Formal)).
