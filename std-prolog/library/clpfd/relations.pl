% Arithmetic constraints, domains, and the truth values of both.

:- module(clpfd_relations,
          [ (#=)/2, (#\=)/2, (#<)/2, (#>)/2, (#=<)/2, (#>=)/2, (in)/2, (ins)/2,
            (#\)/1, (#/\)/2, (#\/)/2, (#\)/2, (#<==>)/2, (#==>)/2, (#<==)/2,
            sum/3, scalar_product/4, chain/2
          ]).

:- use_module(library(clpfd/operators)).
:- use_module(library(clpfd/sets), [fdset_to_range/2]).

%!  #=(?Left, ?Right) is semidet.
%!  #\=(?Left, ?Right) is semidet.
%!  #<(?Left, ?Right) is semidet.
%!  #>(?Left, ?Right) is semidet.
%!  #=<(?Left, ?Right) is semidet.
%!  #>=(?Left, ?Right) is semidet.
%   Compares two integer expressions. They are made of integers, variables, `+ - * // div mod rem ^`,
%   min/2, max/2, abs/1, the bitwise operators, msb/1, lsb/1 and popcount/1.
Left #= Right :- '$fd_equal'(Left, Right, 1).
Left #\= Right :- '$fd_different'(Left, Right, 1).
Left #< Right :- '$fd_less'(Left, Right, 1).
Left #> Right :- '$fd_less'(Right, Left, 1).
Left #=< Right :- '$fd_at_most'(Left, Right, 1).
Left #>= Right :- '$fd_at_most'(Right, Left, 1).

%!  in(?Variable, +Domain) is semidet.
%!  ins(+Variables, +Domain) is semidet.
%   Each variable is in Domain: an integer, `Low..High` or `Domain \/ Domain`. A bound may be `inf`
%   or `sup`.
Variable in Domain :- '$fd_in'([Variable], Domain).
Variables ins Domain :- '$fd_in'(Variables, Domain).

%!  #\(+Q) is semidet.
%!  #/\(+P, +Q) is semidet.
%!  #\/(+P, +Q) is semidet.
%!  #\(+P, +Q) is semidet.
%!  #<==>(?P, ?Q) is semidet.
%!  #==>(?P, ?Q) is semidet.
%!  #<==(?P, ?Q) is semidet.
%   Not, and, or, exclusive or, equivalence and implication. An operand is one of these, a comparison,
%   in/2, in_set/2, tuples_in/2, or a truth value: 0, 1 or a variable.
#\ Q :- reify(Q, 0).
P #/\ Q :- reify(P #/\ Q, 1).
P #\/ Q :- reify(P #\/ Q, 1).
P #\ Q :- reify(P #\ Q, 1).
P #==> Q :- reify(P #==> Q, 1).
P #<== Q :- reify(Q #==> P, 1).

P #<==> Q :-
    (   compound(Q)
    ->  reify(P, Truth),
        reify(Q, Truth)
    ;   reify(Q, Truth),
        reify(P, Truth)
    ).

reify(Formula, Truth) :-
    (   var(Formula)
    ->  '$fd_in'([Formula], 0..1),
        Truth = Formula
    ;   is_formula(Formula)
    ->  formula(Formula, Truth)
    ;   domain_error(clpfd_reifiable_expression, Formula)
    ).

is_formula(0).
is_formula(1).
is_formula(?(_)).
is_formula(#(_)).
is_formula(_ #= _).
is_formula(_ #\= _).
is_formula(_ #< _).
is_formula(_ #> _).
is_formula(_ #=< _).
is_formula(_ #>= _).
is_formula(_ in _).
is_formula(_ in_set _).
is_formula(tuples_in(_, _)).
is_formula(#\ _).
is_formula(_ #/\ _).
is_formula(_ #\/ _).
is_formula(_ #\ _).
is_formula(_ #<==> _).
is_formula(_ #==> _).
is_formula(_ #<== _).

formula(0, 0).
formula(1, 1).
formula(?(Truth), Truth) :- Truth in 0..1.
formula(#(Truth), Truth) :- Truth in 0..1.
formula(Left #= Right, Truth) :- comparison(#=, Left, Right, Truth).
formula(Left #\= Right, Truth) :- comparison(#\=, Left, Right, Truth).
formula(Left #< Right, Truth) :- comparison(#<, Left, Right, Truth).
formula(Left #> Right, Truth) :- comparison(#>, Left, Right, Truth).
formula(Left #=< Right, Truth) :- comparison(#=<, Left, Right, Truth).
formula(Left #>= Right, Truth) :- comparison(#>=, Left, Right, Truth).
formula(Variable in Domain, Truth) :-
    '$fd_normal_domain'(Domain, Normal),
    Truth in 0..1,
    '$fd_post'(member, [Normal], [Variable, Truth]).
formula(Variable in_set Set, Truth) :-
    fdset_to_range(Set, Domain),
    formula(Variable in Domain, Truth).
formula(tuples_in(Tuples, Rows), Truth) :-
    must_be(list(list), Tuples),
    must_be(list(list(integer)), Rows),
    foldl(and_some_row(Rows), Tuples, 1, Formula),
    reify(Formula, Truth).
formula(#\ Q, Truth) :-
    '$fd_equal'(Opposite, 1 - Truth, 1),
    reify(Q, Opposite).
formula(P #/\ Q, Truth) :-
    (   Truth == 1
    ->  reify(P, 1),
        reify(Q, 1)
    ;   operands(P #/\ Q, #/\, 0, Sum, 0, Count),
        '$fd_at_most'(Count, Sum, Truth)
    ).
formula(P #\/ Q, Truth) :-
    (   Truth == 0
    ->  reify(P, 0),
        reify(Q, 0)
    ;   membership(P #\/ Q, Variable, Domain)
    ->  formula(Variable in Domain, Truth)
    ;   operands(P #\/ Q, #\/, 0, Sum, 0, _),
        '$fd_at_most'(1, Sum, Truth)
    ).
formula(P #\ Q, Truth) :- connective(#\=, P, Q, Truth).
formula(P #<==> Q, Truth) :- connective(#=, P, Q, Truth).
formula(P #==> Q, Truth) :- connective(#=<, P, Q, Truth).
formula(P #<== Q, Truth) :- connective(#>=, P, Q, Truth).

connective(Relation, P, Q, Truth) :-
    reify(P, Left),
    reify(Q, Right),
    relation(Relation, Left, Right, Truth).

% Adds up the truth values of a run of one connective.
operands(Formula, Connective, Sum0, Sum, Count0, Count) :-
    (   compound(Formula),
        functor(Formula, Connective, 2)
    ->  arg(1, Formula, P),
        arg(2, Formula, Q),
        operands(P, Connective, Sum0, Sum1, Count0, Count1),
        operands(Q, Connective, Sum1, Sum, Count1, Count)
    ;   reify(Formula, Truth),
        Sum = Sum0 + Truth,
        Count is Count0 + 1
    ).

% A disjunction that compares one variable with integers is a domain.
membership(Formula, Variable, Domain) :-
    nonvar(Formula),
    (   Formula = (P #\/ Q)
    ->  membership(P, Variable, First),
        membership(Q, Other, Second),
        Variable == Other,
        Domain = First \/ Second
    ;   Formula = (Variable in Domain)
    ->  var(Variable)
    ;   Formula =.. [Relation, Left, Right],
        (   var(Left),
            integer(Right)
        ->  Variable = Left,
            values(Relation, Right, Domain)
        ;   integer(Left),
            var(Right),
            Variable = Right,
            converse(Relation, Converse),
            values(Converse, Left, Domain)
        )
    ).

values(#=, Value, Value).
values(#=<, High, inf..High).
values(#>=, Low, Low..sup).
values(#<, Limit, inf..High) :- High is Limit - 1.
values(#>, Limit, Low..sup) :- Low is Limit + 1.

converse(#=, #=).
converse(#=<, #>=).
converse(#>=, #=<).
converse(#<, #>).
converse(#>, #<).

and_some_row(Rows, Tuple, Formula, Formula #/\ Choices) :-
    include(same_length(Tuple), Rows, Fitting),
    foldl(or_row(Tuple), Fitting, 0, Choices).

or_row(Tuple, Row, Choices, Choices #\/ Equalities) :-
    foldl(and_equal, Tuple, Row, 1, Equalities).

and_equal(Variable, Value, Formula, Formula #/\ Variable #= Value).

relation(#=, Left, Right, Truth) :- '$fd_equal'(Left, Right, Truth).
relation(#\=, Left, Right, Truth) :- '$fd_different'(Left, Right, Truth).
relation(#<, Left, Right, Truth) :- '$fd_less'(Left, Right, Truth).
relation(#>, Left, Right, Truth) :- '$fd_less'(Right, Left, Truth).
relation(#=<, Left, Right, Truth) :- '$fd_at_most'(Left, Right, Truth).
relation(#>=, Left, Right, Truth) :- '$fd_at_most'(Right, Left, Truth).

% A comparison is false where one of its sides has no value.
comparison(Relation, Left, Right, Truth) :-
    (   ( Truth == 1 ; is_total(Left), is_total(Right) )
    ->  relation(Relation, Left, Right, Truth)
    ;   totalled(Left-Right, SafeLeft-SafeRight, Holds, Conditions),
        relation(Relation, SafeLeft, SafeRight, Holds),
        reify(Conditions, Truth)
    ).

is_total(Expression) :-
    (   compound(Expression)
    ->  \+ partial(Expression, _, _, _),
        (   arg(2, Expression, Second)
        ->  is_total(Second)
        ;   true
        ),
        (   arg(1, Expression, First)
        ->  is_total(First)
        ;   true
        )
    ;   true
    ).

% partial(+Call, -Condition, ?Defined, -Safe): Call has a value just if Condition holds.
% Safe always has one, and it is the same when Defined is 1.
partial(X // Y, Y #\= 0, Defined, X // (Y + 1 - Defined)) :- may_be_zero(Y).
partial(X div Y, Y #\= 0, Defined, X div (Y + 1 - Defined)) :- may_be_zero(Y).
partial(X mod Y, Y #\= 0, Defined, X mod (Y + 1 - Defined)) :- may_be_zero(Y).
partial(X rem Y, Y #\= 0, Defined, X rem (Y + 1 - Defined)) :- may_be_zero(Y).
partial(X ^ Y, Y #>= 0 #\/ abs(X) #= 1, Defined, X ^ (Y * Defined)) :- \+ ( integer(Y), Y >= 0 ).

may_be_zero(Divisor) :-
    \+ ( integer(Divisor), Divisor =\= 0 ).

totalled(Expression, Safe, Conditions0, Conditions) :-
    (   \+ compound(Expression)
    ->  Safe = Expression,
        Conditions = Conditions0
    ;   Expression =.. [Name|Operands],
        foldl(totalled, Operands, SafeOperands, Conditions0, Conditions1),
        (   partial(Expression, _, _, _)
        ->  maplist(#=, [X, Y], SafeOperands),
            Call =.. [Name, X, Y],
            guarded(Call, Safe, Conditions1, Conditions)
        ;   Safe =.. [Name|SafeOperands],
            Conditions = Conditions1
        )
    ).

guarded(Call, Safe, Conditions0, Conditions) :-
    (   partial(Call, Condition, Defined, Safe)
    ->  reify(Condition, Defined),
        Conditions = (Conditions0 #/\ Defined)
    ;   Safe = Call,
        Conditions = Conditions0
    ).

%!  sum(+Variables, +Relation, ?Expression) is semidet.
%!  scalar_product(+Coefficients, +Variables, +Relation, ?Expression) is semidet.
%   Relation, one of the six comparisons, holds between Expression and the sum of Variables, each
%   times its coefficient.
sum(Variables, Relation, Expression) :-
    must_be(list, Variables),
    add_up(Variables, 0, Sum),
    compare_sum(Relation, Sum, Expression).

add_up([], Sum, Sum).
add_up([Variable|Variables], Sum0, Sum) :-
    must_be_value(Variable),
    add_up(Variables, Sum0 + Variable, Sum).

scalar_product(Coefficients, Variables, Relation, Expression) :-
    must_be(list(integer), Coefficients),
    must_be(list, Variables),
    add_products(Coefficients, Variables, 0, Sum),
    compare_sum(Relation, Sum, Expression).

add_products([], [], Sum, Sum).
add_products([Coefficient|Coefficients], [Variable|Variables], Sum0, Sum) :-
    must_be_value(Variable),
    add_products(Coefficients, Variables, Sum0 + Coefficient * Variable, Sum).

must_be_value(Term) :-
    (   ( var(Term) ; integer(Term) )
    ->  true
    ;   type_error(integer, Term)
    ).

compare_sum(Relation, Sum, Expression) :-
    must_be(nonvar, Relation),
    (   ( Relation == (#\=) ; converse(Relation, _) )
    ->  relation(Relation, Sum, Expression, 1)
    ;   domain_error(scalar_product_relation, Relation)
    ).

%!  chain(+Variables, +Relation) is semidet.
%   Relation, a comparison other than `#\=`, holds between each of Variables and the next.
chain(Variables, Relation) :-
    must_be(list, Variables),
    must_be(nonvar, Relation),
    maplist(must_be_value, Variables),
    (   \+ converse(Relation, _)
    ->  domain_error(chain_relation, Relation)
    ;   Variables = [First|Rest]
    ->  links(Rest, First, Relation)
    ;   true
    ).

links([], _, _).
links([Next|Rest], Previous, Relation) :-
    relation(Relation, Previous, Next, 1),
    links(Rest, Next, Relation).
