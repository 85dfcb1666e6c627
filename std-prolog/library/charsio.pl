% library(codesio) under its Quintus names, where "chars" means codes.
%
% GNU Prolog has two of these names with the list first, and there the list holds characters. A call
% whose first argument is unbound and whose last is bound is taken that way.

:- module(charsio,
          [ format_to_chars/3, format_to_chars/4, write_to_chars/2, write_to_chars/3,
            atom_to_chars/2, atom_to_chars/3, number_to_chars/2, number_to_chars/3,
            read_from_chars/2, read_term_from_chars/3, open_chars_stream/2,
            with_output_to_chars/2, with_output_to_chars/3, with_output_to_chars/4
          ]).

:- meta_predicate
    with_output_to_chars(0, -), with_output_to_chars(0, -, ?), with_output_to_chars(0, -, -, ?).

%!  format_to_chars(+Template, +Arguments, -Codes) is det.
%!  format_to_chars(-Chars, +Template, +Arguments) is det.
%!  format_to_chars(+Template, +Arguments, -Codes, ?Tail) is det.
%   The list holds what format/2 would write.
format_to_chars(First, Second, Third) :-
    (   var(First)
    ->  format(chars(First), Second, Third)
    ;   format(codes(Third), First, Second)
    ).

format_to_chars(Template, Arguments, Codes, Tail) :-
    format_to_codes(Template, Arguments, Codes, Tail).

%!  write_to_chars(+Term, -Codes) is det.
%!  write_to_chars(-Chars, +Term) is det.
%!  write_to_chars(+Term, -Codes, ?Tail) is det.
%   The list holds what write/1 would write.
write_to_chars(First, Second) :-
    (   var(First),
        nonvar(Second)
    ->  format(chars(First), '~w', [Second])
    ;   write_to_codes(First, Second, [])
    ).

write_to_chars(Term, Codes, Tail) :-
    write_to_codes(Term, Codes, Tail).

%!  atom_to_chars(+Atom, -Codes) is det.
%!  atom_to_chars(+Atom, -Codes, ?Tail) is det.
%   Codes spell Atom.
atom_to_chars(Atom, Codes) :-
    write_to_codes(Atom, Codes, []).

atom_to_chars(Atom, Codes, Tail) :-
    write_to_codes(Atom, Codes, Tail).

%!  number_to_chars(+Number, -Codes) is det.
%!  number_to_chars(+Number, -Codes, ?Tail) is det.
%   Codes spell Number.
number_to_chars(Number, Codes) :-
    write_to_codes(Number, Codes, []).

number_to_chars(Number, Codes, Tail) :-
    write_to_codes(Number, Codes, Tail).

%!  read_from_chars(+Text, -Term) is det.
%!  read_term_from_chars(+Text, -Term, +Options) is det.
%   Term is the first term in a list of codes or characters.
read_from_chars(Text, Term) :-
    read_from_codes(Text, Term).

read_term_from_chars(Text, Term, Options) :-
    read_term_from_codes(Text, Term, Options).

%!  open_chars_stream(+Text, -Stream) is det.
%   Stream reads a list of codes or characters.
open_chars_stream(Text, Stream) :-
    open_codes_stream(Text, Stream).

%!  with_output_to_chars(:Goal, -Codes) is semidet.
%!  with_output_to_chars(:Goal, -Codes, ?Tail) is semidet.
%!  with_output_to_chars(:Goal, -Stream, -Codes, ?Tail) is semidet.
%   As with_output_to_codes/2,3,4.
with_output_to_chars(Goal, Codes) :-
    with_output_to_codes(Goal, Codes).

with_output_to_chars(Goal, Codes, Tail) :-
    with_output_to_codes(Goal, Codes, Tail).

with_output_to_chars(Goal, Stream, Codes, Tail) :-
    with_output_to_codes(Goal, Stream, Codes, Tail).
