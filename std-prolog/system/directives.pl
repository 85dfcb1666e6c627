% Directives and initialization goals, and which of them a build runs.
%
% A build runs every declaration. It attempts any other goal, and one that touches the outside
% world or spends its budget is left for start-up, with every goal that follows it.
%
% Invariant: the executable behaves as if the program were loaded when it starts.

:- meta_predicate
    initialization(:),
    initialization(:, +).

:- dynamic
    '$initialization'/3,                % File, Goal, Place
    '$is_deferring'/0,
    '$main_goal'/2,                     % Goal, Place
    '$postponed'/2,                     % Step, Clause
    '$undo_after_build'/1.              % Goal

'$directive'(Goal) :-
    '$current_source_module'(Context),
    strip_module(Context:Goal, Module, Plain),
    (   var(Plain)
    ->  throw(error(instantiation_error, _))
    ;   '$loader_directive'(Plain, Action)
    ->  call(Action)
    ;   '$place'(Place),
        '$goal_directive'(Module, Plain, Place)
    ).

'$loader_directive'(module(Name, Exports), '$start_module'(Name, Exports)).
'$loader_directive'(module(Name, Exports, _), '$start_module'(Name, Exports)).
'$loader_directive'(include(File), '$include'(File)).
'$loader_directive'(include_facts(File, Indicator), '$include_fact_file'(File, Indicator, [])).
'$loader_directive'(include_facts(File, Indicator, Options), '$include_fact_file'(File, Indicator, Options)).
'$loader_directive'(encoding(Name), '$check_encoding'(Name)).
'$loader_directive'(mode(_), true).
'$loader_directive'(license(_), true).
'$loader_directive'(license(_, _), true).
'$loader_directive'(expects_dialect(_), true).
'$loader_directive'(ensure_linked(_), true).
'$loader_directive'(built_in, true).
'$loader_directive'(built_in(_), true).

'$goal_directive'(Module, Goal, Place) :-
    (   ( \+ '$is_building' ; '$loading_library' )
    ->  '$run_directive'(Module:Goal, Place)
    ;   '$is_deferring',
        '$loads_missing_file'(Goal, File)
    ->  '$report'(warning, loaded_at_start_up(File), Place),
        '$defer'(Module:Goal, directive, Place)
    ;   '$declares'(Module, Goal)
    ->  '$keep_in_order'(Goal, Module, Place),
        '$run_directive'(Module:Goal, Place)
    ;   '$only_sets_up'(Goal)
    ->  '$defer'(Module:Goal, setting, Place)
    ;   Goal = (First, Rest),
        ground(First),
        '$declares'(Module, First)
    ->  '$goal_directive'(Module, First, Place),
        '$goal_directive'(Module, Rest, Place)
    ;   '$begin_attempt'(Place)
    ->  '$attempt'(Module:Goal, Place)
    ;   '$declares_indirectly'(Module, Goal)
    ->  '$run_directive'(Module:Goal, Place)
    ;   ( '$is_deferring' -> true ; assertz('$is_deferring') ),
        '$defer'(Module:Goal, directive, Place)
    ).

% An earlier goal may make the file, or move to its folder.
'$loads_missing_file'(Goal, File) :-
    ( Goal = consult(Files) ; Goal = ensure_loaded(Files) ; Goal = [_|_], Files = Goal ),
    ( is_list(Files) -> '$member'(File, Files) ; File = Files ),
    atom(File),
    File \== user,
    \+ '$find_source'(File, _).

'$run_directive'(Goal, Place) :-
    (   catch(Goal, Ball, '$report_ball'(Ball, Place))
    ->  true
    ;   '$report'(warning, goal_failed(Goal, directive), Place)
    ).

% A ball that is no error, such as that of a time limit, is meant for whoever asked for the load.
'$report_ball'(Ball, Place) :-
    (   ( '$is_building' ; Ball = error(_, _) )
    ->  '$report'(error, unhandled_exception(Ball), Place)
    ;   throw(Ball)
    ).

% What the goal did stays done. Its failure or error happens again at start-up.
'$attempt'(Goal, Place) :-
    (   catch(Goal, Ball, true)
    ->  '$end_attempt',
        (   var(Ball)
        ->  true
        ;   '$report'(warning, unhandled_exception(Ball), Place),
            '$defer'(user:throw(Ball), directive, Place)
        )
    ;   '$end_attempt',
        '$report'(warning, goal_failed(Goal, directive), Place),
        '$defer'(user:fail, directive, Place)
    ).

% The reader needs these declarations now, but goals that were deferred before them must not see them.
'$keep_in_order'(Goal, Module, Place) :-
    (   \+ '$deferred_count'(0),
        ground(Goal),
        '$inverse'(Goal, Module, Redo, Undo)
    ->  asserta('$undo_after_build'(Undo)),
        '$defer'(Module:catch(Redo, _, true), setting, Place)
    ;   true
    ).

