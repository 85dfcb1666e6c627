% flags: --stack-limit 8m
% gc: normal
% Exhausting any area raises an error that can be caught, again and again, and the program goes on.

:- initialization(main).

main :-
    forall(( between(1, 2, _), member(Goal, [frames(0), heap([]), choices, copies, old([]), trail, handlers, huge]) ),
           survive(Goal)),
    numlist(1, 100000, List),
    sum_list(List, Sum),
    writeln(Sum).

survive(Goal) :-
    functor(Goal, Name, _),
    catch(( Goal, Outcome = ended ), error(resource_error(_), _), Outcome = caught),
    writeln(Name-Outcome).

frames(N) :- M is N + 1, frames(M), M > 0.

heap(List) :- List \== done, heap([x|List]).

choices :- two(_), choices.

two(1).
two(2).

copies :- findall(List, ( repeat, length(List, 1000) ), _).

old(Vars) :- Vars \== done, put_attr(Var, name, value), old([Var|Vars]).

trail :- functor(Term, f, 1000), assign_all(Term).

assign_all(Term) :- two(_), assign_from(1000, Term), assign_all(Term).

assign_from(N, Term) :- ( N > 0 -> setarg(N, Term, N), M is N - 1, assign_from(M, Term) ; true ).

handlers :- catch(handlers, unrelated, true), two(_).

huge :- length(List, 10000000000), List \== done.
