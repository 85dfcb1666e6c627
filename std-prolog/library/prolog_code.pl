% Building and taking apart goals, heads and predicate indicators.

:- module(prolog_code,
          [ comma_list/2, semicolon_list/2, mkconj/3, mkdisj/3, pi_head/2, head_name_arity/3,
            most_general_goal/2, extend_goal/3, is_control_goal/1, is_predicate_indicator/1,
            body_term_calls/2
          ]).

:- meta_predicate body_term_calls(:, -).

%!  comma_list(?Conjunction, ?Goals) is semidet.
%   Goals are the members of Conjunction, which may nest on either side.
comma_list(Conjunction, Goals) :-
    operands(',', Conjunction, Goals).

%!  semicolon_list(?Disjunction, ?Goals) is semidet.
%   Goals are the members of Disjunction, which may nest on either side.
semicolon_list(Disjunction, Goals) :-
    operands(;, Disjunction, Goals).

operands(Operator, Term, List) :-
    (   var(Term),
        is_list(List)
    ->  List = [First|Rest],
        chain(Rest, First, Operator, Term)
    ;   unchain(Operator, Term, List0, []),
        List = List0
    ).

chain([], Last, _, Last).
chain([Next|Rest], First, Operator, Term) :-
    Term =.. [Operator, First, Right],
    chain(Rest, Next, Operator, Right).

unchain(Operator, Term, List, Tail) :-
    (   compound(Term),
        compound_name_arguments(Term, Operator, [Left, Right])
    ->  unchain(Operator, Left, List, Middle),
        unchain(Operator, Right, Middle, Tail)
    ;   List = [Term|Tail]
    ).

%!  mkconj(+A, +B, -Conjunction) is det.
%   Conjunction is A then B, nested to the right. An A or B that is `true` is left out.
mkconj(A, B, Conjunction) :-
    (   A == true
    ->  Conjunction = B
    ;   B == true
    ->  Conjunction = A
    ;   joined(',', A, B, Conjunction)
    ).

%!  mkdisj(+A, +B, -Disjunction) is det.
%   Disjunction is A or B, nested to the right. An A or B that is `fail` or `false` is left out.
mkdisj(A, B, Disjunction) :-
    (   ( A == fail ; A == false )
    ->  Disjunction = B
    ;   ( B == fail ; B == false )
    ->  Disjunction = A
    ;   joined(;, A, B, Disjunction)
    ).

joined(Operator, A, B, Term) :-
    unchain(Operator, A, [First|Rest], [B]),
    chain(Rest, First, Operator, Term).

%!  pi_head(?Indicator, ?Head) is det.
%   Head is the most general goal of Indicator. Either may be qualified with a module.
pi_head(Indicator, Head) :-
    (   ( nonvar(Indicator), Indicator = _:_ ; nonvar(Head), Head = _:_ )
    ->  Indicator = Module:Indicator1,
        Head = Module:Head1,
        pi_head(Indicator1, Head1)
    ;   Indicator = Name/Arity
    ->  head_name_arity(Head, Name, Arity)
    ;   Indicator = Name//Written
    ->  Arity is Written + 2,
        head_name_arity(Head, Name, Arity)
    ;   type_error(predicate_indicator, Indicator)
    ).

%!  head_name_arity(?Head, ?Name, ?Arity) is det.
%   As functor/3, and also for a compound without arguments.
head_name_arity(Head, Name, Arity) :-
    (   compound(Head)
    ->  compound_name_arity(Head, Name, Arity)
    ;   functor(Head, Name, Arity)
    ).

%!  most_general_goal(+Goal, -General) is det.
%   General calls the same predicate as Goal, with fresh arguments.
most_general_goal(Goal, General) :-
    pi_head(Indicator, Goal),
    pi_head(Indicator, General).

%!  extend_goal(?Closure, +Extra, -Goal) is det.
%   Goal is Closure with the arguments Extra added.
extend_goal(Closure, Extra, Goal) :-
    (   var(Closure)
    ->  Goal =.. [call, Closure|Extra]
    ;   Closure = Module:Plain
    ->  Goal = Module:Extended,
        extend_goal(Plain, Extra, Extended)
    ;   compound(Closure)
    ->  compound_name_arguments(Closure, Name, Given),
        append(Given, Extra, Arguments),
        compound_name_arguments(Goal, Name, Arguments)
    ;   must_be(callable, Closure),
        Goal =.. [Closure|Extra]
    ).

%!  is_control_goal(@Goal) is semidet.
%   Goal is a conjunction, disjunction, conditional or negation.
is_control_goal(Goal) :-
    nonvar(Goal),
    control(Goal).

control((_, _)).
control((_ ; _)).
control('|'(_, _)).
control((_ -> _)).
control((_ *-> _)).
control(\+ _).

%!  is_predicate_indicator(@Term) is semidet.
%   Term is Name/Arity or Name//Arity, perhaps qualified with a module.
is_predicate_indicator(Term) :-
    strip_module(Term, _, Plain),
    nonvar(Plain),
    ( Plain = Name/Arity ; Plain = Name//Arity ),
    !,
    atom(Name),
    is_of_type(nonneg, Arity).

%!  body_term_calls(:Body, -Goal) is nondet.
%   Goal is Body, or a goal that Body calls through control constructs and meta-predicates.
body_term_calls(Qualified, Goal) :-
    strip_module(Qualified, Module, Body),
    callable(Body),
    (   Goal = Body
    ;   called_argument(Module, Body, Argument),
        body_term_calls(Module:Argument, Goal)
    ).

called_argument(Module, Body, Argument) :-
    (   control(Body)
    ->  '$any_arg'(_, Body, Argument)
    ;   predicate_property(Module:Body, meta_predicate(Declaration)),
        '$any_arg'(Index, Declaration, Count),
        integer(Count),
        arg(Index, Body, Closure),
        callable(Closure),
        length(Extra, Count),
        extend_goal(Closure, Extra, Argument)
    ).
