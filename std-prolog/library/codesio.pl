% Reading from and writing to lists of codes.
%
% GNU Prolog has some of these names with the list first. A call whose first argument is unbound and
% whose last is bound is taken that way.

:- module(codesio,
          [ format_to_codes/3, format_to_codes/4, write_to_codes/2, write_to_codes/3,
            write_term_to_codes/3, write_term_to_codes/4, read_from_codes/2, read_term_from_codes/3,
            open_codes_stream/2, with_output_to_codes/2, with_output_to_codes/3, with_output_to_codes/4
          ]).

:- meta_predicate
    with_output_to_codes(0, -), with_output_to_codes(0, -, ?), with_output_to_codes(0, -, -, ?).

%!  format_to_codes(+Template, +Arguments, -Codes) is det.
%!  format_to_codes(-Codes, +Template, +Arguments) is det.
%!  format_to_codes(+Template, +Arguments, -Codes, ?Tail) is det.
%   Codes are what format/2 would write.
format_to_codes(First, Second, Third) :-
    (   var(First)
    ->  format(codes(First), Second, Third)
    ;   format(codes(Third), First, Second)
    ).

format_to_codes(Template, Arguments, Codes, Tail) :-
    format(codes(Codes, Tail), Template, Arguments).

%!  write_to_codes(+Term, -Codes) is det.
%!  write_to_codes(-Codes, +Term) is det.
%!  write_to_codes(+Term, -Codes, ?Tail) is det.
%   Codes are what write/1 would write.
write_to_codes(First, Second) :-
    (   var(First),
        nonvar(Second)
    ->  write_to_codes(Second, First, [])
    ;   write_to_codes(First, Second, [])
    ).

write_to_codes(Term, Codes, Tail) :-
    format(codes(Codes, Tail), '~w', [Term]).

%!  write_term_to_codes(+Term, -Codes, +Options) is det.
%!  write_term_to_codes(-Codes, +Term, +Options) is det.
%!  write_term_to_codes(+Term, -Codes, ?Tail, +Options) is det.
%   Codes are what write_term/2 would write.
write_term_to_codes(First, Second, Options) :-
    (   var(First),
        nonvar(Second)
    ->  write_term_to_codes(Second, First, [], Options)
    ;   write_term_to_codes(First, Second, [], Options)
    ).

write_term_to_codes(Term, Codes, Tail, Options) :-
    format(codes(Codes, Tail), '~W', [Term, Options]).

%!  read_from_codes(+Codes, -Term) is det.
%!  read_term_from_codes(+Codes, -Term, +Options) is det.
%   Term is the first term in Codes, or `end_of_file`.
read_from_codes(Codes, Term) :-
    read_term_from_codes(Codes, Term, []).

read_term_from_codes(Codes, Term, Options) :-
    text_to_string(Codes, Text),
    exclude(is_end_of_term, Options, Known),
    term_string(Read, Text, Known),
    Term = Read.

is_end_of_term(end_of_term(_)).

%!  open_codes_stream(+Codes, -Stream) is det.
%   Stream reads Codes.
open_codes_stream(Codes, Stream) :-
    text_to_string(Codes, Text),
    open_string(Text, Stream).

%!  with_output_to_codes(:Goal, -Codes) is semidet.
%!  with_output_to_codes(:Goal, -Codes, ?Tail) is semidet.
%!  with_output_to_codes(:Goal, -Stream, -Codes, ?Tail) is semidet.
%   Codes are what Goal writes to the current output, which is Stream.
with_output_to_codes(Goal, Codes) :-
    with_output_to(codes(Codes), Goal).

with_output_to_codes(Goal, Codes, Tail) :-
    with_output_to(codes(Codes, Tail), Goal).

with_output_to_codes(Goal, Stream, Codes, Tail) :-
    with_output_to(codes(Codes, Tail), ( current_output(Stream), Goal )).
