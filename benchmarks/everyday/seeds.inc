% A generator that gives the same numbers on every Prolog.

%!  draw(+Bound, -Value, +Seed0, -Seed) is det.
%   Value is from 0 up to, but not including, Bound.

draw(Bound, Value, Seed0, Seed) :-
    Seed is Seed0 * 48271 mod 2147483647,
    Value is Seed mod Bound.

draw_from(Choices, Choice, Seed0, Seed) :-
    length(Choices, Count),
    draw(Count, Index, Seed0, Seed),
    nth0(Index, Choices, Choice).
