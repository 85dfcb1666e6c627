% Everyday non-terminals over lists of character codes.
%
% Those that read a run of characters take the longest one and leave no choice point, except for
% string//1. Those for numbers also generate text when the number is given.

:- module(dcg_basics,
          [ string_without//2, string//1, remainder//1, eos//0, eol//0, blank//0, blanks//0,
            blanks_to_nl//0, white//0, whites//0, nonblank//1, nonblanks//1, alpha_to_lower//1,
            digit//1, digits//1, integer//1, float//1, number//1, xdigit//1, xdigits//1,
            xinteger//1, prolog_var_name//1, prolog_symbol//1, csym//1, csyms//1, atom//1
          ]).

%!  string_without(+Stops, -Codes)// is det.
%   The codes up to the first that is in Stops, a string or a list of codes.
string_without(Stops, Codes) -->
    (   { string(Stops) }
    ->  { string_codes(Stops, StopCodes) },
        up_to(StopCodes, Codes)
    ;   up_to(Stops, Codes)
    ).

up_to(Stops, [C|Cs]) -->
    [C],
    { \+ memberchk(C, Stops) },
    !,
    up_to(Stops, Cs).
up_to(_, []) -->
    [].

%!  string(-Codes)// is nondet.
%   Any codes, as few as possible first.
string([]) -->
    [].
string([C|Cs]) -->
    [C],
    string(Cs).

%!  remainder(-Codes)// is det.
%   All the rest of the input.
remainder(Codes, Codes, []).

%!  eos// is semidet.
%   The end of the input.
eos([], []).

