% The arguments that bad_arguments.rs gives to every built-in.
%
% Invariant: none spells a path that leaves the working folder, a pipe(Command), or a standard stream.

% Ordinary arguments let a call get past its first checks.
ordinary(_).
ordinary(_).
ordinary(a).
ordinary(true).
ordinary(read).
ordinary(write).
ordinary([]).
ordinary(0).
ordinary(1).
ordinary("a b").
ordinary([a, b]).
ordinary(f(_, b)).
ordinary(a/1).
ordinary(Stream) :- open_string("x(1). é 'y", Stream).
ordinary(Stream) :- open_null_stream(Stream).

odd('').
odd('é\0\😀').
odd('~w~*c~').
odd(-1).
odd(1152921504606846975).
odd(9223372036854775807).
odd(-9223372036854775808).
odd(100000000000000000000).
odd(10000000000).
odd(1.5).
odd(1.0e308).
odd(Infinity) :- Infinity is inf.
odd(Undefined) :- Undefined is nan.
odd(1r3).
odd(f()).
odd([a|_]).
odd([a|b]).
odd([_]).
odd([1, 10000000000]).
odd([a-1, b=_, c(10000000000)]).
odd(_:_).
odd(m:1).
odd(a/10000000000).
odd((a :- 1)).
odd('$stream'(10000000000)).
odd(Variable) :- freeze(Variable, true).
odd(Stream) :- open_null_stream(Stream), close(Stream).
odd(Term) :- Term = f(Term).
odd(Term) :- Term = [a|Term].
odd(Term) :- Term = [Term].
odd(Term) :- Term = Term + 1.
odd(Term) :- Term = (Term, a).
odd(Term) :- Term = m:Term.
odd(Term) :- nb_getval(huge, huge(Term, _, _, _, _)).
odd(Term) :- nb_getval(huge, huge(_, Term, _, _, _)).
odd(Term) :- nb_getval(huge, huge(_, _, Term, _, _)).
odd(Term) :- nb_getval(huge, huge(_, _, _, Term, _)).
odd(Term) :- nb_getval(huge, huge(_, _, _, _, Term)).

% A walker that recursed over these would overflow the small stack that the test gives it.
:- length(Long, 5000),
   maplist(=(0'a), Long),
   foldl([_, Inner, Inner - 1]>>true, Long, 0, Deep),
   Wide =.. [w|Long],
   atom_codes(Name, Long),
   Big is 7 ** 5000,
   nb_setval(huge, huge(Long, Deep, Wide, Name, Big)).

% Each clause of ordinary/1 and odd/1 is copied to sample/3 under its number.
:- dynamic sample/3.
:- forall(( member(Kind, [ordinary, odd]), Head =.. [Kind, Term], nth_clause(Head, Index, Clause), clause(Head, Body, Clause) ),
          assertz((sample(Kind, Index, Term) :- Body))).

sample_counts(Ordinary-Odd) :-
    predicate_property(ordinary(_), number_of_clauses(Ordinary)),
    predicate_property(odd(_), number_of_clauses(Odd)).

built_ins(Indicators) :-
    setof(Name/Arity, current_predicate(system:Name/Arity), Indicators).

% Asks for a few answers, with the current streams in memory.
attempt(Name, Choices) :-
    samples(Choices, Arguments),
    Goal =.. [Name|Arguments],
    open_string("x(1). é 'y", Input),
    open_null_stream(Output),
    set_input(Input),
    set_output(Output),
    Answers = answers(0),
    catch(Goal, Ball, is_expected(Name, Ball)),
    arg(1, Answers, Before),
    After is Before + 1,
    nb_setarg(1, Answers, After),
    After >= 3.

is_expected(Name, Ball) :-
    (   ( Ball = error(_, _) ; Name == throw ; Name == abort )
    ->  true
    ;   throw(Ball)
    ).

samples([], []).
samples([Kind-Index|Choices], [Term|Terms]) :-
    sample(Kind, Index, Term),
    !,
    samples(Choices, Terms).
