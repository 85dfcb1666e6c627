% Colours and type styles on a terminal.

:- module(ansi_term, [ansi_format/3]).

:- meta_predicate ansi_format(+, +, :).

%!  ansi_format(+Attributes, +Template, :Arguments) is det.
%   As format/2, with Attributes if the output is a terminal: bold, faint, italic, underline,
%   negative, crossed_out, and fg/1, bg/1, hfg/1 and hbg/1 with a colour's name or number.
ansi_format(Attributes, Template, Arguments) :-
    current_output(Stream),
    (   stream_property(Stream, tty(true)),
        \+ current_prolog_flag(color_term, false)
    ->  flatten([Attributes], List),
        convlist(code, List, Codes),
        setup_call_cleanup(escape(Stream, Codes), format(Template, Arguments), escape(Stream, [0]))
    ;   format(Template, Arguments)
    ).

% An escape sequence takes no room on the line.
escape(Stream, Codes) :-
    line_position(Stream, Column),
    atomic_list_concat(Codes, ;, Sequence),
    format(Stream, '~c[~wm', [27, Sequence]),
    set_stream(Stream, line_position(Column)).

code(reset, 0).
code(bold, 1).
code(faint, 2).
code(italic, 3).
code(underline, 4).
code(blink(slow), 5).
code(negative, 7).
code(conceal, 8).
code(crossed_out, 9).
code(fg(Colour), Code) :- colour(Colour, 30, Code).
code(bg(Colour), Code) :- colour(Colour, 40, Code).
code(hfg(Colour), Code) :- colour(Colour, 90, Code).
code(hbg(Colour), Code) :- colour(Colour, 100, Code).
code(fg(Red, Green, Blue), Code) :- atomic_list_concat([38, 2, Red, Green, Blue], ;, Code).
code(bg(Red, Green, Blue), Code) :- atomic_list_concat([48, 2, Red, Green, Blue], ;, Code).

colour(Colour, Base, Code) :-
    (   integer(Colour)
    ->  Extended is Base mod 60 + 8,
        atomic_list_concat([Extended, 5, Colour], ;, Code)
    ;   nth0(Offset, [black, red, green, yellow, blue, magenta, cyan, white, extended, default], Colour)
    ->  Code is Base + Offset
    ).
