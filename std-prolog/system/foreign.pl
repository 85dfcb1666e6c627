% Predicates that are written in C, declared as in GNU Prolog.

:- meta_predicate
    foreign(:),
    foreign(:, +).

%!  foreign(:Template) is det.
%!  foreign(:Template, +Options) is det.
%   A directive that defines a predicate by a C function. Each argument of Template is a type with `+`, `-` or `?`.
%   Options are fct_name(Name), return(boolean) or return(none), and choice_size(Words) for a function with more
%   than one answer.

foreign(Template) :-
    foreign(Template, []).

foreign(Qualified, Options) :-
    strip_module(Qualified, Module, Template),
    Template =.. [Name|Parameters],
    '$expect_list'(Options),
    forall('$member'(Option, Options), '$check_foreign_option'(Option)),
    '$load_option'(fct_name(Symbol), Options, Name),
    '$load_option'(return(Returns), Options, boolean),
    '$declare_foreign'(Symbol, Parameters, Returns, Signature),
    functor(Template, Name, Arity),
    functor(Head, Name, Arity),
    (   '$member'(choice_size(Words), Options)
    ->  Fields is 2 * Words + 1,
        Body = '$foreign_choices'(Signature, Head, Fields)
    ;   Body = '$foreign_call'(Signature, Head)
    ),
    '$store_clause'(Module:(Head :- Body)).

'$check_foreign_option'(Option) :-
    (   \+ ground(Option)
    ->  throw(error(instantiation_error, context(system:foreign/2, _)))
    ;   '$foreign_option'(Option)
    ->  true
    ;   throw(error(domain_error(foreign_option, Option), context(system:foreign/2, _)))
    ).

'$foreign_option'(fct_name(_)).
'$foreign_option'(return(_)).
'$foreign_option'(bip_name(_, _)).
'$foreign_option'(choice_size(Words)) :-
    integer(Words),
    Words >= 0.

'$foreign_choices'(Signature, Goal, Fields) :-
    functor(State, choice, Fields),
    repeat,
    (   '$foreign_step'(Signature, Goal, State)
    ->  (   arg(1, State, last)
        ->  !
        ;   true
        )
    ;   arg(1, State, last),
        !,
        fail
    ).

%!  '$host_query'(+Goal, -Thrown) is nondet.
%   Runs a query from C. If it throws, Thrown is `Ball-Message`.

'$host_query'(Goal, Thrown) :-
    catch(user:Goal, Ball, '$host_error'(Ball, Thrown)).

'$host_error'(Ball, Ball-Message) :-
    (   Ball = error(_, _)
    ->  message_to_string(Ball, Message)
    ;   message_to_string(unhandled_exception(Ball), Message)
    ).
