% Predicates written in C:  prolift run divisors.pl divisors.c

:- foreign(checksum(+string, -integer)).
:- foreign(divisor(+positive, -positive), [choice_size(1)]).
:- foreign(mean(+term, -float), [fct_name(mean_of_list)]).

main :-
    checksum(prolift, Sum),
    format("checksum: ~16r~n", [Sum]),
    findall(Divisor, divisor(28, Divisor), Divisors),
    mean(Divisors, Mean),
    format("divisors of 28: ~w, with a mean of ~2f~n", [Divisors, Mean]),
    catch(mean([1, two], _), error(Error, _), format("~q~n", [Error])).
