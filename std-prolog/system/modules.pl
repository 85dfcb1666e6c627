% Module declarations, exports, imports and autoloading.
%
% Invariant: a module's own definition wins over any import, and the program's modules win over the
% bundled library.

:- dynamic
    '$export'/3,                        % Module, Name, Arity
    '$exported_operator'/4,             % Module, Priority, Type, Name
    '$import_module'/2,                 % Module, a further module in which it looks for what it lacks
    '$module_unknown'/2.                % Module, the value that it gave the flag `unknown`

:- meta_predicate
    export(:),
    import(:),
    set_module(:).

%!  '$start_module'(?Name, +Exports) is det.
%   The directive module/2. Without a name, the module is called after its file.

'$start_module'(Given, Exports) :-
    once('$load_context'(source, File)),
    '$module_name'(Given, File, Module),
    '$expect_list'(Exports),
    retractall('$file_module'(File, _)),
    assertz('$file_module'(File, Module)),
    '$enter_module'(Module),
    forall('$member'(Export, Exports), '$reporting_errors'(export(Module:Export))).

% A library whose name the program has taken goes by the name of its file.
'$module_name'(Given, File, Module) :-
    (   var(Given)
    ->  file_base_name(File, Base),
        file_name_extension(Name, _, Base)
    ;   atom(Given)
    ->  Name = Given
    ;   throw(error(type_error(atom, Given), _))
    ),
    (   '$file_module'(Other, Name),
        Other \== File
    ->  (   '$loading_library'
        ->  Module = File
        ;   throw(error(permission_error(redefine, module, Name), context(_, Other)))
        )
    ;   Module = Name
    ).

%!  '$finish_module'(+File, +Unknown) is det.
%   A module keeps to itself any change to the flag `unknown`, whose value was Unknown before File.

'$finish_module'(File, Unknown) :-
    (   current_prolog_flag(unknown, Own),
        Own \== Unknown,
        '$file_module'(File, Module)
    ->  asserta('$module_unknown'(Module, Own)),
        set_prolog_flag(unknown, Unknown)
    ;   true
    ).

%!  export(:Specification) is det.
%   Adds `Name/Arity`, `Name//Arity` or `op(P, T, Name)` to what the module exports.

export(Qualified) :-
    strip_module(Qualified, Module, Specification),
    (   var(Specification)
    ->  throw(error(instantiation_error, _))
    ;   Specification = (First, Rest)
    ->  '$expect_acyclic'(First),
        export(Module:First),
        export(Module:Rest)
    ;   Specification = op(Priority, Type, Names)
    ->  op(Priority, Type, Module:Names),
        forall(( is_list(Names) -> '$member'(Name, Names) ; Name = Names ),
               assertz('$exported_operator'(Module, Priority, Type, Name)))
    ;   '$name_and_arity'(Specification, Name, Arity),
        '$add_export'(Module, Name, Arity)
    ).

'$add_export'(Module, Name, Arity) :-
    (   '$export'(Module, Name, Arity)
    ->  true
    ;   assertz('$export'(Module, Name, Arity))
    ).

'$name_and_arity'(Indicator, Name, Arity) :-
    (   \+ ground(Indicator)
    ->  throw(error(instantiation_error, _))
    ;   Indicator = Name/Arity,
        atom(Name),
        integer(Arity)
    ->  true
    ;   Indicator = Name//Given,
        atom(Name),
        integer(Given)
    ->  Arity is Given + 2
    ;   throw(error(type_error(predicate_indicator, Indicator), _))
    ).

%!  import(:Indicator) is det.
%   Makes `Module:Name/Arity` visible in the module being loaded.

import(Qualified) :-
    strip_module(Qualified, Context, Given),
    (   nonvar(Given),
        Given = (First, Rest)
    ->  import(Context:First),
        import(Context:Rest)
    ;   '$import_indicator'(Context, Given)
    ).

