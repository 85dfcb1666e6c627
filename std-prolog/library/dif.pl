% The constraint that two terms are different.
%
% A constraint is dif(Retired, Left, Right), where Left and Right hold only the bindings that would
% still make the terms equal. It is on the attribute list, newest first, of each variable that
% those bindings bind or alias. Waking it retires it and posts what remains.

:- module(dif, [dif/2]).

%!  dif(?X, ?Y) is semidet.
%   X and Y are different, and stay so: a unification that would make them identical fails.
dif(X, Y) :-
    (   var(X),
        \+ compound(Y)
    ->  X \== Y,
        Constraint = dif(_, X, Y),
        watch(X, Constraint),
        watch(Y, Constraint)
    ;   unifiable(X, Y, Bindings)
    ->  post(Bindings)
    ;   true
    ).

post([Binding|Bindings]) :-
    sides([Binding|Bindings], [], Variables, [], Values),
    (   Bindings == []
    ->  Binding = (Left=Right)
    ;   Left =.. [f|Variables],
        Right =.. [f|Values]
    ),
    include(var, Values, Aliased),
    term_variables(Variables-Aliased, Watched),
    watch_all(Watched, dif(_, Left, Right)).

sides([], Variables, Variables, Values, Values).
sides([Variable=Value|Bindings], Variables0, Variables, Values0, Values) :-
    sides(Bindings, [Variable|Variables0], Variables, [Value|Values0], Values).

watch_all([], _).
watch_all([Variable|Variables], Constraint) :-
    watch(Variable, Constraint),
    watch_all(Variables, Constraint).

watch(Term, Constraint) :-
    (   nonvar(Term)
    ->  true
    ;   get_attr(Term, dif, Constraints)
    ->  put_attr(Term, dif, [Constraint|Constraints])
    ;   put_attr(Term, dif, [Constraint])
    ).

attr_unify_hook(Constraints, Value) :-
    (   var(Value)
    ->  reverse(Constraints, OldestFirst),
        maplist(renew, OldestFirst)
    ;   check_all(Constraints)
    ).

% A constraint between constants and variables stays valid as it is, on its other variable.
check_all([]).
check_all([Constraint|Constraints]) :-
    Constraint = dif(_, Left, Right),
    (   ( compound(Left) ; compound(Right) )
    ->  renew(Constraint)
    ;   Left \== Right
    ),
    check_all(Constraints).

renew(dif(Retired, Left, Right)) :-
    (   var(Retired)
    ->  Retired = true,
        term_variables(Left-Right, Variables),
        maplist(drop_retired, Variables),
        dif(Left, Right)
    ;   true
    ).

drop_retired(Variable) :-
    (   get_attr(Variable, dif, [dif(Retired, _, _)|Older]),
        nonvar(Retired)
    ->  (   Older == []
        ->  del_attr(Variable, dif)
        ;   put_attr(Variable, dif, Older),
            drop_retired(Variable)
        )
    ;   true
    ).

attribute_goals(Variable, Goals, Tail) :-
    get_attr(Variable, dif, Constraints),
    foldl(residual(Variable), Constraints, Tail, Goals).

% Only the first variable of a constraint reports it.
residual(Variable, dif(Retired, Left, Right), Goals0, Goals) :-
    (   var(Retired),
        term_variables(Left-Right, [First|_]),
        First == Variable
    ->  (   var(Right),
            atomic(Left)
        ->  Goals = [dif(Right, Left)|Goals0]
        ;   Goals = [dif(Left, Right)|Goals0]
        )
    ;   Goals = Goals0
    ).
