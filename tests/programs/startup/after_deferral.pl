% Once a goal is left for start-up, the build still runs what only declares, and nothing else.

declare_all :- writeln(declaring), forall(relation(Name), op(700, xfx, Name)).

relation(likes).

table(Size) :- read(Term), writeln(Size-Term).

:- setup_call_cleanup(open('made.pl', write, Out), write(Out, ':- writeln(made).'), close(Out)).
:- declare_all.
:- table(3).
:- consult(made).
:- writeq(ann likes tea), nl.
