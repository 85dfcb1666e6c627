% flags: --stack-limit 4m
% gc: normal
% Tables count toward the memory limit, and give their memory back.

:- initialization(main).

main :-
    forall(member(Goal, [answers(_), calls(0), waiting(_), shared_parts]), exhaust(Goal)),
    forall(between(1, 40, _), ( below(10000, _), abolish_all_tables -> true )),
    abolish_all_tables,
    statistics(table_space_used, Bytes),
    writeln(Bytes).

exhaust(Goal) :-
    catch(Goal, error(resource_error(_), _), true),
    statistics(table_space_used, Bytes),
    functor(Goal, Name, _),
    writeln(Name-Bytes).

:- table answers/1, calls/1, waiting/1, below/2, any/1.

answers(0).
answers(N) :- answers(M), N is M + 1.

calls(N) :- M is N + 1, calls(M).

waiting(N) :- repeat, waiting(N).

shared_parts :- numlist(1, 80, Levels), foldl([_, T, T-T]>>true, Levels, leaf, Huge), any(Huge).

any(_).

below(Limit, N) :- between(1, Limit, N).
