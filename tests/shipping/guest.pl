% The library that host.c queries.

:- dynamic seen/1.

:- foreign(twice(+integer, -integer)).
:- foreign(reenter).

:- current_prolog_flag(argv, Arguments), forall(last(Arguments, Last), assertz(seen(Last))).

sum(N, Sum) :-
    numlist(1, N, Numbers),
    sum_list(Numbers, Sum).
