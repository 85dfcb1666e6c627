% Tells the directives that a build must run, whatever it has left for start-up, from other goals.

% A library adds the directives that declare something to the loader.
:- dynamic '$declaration'/1.
:- multifile '$declaration'/1.

%!  '$declares'(+Module, @Goal) is semidet.
%!  '$declares_indirectly'(+Module, @Goal) is semidet.
%   Goal declares something, and whatever else it calls only asks about the load or prints. It may do so
%   indirectly, through a few levels of the program's own predicates.

'$declares'(Module, Goal) :-
    '$declares'(Module, Goal, 0).

'$declares_indirectly'(Module, Goal) :-
    '$declares'(Module, Goal, 3).

'$declares'(Module, Goal, Depth) :-
    \+ ( '$leaf_goal'(Module, Goal, Depth, Leaf), \+ '$is_declaration'(Leaf), \+ '$asks_about_load'(Leaf) ),
    \+ \+ ( '$leaf_goal'(Module, Goal, Depth, Leaf), '$is_declaration'(Leaf) ).

% A predicate of the program that is not looked into gives an unbound Leaf, since its name says nothing.
'$leaf_goal'(Context, Qualified, Depth, Leaf) :-
    strip_module(Context:Qualified, Module, Goal),
    (   \+ callable(Goal)
    ->  true
    ;   '$subgoals'(Goal, Subgoals)
    ->  '$member'(Subgoal, Subgoals),
        '$leaf_goal'(Module, Subgoal, Depth, Leaf)
    ;   Goal \= member(_, _),
        '$definition_module'(Module, Goal, Home),
        module_property(Home, class(user))
    ->  (   Depth > 0,
            '$predicate_property'(Home, Goal, static)
        ->  Deeper is Depth - 1,
            '$clause'(Home:Goal, Body, _),
            '$leaf_goal'(Home, Body, Deeper, Leaf)
        ;   true
        )
    ;   Leaf = Goal
    ).

'$subgoals'((A, B), [A, B]).
'$subgoals'((A ; B), [A, B]).
'$subgoals'((A -> B), [A, B]).
'$subgoals'(\+ A, [A]).
'$subgoals'(once(A), [A]).
'$subgoals'(ignore(A), [A]).
'$subgoals'(forall(A, B), [A, B]).
'$subgoals'(catch(A, _, B), [A, B]).

'$is_declaration'(Goal) :-
    callable(Goal),
    functor(Goal, Name, Arity),
    (   Goal = [_|_]
    ->  true
    ;   '$declaring_predicate'(Name, Arity)
    ->  true
    ;   '$member'(Name, [assert, asserta, assertz]),
        Arity == 1
    ->  arg(1, Goal, Clause),
        strip_module(Clause, _, Fact),
        nonvar(Fact),
        ( Fact = file_search_path(_, _) ; Fact = library_directory(_) )
    ;   \+ \+ '$declaration'(Goal)
    ),
    !.

'$declaring_predicate'(add_import_module, 3).
'$declaring_predicate'(arithmetic_function, 1).
'$declaring_predicate'(autoload, 1).
'$declaring_predicate'(autoload, 2).
'$declaring_predicate'(begin_tests, 1).
'$declaring_predicate'(begin_tests, 2).
'$declaring_predicate'(char_conversion, 2).
'$declaring_predicate'(compile, 1).
'$declaring_predicate'(consult, 1).
'$declaring_predicate'(create_prolog_flag, 3).
'$declaring_predicate'(det, 1).
'$declaring_predicate'((discontiguous), 1).
'$declaring_predicate'((dynamic), 1).
'$declaring_predicate'((dynamic), 2).
'$declaring_predicate'(end_tests, 1).
'$declaring_predicate'(ensure_loaded, 1).
'$declaring_predicate'(export, 1).
'$declaring_predicate'(foreign, 1).
'$declaring_predicate'(foreign, 2).
'$declaring_predicate'(import, 1).
'$declaring_predicate'((initialization), 1).
'$declaring_predicate'((initialization), 2).
'$declaring_predicate'(load_files, 1).
'$declaring_predicate'(load_files, 2).
'$declaring_predicate'((meta_predicate), 1).
'$declaring_predicate'((module_transparent), 1).
'$declaring_predicate'((multifile), 1).
'$declaring_predicate'(op, 3).
'$declaring_predicate'((public), 1).
'$declaring_predicate'(reconsult, 1).
'$declaring_predicate'(redefine_system_predicate, 1).
'$declaring_predicate'(reexport, 1).
'$declaring_predicate'(reexport, 2).
'$declaring_predicate'(set_module, 1).
'$declaring_predicate'(set_prolog_flag, 2).
'$declaring_predicate'(style_check, 1).
'$declaring_predicate'((table), 1).
'$declaring_predicate'((thread_local), 1).
'$declaring_predicate'(use_module, 1).
'$declaring_predicate'(use_module, 2).
'$declaring_predicate'((volatile), 1).

'$asks_about_load'(Goal) :-
    callable(Goal),
    (   Goal = current_prolog_flag(Flag, _)
    ->  atom(Flag),
        \+ '$member'(Flag, [argv, os_argv, pid, executable])
    ;   '$member'(Goal, [nl, write(_), writeln(_), format(_), format(_, _), print_message(_, _), flush_output])
    ->  true
    ;   functor(Goal, Name, _),
        '$member'(Name,
                  [ true, fail, false, =, ==, \==, <, >, =<, >=, member, atom_concat, atomic_list_concat,
                    prolog_load_context, source_location, exists_source, current_op, current_predicate,
                    absolute_file_name, file_directory_name, directory_file_path, !
                  ])
    ),
    !.

% Such a goal changes only what a later directive cannot look at without being left for start-up itself.
'$only_sets_up'(Goal) :-
    \+ ( '$leaf_goal'(user, Goal, 0, Leaf), \+ ( nonvar(Leaf), '$sets_up'(Leaf) ) ).

'$sets_up'(on_signal(_, _, _)).
'$sets_up'(prompt(_, _)).
'$sets_up'(set_random(_)).
'$sets_up'(setenv(_, _)).
'$sets_up'(set_stream(Stream, Property)) :-
    ground(Stream-Property),
    '$member'(Stream, [user_input, user_output, user_error]),
    Property \= alias(_).
