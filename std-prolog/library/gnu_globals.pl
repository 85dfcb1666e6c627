% GNU Prolog's global variables and arrays.
%
% A variable is the global variable of the same name, and 0 until it is set. It holds an atomic term
% as it is, any other as copy(Term) or link(Term), and an array as array(Growth, Elements), whose
% elements are held in the same way. Growth is `fixed`, or auto(Initial).

:- module(gnu_globals,
          [ g_assign/2, g_assignb/2, g_link/2, g_read/2, g_array_size/2,
            g_inc/1, g_inc/2, g_inc/3, g_inco/2, g_dec/1, g_dec/2, g_dec/3, g_deco/2,
            g_set_bit/2, g_reset_bit/2, g_test_set_bit/2, g_test_reset_bit/2
          ]).

%!  g_assign(+Name, +Value) is det.
%!  g_assignb(+Name, +Value) is det.
%!  g_link(+Name, +Value) is det.
%   Sets a variable, or the element Name(Index, ...) of an array. Backtracking undoes the last two, and
%   the last does not copy. Value makes an array if it is g_array(Size), g_array(Size, Initial) or
%   g_array(List), or the same with g_array_auto, which grows, or g_array_extend, which keeps elements.
g_assign(Name, Value) :-
    held(Value, copy, Name, Held),
    (   atom(Name)
    ->  nb_setval(Name, Held)
    ;   element(Name, Elements, Index),
        nb_setarg(Index, Elements, Held)
    ).

g_assignb(Name, Value) :-
    copy_term(Value, Copy),
    held(Copy, copy, Name, Held),
    assign(Name, Held).

g_link(Name, Value) :-
    held(Value, link, Name, Held),
    assign(Name, Held).

assign(Name, Held) :-
    (   atom(Name)
    ->  b_setval(Name, Held)
    ;   element(Name, Elements, Index),
        setarg(Index, Elements, Held)
    ).

held(Value, Kind, Name, Held) :-
    (   atomic(Value)
    ->  Held = Value
    ;   nonvar(Value),
        array(Value, Form, Shape, Initial)
    ->  elements(Shape, Initial, Kind, Name, Fresh),
        new_array(Form, Fresh, Initial, Kind, Name, Held)
    ;   Kind == copy
    ->  Held = copy(Value)
    ;   Held = link(Value)
    ).

array(g_array(Shape), fixed, Shape, 0).
array(g_array(Size, Initial), fixed, Size, Initial).
array(g_array_auto(Shape), auto, Shape, 0).
array(g_array_auto(Size, Initial), auto, Size, Initial).
array(g_array_extend(Shape), extend, Shape, 0).
array(g_array_extend(Size, Initial), extend, Size, Initial).

elements(Shape, Initial, Kind, Name, Elements) :-
    (   integer(Shape),
        Shape > 0
    ->  length(Values, Shape),
        maplist(=(Initial), Values)
    ;   is_list(Shape),
        Shape \== []
    ->  Values = Shape
    ;   domain_error(g_array_index, Shape)
    ),
    all_held(Values, Kind, Name, Elements).

all_held([], _, _, []).
all_held([Value|Values], Kind, Name, [Held|Rest]) :-
    held(Value, Kind, Name, Held),
    all_held(Values, Kind, Name, Rest).

new_array(fixed, List, _, _, _, array(fixed, Elements)) :-
    Elements =.. [elements|List].
new_array(auto, List, Initial, Kind, Name, Array) :-
    held(Initial, Kind, Name, Held),
    Elements =.. [elements|List],
    Array =.. [array, auto(Held), Elements].
new_array(extend, Fresh, _, _, Name, array(fixed, Elements)) :-
    (   current(Name, array(_, Old))
    ->  Old =.. [_|Kept]
    ;   Kept = []
    ),
    overlay(Fresh, Kept, List),
    Elements =.. [elements|List].

overlay([], _, []).
overlay([Fresh|More], Kept, [Element|Elements]) :-
    (   Kept = [Element|Rest]
    ->  true
    ;   Element = Fresh,
        Rest = []
    ),
    overlay(More, Rest, Elements).

current(Name, Held) :-
    (   atom(Name)
    ->  (   '$global'(Name, Found)
        ->  Held = Found
        ;   Held = 0
        )
    ;   element(Name, Elements, Index),
        arg(Index, Elements, Held)
    ).

