% Control of the terminal.

:- module(tty, [tty_clear/0]).

%!  tty_clear is det.
%   Clears the screen, if standard output is one.
tty_clear :-
    (   stream_property(user_output, tty(true))
    ->  format(user_output, '~c[H~c[2J', [27, 27]),
        flush_output(user_output)
    ;   true
    ).
