% Lambda expressions: Parameters>>Body, {Shared}/Parameters>>Body and {Shared}/Goal.
%
% A lambda is copied before each call, so its variables are local to that call, apart from those
% listed in {Shared}.

:- module(yall,
          [ (>>)/2, (>>)/3, (>>)/4, (>>)/5, (>>)/6, (>>)/7, (>>)/8, (>>)/9,
            (/)/2, (/)/3, (/)/4, (/)/5, (/)/6, (/)/7, (/)/8, (/)/9,
            is_lambda/1, lambda_calls/2, lambda_calls/3
          ]).

:- meta_predicate
    '>>'(?, 0),
    '>>'(?, :, ?),
    '>>'(?, :, ?, ?),
    '>>'(?, :, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?, ?, ?, ?),
    '/'(?, 0),
    '/'(?, 1, ?),
    '/'(?, 2, ?, ?),
    '/'(?, 3, ?, ?, ?),
    '/'(?, 4, ?, ?, ?, ?),
    '/'(?, 5, ?, ?, ?, ?, ?),
    '/'(?, 6, ?, ?, ?, ?, ?, ?),
    '/'(?, 7, ?, ?, ?, ?, ?, ?, ?).

%!  >>(+Parameters, :Body, ?Argument...) is nondet.
%   Unifies a copy of the list Parameters with the first Arguments, and calls the copy of Body
%   with the others.
'>>'(Head, Body) :-
    call_lambda(Head, Body, []).
'>>'(Head, Body, A1) :-
    call_lambda(Head, Body, [A1]).
'>>'(Head, Body, A1, A2) :-
    call_lambda(Head, Body, [A1, A2]).
'>>'(Head, Body, A1, A2, A3) :-
    call_lambda(Head, Body, [A1, A2, A3]).
'>>'(Head, Body, A1, A2, A3, A4) :-
    call_lambda(Head, Body, [A1, A2, A3, A4]).
'>>'(Head, Body, A1, A2, A3, A4, A5) :-
    call_lambda(Head, Body, [A1, A2, A3, A4, A5]).
'>>'(Head, Body, A1, A2, A3, A4, A5, A6) :-
    call_lambda(Head, Body, [A1, A2, A3, A4, A5, A6]).
'>>'(Head, Body, A1, A2, A3, A4, A5, A6, A7) :-
    call_lambda(Head, Body, [A1, A2, A3, A4, A5, A6, A7]).

call_lambda(Head, Body, Arguments) :-
    lambda_goal(Head, Body, Arguments, Goal),
    call(Goal).

lambda_goal(Head, Body, Arguments, Goal) :-
    (   nonvar(Head),
        Head = Shared/Parameters0
    ->  copy_sharing(Shared, Parameters0-Body, Parameters-Copy)
    ;   copy_term_nat(Head-Body, Parameters-Copy)
    ),
    (   is_list(Parameters)
    ->  pass(Parameters, Arguments, Head>>Body, Extra)
    ;   must_be(list, Parameters)
    ),
    (   Extra == []
    ->  Goal = Copy
    ;   extend_goal(Copy, Extra, Goal)
    ).

pass([], Extra, _, Extra).
pass([Parameter|Parameters], Arguments, Lambda, Extra) :-
    (   Arguments = [Argument|Rest]
    ->  Parameter = Argument,
        pass(Parameters, Rest, Lambda, Extra)
    ;   domain_error(lambda_parameters, Lambda)
    ).

copy_sharing(Shared, Term, Copy) :-
    (   var(Shared)
    ->  instantiation_error(Shared)
    ;   shared_list(Shared)
    ->  term_variables(Shared, Variables),
        copy_term_nat(Variables-Term, Copies-Copy),
        Copies = Variables
    ;   type_error(lambda_free, Shared)
    ).

shared_list({}).
shared_list({_}).

%!  /(+Shared, :Goal, ?Argument...) is nondet.
%   Calls a copy of Goal with the Arguments.
'/'(Shared, Goal) :-
    copy_sharing(Shared, Goal, Copy),
    call(Copy).
'/'(Shared, Goal, A1) :-
    copy_sharing(Shared, Goal, Copy),
    call(Copy, A1).
'/'(Shared, Goal, A1, A2) :-
    copy_sharing(Shared, Goal, Copy),
    call(Copy, A1, A2).
'/'(Shared, Goal, A1, A2, A3) :-
    copy_sharing(Shared, Goal, Copy),
    call(Copy, A1, A2, A3).
'/'(Shared, Goal, A1, A2, A3, A4) :-
    copy_sharing(Shared, Goal, Copy),
    call(Copy, A1, A2, A3, A4).
'/'(Shared, Goal, A1, A2, A3, A4, A5) :-
    copy_sharing(Shared, Goal, Copy),
    call(Copy, A1, A2, A3, A4, A5).
'/'(Shared, Goal, A1, A2, A3, A4, A5, A6) :-
    copy_sharing(Shared, Goal, Copy),
    call(Copy, A1, A2, A3, A4, A5, A6).
'/'(Shared, Goal, A1, A2, A3, A4, A5, A6, A7) :-
    copy_sharing(Shared, Goal, Copy),
    call(Copy, A1, A2, A3, A4, A5, A6, A7).

%!  is_lambda(@Term) is semidet.
%   Term is a well-formed lambda expression, perhaps with arguments added.
is_lambda(Term) :-
    compound(Term),
    compound_name_arguments(Term, Name, [Head, Body|_]),
    nonvar(Head),
    callable(Body),
    lambda_head(Name, Head).

lambda_head(/, Shared) :-
    nonvar(Shared),
    shared_list(Shared).
lambda_head(>>, Head) :-
    (   Head = Shared/Parameters
    ->  lambda_head(/, Shared),
        is_list(Parameters)
    ;   is_list(Head)
    ).

%!  lambda_calls(+Call, -Goal) is det.
%   Goal is what Call, a lambda with its arguments added, would run.
lambda_calls(Call, Goal) :-
    compound_name_arguments(Call, Name, [Head, Body|Arguments]),
    compound_name_arguments(Lambda, Name, [Head, Body]),
    lambda_calls(Lambda, Arguments, Goal).

%!  lambda_calls(+Lambda, +Arguments, -Goal) is det.
%   Goal is what Lambda would run for Arguments, which is a list or a count.
lambda_calls(Lambda, Count, Goal) :-
    integer(Count),
    !,
    length(Arguments, Count),
    lambda_calls(Lambda, Arguments, Goal).
lambda_calls(Head>>Body, Arguments, Goal) :-
    lambda_goal(Head, Body, Arguments, Goal).
lambda_calls(Shared/Body, Arguments, Goal) :-
    copy_sharing(Shared, Body, Copy),
    extend_goal(Copy, Arguments, Goal).
