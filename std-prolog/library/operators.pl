% Operators that are declared for a while.

:- module(operators, [push_operators/1, push_operators/2, pop_operators/0, pop_operators/1, push_op/3]).

:- meta_predicate push_operators(:), push_operators(:, -), push_op(+, +, :).
:- dynamic pushed/1.

%!  push_operators(:Declarations) is det.
%!  push_operators(:Declarations, -Undo) is det.
%   Makes a list of op/3 declarations, which pop_operators/0, or pop_operators/1 with Undo, takes back.
push_operators(Declarations) :-
    push_operators(Declarations, Undo),
    asserta(pushed(Undo)).

push_operators(Module:Declarations, Undo) :-
    findall(op(Priority, Type, Home:Name),
            (   member(op(Priority, Type, Qualified), Declarations),
                strip_module(Module:Qualified, Home, Names),
                ( is_list(Names) -> member(Name, Names) ; Name = Names )
            ),
            Single),
    foldl(replace, Single, [], Undo).

replace(op(Priority, Type, Name), Undo, [Old|Undo]) :-
    (   current_op(Before, Other, Name),
        place(Type, Place),
        place(Other, Place)
    ->  Old = op(Before, Other, Name)
    ;   Old = op(0, Type, Name)
    ),
    op(Priority, Type, Name).

place(Type, Place) :-
    once(sub_atom(Type, Before, 1, After, f)),
    Place = Before-After.

%!  push_op(+Priority, +Type, :Name) is det.
%   As op/3, until the next pop_operators/0.
push_op(Priority, Type, Name) :-
    push_operators([op(Priority, Type, Name)], Undo),
    ( retract(pushed(Earlier)) -> true ; Earlier = [] ),
    append(Undo, Earlier, All),
    asserta(pushed(All)).

%!  pop_operators is semidet.
%!  pop_operators(+Undo) is det.
%   Restores the operators that a push replaced.
pop_operators :-
    once(retract(pushed(Undo))),
    pop_operators(Undo).

pop_operators(Undo) :-
    forall(member(op(Priority, Type, Name), Undo), op(Priority, Type, Name)).