%!  eol// is semidet.
%   A newline, a carriage return and a newline, or the end of the input.
eol -->
    (   [0'\n]
    ->  []
    ;   [0'\r, 0'\n]
    ->  []
    ;   eos
    ).

%!  blank// is semidet.
%   One character of white space, which may be a newline.
blank -->
    [C],
    { nonvar(C),
      code_type(C, space)
    }.

%!  blanks// is det.
%   Any number of blank//0.
blanks -->
    (   blank
    ->  blanks
    ;   []
    ).

%!  blanks_to_nl// is semidet.
%   White space up to and including a newline, or up to the end of the input.
blanks_to_nl -->
    (   [0'\n]
    ->  []
    ;   blank
    ->  blanks_to_nl
    ;   eos
    ).

%!  white// is semidet.
%   One space or tab.
white -->
    [C],
    { nonvar(C),
      code_type(C, white)
    }.

%!  whites// is det.
%   Any number of white//0.
whites -->
    (   white
    ->  whites
    ;   []
    ).

%!  nonblank(-Code)// is semidet.
%   One visible character.
nonblank(C) -->
    typed(graph, C).

%!  nonblanks(-Codes)// is det.
%   A run of visible characters.
nonblanks(Codes) -->
    run(graph, Codes).

typed(Type, C) -->
    [C],
    { code_type(C, Type) }.

run(Type, [C|Cs]) -->
    typed(Type, C),
    !,
    run(Type, Cs).
run(_, []) -->
    [].

%!  alpha_to_lower(?Lower)// is semidet.
%   A letter whose lower case is Lower.
alpha_to_lower(Lower) -->
    [C],
    (   { var(C) }
    ->  { C = Lower }
    ;   { code_type(C, upper(Folded)) }
    ->  { Lower = Folded }
    ;   { code_type(C, alpha),
          C \== 0'_,
          \+ code_type(C, digit),
          Lower = C
        }
    ).

%!  digit(?Code)// is semidet.
%   One decimal digit.
digit(C) -->
    [C],
    (   { integer(C) }
    ->  { C >= 0'0, C =< 0'9 }
    ;   { code_type(C, digit) }
    ).

%!  digits(?Codes)// is det.
%   A run of decimal digits, which may be empty.
digits(Codes) -->
    digits(Codes, []).

digits([C|Cs], Tail) -->
    digit(C),
    !,
    digits(Cs, Tail).
digits(Tail, Tail) -->
    [].

%!  integer(?Integer)// is semidet.
%   Decimal digits with an optional sign.
integer(Integer) -->
    (   { nonvar(Integer) }
    ->  formatted('~d', Integer)
    ;   signed_digits(Codes, []),
        { number_codes(Integer, Codes) }
    ).

signed_digits(Codes, Tail) -->
    sign(Codes, [C|Cs]),
    digit(C),
    digits(Cs, Tail).

sign(Codes, Tail) -->
    (   [0'-]
    ->  { Codes = [0'-|Tail] }
    ;   [0'+]
    ->  { Codes = Tail }
    ;   { Codes = Tail }
    ).

formatted(Format, Value, Codes, Tail) :-
    format(codes(Text), Format, [Value]),
    append(Text, Tail, Codes).

%!  float(?Float)// is semidet.
%   A number//1 that has a fraction or an exponent.
float(Float) -->
    number(Float),
    { float(Float) }.

%!  number(?Number)// is semidet.
%   An integer//1, then an optional fraction, then an optional exponent.
number(Number) -->
    (   { nonvar(Number) }
    ->  formatted('~w', Number)
    ;   signed_digits(Codes, AfterWhole),
        (   [0'.],
            digit(C)
        ->  { AfterWhole = [0'., C|Cs] },
            digits(Cs, Exponent),
            (   exponent_mark
            ->  exponent(Exponent)
            ;   { Exponent = [] }
            )
        ;   exponent_mark
        ->  { AfterWhole = [0'., 0'0|Exponent] },
            exponent(Exponent)
        ;   { AfterWhole = [] }
        ),
        { number_codes(Number, Codes) }
    ).

exponent_mark --> [0'e].
exponent_mark --> [0'E].

exponent([0'e|Codes]) -->
    signed_digits(Codes, []).

%!  xdigit(-Weight)// is semidet.
%   One hexadecimal digit.
xdigit(Weight) -->
    typed(xdigit(Weight), _).

%!  xdigits(-Weights)// is det.
%   A run of hexadecimal digits, which may be empty.
xdigits([Weight|Weights]) -->
    xdigit(Weight),
    !,
    xdigits(Weights).
xdigits([]) -->
    [].

%!  xinteger(?Integer)// is semidet.
%   Hexadecimal digits with an optional sign.
xinteger(Integer) -->
    (   { nonvar(Integer) }
    ->  formatted('~16r', Integer)
    ;   sign(Sign, []),
        xdigit(First),
        xdigits(Rest),
        { foldl(shift_in, Rest, First, Magnitude),
          (   Sign == []
          ->  Integer = Magnitude
          ;   Integer is -Magnitude
          )
        }
    ).

shift_in(Weight, Value0, Value) :-
    Value is Value0 * 16 + Weight.

%!  prolog_var_name(-Name)// is semidet.
%   The name of a Prolog variable, as an atom.
prolog_var_name(Name) -->
    typed(prolog_var_start, C),
    !,
    run(prolog_identifier_continue, Cs),
    { atom_codes(Name, [C|Cs]) }.

%!  prolog_symbol(-Symbol)// is semidet.
%   A run of Prolog's symbol characters, as an atom.
prolog_symbol(Symbol) -->
    run(prolog_symbol, [C|Cs]),
    { atom_codes(Symbol, [C|Cs]) }.

%!  csym(?Code)// is semidet.
%   One letter, digit or underscore.
csym(C) -->
    typed(csym, C).

%!  csyms(-Codes)// is det.
%   A run of csym//1, which may be empty.
csyms(Codes) -->
    run(csym, Codes).

%!  atom(+Term)// is semidet.
%   The text that write/1 gives for Term.
atom(Term) -->
    { must_be(nonvar, Term) },
    formatted('~w', Term).
