% Option lists, whose elements are Name(Value) or Name=Value.

:- module(swi_option,
          [ option/2, option/3, select_option/3, select_option/4, merge_options/3,
            meta_options/3
          ]).

:- meta_predicate meta_options(1, :, -).

%!  option(?Option, +Options) is semidet.
%   Option unifies with the first of Options that has its name.
option(Option, Options) :-
    select_option(Option, Options, _).

%!  option(?Option, +Options, +Default) is semidet.
%   As option/2, but the value is Default if Options has none of that name.
option(Option, Options, Default) :-
    select_option(Option, Options, _, Default).

%!  select_option(?Option, +Options, -Rest) is semidet.
%   As option/2, and Rest holds the other options.
select_option(Option, Options, Rest) :-
    take_named(Option, Options, Found, Rest),
    Option = Found.

%!  select_option(?Option, +Options, -Rest, +Default) is semidet.
%   As option/3, and Rest holds the other options.
select_option(Option, Options, Rest, Default) :-
    (   take_named(Option, Options, Found, Others)
    ->  Option = Found,
        Rest = Others
    ;   arg(1, Option, Default),
        Rest = Options
    ).

take_named(Option, Options, Found, Rest) :-
    must_be(list_or_partial_list, Options),
    functor(Option, Name, Arity),
    functor(Found, Name, Arity),
    (   selectchk(Found, Options, Others)
    ->  Rest = Others
    ;   Arity =:= 1,
        arg(1, Found, Value),
        selectchk(Name=Value, Options, Rest)
    ).

%!  merge_options(+New, +Old, -Merged) is det.
%   Merged holds New, and the options of Old that New does not name, all as Name(Value).
merge_options(New0, Old0, Merged) :-
    maplist(canonical, New0, New),
    maplist(canonical, Old0, Old),
    (   New == []
    ->  Merged = Old
    ;   Old == []
    ->  Merged = New
    ;   exclude(named_in(New), Old, Kept),
        append(New, Kept, All),
        sort(All, Merged)
    ).

canonical(Option0, Option) :-
    (   Option0 = (Name=Value)
    ->  Option =.. [Name, Value]
    ;   Option = Option0
    ).

named_in(Options, Option) :-
    take_named(Option, Options, _, _).

%!  meta_options(:IsMeta, :Options0, -Options) is det.
%   Qualifies with the caller's module the value of each option whose name passes IsMeta.
meta_options(IsMeta, Qualified, Options) :-
    strip_module(Qualified, Module, Options0),
    maplist(qualified_option(IsMeta, Module), Options0, Options).

qualified_option(IsMeta, Module, Option0, Option) :-
    (   Option0 = (Name=Value),
        call(IsMeta, Name)
    ->  Option = (Name=Module:Value)
    ;   Option0 =.. [Name, Value],
        call(IsMeta, Name)
    ->  Option =.. [Name, Module:Value]
    ;   Option = Option0
    ).
