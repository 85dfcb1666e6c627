% Named, typed settings with defaults.

:- module(settings,
          [ setting/4, setting/2, set_setting/2, set_setting_default/2, restore_setting/1,
            current_setting/1, setting_property/2, load_settings/1, load_settings/2, save_settings/1
          ]).

:- meta_predicate
    setting(:, +, +, +), setting(:, ?), set_setting(:, +), set_setting_default(:, +),
    restore_setting(:), current_setting(:), setting_property(:, ?).

:- dynamic
    declared/5,                         % Name, Module, Type, Default, Comment
    changed/3.                          % Name, Module, Value

%!  setting(:Name, +Type, +Default, +Comment) is det.
%   Declares a setting. Default may be env(Variable), env(Variable, Otherwise), setting(Other), or
%   for a number an expression.
setting(Module:Name, Type, Default, Comment) :-
    must_be(atom, Name),
    retractall(declared(Name, Module, _, _, _)),
    assertz(declared(Name, Module, Type, Default, Comment)).

%!  setting(:Name, ?Value) is nondet.
%   The setting has Value.
setting(Module:Name, Value) :-
    (   ground(Module:Name)
    ->  declaration(Module:Name, Type, Default)
    ;   declared(Name, Module, Type, Default, _)
    ),
    (   changed(Name, Module, Changed)
    ->  Value = Changed
    ;   evaluate(Default, Module, Type, Evaluated),
        Value = Evaluated
    ).

declaration(Module:Name, Type, Default) :-
    (   declared(Name, Module, Type, Default, _)
    ->  true
    ;   existence_error(setting, Module:Name)
    ).

evaluate(Default, Module, Type, Value) :-
    (   \+ compound(Default)
    ->  Value = Default
    ;   ( Default = env(Variable) ; Default = env(Variable, _) ),
        getenv(Variable, Text)
    ->  ( Type == atom -> Value = Text ; term_to_atom(Value, Text) )
    ;   Default = env(Variable)
    ->  existence_error(environment_variable, Variable)
    ;   Default = env(_, Otherwise)
    ->  Value = Otherwise
    ;   Default = setting(Other)
    ->  setting(Module:Other, Value)
    ;   memberchk(Type, [integer, float, number, nonneg, positive_integer, between(_, _)])
    ->  mapargs(operand(Module), Default, Expression),
        Value is Expression
    ;   Value = Default
    ).

operand(Module, Default, Value) :-
    evaluate(Default, Module, number, Value).

%!  set_setting(:Name, +Value) is det.
%   Changes a setting, and broadcasts settings(changed(Module:Name, Old, Value)).
set_setting(Module:Name, Value) :-
    declaration(Module:Name, Type, _),
    must_be(Type, Value),
    setting(Module:Name, Old),
    retractall(changed(Name, Module, _)),
    assertz(changed(Name, Module, Value)),
    ( Old == Value -> true ; broadcast(settings(changed(Module:Name, Old, Value))) ).

%!  set_setting_default(:Name, +Default) is det.
%   Changes the default of a setting.
set_setting_default(Module:Name, Default) :-
    declaration(Module:Name, Type, _),
    once(declared(Name, Module, _, _, Comment)),
    setting(Module:Name, Type, Default, Comment).

%!  restore_setting(:Name) is det.
%   Returns a setting to its default.
restore_setting(Module:Name) :-
    retractall(changed(Name, Module, _)).

%!  current_setting(:Name) is nondet.
%   The setting is declared.
current_setting(Module:Name) :-
    declared(Name, Module, _, _, _).

%!  setting_property(:Name, ?Property) is nondet.
%   Property is comment/1, type/1 or default/1.
setting_property(Module:Name, Property) :-
    declared(Name, Module, Type, Default, Comment),
    member(Property, [comment(Comment), type(Type), default(Default)]).

%!  load_settings(+File) is det.
%!  load_settings(+File, +Options) is det.
%   Applies each setting(Module:Name, Value) in File, if it exists. With undefined(load), those that
%   are not declared are kept for when they are.
load_settings(File) :-
    load_settings(File, []).

load_settings(File, Options) :-
    (   exists_file(File)
    ->  read_file_to_terms(File, Terms, [encoding(utf8)]),
        forall(member(setting(Module:Name, Value), Terms),
               (   option(undefined(load), Options),
                   \+ current_setting(Module:Name)
               ->  asserta(changed(Name, Module, Value))
               ;   set_setting(Module:Name, Value)
               ))
    ;   true
    ).

%!  save_settings(+File) is det.
%   Writes the settings that have been changed.
save_settings(File) :-
    setup_call_cleanup(
        open(File, write, Stream, [encoding(utf8)]),
        forall(changed(Name, Module, Value), format(Stream, '~q.~n', [setting(Module:Name, Value)])),
        close(Stream)).
