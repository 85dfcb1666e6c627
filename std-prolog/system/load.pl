% Loading source files. The same code serves a build and consult/1 in an executable.
%
% Reading, and adding clauses that need no expansion, are done by '$next_term'/2. Everything else
% comes here one term at a time.

:- meta_predicate
    consult(:),
    ensure_loaded(:),
    load_files(:),
    load_files(:, +),
    use_module(:),
    use_module(:, +),
    autoload(:),
    autoload(:, +),
    reexport(:),
    reexport(:, +).

:- dynamic
    '$loaded'/1,                        % File
    '$file_module'/2,                   % File, Module
    '$condition'/3.                     % Depth of the source, one of taking, seeking and done, Place

%!  consult(:Files) is det.
%!  ensure_loaded(:Files) is det.
%   Loads a file or a list of files. ensure_loaded/1 passes over those that are loaded already.

consult(Files) :-
    load_files(Files, []).

ensure_loaded(Files) :-
    load_files(Files, [if(not_loaded)]).

%!  use_module(:Files) is det.
%!  use_module(:File, +Imports) is det.
%!  autoload(:Files) is det.
%!  autoload(:File, +Imports) is det.
%   Loads a module once and imports from it. Imports is a list of `Name/Arity`, `Name/Arity as New`
%   and `op(P, T, Name)`, or `except(List)`.

use_module(Files) :-
    load_files(Files, [if(not_loaded)]).

use_module(File, Imports) :-
    load_files(File, [if(not_loaded), imports(Imports)]).

autoload(Files) :-
    use_module(Files).

autoload(File, Imports) :-
    use_module(File, Imports).

%!  reexport(:Files) is det.
%!  reexport(:File, +Imports) is det.
%   As use_module/1,2, and exports what it imports.

reexport(Files) :-
    load_files(Files, [if(not_loaded), reexport(true)]).

reexport(File, Imports) :-
    load_files(File, [if(not_loaded), imports(Imports), reexport(true)]).

%!  '[|]'(+File, +Files) is det.
%   A list as a goal consults its files.

[File|Files] :-
    '$current_source_module'(Module),
    load_files(Module:[File|Files], []).

%!  load_files(:Files) is det.
%!  load_files(:Files, +Options) is det.
%   Options are if/1, imports/1, reexport/1, module/1, must_be_module/1 and stream/1.

load_files(Files) :-
    load_files(Files, []).

load_files(Qualified, Options) :-
    strip_module(Qualified, Context, Files),
    '$expect_list'(Options),
    '$load_option'(module(Module), Options, Context),
    (   var(Files)
    ->  throw(error(instantiation_error, _))
    ;   is_list(Files)
    ->  '$expect_acyclic'(Files),
        forall('$member'(File, Files), '$load_listed'(Module:File, Options))
    ;   '$load_specified'(Files, Module, Options)
    ).

% In a build, a missing file must not hide the faults of those listed after it.
'$load_listed'(File, Options) :-
    (   '$is_building'
    ->  '$reporting_errors'(load_files(File, Options))
    ;   load_files(File, Options)
    ).

'$load_specified'(Specification, Module, Options) :-
    '$load_option'(stream(Stream), Options, _),
    (   nonvar(Stream)
    ->  '$load_stream'(Specification, Stream, Module, Options)
    ;   Specification == user
    ->  '$load_stream'(user, user_input, Module, Options)
    ;   '$find_source'(Specification, File)
    ->  '$load_file'(File, Module, Options)
    ;   '$is_built_in_library'(Specification)
    ->  true
    ;   '$load_option'(if(exists), Options, true)
    ->  true
    ;   throw(error(existence_error(source_sink, Specification), _))
    ).

'$load_stream'(Name, Stream, Module, Options) :-
    '$path_text'(Name, File),
    read_string(Stream, _, Text),
    '$load_source'('$push_text'(File, Text), File, Module),
    '$import_file'(File, Module, Options).

'$load_file'(File, Module, Options) :-
    (   '$needs_loading'(File, Options)
    ->  '$load_source'('$push_file'(File, load), File, Module)
    ;   true
    ),
    (   '$load_option'(must_be_module(true), Options, false),
        \+ '$file_module'(File, _)
    ->  throw(error(domain_error(module_file, File), _))
    ;   '$import_file'(File, Module, Options)
    ).

'$needs_loading'(File, Options) :-
    (   '$loaded'(File)
    ->  '$load_option'(if(true), Options, true),
        \+ '$library_file'(_, File),
        '$open_sources'(Sources),
        \+ '$member'(File-_, Sources)
    ;   true
    ).