'$import_indicator'(Context, Given) :-
    (   nonvar(Given),
        Given = (From:Name)/Count
    ->  Indicator = Name/Count
    ;   From = Context,
        Indicator = Given
    ),
    '$name_and_arity'(Indicator, Name, Arity),
    '$current_source_module'(Into),
    '$import_predicate'(Into, From, Name, Arity).

%!  '$import_file'(+File, +Into, +Options) is det.

'$import_file'(File, Into, Options) :-
    (   '$file_module'(File, From),
        From \== Into
    ->  '$load_option'(imports(Imports), Options, all),
        '$load_option'(reexport(Again), Options, false),
        forall('$selected_import'(Imports, From, Item), '$import_item'(Item, From, Into, Again))
    ;   true
    ).

'$selected_import'(Imports, From, Item) :-
    (   Imports == all
    ->  '$exported_item'(From, Item)
    ;   nonvar(Imports),
        Imports = except(Exceptions)
    ->  '$expect_list'(Exceptions),
        '$exported_item'(From, Exported),
        (   '$member'(Exception, Exceptions),
            '$listed_import'(Exception, From, Listed),
            ( Listed = Exported ; Listed = as(Exported, _) )
        ->  Listed = as(_, _),
            Item = Listed
        ;   Item = Exported
        )
    ;   '$expect_list'(Imports),
        '$member'(Import, Imports),
        '$listed_import'(Import, From, Item)
    ).

'$exported_item'(Module, Name/Arity) :-
    '$export'(Module, Name, Arity).
'$exported_item'(Module, op(Priority, Type, Name)) :-
    '$exported_operator'(Module, Priority, Type, Name).

'$listed_import'(Import, From, Item) :-
    (   var(Import)
    ->  throw(error(instantiation_error, _))
    ;   Import = op(Priority, Type, Name)
    ->  Item = Import,
        ( ground(Import) -> true ; '$exported_operator'(From, Priority, Type, Name) )
    ;   Import = as(Indicator, Alias)
    ->  '$name_and_arity'(Indicator, Name, Arity),
        Item = as(Name/Arity, Alias)
    ;   '$name_and_arity'(Import, Name, Arity),
        Item = Name/Arity
    ).

'$import_item'(op(Priority, Type, Name), _, Into, Again) :-
    (   Again == true
    ->  export(Into:op(Priority, Type, Name))
    ;   op(Priority, Type, Into:Name)
    ).
'$import_item'(Name/Arity, From, Into, Again) :-
    '$import_predicate'(Into, From, Name, Arity),
    ( Again == true -> '$add_export'(Into, Name, Arity) ; true ).
'$import_item'(as(Name/Arity, Alias), From, Into, Again) :-
    (   Alias == Name
    ->  '$import_predicate'(Into, From, Name, Arity)
    ;   '$define_alias'(Into, Alias, From, Name, Arity)
    ),
    ( Again == true -> '$add_export'(Into, Alias, Arity) ; true ).

'$define_alias'(Into, Alias, From, Name, Arity) :-
    functor(Goal, Name, Arity),
    Goal =.. [_|Arguments],
    Head =.. [Alias|Arguments],
    (   catch(clause(Into:Head, From:Goal), error(_, _), fail)
    ->  true
    ;   (   predicate_property(From:Goal, meta_predicate(Declaration))
        ->  Declaration =.. [_|Specifiers],
            Renamed =.. [Alias|Specifiers],
            meta_predicate(Into:Renamed)
        ;   true
        ),
        '$store_auxiliary_clause'(Into:(Head :- From:Goal))
    ).

%!  '$undefined'(+Module, +Goal) is nondet.
%   Stands in for a goal that has no definition: autoloads it, or obeys the flag `unknown`.

:- dynamic user:exception/3.
:- multifile user:exception/3.

'$undefined'(Module, Goal) :-
    functor(Goal, Name, Arity),
    '$plain_indicator'(Module:Name/Arity, Indicator),
    (   user:exception(undefined_predicate, Indicator, Chosen)
    ->  Action = Chosen
    ;   ( '$inherit'(Module, Name, Arity) ; '$autoload'(Module, Name, Arity) )
    ->  Action = retry
    ;   '$module_unknown'(Module, Own)
    ->  Action = Own
    ;   current_prolog_flag(unknown, Action)
    ),
    Error = error(existence_error(procedure, Indicator), context(Indicator, _)),
    (   Action == retry
    ->  call(Module:Goal)
    ;   Action == warning
    ->  print_message(warning, Error),
        fail
    ;   Action \== fail,
        throw(Error)
    ).

