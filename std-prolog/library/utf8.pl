% UTF-8 as a grammar over bytes.

:- module(utf8, [utf8_codes//1]).

%!  utf8_codes(?Codes)// is semidet.
%   The bytes encode Codes. It decodes as many as it can.
utf8_codes(Codes) -->
    (   { nonvar(Codes) }
    ->  encoded(Codes)
    ;   decoded(Code)
    ->  { Codes = [Code|Rest] },
        utf8_codes(Rest)
    ;   { Codes = [] }
    ).

encoded([]) --> [].
encoded([Code|Codes]) -->
    (   { var(Code) }
    ->  decoded(Code)
    ;   { Code < 0x80 }
    ->  [Code]
    ;   { following(Code, Count, Mark), Lead is Mark \/ (Code >> (6 * Count)) },
        [Lead],
        put_following(Count, Code)
    ),
    utf8_codes(Codes).

following(Code, 1, 0xc0) :- Code < 0x800, !.
following(Code, 2, 0xe0) :- Code < 0x10000, !.
following(_, 3, 0xf0).

put_following(Count, Code) -->
    (   { Count =:= 0 }
    ->  []
    ;   { Left is Count - 1, Byte is 0x80 \/ ((Code >> (6 * Left)) /\ 0x3f) },
        [Byte],
        put_following(Left, Code)
    ).

decoded(Code) -->
    [Lead],
    (   { Lead < 0x80 }
    ->  { Code = Lead }
    ;   { Lead >= 0xc0, Count is 6 - msb(Lead xor 0xff), Bits is Lead /\ (0x3f >> Count) },
        get_following(Count, Bits, Code)
    ).

get_following(Count, Bits0, Code) -->
    (   { Count =:= 0 }
    ->  { Code = Bits0 }
    ;   [Byte],
        { Byte /\ 0xc0 =:= 0x80, Bits is (Bits0 << 6) \/ (Byte /\ 0x3f), Left is Count - 1 },
        get_following(Left, Bits, Code)
    ).