'$load_source'(Open, File, Module) :-
    setup_call_cleanup(Open, '$load_opened'(File, Module), '$leave_source'),
    '$run_initialization'(File).

'$load_opened'(File, Module) :-
    (   '$loaded'(File)
    ->  ( File == user -> true ; '$forget_file'(File) )
    ;   assertz('$loaded'(File))
    ),
    '$set_source_module'(_, Module),
    current_prolog_flag(unknown, Unknown),
    '$load_marker'(begin_of_file),
    '$load_terms',
    '$load_marker'(end_of_file),
    '$close_rules',
    '$finish_module'(File, Unknown).

'$leave_source' :-
    '$source_depth'(Depth),
    retractall('$condition'(Depth, _, _)),
    '$pop_source'.

'$load_marker'(Marker) :-
    (   '$expansion_hooks'(term_expansion, [])
    ->  true
    ;   \+ \+ '$reporting_errors'('$load_term'(Marker, []))
    ).

%!  '$include'(+Specification) is det.
%   Reads a file as if its text stood in place of the directive.

'$include'(Specification) :-
    (   '$find_source'(Specification, File)
    ->  true
    ;   throw(error(existence_error(source_sink, Specification), _))
    ),
    '$open_sources'(Sources),
    (   '$include_cycle'(Sources, File, [File], Cycle)
    ->  throw(error(include_cycle(Cycle), _))
    ;   setup_call_cleanup('$push_file'(File, include), '$load_terms', '$leave_source')
    ).

'$include_cycle'([Open-How|Sources], File, Chain, Cycle) :-
    (   Open == File
    ->  Cycle = [Open|Chain]
    ;   How == include,
        '$include_cycle'(Sources, File, [Open|Chain], Cycle)
    ).

'$load_terms' :-
    '$source_depth'(Depth),
    repeat,
    (   '$is_skipping'(Depth)
    ->  '$next_term'(skip, Event)
    ;   '$next_term'(load, Event)
    ),
    (   Event == end_of_file
    ->  !,
        forall('$condition'(Depth, _, Place), '$report'(error, conditional_compilation(unterminated), Place))
    ;   '$reporting_errors'('$load_event'(Event, Depth)),
        fail
    ).

'$reporting_errors'(Goal) :-
    catch(Goal, error(Formal, Context), '$report'(error, error(Formal, Context))).

'$load_event'(problem(Severity, Message, Place), _) :-
    '$report'(Severity, Message, Place).
'$load_event'(term(Term, Names), Depth) :-
    (   nonvar(Term),
        Term = (:- Directive),
        nonvar(Directive),
        '$conditional'(Directive, Depth)
    ->  true
    ;   '$is_skipping'(Depth)
    ->  true
    ;   '$load_term'(Term, Names)
    ).

'$load_term'(Term, Names) :-
    b_setval('$term', Term-Names),
    expand_term(Term, Expanded),
    '$store_terms'(Expanded).

'$store_terms'(Term) :-
    '$current_source_module'(Module),
    (   is_list(Term)
    ->  forall('$member'(Element, Term), '$reporting_errors'('$store_terms'(Element)))
    ;   '$store_term'(Term, Module)
    ).

'$store_term'(Term, _) :-
    var(Term),
    !,
    throw(error(instantiation_error, _)).
'$store_term'(begin_of_file, _) :- !.
'$store_term'(end_of_file, _) :- !.
'$store_term'((:- Goal), _) :- !,
    '$directive'(Goal).
'$store_term'((?- Goal), _) :- !,
    '$directive'(Goal).
'$store_term'((Left => Body), Module) :- !,
    '$rule_clause'(Module, Left, Body, Clause),
    '$store_clause'(Module:Clause).
'$store_term'('$source_location'(_, _):Term, Module) :- !,
    '$store_term'(Term, Module).
'$store_term'(Module:Term, _) :-
    atom(Module),
    !,
    '$store_term'(Term, Module).
'$store_term'(Clause, Module) :-
    '$store_clause'(Module:Clause).

'$store_clause'(Clause) :-
    (   '$add_source_clause'(Clause)
    ->  true
    ;   '$postpone_clause'(Clause)
    ).

% Conditional compilation. The newest '$condition'/3 fact of a source is its innermost `:- if`.

'$is_skipping'(Depth) :-
    '$condition'(Depth, State, _),
    !,
    State \== taking.

'$conditional'(if(Goal), Depth) :-
    '$place'(Place),
    ( '$is_skipping'(Depth) -> State = done ; State = seeking ),
    '$enter_branch'(State, Goal, Depth, Place).
'$conditional'(elif(Goal), Depth) :-
    '$leave_branch'(elif, Depth, State, Place),
    '$enter_branch'(State, Goal, Depth, Place).