'$inverse'(set_prolog_flag(unknown, New), user, set_prolog_flag(unknown, New), set_prolog_flag(unknown, Old)) :-
    current_prolog_flag(unknown, Old).
'$inverse'(op(Priority, Type, Name), Module, op(Priority, Type, Module:Name), op(Old, OldType, Module:Name)) :-
    atom(Name),
    '$member'(Types, [[fx, fy], [xfx, xfy, yfx], [xf, yf]]),
    '$member'(Type, Types),
    (   current_op(Old, OldType, Module:Name),
        '$member'(OldType, Types)
    ->  true
    ;   Old = 0,
        OldType = Type
    ).

%!  initialization(:Goal) is det.
%!  initialization(:Goal, +When) is det.
%   Runs Goal when the file has been loaded. When is `after_load`, `now`, or `main` for the goal that
%   runs last and whose outcome is the program's exit status.

initialization(Goal) :-
    initialization(Goal, after_load).

initialization(Qualified, When) :-
    strip_module(Qualified, Module, Goal),
    '$place'(Place),
    (   var(When)
    ->  throw(error(instantiation_error, _))
    ;   When == main
    ->  retractall('$main_goal'(_, _)),
        assertz('$main_goal'(Module:Goal, Place))
    ;   \+ '$member'(When, [after_load, now, restore, restore_state, prepare_state, program])
    ->  throw(error(domain_error(initialization_type, When), _))
    ;   When \== now,
        '$load_context'(source, File)
    ->  assertz('$initialization'(File, Module:Goal, Place))
    ;   '$goal_directive'(Module, Goal, Place)
    ).

% Nothing is loaded after the goals of the program's last file, so a build has no reason to try them.
% In ISO mode those of its earlier files wait as well, as they do in a program that GNU Prolog links.
'$run_initialization'(File) :-
    '$is_building',
    current_prolog_flag(iso, true),
    '$source_depth'(0),
    \+ '$library_file'(_, File),
    !.
'$run_initialization'(File) :-
    retract('$initialization'(File, Module:Goal, Place)),
    (   '$is_last_file'(File),
        \+ '$declares'(Module, Goal)
    ->  '$defer_the_rest',
        '$reporting_errors'('$defer'(Module:Goal, directive, Place))
    ;   '$reporting_errors'('$goal_directive'(Module, Goal, Place))
    ),
    fail.
'$run_initialization'(_).

%!  '$postpone_clause'(+Clause) is det.
%   A clause of a dynamic predicate that follows a deferred goal. The rest of the load may use it, but
%   the executable adds it only after that goal has run. A run of such clauses shares one step.

'$postpone_clause'(Clause) :-
    assertz(Clause, Reference),
    asserta('$undo_after_build'(erase(Reference))),
    '$deferred_count'(Count),
    (   '$postponed'(Count, _)
    ->  Step = Count
    ;   Step is Count + 1,
        '$defer'(system:'$add_postponed'(Step), setting, none)
    ),
    assertz('$postponed'(Step, Clause)).

'$add_postponed'(Step) :-
    forall(retract('$postponed'(Step, Clause)), assertz(Clause)).

%!  '$add_search_path'(+Alias, +Folder) is det.
%!  '$build_file'(+File, +IsLast) is det.
%!  '$finish_build'(+MainText) is det.
%   The steps of a build. MainText is the goal from the command line, or `[]`.

'$add_search_path'(Alias, Folder) :-
    '$canonical_path'(Folder, Path),
    assertz(user:file_search_path(Alias, Path)).

'$build_file'(File, IsLast) :-
    (   IsLast == true,
        '$find_source'(File, Path)
    ->  '$set_last_file'(Path)
    ;   true
    ),
    '$reporting_all'(load_files(user:File, [if(not_loaded)])).

'$reporting_all'(Goal) :-
    catch(Goal, Ball, '$report'(error, unhandled_exception(Ball))).

'$finish_build'(MainText) :-
    forall(retract('$initialization'(_, Waiting, Place)), '$reporting_errors'('$defer'(Waiting, directive, Place))),
    '$reporting_all'('$choose_main'(MainText)),
    forall(retract('$undo_after_build'(Goal)), catch(Goal, _, true)).

'$choose_main'(Text) :-
    (   Text \== []
    ->  catch(term_string(Given, Text), error(syntax_error(Kind), _), throw(error(bad_main_goal(Text, Kind), _))),
        expand_goal(Given, Goal),
        '$defer'(user:Goal, main, none)
    ;   '$main_goal'(Goal, Place)
    ->  '$defer'(Goal, main, Place)
    ;   '$has_start_up_goal'
    ->  true
    ;   ( Module = user ; '$file_module'(File, Module), '$is_last_file'(File) ),
        '$is_visible'(Module, main, 0)
    ->  '$defer'(Module:main, main, none)
    ;   '$has_attempted'
    ->  true
    ;   ( '$has_errors' -> true ; '$report'(warning, no_main_goal, none) ),
        '$defer'(user:throw(error(existence_error(procedure, main/0), _)), main, none)
    ).
