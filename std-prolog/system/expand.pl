% Term and goal expansion.
%
% Hooks are looked up in the source module, then in `user`, then in `system`. The bundled library
% does not see the hooks of `user`, so that a program cannot change what the library means.

%!  term_expansion(+Term, -Expanded) is semidet.
%!  term_expansion(+Term, ?Position, -Expanded, -NewPosition) is semidet.
%!  goal_expansion(+Goal, -Expanded) is semidet.
%!  goal_expansion(+Goal, ?Position, -Expanded, -NewPosition) is semidet.
%   Hooks that a program defines to rewrite each term, or each goal of a body, as it is loaded.

:- dynamic
    user:term_expansion/2, user:term_expansion/4, user:goal_expansion/2, user:goal_expansion/4,
    system:term_expansion/2, system:term_expansion/4, system:goal_expansion/2, system:goal_expansion/4.
:- multifile
    user:term_expansion/2, user:term_expansion/4, user:goal_expansion/2, user:goal_expansion/4,
    system:term_expansion/2, system:term_expansion/4, system:goal_expansion/2, system:goal_expansion/4.

:- meta_predicate compile_aux_clauses(:).

%!  expand_term(+Term, -Expanded) is det.
%!  expand_term(+Term, ?Position, -Expanded, ?NewPosition) is det.
%   Applies term_expansion/2,4, then the grammar rule translation, then goal expansion.

expand_term(Term, Expanded) :-
    (   var(Term)
    ->  Expanded = Term
    ;   '$expect_acyclic'(Term),
        '$expansion_hooks'(term_expansion, TermHooks),
        '$apply_term_hooks'(TermHooks, Term, Rewritten),
        '$expand_bodies'(Rewritten, Result),
        Expanded = Result
    ).

expand_term(Term, Position, Expanded, Position) :-
    expand_term(Term, Expanded).

'$apply_term_hooks'([], Term, Term).
'$apply_term_hooks'([Hook|Hooks], Term, Expanded) :-
    '$apply_term_hook'(Term, Hook, Rewritten),
    '$apply_term_hooks'(Hooks, Rewritten, Expanded).

'$apply_term_hook'(Term, Hook, Expanded) :-
    (   is_list(Term)
    ->  '$apply_term_hook_to_each'(Term, Hook, Expanded)
    ;   nonvar(Term),
        '$call_hook'(Hook, term_expansion, Term, Rewritten)
    ->  Expanded = Rewritten
    ;   Expanded = Term
    ).

'$apply_term_hook_to_each'([], _, []).
'$apply_term_hook_to_each'([Term|Terms], Hook, Expanded) :-
    '$apply_term_hook'(Term, Hook, Rewritten),
    (   is_list(Rewritten)
    ->  '$append'(Rewritten, Rest, Expanded)
    ;   Expanded = [Rewritten|Rest]
    ),
    '$apply_term_hook_to_each'(Terms, Hook, Rest).

% A hook is a module with the arities, 4 before 2, at which it defines the expansion.
'$call_hook'(Module-Arities, Name, Term, Rewritten) :-
    '$member'(Arity, Arities),
    (   Arity == 2
    ->  call(Module:Name, Term, Rewritten)
    ;   call(Module:Name, Term, _, Rewritten, _)
    ).

'$expand_bodies'(Term, Expanded) :-
    (   var(Term)
    ->  Expanded = Term
    ;   '$expand_body_of'(Term, Result)
    ->  Expanded = Result
    ;   Expanded = Term
    ).

'$expand_body_of'([Term|Terms], [Expanded|Rest]) :-
    '$expand_bodies'(Term, Expanded),
    '$expand_bodies'(Terms, Rest).
'$expand_body_of'((Head --> Body), Expanded) :-
    dcg_translate_rule((Head --> Body), Clause),
    '$expand_bodies'(Clause, Expanded).
'$expand_body_of'((Head :- Body), (Head :- Expanded)) :-
    expand_goal(Body, Expanded).
'$expand_body_of'((Left => Body), (ExpandedLeft => Expanded)) :-
    (   nonvar(Left),
        Left = (Head, Guard)
    ->  expand_goal(Guard, ExpandedGuard),
        ExpandedLeft = (Head, ExpandedGuard)
    ;   ExpandedLeft = Left
    ),
    expand_goal(Body, Expanded).
'$expand_body_of'((:- Goal), (:- Expanded)) :-
    expand_goal(Goal, Expanded).
'$expand_body_of'(Module:Term, Module:Expanded) :-
    atom(Module),
    '$in_source_module'(Module, '$expand_bodies'(Term, Expanded)).

'$in_source_module'(Module, Goal) :-
    setup_call_cleanup('$set_source_module'(Old, Module), once(Goal), '$set_source_module'(_, Old)).

%!  expand_goal(+Goal, -Expanded) is det.
%!  expand_goal(+Goal, ?Position, -Expanded, ?NewPosition) is det.
%   Applies goal_expansion/2,4 to a fixed point, through control constructs and meta-arguments.

expand_goal(Goal, Expanded) :-
    '$expansion_hooks'(goal_expansion, Hooks),
    (   Hooks == []
    ->  Expanded = Goal
    ;   '$current_source_module'(Module),
        '$expand_goal'(Goal, scope(Module, Hooks, []), Result),
        Expanded = Result
    ).

expand_goal(Goal, Position, Expanded, Position) :-
    expand_goal(Goal, Expanded).