'$conditional'(else, Depth) :-
    '$leave_branch'(else, Depth, State, Place),
    '$enter_branch'(State, true, Depth, Place).
'$conditional'(endif, Depth) :-
    '$leave_branch'(endif, Depth, _, _).

'$enter_branch'(Before, Goal, Depth, Place) :-
    '$current_source_module'(Module),
    (   Before \== seeking
    ->  State = done
    ;   catch(( expand_goal(Goal, Expanded), Module:Expanded ), Error, ( '$report'(error, Error), fail ))
    ->  State = taking
    ;   State = seeking
    ),
    asserta('$condition'(Depth, State, Place)).

'$leave_branch'(Directive, Depth, State, Place) :-
    (   retract('$condition'(Depth, State, Place))
    ->  true
    ;   throw(error(conditional_compilation_error(no_if, Directive), _))
    ).

%!  prolog_load_context(?Key, ?Value) is nondet.
%   What is known of the load in progress, such as its `module`, `file`, `source` and `directory`.

prolog_load_context(Key, Value) :-
    (   atom(Key)
    ->  once('$load_context'(Key, Found)),
        Value = Found
    ;   '$load_context'(Key, Value)
    ).

'$load_context'(module, Module) :-
    '$current_source_module'(Module).
'$load_context'(file, File) :-
    '$source_place'(File, _, _).
'$load_context'(source, File) :-
    '$open_sources'(Sources),
    once('$member'(File-load, Sources)).
'$load_context'(directory, Directory) :-
    '$source_directory'(Directory).
'$load_context'(dialect, swi).
'$load_context'(term_position, '$stream_position'(0, Line, Offset, 0)) :-
    '$source_place'(_, Line, Column),
    Offset is Column - 1.
'$load_context'(term, Term) :-
    nb_current('$term', Term-_).
'$load_context'(variable_names, Names) :-
    (   nb_current('$term', _-Found)
    ->  Names = Found
    ;   Names = []
    ).
'$load_context'(script, false) :-
    '$source_place'(_, _, _).
'$load_context'(reloading, false) :-
    '$source_place'(_, _, _).

%!  source_location(-File, -Line) is semidet.
%   Where the term that is being loaded starts.

source_location(File, Line) :-
    '$source_place'(File, Line, _).

%!  source_file(?File) is nondet.
%!  source_file(:Head, ?File) is nondet.
%   File has been loaded, and has a clause of the predicate of Head.

:- meta_predicate source_file(:, ?).

source_file(File) :-
    '$loaded'(File).

source_file(Head, File) :-
    predicate_property(Head, file(File)).

%!  source_file_property(?File, ?Property) is nondet.
%   The one property is `module(Module)`.

source_file_property(File, module(Module)) :-
    '$file_module'(File, Module).

%!  unload_file(+Specification) is det.
%   Erases the clauses that were loaded from a file.

unload_file(Specification) :-
    (   ( '$loaded'(Specification) -> File = Specification ; '$find_source'(Specification, File) ),
        \+ '$library_file'(_, File),
        retract('$loaded'(File))
    ->  '$forget_file'(File),
        forall(retract('$file_module'(File, Module)), retractall('$export'(Module, _, _)))
    ;   true
    ).

%!  var_property(@Variable, ?Property) is nondet.
%   What an expansion may know of a variable of the term being loaded: `name(Name)`, `singleton(Bool)` and
%   `fresh(false)`.

var_property(Variable, name(Name)) :-
    '$load_context'(variable_names, Names),
    '$member'(Name=Named, Names),
    Named == Variable.
var_property(Variable, singleton(Bool)) :-
    (   '$load_context'(term, Term),
        term_singletons(Term, Singletons),
        '$member'(Singleton, Singletons),
        Singleton == Variable
    ->  Bool = true
    ;   Bool = false
    ).
var_property(_, fresh(false)).

%!  style_check(+Specification) is nondet.
%   `+Check` and `-Check` turn a warning on and off until the file ends; `?(Check)` asks.

style_check(Specification) :-
    (   var(Specification)
    ->  throw(error(instantiation_error, _))
    ;   is_list(Specification)
    ->  forall('$member'(Element, Specification), style_check(Element))
    ;   Specification = +Check
    ->  '$style'(Check, _, true)
    ;   Specification = -Check
    ->  '$style'(Check, _, false)
    ;   Specification = ?(Check)
    ->  '$member'(Check, [singleton, discontiguous]),
        '$style'(Check, State, State),
        State == true
    ;   throw(error(type_error(style_specification, Specification), _))
    ).
