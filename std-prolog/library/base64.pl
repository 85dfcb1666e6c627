% The Base64 encodings of RFC 4648.

:- module(base64, [base64/2, base64url/2, base64_encoded/3, base64//1, base64url//1]).

%!  base64(?Plain, ?Encoded) is det.
%!  base64url(?Plain, ?Encoded) is det.
%   Converts between atoms. The first takes characters as bytes; the second uses UTF-8 and the
%   alphabet for URLs.
base64(Plain, Encoded) :-
    base64_encoded(Plain, Encoded, [as(atom), encoding(iso_latin_1)]).

base64url(Plain, Encoded) :-
    base64_encoded(Plain, Encoded, [as(atom), charset(url)]).

%!  base64_encoded(?Plain, ?Encoded, +Options) is det.
%   Options are charset(classic or url), padding(Bool), encoding(utf8 or iso_latin_1) and
%   as(string or atom).
base64_encoded(Plain, Encoded, Options) :-
    option(charset(Charset), Options, classic),
    option(padding(Padding), Options, true),
    option(encoding(Encoding), Options, utf8),
    option(as(Type), Options, string),
    (   nonvar(Plain)
    ->  string_codes(Plain, Codes),
        bytes(Encoding, Codes, Bytes),
        encode(Bytes, Charset, Padding, Digits, []),
        text(Type, Digits, Encoded)
    ;   string_codes(Encoded, Digits),
        (   decode(Bytes, Charset, Digits, []),
            bytes(Encoding, Codes, Bytes)
        ->  text(Type, Codes, Plain)
        ;   syntax_error(base64(Encoded))
        )
    ).

bytes(Encoding, Codes, Bytes) :-
    (   Encoding == utf8
    ->  once(utf8_codes(Codes, Bytes, []))
    ;   Codes = Bytes
    ).

text(atom, Codes, Atom) :- atom_codes(Atom, Codes).
text(string, Codes, String) :- string_codes(String, Codes).

%!  base64(?Bytes)// is det.
%!  base64url(?Bytes)// is det.
%   The codes are the encoding of Bytes.
base64(Bytes) -->
    ( { nonvar(Bytes) } -> encode(Bytes, classic, true) ; decode(Bytes, classic) ).

base64url(Bytes) -->
    ( { nonvar(Bytes) } -> encode(Bytes, url, false) ; decode(Bytes, url) ).

encode(Bytes, Charset, Padding) -->
    encode(Bytes, 0, 0, Charset, Padding).

% Count bits, in Bits, wait for their digit.
encode([], Bits, Count, Charset, Padding) -->
    (   { Count =:= 0 }
    ->  []
    ;   { Value is Bits << (6 - Count), digit(Value, Charset, Digit) },
        [Digit],
        ( { Padding == false } -> [] ; { Count =:= 2 } -> `==` ; `=` )
    ).
encode([Byte|Bytes], Bits0, Count0, Charset, Padding) -->
    { Byte < 256 -> Bits is (Bits0 << 8) \/ Byte, Count is Count0 + 8 ; representation_error(encoding) },
    flush(Bits, Count, Bytes, Charset, Padding).

flush(Bits, Count, Bytes, Charset, Padding) -->
    (   { Count < 6 }
    ->  encode(Bytes, Bits, Count, Charset, Padding)
    ;   { Left is Count - 6, Value is Bits >> Left, Rest is Bits - (Value << Left), digit(Value, Charset, Digit) },
        [Digit],
        flush(Rest, Left, Bytes, Charset, Padding)
    ).

decode(Bytes, Charset) -->
    decode(0, 0, Charset, Bytes).

decode(Bits0, Count0, Charset, Bytes) -->
    (   [Digit],
        { value(Digit, Charset, Value) }
    ->  { Bits is (Bits0 << 6) \/ Value },
        (   { Count0 =:= 0 }
        ->  decode(Bits, 6, Charset, Bytes)
        ;   { Count is Count0 - 2, Byte is Bits >> Count, Rest is Bits - (Byte << Count), Bytes = [Byte|More] },
            decode(Rest, Count, Charset, More)
        )
    ;   { Bytes = [], Count0 < 6 },
        ( `==` -> [] ; `=` -> [] ; [] )
    ).

digit(Value, Charset, Digit) :-
    (   Value < 26 -> Digit is 0'A + Value
    ;   Value < 52 -> Digit is 0'a + Value - 26
    ;   Value < 62 -> Digit is 0'0 + Value - 52
    ;   symbol(Charset, Value, Digit)
    ).

value(Digit, Charset, Value) :-
    (   Digit >= 0'A, Digit =< 0'Z -> Value is Digit - 0'A
    ;   Digit >= 0'a, Digit =< 0'z -> Value is Digit - 0'a + 26
    ;   Digit >= 0'0, Digit =< 0'9 -> Value is Digit - 0'0 + 52
    ;   symbol(Charset, Value, Digit)
    ).

symbol(classic, 62, 0'+).
symbol(classic, 63, 0'/).
symbol(url, 62, 0'-).
symbol(url, 63, 0'_).
