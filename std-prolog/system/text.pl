% The predicates on text and characters that may have several answers.

%!  atom_concat(?Front, ?Back, ?Whole) is nondet.
%   Whole is Front and then Back. Given only Whole, it gives each way to split it. ISO 8.16.2.

atom_concat(Front, Back, Whole) :-
    '$atom_concat'(Front, Back, Whole),
    (   nonvar(Front)
    ->  true
    ;   sub_atom(Whole, 0, Length, _, Front),
        sub_atom(Whole, Length, _, 0, Back)
    ).

%!  string_concat(?Front, ?Back, ?Whole) is nondet.
%   As atom_concat/3, where what it makes are strings.

string_concat(Front, Back, Whole) :-
    '$string_concat'(Front, Back, Whole),
    (   nonvar(Front)
    ->  true
    ;   sub_string(Whole, 0, Length, _, Front),
        sub_string(Whole, Length, _, 0, Back)
    ).

%!  text_concat(?Front, ?Back, ?Whole) is nondet.
%   As atom_concat/3 for any text. It makes strings if it is given one, else lists if it is given one, else atoms.

text_concat(Front, Back, Whole) :-
    Parts = [Front, Back, Whole],
    (   '$member'(Kind, [string, codes, chars]),
        '$member'(Part, Parts),
        '$is_text_of_kind'(Kind, Part)
    ->  true
    ;   Kind = atom
    ),
    '$given_string'(Front, FrontString),
    '$given_string'(Back, BackString),
    '$given_string'(Whole, WholeString),
    string_concat(FrontString, BackString, WholeString),
    '$wanted_text'(Front, Kind, FrontString),
    '$wanted_text'(Back, Kind, BackString),
    '$wanted_text'(Whole, Kind, WholeString).

'$is_text_of_kind'(string, Text) :- string(Text).
'$is_text_of_kind'(codes, Text) :- nonvar(Text), Text = [Code|_], integer(Code).
'$is_text_of_kind'(chars, Text) :- is_list(Text).

'$given_string'(Text, String) :-
    (   var(Text)
    ->  true
    ;   atom_string(Text, String)
    ).

'$wanted_text'(Text, Kind, String) :-
    (   nonvar(Text)
    ->  atom_string(Text, String)
    ;   '$text_of_kind'(Kind, String, Text)
    ).

'$text_of_kind'(string, String, String).
'$text_of_kind'(codes, String, Codes) :- string_codes(String, Codes).
'$text_of_kind'(chars, String, Chars) :- string_chars(String, Chars).
'$text_of_kind'(atom, String, Atom) :- atom_string(Atom, String).

%!  normalize_space(+Output, +Text) is det.
%   Writes the words of Text with one space between them to Output, which is anything that format/3 takes.

normalize_space(Output, Text) :-
    '$normalize_space'(Text, String),
    format(Output, '~w', [String]).

%!  collation_key(+Text, -Key) is det.
%   Key is a string that sorts as Text does. The order is that of code points in every locale.

collation_key(Text, Key) :-
    atom_string(Text, Key).

%!  char_type(?Char, ?Type) is nondet.
%!  code_type(?Code, ?Type) is nondet.
%   The character is of Type. Either takes a character in any form; they differ in the form that they give.
%   Type is alnum, alpha, csym, csymf, ascii, white, cntrl, digit, decimal, space, print, graph, upper, lower, punct,
%   end_of_line, newline, end_of_file, period, quote, prolog_var_start, prolog_atom_start, prolog_identifier_continue,
%   prolog_symbol, digit(Weight), xdigit(Weight), decimal(Weight), upper(Small), lower(Capital), to_lower(Other),
%   to_upper(Other) or paren(Closing).

char_type(Char, Type) :-
    (   nonvar(Char),
        nonvar(Type)
    ->  true
    ;   '$character_or_type'(Char, Type, Code),
        ( var(Code) -> true ; char_code(Char, Code) )
    ),
    '$char_type'(Char, Type).

code_type(Code, Type) :-
    (   nonvar(Code),
        nonvar(Type)
    ->  true
    ;   '$character_or_type'(Code, Type, Found),
        ( var(Found) -> true ; Code = Found )
    ),
    '$code_type'(Code, Type).

% Tries each type for a character, or each code for a type, unless the type names one character.
'$character_or_type'(Character, Type, Code) :-
    (   nonvar(Character)
    ->  '$character_types'(Types),
        '$member'(Type, Types)
    ;   ( Type == end_of_file ; compound(Type), ground(Type) )
    ->  true
    ;   '$codes_of_type'(0, Type, Code)
    ).

'$codes_of_type'(From, Type, Code) :-
    '$next_of_type'(From, Type, First),
    (   Code = First
    ;   Next is First + 1,
        '$codes_of_type'(Next, Type, Code)
    ).

'$character_types'([ alnum, alpha, csym, csymf, prolog_var_start, prolog_atom_start, prolog_identifier_continue,
                     prolog_symbol, decimal, decimal(_), ascii, white, cntrl, digit, space, print, graph, upper, lower,
                     punct, upper(_), lower(_), end_of_file, end_of_line, newline, period, quote, to_lower(_),
                     to_upper(_), paren(_), digit(_), xdigit(_)
                   ]).
