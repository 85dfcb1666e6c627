% Classes of characters, under their Quintus names.

:- module(ctypes,
          [ is_alnum/1, is_alpha/1, is_ascii/1, is_cntrl/1, is_csym/1, is_csymf/1, is_digit/1,
            is_digit/3, is_endfile/1, is_endline/1, is_graph/1, is_lower/1, is_newline/1,
            is_newpage/1, is_paren/2, is_period/1, is_print/1, is_punct/1, is_quote/1, is_space/1,
            is_upper/1, is_white/1, to_lower/2, to_upper/2, upper_lower/2
          ]).

%!  is_alnum(?Code) is nondet.
%!  is_alpha(?Code) is nondet.
%!  is_ascii(?Code) is nondet.
%!  is_cntrl(?Code) is nondet.
%!  is_csym(?Code) is nondet.
%!  is_csymf(?Code) is nondet.
%!  is_digit(?Code) is nondet.
%!  is_graph(?Code) is nondet.
%!  is_lower(?Code) is nondet.
%!  is_upper(?Code) is nondet.
%!  is_period(?Code) is nondet.
%!  is_print(?Code) is nondet.
%!  is_punct(?Code) is nondet.
%!  is_quote(?Code) is nondet.
%!  is_space(?Code) is nondet.
%!  is_white(?Code) is nondet.
%   Code is in the class that code_type/2 knows by the same name.
is_alnum(Code) :- code_type(Code, alnum).
is_alpha(Code) :- code_type(Code, alpha).
is_ascii(Code) :- code_type(Code, ascii).
is_cntrl(Code) :- code_type(Code, cntrl).
is_csym(Code) :- code_type(Code, csym).
is_csymf(Code) :- code_type(Code, csymf).
is_digit(Code) :- code_type(Code, digit).
is_graph(Code) :- code_type(Code, graph).
is_lower(Code) :- code_type(Code, lower).
is_upper(Code) :- code_type(Code, upper).
is_period(Code) :- code_type(Code, period).
is_print(Code) :- code_type(Code, print).
is_punct(Code) :- code_type(Code, punct).
is_quote(Code) :- code_type(Code, quote).
is_space(Code) :- code_type(Code, space).
is_white(Code) :- code_type(Code, white).

%!  is_endfile(?Code) is semidet.
%!  is_endline(?Code) is nondet.
%!  is_newline(?Code) is semidet.
%!  is_newpage(?Code) is semidet.
%   Code ends a file, ends a line, is a line feed, or is a form feed.
is_endfile(-1).
is_endline(Code) :- code_type(Code, end_of_line).
is_newline(10).
is_newpage(12).

%!  is_paren(?Open, ?Close) is nondet.
%   The two are a pair of brackets.
is_paren(0'(, 0')).
is_paren(0'[, 0']).
is_paren(0'{, 0'}).

%!  is_digit(?Code, +Base, ?Weight) is nondet.
%   Code is the digit of Base that is worth Weight.
is_digit(Code, Base, Weight) :-
    (   nonvar(Code)
    ->  once(digit_weight(Code, Weight))
    ;   digit_weight(Code, Weight)
    ),
    Weight < Base.

digit_weight(Code, Weight) :- between(0'0, 0'9, Code), Weight is Code - 0'0.
digit_weight(Code, Weight) :- between(0'a, 0'z, Code), Weight is Code - 0'a + 10.
digit_weight(Code, Weight) :- between(0'A, 0'Z, Code), Weight is Code - 0'A + 10.

%!  to_lower(+Code, -Lower) is det.
%!  to_upper(+Code, -Upper) is det.
%   The same letter in that case, or Code itself.
to_lower(Code, Lower) :-
    (   code_type(Code, upper(Other))
    ->  Lower = Other
    ;   Lower = Code
    ).

to_upper(Code, Upper) :-
    (   code_type(Code, lower(Other))
    ->  Upper = Other
    ;   Upper = Code
    ).

%!  upper_lower(?Upper, ?Lower) is nondet.
%   The two cases of one letter.
upper_lower(Upper, Lower) :-
    (   nonvar(Lower)
    ->  code_type(Lower, lower(Upper))
    ;   code_type(Upper, upper(Lower))
    ).
