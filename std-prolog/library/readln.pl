% Reading a line as a list of words, numbers and punctuation.

:- module(readln, [readln/1, readln/2, readln/5]).

%!  readln(-Words) is det.
%!  readln(-Words, -Last) is det.
%!  readln(-Words, -Last, ?Stops, ?WordCodes, ?Case) is det.
%   Reads up to one of the codes Stops, a newline by default. Last is that code, or `end_of_file`.
%   WordCodes may stand in a word beside letters. With Case `lowercase`, words are folded.
readln(Words) :-
    readln(Words, _).

readln(Words, Last) :-
    readln(Words, Last, _, _, _).

readln(Words, Last, Stops0, WordCodes0, Case) :-
    codes_or(Stops0, `\n`, Stops),
    codes_or(WordCodes0, `_0123456789`, WordCodes),
    get_code(Code),
    line(Code, Stops, Codes, Last),
    tokens(Codes, WordCodes, Case, Words).

codes_or(Given, Default, Codes) :-
    (   var(Given)
    ->  Codes = Default
    ;   string_codes(Given, Codes)
    ).

line(Code, Stops, Codes, Last) :-
    (   Code =:= -1
    ->  Codes = [],
        Last = end_of_file
    ;   memberchk(Code, Stops)
    ->  Codes = [Code],
        Last = Code,
        ( Code =:= 0'\n -> true ; skip(0'\n) )
    ;   Codes = [Code|Rest],
        get_code(Next),
        line(Next, Stops, Rest, Last)
    ).

tokens([], _, _, []).
tokens([Code|Codes], WordCodes, Case, Words) :-
    (   code_type(Code, space)
    ->  Words = More,
        Rest = Codes
    ;   in_word(Code, WordCodes)
    ->  word(Codes, Code, WordCodes, Letters, Rest),
        name(Name, [Code|Letters]),
        ( Case == lowercase, atom(Name) -> downcase_atom(Name, Word) ; Word = Name ),
        Words = [Word|More]
    ;   char_code(Char, Code),
        Words = [Char|More],
        Rest = Codes
    ),
    tokens(Rest, WordCodes, Case, More).

in_word(Code, WordCodes) :-
    (   code_type(Code, alnum)
    ->  true
    ;   memberchk(Code, WordCodes)
    ).

word(Codes, Previous, WordCodes, Letters, Rest) :-
    (   Codes = [Code|Later],
        (   in_word(Code, WordCodes)
        ;   Code == 0'., Later = [Next|_], code_type(Previous, digit), code_type(Next, digit)
        )
    ->  Letters = [Code|More],
        word(Later, Code, WordCodes, More, Rest)
    ;   Letters = [],
        Rest = Codes
    ).
