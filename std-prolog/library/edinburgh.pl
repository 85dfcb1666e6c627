% Names from DEC-10 Prolog.

:- module(edinburgh, [display/1, display/2, reconsult/1, unknown/2, ttynl/0, ttyput/1, ttyget0/1, ttyget/1]).

:- meta_predicate reconsult(:).

%!  display(+Term) is det.
%!  display(+Stream, +Term) is det.
%   Writes Term without operators.
display(Term) :-
    write_term(Term, [ignore_ops(true)]).

display(Stream, Term) :-
    write_term(Stream, Term, [ignore_ops(true)]).

%!  reconsult(:Files) is det.
%   As consult/1.
reconsult(Files) :-
    consult(Files).

%!  unknown(-Old, +New) is det.
%   Reads and sets the flag `unknown`, whose value `error` is called `trace` here.
unknown(Old, New) :-
    current_prolog_flag(unknown, Before),
    renamed(Before, error, trace, Old),
    renamed(New, trace, error, After),
    set_prolog_flag(unknown, After).

renamed(Value, From, To, Renamed) :-
    (   Value == From
    ->  Renamed = To
    ;   Renamed = Value
    ).

%!  ttynl is det.
%!  ttyput(+Char) is det.
%!  ttyget0(-Code) is det.
%!  ttyget(-Code) is det.
%   As nl/0, put/1, get0/1 and get/1, on the user's streams.
ttynl :- nl(user_output).
ttyput(Char) :- put(user_output, Char).
ttyget0(Code) :- get_code(user_input, Code).
ttyget(Code) :- get(user_input, Code).