element(Name, Elements, Index) :-
    (   compound(Name)
    ->  functor(Name, Variable, _),
        current(Variable, Array),
        descend(1, Name, Array, Elements, Index)
    ;   must_be(callable, Name)
    ).

descend(Depth, Name, Array, Elements, Index) :-
    arg(Depth, Name, Subscript),
    (   integer(Subscript)
    ->  Offset = Subscript
    ;   callable(Subscript)
    ->  current(Subscript, Offset)
    ;   Offset = none
    ),
    (   integer(Offset),
        Offset >= 0,
        Position is Offset + 1,
        reaching(Array, Position, Found)
    ->  (   functor(Name, _, Depth)
        ->  Elements = Found,
            Index = Position
        ;   arg(Position, Found, Inner),
            Deeper is Depth + 1,
            descend(Deeper, Name, Inner, Elements, Index)
        )
    ;   domain_error(g_array_index, Name)
    ).

reaching(Array, Position, Elements) :-
    Array = array(Growth, Old),
    (   arg(Position, Old, _)
    ->  Elements = Old
    ;   Growth = auto(Initial),
        Size is 2 << msb(Position - 1),
        findall(Initial, between(1, Size, _), Fresh),
        Old =.. [_|Kept],
        overlay(Fresh, Kept, List),
        Larger =.. [elements|List],
        nb_setarg(2, Array, Larger),
        arg(2, Array, Elements)
    ).

%!  g_read(+Name, ?Value) is semidet.
%   Value is that of a variable or an element. An array reads as g_array(List).
g_read(Name, Value) :-
    current(Name, Held),
    value(Held, Value).

value(Held, Value) :-
    (   atomic(Held)
    ->  Value = Held
    ;   Held = copy(Term)
    ->  copy_term(Term, Value)
    ;   Held = link(Term)
    ->  Value = Term
    ;   Held = array(_, Elements),
        Elements =.. [_|List],
        maplist(value, List, Values),
        Value = g_array(Values)
    ).

%!  g_array_size(+Name, ?Size) is semidet.
%   Name is an array of Size elements.
g_array_size(Name, Size) :-
    current(Name, array(_, Elements)),
    functor(Elements, _, Size).

%!  g_inc(+Name) is det.
%!  g_inc(+Name, ?New) is semidet.
%!  g_inco(+Name, ?Old) is semidet.
%!  g_inc(+Name, ?Old, ?New) is semidet.
%   Adds 1 to an integer variable.
g_inc(Name) :- add(Name, 1, _, _).
g_inc(Name, New) :- add(Name, 1, _, New).
g_inco(Name, Old) :- add(Name, 1, Old, _).
g_inc(Name, Old, New) :- add(Name, 1, Old, New).

%!  g_dec(+Name) is det.
%!  g_dec(+Name, ?New) is semidet.
%!  g_deco(+Name, ?Old) is semidet.
%!  g_dec(+Name, ?Old, ?New) is semidet.
%   Takes 1 from an integer variable.
g_dec(Name) :- add(Name, -1, _, _).
g_dec(Name, New) :- add(Name, -1, _, New).
g_deco(Name, Old) :- add(Name, -1, Old, _).
g_dec(Name, Old, New) :- add(Name, -1, Old, New).

add(Name, Step, Old, New) :-
    read_integer_variable(Name, Before),
    After is Before + Step,
    g_assign(Name, After),
    Old = Before,
    New = After.

read_integer_variable(Name, Value) :-
    g_read(Name, Value),
    (   integer(Value)
    ->  true
    ;   type_error(integer, Value)
    ).

%!  g_set_bit(+Name, +Bit) is det.
%!  g_reset_bit(+Name, +Bit) is det.
%!  g_test_set_bit(+Name, +Bit) is semidet.
%!  g_test_reset_bit(+Name, +Bit) is semidet.
%   Sets, clears or tests one bit of an integer variable.
g_set_bit(Name, Bit) :-
    read_integer_variable(Name, Old),
    New is Old \/ (1 << Bit),
    g_assign(Name, New).

g_reset_bit(Name, Bit) :-
    read_integer_variable(Name, Old),
    New is Old /\ \ (1 << Bit),
    g_assign(Name, New).

g_test_set_bit(Name, Bit) :-
    read_integer_variable(Name, Value),
    Value /\ (1 << Bit) =\= 0.

g_test_reset_bit(Name, Bit) :-
    \+ g_test_set_bit(Name, Bit).
