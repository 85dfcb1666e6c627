% Fresh atoms made of a base and a counter.

:- module(gensym, [gensym/2, reset_gensym/0, reset_gensym/1]).

:- dynamic counter_key/1.

%!  gensym(+Base, -Atom) is det.
%   Atom is Base followed by 1, then by 2 on the next call, and so on.
gensym(Base, Atom) :-
    key_of(Base, Key),
    flag(Key, Last, Last + 1),
    (   Last =:= 0,
        \+ counter_key(Key)
    ->  assertz(counter_key(Key))
    ;   true
    ),
    Number is Last + 1,
    atomic_list_concat([Base, Number], Atom).

key_of(Base, Key) :-
    atom_concat('$gensym ', Base, Key).

%!  reset_gensym is det.
%   Restarts every counter.
reset_gensym :-
    forall(retract(counter_key(Key)), flag(Key, _, 0)).

%!  reset_gensym(+Base) is det.
%   Restarts the counter of Base.
reset_gensym(Base) :-
    key_of(Base, Key),
    flag(Key, _, 0).
