% GNU Prolog's finite-domain constraints, over the solver of library(clpfd).
%
% A variable without a domain may be any integer from 0 up. No domain is ever cut short.

:- module(gnu_fd,
          [ (#=)/2, (#\=)/2, (#<)/2, (#=<)/2, (#>)/2, (#>=)/2,
            (#=#)/2, (#\=#)/2, (#<#)/2, (#=<#)/2, (#>#)/2, (#>=#)/2,
            (#\)/1, (#<=>)/2, (#\<=>)/2, (##)/2, (#==>)/2, (#\==>)/2, (#/\)/2, (#\/\)/2, (#\/)/2, (#\\/)/2,
            fd_domain/2, fd_domain/3, fd_domain_bool/1, fd_reified_in/4,
            fd_var/1, non_fd_var/1, generic_var/1, non_generic_var/1,
            fd_min/2, fd_max/2, fd_size/2, fd_dom/2, fd_max_integer/1,
            fd_vector_max/1, fd_set_vector_max/1, fd_use_vector/1, fd_has_vector/1, fd_has_extra_cstr/1,
            fd_prime/1, fd_not_prime/1, fd_all_different/1, fd_element/3, fd_element_var/3,
            fd_atmost/3, fd_atleast/3, fd_exactly/3, fd_relation/2, fd_relationc/2,
            fd_cardinality/2, fd_cardinality/3, fd_at_least_one/1, fd_at_most_one/1, fd_only_one/1,
            fd_labeling/1, fd_labeling/2, fd_labelingff/1, fd_minimize/2, fd_maximize/2
          ]).

:- use_module(library(clpfd), [op(_, _, _), (in)/2, (ins)/2, (#<==>)/2, sum/3, element/3, tuples_in/2, transpose/2]).

:- op(750, xfy, [#<=>, #\<=>]), op(740, xfy, #\==>), op(730, xfy, ##), op(730, yfx, #\\/), op(720, yfx, #\/\).
:- op(700, xfx, [#=#, #\=#, #<#, #=<#, #>#, #>=#]).

:- meta_predicate fd_minimize(0, ?), fd_maximize(0, ?).

%!  #=(?Left, ?Right) is semidet.
%!  #\=(?Left, ?Right) is semidet.
%!  #<(?Left, ?Right) is semidet.
%!  #=<(?Left, ?Right) is semidet.
%!  #>(?Left, ?Right) is semidet.
%!  #>=(?Left, ?Right) is semidet.
%!  #=#(?Left, ?Right) is semidet.
%!  #\=#(?Left, ?Right) is semidet.
%!  #<#(?Left, ?Right) is semidet.
%!  #=<#(?Left, ?Right) is semidet.
%!  #>#(?Left, ?Right) is semidet.
%!  #>=#(?Left, ?Right) is semidet.
%   Compares two expressions, which may also use `**`, exact division `/`, dist/2 and quot_rem/3.
%   `#=` narrows bounds, and `#=#` also carries holes between two variables.
Left #= Right :- expressions(Left, Right, X, Y), '$fd_equal_bounds'(X, Y, 1).
Left #\= Right :- expressions(Left, Right, X, Y), '$fd_different'(X, Y, 1).
Left #< Right :- expressions(Left, Right, X, Y), '$fd_less'(X, Y, 1).
Left #=< Right :- expressions(Left, Right, X, Y), '$fd_at_most'(X, Y, 1).
Left #> Right :- Right #< Left.
Left #>= Right :- Right #=< Left.
Left #=# Right :- expressions(Left, Right, X, Y), '$fd_equal_values'(X, Y, 1).
Left #\=# Right :- Left #\= Right.
Left #<# Right :- Left #< Right.
Left #=<# Right :- Left #=< Right.
Left #># Right :- Right #< Left.
Left #>=# Right :- Right #=< Left.

expressions(Left, Right, X, Y) :-
    expression(Left, X),
    expression(Right, Y).

expression(Term, Expression) :-
    (   var(Term)
    ->  natural(Term),
        Expression = Term
    ;   integer(Term)
    ->  Expression = Term
    ;   function(Term, Left, Right, X, Y, Result)
    ->  expression(Left, X),
        expression(Right, Y),
        (   Result = quotient(Remainder)
        ->  expression(Remainder, Rest),
            quotient(X, Y, Rest, Expression)
        ;   Expression = Result
        )
    ;   callable(Term)
    ->  functor(Term, Name, Arity),
        type_error(fd_evaluable, Name/Arity)
    ;   type_error(fd_evaluable, Term)
    ).

function(Left + Right, Left, Right, X, Y, X + Y).
function(Left - Right, Left, Right, X, Y, X - Y).
function(Left * Right, Left, Right, X, Y, X * Y).
function(Left ** Right, Left, Right, X, Y, X ^ Y).
function(Left // Right, Left, Right, X, Y, X // Y).
function(Left rem Right, Left, Right, X, Y, X rem Y).
function(min(Left, Right), Left, Right, X, Y, min(X, Y)).
function(max(Left, Right), Left, Right, X, Y, max(X, Y)).
function(dist(Left, Right), Left, Right, X, Y, abs(X - Y)).
function(- Right, 0, Right, _, Y, -Y).
function(+ Right, 0, Right, _, Y, Y).
function(Left / Right, Left, Right, _, _, quotient(0)).
function(quot_rem(Left, Right, Remainder), Left, Right, _, _, quotient(Remainder)).

quotient(Dividend, Divisor, Remainder, Quotient) :-
    natural(Quotient),
    '$fd_less'(Remainder, Divisor, 1),
    '$fd_equal'(Dividend, Quotient * Divisor + Remainder, 1).

natural(Term) :-
    (   ( integer(Term) ; fd_var(Term) )
    ->  true
    ;   var(Term)
    ->  Term in 0..sup
    ;   type_error(fd_variable, Term)
    ).

naturals(Terms) :-
    must_be(list, Terms),
    maplist(natural, Terms).

%!  #\(+Q) is semidet.
%!  #<=>(?P, ?Q) is semidet.
%!  #\<=>(?P, ?Q) is semidet.
%!  ##(?P, ?Q) is semidet.
%!  #==>(?P, ?Q) is semidet.
%!  #\==>(?P, ?Q) is semidet.
%!  #/\(?P, ?Q) is semidet.
%!  #\/\(?P, ?Q) is semidet.
%!  #\/(?P, ?Q) is semidet.
%!  #\\/(?P, ?Q) is semidet.
%   Not, equivalence, exclusive or twice, and then implication, and, and or, each with its negation.
#\ Q :- truth(Q, 0).
P #<=> Q :- formula(P, X), formula(Q, Y), X #<==> Y.
P #\<=> Q :- truth(P #\<=> Q, 1).
P ## Q :- truth(P ## Q, 1).
P #==> Q :- truth(P #==> Q, 1).
P #\==> Q :- truth(P #==> Q, 0).
P #/\ Q :- truth(P #/\ Q, 1).
P #\/\ Q :- truth(P #/\ Q, 0).
P #\/ Q :- truth(P #\/ Q, 1).
P #\\/ Q :- truth(P #\/ Q, 0).

truth(Term, Truth) :-
    formula(Term, Formula),
    Formula #<==> Truth.

formula(Term, Formula) :-
    (   ( var(Term) ; Term == 0 ; Term == 1 )
    ->  Formula = Term
    ;   connective(Term, P, Q, X, Y, Formula)
    ->  formula(P, X),
        formula(Q, Y)
    ;   Term =.. [Name, Left, Right],
        comparison(Name, Relation)
    ->  expressions(Left, Right, X, Y),
        Formula =.. [Relation, X, Y]
    ;   \+ integer(Term),
        functor(Term, Name, Arity),
        type_error(fd_bool_evaluable, Name/Arity)
    ).

connective(#\ Q, 1, Q, _, Y, #\ Y).
connective(P #<=> Q, P, Q, X, Y, X #<==> Y).
connective(P #\<=> Q, P, Q, X, Y, X #\ Y).
connective(P ## Q, P, Q, X, Y, X #\ Y).
connective(P #==> Q, P, Q, X, Y, X #==> Y).
connective(P #\==> Q, P, Q, X, Y, #\ (X #==> Y)).
connective(P #/\ Q, P, Q, X, Y, X #/\ Y).
connective(P #\/\ Q, P, Q, X, Y, #\ (X #/\ Y)).
connective(P #\/ Q, P, Q, X, Y, X #\/ Y).
connective(P #\\/ Q, P, Q, X, Y, #\ (X #\/ Y)).

comparison(Name, Relation) :-
    member(Relation, [#=, #\=, #<, #=<, #>, #>=]),
    ( Name == Relation ; atom_concat(Relation, #, Name) ).

%!  fd_domain(+Variables, +Min, +Max) is semidet.
%!  fd_domain(+Variables, +Values) is semidet.
%!  fd_domain_bool(+Variables) is semidet.
%   One variable, or each of a list, is in Min..Max, in the list Values, or in 0..1.
fd_domain(Variables, Min, Max) :-
    must_be(integer, Min),
    must_be(integer, Max),
    listed(Variables, List),
    Low is max(0, Min),
    List ins Low..Max.

fd_domain(Variables, Values) :-
    listed(Variables, List),
    clpfd:list_to_fdset(Values, Set),
    clpfd:fdset_to_range(Set, Domain),
    List ins Domain.

fd_domain_bool(Variables) :-
    fd_domain(Variables, 0, 1).

listed(Term, List) :-
    (   ( var(Term) ; integer(Term) )
    ->  List = [Term]
    ;   must_be(list, Term),
        List = Term
    ).

%!  fd_reified_in(?Variable, +Min, +Max, ?Truth) is semidet.
%   Truth is 1 if Variable is in Min..Max, and otherwise 0.
fd_reified_in(Variable, Min, Max, Truth) :-
    natural(Variable),
    Variable in Min..Max #<==> Truth.

%!  fd_var(@Term) is semidet.
%!  non_fd_var(@Term) is semidet.
%!  generic_var(@Term) is semidet.
%!  non_generic_var(@Term) is semidet.
%   Term is, or is not, a variable with a domain; or any variable.
fd_var(Term) :- get_attr(Term, clpfd, _).
non_fd_var(Term) :- \+ fd_var(Term).
generic_var(Term) :- var(Term).
non_generic_var(Term) :- nonvar(Term).

%!  fd_min(+Variable, ?Min) is semidet.
%!  fd_max(+Variable, ?Max) is semidet.
%!  fd_size(+Variable, ?Size) is semidet.
%!  fd_dom(+Variable, ?Values) is semidet.
%   What is known of the values of Variable. These count an endless domain up to fd_max_integer/1.
fd_min(Variable, Min) :-
    '$fd_bounds'(Variable, Min, _).

fd_max(Variable, Max) :-
    finite_set(Variable, Set),
    clpfd:fdset_max(Set, Max).

fd_size(Variable, Size) :-
    finite_set(Variable, Set),
    clpfd:fdset_size(Set, Size).

fd_dom(Variable, Values) :-
    finite_set(Variable, Set),
    clpfd:fdset_to_list(Set, Values).

finite_set(Variable, Set) :-
    natural(Variable),
    clpfd:fd_set(Variable, Whole),
    (   selectchk(Low-sup, Whole, Low-High, Set)
    ->  fd_max_integer(Greatest),
        High is max(Low, Greatest)
    ;   Set = Whole
    ).

%!  fd_max_integer(?Greatest) is semidet.
%   The greatest value that GNU Prolog allows. It is no limit here.
fd_max_integer(268435455).

%!  fd_vector_max(?Max) is semidet.
%!  fd_set_vector_max(+Max) is det.
%!  fd_use_vector(+Variable) is det.
%!  fd_has_vector(+Variable) is semidet.
%!  fd_has_extra_cstr(+Variable) is semidet.
%   GNU Prolog's control of how domains are stored, which changes nothing here. A variable has a
%   vector if its domain has a hole, and none has lost a value to one.
fd_vector_max(Max) :-
    (   nb_current('$fd_vector_max', Set)
    ->  Max = Set
    ;   Max = 127
    ).

fd_set_vector_max(Max) :-
    must_be(nonneg, Max),
    nb_setval('$fd_vector_max', Max).

fd_use_vector(Variable) :-
    natural(Variable).

fd_has_vector(Variable) :-
    '$fd_domain'(Variable, _ \/ _).

fd_has_extra_cstr(Variable) :-
    natural(Variable),
    fail.

%!  fd_prime(?Variable) is semidet.
%!  fd_not_prime(?Variable) is semidet.
%   Variable is, or is not, a prime. Values up to fd_vector_max/1 are sifted at once, and any other
%   when Variable takes it.
fd_prime(Variable) :- primality(Variable, true).
fd_not_prime(Variable) :- primality(Variable, false).

primality(Variable, Wanted) :-
    natural(Variable),
    fd_vector_max(Max),
    findall(Value, ( between(0, Max, Value), \+ is_prime(Value, Wanted) ), Unwanted),
    maplist('$fd_remove'(Variable), Unwanted),
    freeze(Variable, is_prime(Variable, Wanted)).

is_prime(Number, Answer) :-
    (   Number > 1,
        nth_integer_root_and_remainder(2, Number, Root, _),
        \+ ( between(2, Root, Divisor), Number mod Divisor =:= 0 )
    ->  Answer = true
    ;   Answer = false
    ).

%!  fd_all_different(+Variables) is semidet.
%   No two of Variables are equal.
fd_all_different(Variables) :-
    naturals(Variables),
    '$fd_all_different'(Variables).

%!  fd_element(?Index, +Integers, ?Value) is semidet.
%!  fd_element_var(?Index, +Variables, ?Value) is semidet.
%   Value is the element at Index, which counts from 1.
fd_element(Index, Integers, Value) :-
    must_be(list(integer), Integers),
    element(Index, Integers, Value).

fd_element_var(Index, Variables, Value) :-
    naturals(Variables),
    element(Index, Variables, Value).

%!  fd_atmost(+Count, +Variables, +Value) is semidet.
%!  fd_atleast(+Count, +Variables, +Value) is semidet.
%!  fd_exactly(+Count, +Variables, +Value) is semidet.
%   At most, at least or exactly Count of Variables are Value.
fd_atmost(Count, Variables, Value) :-
    Actual #=< Count,
    fd_exactly(Actual, Variables, Value).

fd_atleast(Count, Variables, Value) :-
    Actual #>= Count,
    fd_exactly(Actual, Variables, Value).

fd_exactly(Count, Variables, Value) :-
    must_be(integer, Value),
    naturals(Variables),
    '$fd_post'(count, [Value], [Count|Variables]).

%!  fd_relation(+Rows, ?Variables) is semidet.
%!  fd_relationc(+Columns, ?Variables) is semidet.
%   Variables are a row of a table of integers.
fd_relation(Rows, Variables) :-
    must_be(list, Rows),
    Rows = [First|_],
    same_length(First, Variables),
    tuples_in([Variables], Rows).

fd_relationc(Columns, Variables) :-
    transpose(Columns, Rows),
    fd_relation(Rows, Variables).

%!  fd_cardinality(+Formulas, ?Count) is semidet.
%!  fd_cardinality(+Min, +Formulas, +Max) is semidet.
%!  fd_at_least_one(+Formulas) is semidet.
%!  fd_at_most_one(+Formulas) is semidet.
%!  fd_only_one(+Formulas) is semidet.
%   So many of Formulas hold.
fd_cardinality(Formulas, Count) :-
    must_be(list, Formulas),
    maplist(truth, Formulas, Truths),
    sum(Truths, #=, Count).

fd_cardinality(Min, Formulas, Max) :-
    fd_domain(Count, Min, Max),
    fd_cardinality(Formulas, Count).

fd_at_least_one(Formulas) :- Count #>= 1, fd_cardinality(Formulas, Count).
fd_at_most_one(Formulas) :- fd_cardinality(0, Formulas, 1).
fd_only_one(Formulas) :- fd_cardinality(Formulas, 1).

%!  fd_labeling(+Variables) is nondet.
%!  fd_labelingff(+Variables) is nondet.
%!  fd_labeling(+Variables, +Options) is nondet.
%   Gives each variable a value. Options are variable_method/1 (`standard`, `first_fail`, `ff`,
%   `most_constrained`, `smallest`, `largest`, `max_regret`, `random`), value_method/1 (`min`, `max`,
%   `middle`, `bounds`, `random`, `bisect`), reorder/1 and backtracks(Count).
fd_labeling(Variables) :-
    fd_labeling(Variables, []).

fd_labelingff(Variables) :-
    fd_labeling(Variables, [variable_method(ff)]).

fd_labeling(Variables, Options) :-
    listed(Variables, List),
    naturals(List),
    must_be(list, Options),
    maplist(labeling_option, Options),
    option(variable_method(Method), Options, standard),
    selection(Method, Selection),
    option(value_method(Order), Options, min),
    (   option(backtracks(Count), Options)
    ->  functor(Counter, count, 1),
        nb_setarg(1, Counter, 0),
        label(List, Selection, Order, Counter),
        arg(1, Counter, Count)
    ;   label(List, Selection, Order, none)
    ).

labeling_option(Option) :-
    (   Option \= backtracks(_),
        \+ ground(Option)
    ->  instantiation_error(Option)
    ;   (   Option = variable_method(Method), selection(Method, _)
        ;   Option = value_method(Order), memberchk(Order, [min, max, middle, bounds, limits, random, bisect])
        ;   memberchk(Option, [reorder(true), reorder(false), backtracks(_)])
        )
    ->  true
    ;   domain_error(fd_labeling_option, Option)
    ).

selection(standard, leftmost).
selection(first_fail, ff).
selection(ff, ff).
selection(most_constrained, ffc).
selection(smallest, smallest).
selection(largest, largest).
selection(max_regret, max_regret).
selection(random, random).

label([], _, _, _).
label([First|Rest], Selection, Order, Counter) :-
    (   integer(First)
    ->  label(Rest, Selection, Order, Counter)
    ;   (   Selection == leftmost
        ->  Variable = First
        ;   Selection == random
        ->  term_variables([First|Rest], Open),
            random_member(Variable, Open)
        ;   '$fd_select'(Selection, [First|Rest], Variable)
        ),
        value(Order, Variable, Counter),
        label([First|Rest], Selection, Order, Counter)
    ).

value(Order, Variable, Counter) :-
    (   integer(Variable)
    ->  true
    ;   next_value(Order, Variable, Value, Then),
        (   '$fd_assign'(Variable, Value)
        ;   count_backtrack(Counter),
            '$fd_remove'(Variable, Value),
            value(Then, Variable, Counter)
        )
    ).

next_value(min, Variable, Value, min) :- '$fd_bounds'(Variable, Value, _).
next_value(bisect, Variable, Value, min) :- '$fd_bounds'(Variable, Value, _).
next_value(max, Variable, Value, max) :- fd_max(Variable, Value).
next_value(bounds, Variable, Value, upper) :- fd_min(Variable, Value).
next_value(limits, Variable, Value, upper) :- fd_min(Variable, Value).
next_value(upper, Variable, Value, bounds) :- fd_max(Variable, Value).
next_value(middle, Variable, Value, middle) :-
    fd_size(Variable, Size),
    Index is Size // 2,
    nth_value(Index, Variable, Value).
next_value(random, Variable, Value, random) :-
    fd_size(Variable, Size),
    Index is random(Size),
    nth_value(Index, Variable, Value).

nth_value(Index, Variable, Value) :-
    finite_set(Variable, Set),
    nth_member(Set, Index, Value).

nth_member([Low-High|Spans], Index, Value) :-
    (   Low + Index =< High
    ->  Value is Low + Index
    ;   Later is Index - (High - Low + 1),
        nth_member(Spans, Later, Value)
    ).

count_backtrack(Counter) :-
    (   Counter = count(Before)
    ->  After is Before + 1,
        nb_setarg(1, Counter, After)
    ;   true
    ).

%!  fd_minimize(:Goal, ?Cost) is semidet.
%!  fd_maximize(:Goal, ?Cost) is semidet.
%   Calls Goal again and again, each time for a better Cost, and then once more with the best.
fd_minimize(Goal, Cost) :-
    optimize(min, Goal, Cost, none).

fd_maximize(Goal, Cost) :-
    optimize(max, Goal, Cost, none).

optimize(Direction, Goal, Cost, Best) :-
    (   findall(Found, once(( better(Direction, Cost, Best), Goal, next_value(Direction, Cost, Found, _) )), [Better])
    ->  optimize(Direction, Goal, Cost, Better)
    ;   Best \== none,
        Cost = Best,
        call(Goal)
    ).

better(Direction, Cost, Best) :-
    (   Best == none
    ->  natural(Cost)
    ;   Direction == min
    ->  Cost #< Best
    ;   Cost #> Best
    ).
