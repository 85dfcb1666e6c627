% A body with thousands of variables keeps their values, its cut and its choice points.

term_expansion(sum_of(Count), (sum(Start, Sum) :- member(First, Start), Body)) :-
    length(Steps, Count),
    foldl(step, Steps, Goals, First, Last),
    append(Goals, [Last mod 2 =:= 0, !, sum_list(Steps, Sum)], All),
    comma_list(Body, All).

step(Next, succ(This, Next), This, Next).

sum_of(1500).

main :-
    findall(Sum, sum([1, 3, 2, 4], Sum), Sums),
    print(Sums),
    nl.