% The scope's last argument holds the goals that led to this one. They are not expanded again, so
% that an expansion may contain the goal that it replaces.
'$expand_goal'(Goal, Scope, Expanded) :-
    Scope = scope(Module, Hooks, Ancestors),
    (   \+ callable(Goal)
    ->  Expanded = Goal
    ;   \+ ( '$member'(Ancestor, Ancestors), Ancestor == Goal ),
        '$member'(Hook, Hooks),
        '$call_hook'(Hook, goal_expansion, Goal, Rewritten),
        Rewritten \== Goal
    ->  '$expand_goal'(Rewritten, scope(Module, Hooks, [Goal|Ancestors]), Expanded)
    ;   Goal = Other:Inner
    ->  (   atom(Other)
        ->  '$in_source_module'(Other, '$expand_qualified'(Inner, Other, Ancestors, ExpandedInner)),
            Expanded = Other:ExpandedInner
        ;   Expanded = Goal
        )
    ;   Goal = (First, Second)
    ->  Expanded = (ExpandedFirst, ExpandedSecond),
        '$expand_goal'(First, Scope, ExpandedFirst),
        '$expand_goal'(Second, Scope, ExpandedSecond)
    ;   Goal = (Either ; Or)
    ->  '$expand_goal'(Either, Scope, Left),
        '$expand_goal'(Or, Scope, Right),
        (   '$is_conditional'(Left),
            \+ '$is_conditional'(Either)
        ->  Expanded = (Left, true ; Right)
        ;   Expanded = (Left ; Right)
        )
    ;   compound(Goal),
        '$goal_arguments'(Module, Goal, Declaration)
    ->  compound_name_arguments(Goal, Name, Arguments),
        compound_name_arguments(Declaration, _, Specifiers),
        '$expand_arguments'(Specifiers, Arguments, Scope, ExpandedArguments),
        compound_name_arguments(Expanded, Name, ExpandedArguments)
    ;   Expanded = Goal
    ).

% On the left of a disjunction such a goal takes the right side for its else branch.
'$is_conditional'(Goal) :-
    nonvar(Goal),
    ( Goal = (_ -> _) ; Goal = (_ *-> _) ).

'$expand_qualified'(Goal, Module, Ancestors, Expanded) :-
    '$expansion_hooks'(goal_expansion, Hooks),
    '$expand_goal'(Goal, scope(Module, Hooks, Ancestors), Expanded).

% Asking about a predicate that is not yet defined must not autoload another of the same name.
'$goal_arguments'(Module, Goal, Declaration) :-
    (   '$control_arguments'(Goal, Control)
    ->  Declaration = Control
    ;   '$meta_declaration'(Module, Goal, Own)
    ->  Declaration = Own
    ;   functor(Goal, Name, Arity),
        '$is_visible'(Module, Name, Arity),
        predicate_property(Module:Goal, meta_predicate(Declaration))
    ).

'$control_arguments'((_, _), f(0, 0)).
'$control_arguments'((_ ; _), f(0, 0)).
'$control_arguments'((_ -> _), f(0, 0)).
'$control_arguments'((_ *-> _), f(0, 0)).
'$control_arguments'(\+ _, f(0)).

'$expand_arguments'([], [], _, []).
'$expand_arguments'([Specifier|Specifiers], [Argument|Arguments], Scope, [Expanded|Rest]) :-
    (   Specifier == 0
    ->  '$expand_goal'(Argument, Scope, Expanded)
    ;   Specifier == (^)
    ->  '$expand_existential'(Argument, Scope, Expanded)
    ;   integer(Specifier),
        '$expand_closure'(Argument, Specifier, Scope, Closure)
    ->  Expanded = Closure
    ;   Expanded = Argument
    ),
    '$expand_arguments'(Specifiers, Arguments, Scope, Rest).

% Variables that the expansion brings in must not become free variables of bagof/3.
'$expand_existential'(Goal, Scope, Expanded) :-
    (   nonvar(Goal),
        Goal = Variables^Inner
    ->  Expanded = Variables^ExpandedInner,
        '$expand_existential'(Inner, Scope, ExpandedInner)
    ;   '$expand_goal'(Goal, Scope, Rewritten),
        term_variables(Goal, Old),
        term_variables(Old-Rewritten, All),
        '$append'(Old, New, All),
        (   New == []
        ->  Expanded = Rewritten
        ;   Expanded = New^Rewritten
        )
    ).

% Succeeds if the closure's goal expands to another that ends in the same extra arguments.
'$expand_closure'(Closure, Count, Scope, Expanded) :-
    callable(Closure),
    Closure \= _:_,
    length(Extra, Count),
    Closure =.. Parts,
    '$append'(Parts, Extra, GoalParts),
    Goal =.. GoalParts,
    '$expand_goal'(Goal, Scope, Rewritten),
    Rewritten \== Goal,
    compound(Rewritten),
    Rewritten =.. RewrittenParts,
    '$append'([Name|Arguments], Tail, RewrittenParts),
    Tail == Extra,
    term_variables(Extra, Distinct),
    Distinct == Extra,
    term_variables(Arguments, Variables),
    \+ ( '$member'(Variable, Variables), '$member'(Added, Extra), Variable == Added ),
    Expanded =.. [Name|Arguments].

%!  compile_aux_clauses(:Clauses) is det.
%   Adds clauses from an expansion without splitting the predicate that is being loaded.

compile_aux_clauses(Qualified) :-
    strip_module(Qualified, _, Clauses),
    '$current_source_module'(Module),
    (   is_list(Clauses)
    ->  forall('$member'(Clause, Clauses), '$auxiliary_term'(Clause, Module))
    ;   '$auxiliary_term'(Clauses, Module)
    ).

'$auxiliary_term'(Term, Module) :-
    (   nonvar(Term),
        Term = (:- Goal)
    ->  '$directive'(Goal)
    ;   '$store_auxiliary_clause'(Module:Term)
    ).
