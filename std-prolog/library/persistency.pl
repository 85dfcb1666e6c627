% Dynamic predicates whose changes are kept in a journal file.

:- module(persistency,
          [ (persistent)/1, current_persistent_predicate/1, db_attach/2, db_attached/1, db_detach/0,
            db_sync/1, db_sync_all/1, op(1150, fx, persistent)
          ]).

:- meta_predicate current_persistent_predicate(:), db_attach(:, +), db_attached(:), db_sync(:).
:- module_transparent db_detach/0.
:- dynamic declared/2, attached/2.

%!  persistent(+Declarations) is det.
%   The directive `:- persistent fact(name:atom)` makes fact/1 dynamic, and defines assert_fact/1,
%   asserta_fact/1, retract_fact/1 and retractall_fact/1, which check types and write the journal.
persistent(Declarations) :-
    prolog_load_context(module, Module),
    comma_list(Declarations, List),
    forall(member(Declaration, List), declare(Module, Declaration)).

declare(Module, Declaration) :-
    Declaration =.. [Name|Fields],
    same_length(Fields, Arguments),
    Fact =.. [Name|Arguments],
    functor(Fact, Name, Arity),
    dynamic(Module:Name/Arity),
    assertz(declared(Module, Fact)),
    findall((Head :- persistency:change(Action, Module, Fact, Declaration)),
            (   member(Action, [assert, asserta, retract, retractall]),
                atomic_list_concat([Action, Name], '_', Changer),
                Head =.. [Changer|Arguments]
            ),
            Clauses),
    compile_aux_clauses(Clauses).

change(assert, Module, Fact, Declaration) :-
    add(assert(Fact), Module, Fact, Declaration).
change(asserta, Module, Fact, Declaration) :-
    add(asserta(Fact), Module, Fact, Declaration).
change(retract, Module, Fact, _) :-
    retract(Module:Fact),
    journal(Module, retract(Fact)).
change(retractall, Module, Fact, _) :-
    aggregate_all(count, Module:Fact, Count),
    (   Count =:= 0
    ->  true
    ;   journal(Module, retractall(Fact, Count)),
        retractall(Module:Fact)
    ).

add(Entry, Module, Fact, Declaration) :-
    forall(( compound(Declaration), '$any_arg'(Index, Declaration, _:Type), arg(Index, Fact, Value) ), must_be(Type, Value)),
    journal(Module, Entry),
    replay(Entry, Module).

journal(Module, Entry) :-
    (   attached(Module, File)
    ->  writing(File, append, [Entry])
    ;   existence_error(db_file, Module)
    ).

writing(File, Mode, Entries) :-
    setup_call_cleanup(
        open(File, Mode, Stream, [encoding(utf8)]),
        forall(member(Entry, Entries), format(Stream, '~k.~n', [Entry])),
        close(Stream)).

replay(created(_), _).
replay(assert(Fact), Module) :- assertz(Module:Fact).
replay(asserta(Fact), Module) :- asserta(Module:Fact).
replay(retract(Fact), Module) :- ignore(retract(Module:Fact)).
replay(retractall(Fact, _), Module) :- retractall(Module:Fact).

%!  current_persistent_predicate(:Indicator) is nondet.
%   The predicate was declared persistent.
current_persistent_predicate(Module:Name/Arity) :-
    declared(Module, Fact),
    functor(Fact, Name, Arity).

%!  db_attach(:File, +Options) is det.
%   Loads the module's persistent predicates from File, and records their changes there. Every
%   change is written out at once, whatever the option sync/1 says.
db_attach(Module:File, Options) :-
    must_be(list, Options),
    (   attached(Module, Other),
        Other \== File
    ->  permission_error(attach, db, File)
    ;   retractall(attached(Module, _)),
        assertz(attached(Module, File)),
        db_sync(Module:reload)
    ).

%!  db_attached(:File) is semidet.
%   File is the module's journal.
db_attached(Module:File) :-
    attached(Module, File).

%!  db_detach is det.
%   Forgets the module's journal and its persistent clauses.
db_detach :-
    context_module(Module),
    retractall(attached(Module, _)),
    forget(Module).

forget(Module) :-
    forall(declared(Module, Fact), retractall(Module:Fact)).

%!  db_sync(:What) is det.
%!  db_sync_all(+What) is det.
%   `reload` and `update` read the journal again, `gc` and gc/1 rewrite it without its history, and
%   `detach` stops using it. `close` and `nop` have nothing to do.
db_sync(Module:What) :-
    forall(attached(Module, File), sync(What, Module, File)).

db_sync_all(What) :-
    forall(attached(Module, File), sync(What, Module, File)).

sync(What, Module, File) :-
    (   memberchk(What, [reload, update])
    ->  forget(Module),
        (   exists_file(File)
        ->  read_file_to_terms(File, Entries, [encoding(utf8)]),
            forall(member(Entry, Entries), replay(Entry, Module))
        ;   true
        )
    ;   memberchk(What, [gc, gc(_)])
    ->  findall(assert(Fact), ( declared(Module, Fact), Module:Fact ), Entries),
        atom_concat(File, '.new', Fresh),
        writing(Fresh, write, Entries),
        rename_file(Fresh, File)
    ;   What == detach
    ->  retractall(attached(Module, _))
    ;   must_be(oneof([close, nop]), What)
    ).
