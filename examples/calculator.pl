% A grammar: reads one expression a line, and prints its exact value.
%
%   echo '(1/3 + 1/6) * 2^100' | prolift run examples/calculator.pl

:- use_module(library(dcg/basics)).

main :-
    read_line_to_codes(user_input, Line),
    (   Line == end_of_file
    ->  true
    ;   answer(Line),
        main
    ).

answer(Line) :-
    (   phrase(( blanks, sum(Expression) ), Line)
    ->  catch(( Value is Expression, show(Value) ), error(evaluation_error(Why), _), writeln(Why))
    ;   format("not an expression: ~s~n", [Line])
    ).

show(Value) :-
    rational(Value, Numerator, Denominator),
    (   Denominator =:= 1
    ->  writeln(Numerator)
    ;   writeln(Numerator/Denominator)
    ).

% Each level takes the operand on its left as an argument, so `a - b - c` groups to the left.
sum(Sum) --> product(First), more_terms(First, Sum).

more_terms(Left, Sum) --> symbol(`+`), !, product(Right), more_terms(Left + Right, Sum).
more_terms(Left, Sum) --> symbol(`-`), !, product(Right), more_terms(Left - Right, Sum).
more_terms(Sum, Sum) --> [].

product(Product) --> factor(First), more_factors(First, Product).

more_factors(Left, Product) --> symbol(`*`), !, factor(Right), more_factors(Left * Right, Product).
more_factors(Left, Product) --> symbol(`/`), !, factor(Right), more_factors(Left rdiv Right, Product).
more_factors(Product, Product) --> [].

factor(-Factor) --> symbol(`-`), !, factor(Factor).
factor(Factor) --> operand(Base), ( symbol(`^`) -> natural(Power), { Factor = Base^Power } ; { Factor = Base } ).

operand(Number) --> natural(Number), !.
operand(Sum) --> symbol(`(`), sum(Sum), symbol(`)`).

natural(Number) --> digit(First), digits(Rest), blanks, { number_codes(Number, [First|Rest]) }.

symbol([Code]) --> [Code], blanks.
