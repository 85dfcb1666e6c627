% Attributed variables: what runs when one is bound, freeze/2, and the goals that stand for attributes.

:- meta_predicate
    freeze(?, 0),
    call_residue_vars(0, -).

% A safe point calls this with the attributed variables that have been bound since the last one.
'$wakeup'([]).
'$wakeup'(wakeup(Attributes, Value, More)) :-
    (   More == []
    ->  '$unify_hooks'(Attributes, Value)
    ;   '$unify_hooks'(Attributes, Value),
        '$wakeup'(More)
    ).

'$unify_hooks'([], _).
'$unify_hooks'(att(Module, Attribute, More), Value) :-
    (   More == []
    ->  '$unify_hook'(Module, Attribute, Value)
    ;   '$unify_hook'(Module, Attribute, Value),
        '$unify_hooks'(More, Value)
    ).

'$unify_hook'(Module, Attribute, Value) :-
    (   Module \== freeze
    ->  call(Module:attr_unify_hook, Attribute, Value)
    ;   var(Value)
    ->  '$add_frozen'(Value, Attribute)
    ;   '$thaw'(Attribute)
    ).

%!  freeze(?Var, :Goal) is nondet.
%   Runs Goal as soon as Var is bound.

freeze(Var, Goal) :-
    (   var(Var)
    ->  '$add_frozen'(Var, Goal)
    ;   call(Goal)
    ).

'$add_frozen'(Var, Goal) :-
    (   get_attr(Var, freeze, Earlier)
    ->  put_attr(Var, freeze, '$and'(Earlier, Goal))
    ;   put_attr(Var, freeze, Goal)
    ).

'$thaw'(Frozen) :-
    (   Frozen = '$and'(First, Second)
    ->  '$thaw'(First),
        '$thaw'(Second)
    ;   call(Frozen)
    ).

%!  frozen(@Term, -Goal) is det.
%   Goal is the conjunction of the goals that wait on the variables of Term, or `true`.

frozen(Term, Goal) :-
    term_attvars(Term, Vars),
    '$variables_and_attributes'(Vars, Reachable),
    term_variables(Reachable, Originals),
    '$detached_goals'(Vars, Originals, Copies, Goals),
    Copies = Originals,
    sort(Goals, Distinct),
    '$goals_conjunction'(Distinct, Goal).

'$variables_and_attributes'([], []).
'$variables_and_attributes'([Var|Vars], [Var, Attributes|Rest]) :-
    get_attrs(Var, Attributes),
    '$variables_and_attributes'(Vars, Rest).

'$goals_conjunction'([], true).
'$goals_conjunction'([Goal|Goals], Conjunction) :-
    (   Goals == []
    ->  Conjunction = Goal
    ;   Conjunction = (Goal, Rest),
        '$goals_conjunction'(Goals, Rest)
    ).

%!  copy_term(@Term, -Copy, -Goals) is det.
%   Copy is Term with fresh variables that have no attributes, and calling the list Goals would restore
%   them. A module describes its attribute by defining attribute_goals//1.

copy_term(Term, Copy, Goals) :-
    term_attvars(Term, Vars),
    (   Vars == []
    ->  Goals = [],
        copy_term(Term, Copy)
    ;   '$detached_goals'(Vars, Term, Copy, Goals)
    ).

% attribute_goals//1 may change attributes to avoid saying a thing twice, so it runs inside findall/3.
'$detached_goals'(Vars, Term, Copy, Goals) :-
    findall(Plain,
            (   '$variables_goals'(Vars, Found, [])
            ->  copy_term_nat(Term-Found, Plain)
            ),
            [Copy-Goals]).

'$variables_goals'([], Goals, Goals).
'$variables_goals'([Var|Vars], Goals, Tail) :-
    (   get_attrs(Var, Attributes)
    ->  '$attributes_goals'(Attributes, Var, Goals, Rest)
    ;   Goals = Rest
    ),
    '$variables_goals'(Vars, Rest, Tail).

'$attributes_goals'([], _, Goals, Goals).
'$attributes_goals'(att(Module, Value, More), Var, Goals, Tail) :-
    (   nonvar(Var)
    ->  Goals = Rest
    ;   Module == freeze
    ->  '$frozen_goals'(Value, Var, Goals, Rest)
    ;   current_predicate(Module:attribute_goals/3),
        call(Module:attribute_goals, Var, Goals, Rest)
    ->  true
    ;   Goals = [put_attr(Var, Module, Value)|Rest]
    ),
    '$attributes_goals'(More, Var, Rest, Tail).

'$frozen_goals'(Frozen, Var, Goals, Tail) :-
    (   Frozen = '$and'(First, Second)
    ->  '$frozen_goals'(First, Var, Goals, Rest),
        '$frozen_goals'(Second, Var, Rest, Tail)
    ;   Goals = [freeze(Var, Frozen)|Tail]
    ).

%!  call_residue_vars(:Goal, -Vars) is nondet.
%   Calls Goal. Vars are the variables that it gave attributes and that still have them, even those that
%   no argument of Goal reaches.

call_residue_vars(Goal, Vars) :-
    '$watch_attributes'('$residue'),
    (   '$global'('$residue', Outer)
    ->  true
    ;   Outer = none
    ),
    b_setval('$residue', []),
    call(Goal),
    b_getval('$residue', Logged),
    (   Outer == none
    ->  b_setval('$residue', none)
    ;   '$append'(Logged, Outer, All),
        b_setval('$residue', All)
    ),
    '$still_attributed'(Logged, Remaining),
    term_variables(Remaining, Vars).

'$still_attributed'([], []).
'$still_attributed'([Term|Terms], Vars) :-
    (   attvar(Term)
    ->  Vars = [Term|Rest]
    ;   Vars = Rest
    ),
    '$still_attributed'(Terms, Rest).