%!  add_import_module(+Module, +Other, +Where) is det.
%!  delete_import_module(+Module, +Other) is semidet.
%   Module looks in Other for what it lacks. The first with a Where of `start` comes before `user`, and lends its
%   operators too; any other comes after `system`.

add_import_module(Module, Other, Where) :-
    '$must_be_module'(Module),
    '$must_be_module'(Other),
    (   ( Module == Other ; '$inherits'(Other, Module) )
    ->  throw(error(permission_error(add_import, module, Other), _))
    ;   '$import_module'(Module, Other)
    ->  true
    ;   Where == start,
        '$default_module'(Module, user),
        Other \== system
    ->  '$set_default_module'(Module, Other),
        asserta('$import_module'(Module, Other))
    ;   Where == start
    ->  asserta('$import_module'(Module, Other))
    ;   assertz('$import_module'(Module, Other))
    ).

delete_import_module(Module, Other) :-
    once(retract('$import_module'(Module, Other))),
    ( '$default_module'(Module, Other) -> '$set_default_module'(Module, user) ; true ).

'$must_be_module'(Module) :-
    (   atom(Module)
    ->  true
    ;   var(Module)
    ->  throw(error(instantiation_error, _))
    ;   throw(error(type_error(module, Module), _))
    ).

'$inherits'(Module, Ancestor) :-
    '$import_module'(Module, Parent),
    ( Ancestor = Parent ; '$inherits'(Parent, Ancestor) ).

'$inherit'(Module, Name, Arity) :-
    '$inherits'(Module, Ancestor),
    '$is_visible'(Ancestor, Name, Arity),
    '$import_predicate'(Module, Ancestor, Name, Arity),
    '$is_visible'(Module, Name, Arity).

%!  set_module(:Property) is det.
%   `base(Other)` makes the module look in Other for what it lacks. Other properties have no effect.

set_module(Qualified) :-
    strip_module(Qualified, Module, Property),
    (   Property = base(Other),
        Other \== user,
        Other \== system
    ->  add_import_module(Module, Other, start)
    ;   true
    ).

%!  '$autoload'(+Module, +Name, +Arity) is semidet.
%   Loads the library that exports the predicate, and imports that one predicate into Module.

'$autoload'(Module, Name, Arity) :-
    '$autoload_file'(Name, Arity, File),
    '$load_file'(File, system, [if(not_loaded), imports([])]),
    '$file_module'(File, From),
    !,
    ( From == Module -> true ; '$import_predicate'(Module, From, Name, Arity) ),
    '$is_visible'(Module, Name, Arity).

%!  module_property(?Module, ?Property) is nondet.
%   Properties are class/1, file/1, exports/1 and exported_operators/1.

module_property(Module, Property) :-
    (   atom(Module),
        nonvar(Property)
    ->  once(( current_module(Module), '$module_property'(Property, Module) ))
    ;   current_module(Module),
        '$module_property'(Property, Module)
    ).

'$module_property'(class(Class), Module) :-
    (   Module == system
    ->  Class = system
    ;   '$file_module'(File, Module),
        '$library_file'(_, File)
    ->  Class = library
    ;   Class = user
    ).
'$module_property'(file(File), Module) :-
    '$file_module'(File, Module).
'$module_property'(exports(Indicators), Module) :-
    findall(Name/Arity, '$export'(Module, Name, Arity), Indicators).
'$module_property'(exported_operators(Operators), Module) :-
    findall(op(Priority, Type, Name), '$exported_operator'(Module, Priority, Type, Name), Operators),
    Operators \== [].

%!  module(+Module) is det.
%   Makes Module the one in which terms are read and queries run.

module(Module) :-
    '$set_source_module'(_, Module).
