% List predicates for the loader, which cannot wait for library(lists) to be loaded.

'$member'(Element, [First|Rest]) :-
    '$member'(Rest, Element, First).

'$member'(_, Element, Element).
'$member'([Next|Rest], Element, _) :-
    '$member'(Rest, Element, Next).

'$append'([], List, List).
'$append'([Element|Front], Back, [Element|List]) :-
    '$append'(Front, Back, List).

'$reverse'(List, Reversed) :-
    '$reverse'(List, [], Reversed).

'$reverse'([], Reversed, Reversed).
'$reverse'([Element|Rest], Seen, Reversed) :-
    '$reverse'(Rest, [Element|Seen], Reversed).

%!  '$load_option'(?Option, +Options, +Default) is semidet.
%   Option is Name(Value), found in Options in that form or as Name=Value.

'$load_option'(Option, Options, Default) :-
    functor(Option, Name, 1),
    arg(1, Option, Value),
    functor(Given, Name, 1),
    arg(1, Given, Found),
    (   '$member'(Element, Options),
        ( Element = Given ; Element = (Name=Found) )
    ->  Value = Found
    ;   Value = Default
    ).

'$expect_list'(List) :-
    (   is_list(List)
    ->  true
    ;   '$may_be_list'(List)
    ->  throw(error(instantiation_error, _))
    ;   throw(error(type_error(list, List), _))
    ).

'$may_be_list'(List) :-
    '$skip_list'(_, List, Tail),
    ( var(Tail) -> true ; Tail == [] ).
