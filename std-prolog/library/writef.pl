% Formatted output in the style of Edinburgh Prolog.

:- module(writef, [writef/1, writef/2, swritef/2, swritef/3]).

%!  writef(+Format) is det.
%!  writef(+Format, +Arguments) is det.
%   Prints Format. `%w`, `%d`, `%p` and `%s` take an argument and write it; `%n` writes it as a
%   character; `%r` repeats one argument as often as the next says; `%Nl`, `%Nr` and `%Nc` align it
%   in N columns; `%f` flushes. `\n`, `\l`, `\r`, `\t`, `\\`, `\%` and `\NNN` are escapes.
writef(Format) :-
    writef(Format, []).

writef(Format, Arguments) :-
    text_to_string(Format, String),
    string_codes(String, Codes),
    emit(Codes, Arguments).

%!  swritef(-String, +Format) is det.
%!  swritef(-String, +Format, +Arguments) is det.
%   String is what writef/2 would print.
swritef(String, Format) :-
    swritef(String, Format, []).

swritef(String, Format, Arguments) :-
    with_output_to(string(String), writef(Format, Arguments)).

emit([], _).
emit([Code|Codes], Arguments) :-
    (   Code == 0'%,
        directive(Arguments, Remaining, Codes, Rest)
    ->  emit(Rest, Remaining)
    ;   Code == 0'\\,
        escape(Escaped, Codes, Rest)
    ->  put_code(Escaped),
        emit(Rest, Arguments)
    ;   put_code(Code),
        emit(Codes, Arguments)
    ).

directive([Term|Rest], Rest) --> "w", { write(Term) }.
directive([Term|Rest], Rest) --> "d", { write_canonical(Term) }.
directive([Term|Rest], Rest) --> "p", { print(Term) }.
directive([Codes|Rest], Rest) --> "s", { format('~s', [Codes]) }.
directive([Code|Rest], Rest) --> "n", { put_code(Code) }.
directive([Term, Times|Rest], Rest) --> "r", { forall(between(1, Times, _), write(Term)) }.
directive(Rest, Rest) --> "f", { flush_output }.
directive([Term|Rest], Rest) -->
    decimal(Width),
    [Letter],
    { format(string(Text), '~w', [Term]),
      string_length(Text, Length),
      Padding is max(0, Width - Length),
      left_padding(Letter, Padding, Left),
      Right is Padding - Left,
      format('~*c~w~*c', [Left, 0'\s, Text, Right, 0'\s])
    }.

left_padding(Letter, _, 0) :- memberchk(Letter, `lL`).
left_padding(Letter, Padding, Padding) :- memberchk(Letter, `rR`).
left_padding(Letter, Padding, Left) :- memberchk(Letter, `cC`), Left is Padding // 2.

escape(0'\n) --> "n".
escape(0'\n) --> "l".
escape(0'\r) --> "r".
escape(0'\t) --> "t".
escape(0'%) --> "%".
escape(0'\\) --> "\\".
escape(Code) --> decimal(Code).

decimal(Value) -->
    digit(First),
    decimal(First, Value).

decimal(Value0, Value) -->
    (   digit(Digit)
    ->  { Value1 is Value0 * 10 + Digit },
        decimal(Value1, Value)
    ;   { Value = Value0 }
    ).

digit(Weight) -->
    [Code],
    { between(0'0, 0'9, Code), Weight is Code - 0'0 }.
