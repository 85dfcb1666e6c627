% A class that is written in a call of code_type/2 has the same members as one that is found at run time.

term_expansion(classes(Classes), Clauses) :-
    findall((written(Class, Code) :- code_type(Code, Class)), member(Class, Classes), Clauses).

classes([alnum, alpha, ascii, cntrl, csym, csymf, digit, end_of_line, graph, lower, newline, period, print,
         prolog_symbol, punct, quote, space, upper, white]).

main :-
    forall(( clause(written(Class, _), _), between(-1, 300, Code) ), agree(Class, Code)),
    findall(Digit, written(digit, Digit), Digits),
    format("~s~n", [Digits]),
    forall(member(Odd, ['7', "7", -2, 7.0, 100000000000000000000]),
           ( catch(( written(digit, Odd) -> Answer = yes ; Answer = no ), error(Answer, _), true), print(Answer), nl )).

agree(Class, Code) :-
    ( written(Class, Code) -> Written = yes ; Written = no ),
    ( code_type(Code, Class) -> Found = yes ; Found = no ),
    ( Written == Found -> true ; format("~w differs at ~d~n", [Class, Code]) ).
