% gc: normal
% A closed stream gives back its descriptor, its alias and its place in the table.

count(Count) :- aggregate_all(count, stream_property(_, mode(_)), Count).

main :-
    count(Before),
    open(file, write, Out), close(Out),
    forall(between(1, 5000, _), ( open(file, read, In, [alias(again)]), close(In) )),
    forall(between(1, 20000, N), ( open_string("t.", In), read(In, t), close(In), with_output_to(atom(_), write(N)) )),
    forall(between(1, 1000, _), catch(with_output_to(atom(_), throw(ball)), ball, true)),
    count(After),
    Left is After - Before,
    format("~d streams are left~n", [Left]).
