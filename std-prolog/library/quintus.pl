% Names from Quintus Prolog.

:- module(quintus,
          [ simple/1, genarg/3, atom_char/2, midstring/3, midstring/4, midstring/5,
            midstring/6, on_exception/3, raise_exception/1, prolog_flag/2, compile/1,
            no_style_check/1, skip_line/0, skip_line/1, date/1, unix/1,
            abs/2, sign/2, sqrt/2, log/2, log10/2, pow/3, sin/2, cos/2, tan/2, asin/2, acos/2,
            atan/2, atan2/3, floor/2, ceiling/2, round/2
          ]).

:- meta_predicate on_exception(?, 0, 0), compile(:).

%!  simple(@Term) is semidet.
%   Term is not compound.
simple(Term) :-
    \+ compound(Term).

%!  genarg(?Index, +Term, ?Argument) is nondet.
%   As arg/3.
genarg(Index, Term, Argument) :-
    functor(Term, _, Arity),
    between(1, Arity, Index),
    arg(Index, Term, Argument).

%!  atom_char(?Char, ?Code) is semidet.
%   As char_code/2.
atom_char(Char, Code) :-
    char_code(Char, Code).

%!  midstring(?Whole, ?Part, ?Rest) is nondet.
%!  midstring(?Whole, ?Part, ?Rest, ?Before) is nondet.
%!  midstring(?Whole, ?Part, ?Rest, ?Before, ?Length) is nondet.
%!  midstring(?Whole, ?Part, ?Rest, ?Before, ?Length, ?After) is nondet.
%   Whole is Rest with Part put in after Before characters.
midstring(Whole, Part, Rest) :-
    midstring(Whole, Part, Rest, _, _, _).

midstring(Whole, Part, Rest, Before) :-
    midstring(Whole, Part, Rest, Before, _, _).

midstring(Whole, Part, Rest, Before, Length) :-
    midstring(Whole, Part, Rest, Before, Length, _).

midstring(Whole, Part, Rest, Before, Length, After) :-
    (   var(Whole)
    ->  atom_length(Part, Length),
        sub_atom(Rest, 0, Before, After, Front),
        sub_atom(Rest, Before, After, 0, Back),
        atomic_list_concat([Front, Part, Back], Whole)
    ;   sub_atom(Whole, Before, Length, After, Part),
        sub_atom(Whole, 0, Before, _, Front),
        sub_atom(Whole, _, After, 0, Back),
        atom_concat(Front, Back, Rest)
    ).

%!  on_exception(?Ball, :Goal, :Recovery) is nondet.
%!  raise_exception(+Ball) is erroneous.
%   As catch/3 and throw/1.
on_exception(Ball, Goal, Recovery) :-
    catch(Goal, Ball, Recovery).

raise_exception(Ball) :-
    throw(Ball).

%!  prolog_flag(?Flag, ?Value) is nondet.
%   As current_prolog_flag/2.
prolog_flag(Flag, Value) :-
    current_prolog_flag(Flag, Value).

%!  compile(:Files) is det.
%   As consult/1.
compile(Files) :-
    consult(Files).

%!  no_style_check(+Check) is det.
%   Turns off the warnings `single_var`, `discontiguous` or `all`.
no_style_check(Check) :-
    forall(style(Check, Style), style_check(-Style)).

style(single_var, singleton).
style(discontiguous, discontiguous).
style(all, singleton).
style(all, discontiguous).

%!  skip_line is det.
%!  skip_line(+Stream) is det.
%   Reads to the end of the line.
skip_line :-
    skip(10).

skip_line(Stream) :-
    skip(Stream, 10).

%!  date(-Date) is det.
%   Date is today, as date(Year, Month, Day).
date(date(Year, Month, Day)) :-
    get_time(Stamp),
    stamp_date_time(Stamp, date(Year, Month, Day, _, _, _, _, _, _), local).

%!  unix(+Request) is semidet.
%   Request is system(Command), shell(Command), cd(Directory), argv(Arguments) or args(Arguments).
unix(system(Command)) :- shell(Command).
unix(shell(Command)) :- shell(Command).
unix(cd(Directory)) :- chdir(Directory).
unix(args(Arguments)) :- current_prolog_flag(argv, Arguments).
unix(argv(Arguments)) :-
    argument_list(Atoms),
    maplist(argument, Atoms, Arguments).

argument(Atom, Argument) :-
    atom_codes(Atom, Codes),
    name(Argument, Codes).

%!  abs(+X, -Y) is det.
%!  sign(+X, -Y) is det.
%!  sqrt(+X, -Y) is det.
%!  log(+X, -Y) is det.
%!  log10(+X, -Y) is det.
%!  pow(+X, +Exponent, -Y) is det.
%!  sin(+X, -Y) is det.
%!  cos(+X, -Y) is det.
%!  tan(+X, -Y) is det.
%!  asin(+X, -Y) is det.
%!  acos(+X, -Y) is det.
%!  atan(+X, -Y) is det.
%!  atan2(+Rise, +Run, -Y) is det.
%!  floor(+X, -Y) is det.
%!  ceiling(+X, -Y) is det.
%!  round(+X, -Y) is det.
%   Y is the value of the arithmetic function of the same name.
abs(X, Y) :- Y is abs(X).
sign(X, Y) :- Y is sign(X).
sqrt(X, Y) :- Y is sqrt(X).
log(X, Y) :- Y is log(X).
log10(X, Y) :- Y is log10(X).
pow(X, Exponent, Y) :- Y is X ** Exponent.
sin(X, Y) :- Y is sin(X).
cos(X, Y) :- Y is cos(X).
tan(X, Y) :- Y is tan(X).
asin(X, Y) :- Y is asin(X).
acos(X, Y) :- Y is acos(X).
atan(X, Y) :- Y is atan(X).
atan2(Rise, Run, Y) :- Y is atan2(Rise, Run).
floor(X, Y) :- Y is floor(X).
ceiling(X, Y) :- Y is ceiling(X).
round(X, Y) :- Y is round(X).
