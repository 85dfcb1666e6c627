% Raising ISO error terms, and checking arguments against named types.
%
% A program adds a type with a clause for error:has_type/2.

:- module(error,
          [ must_be/2, is_of_type/2, current_type/3,
            type_error/2, domain_error/2, existence_error/2, existence_error/3,
            permission_error/3, instantiation_error/1, uninstantiation_error/1,
            resource_error/1, representation_error/1, syntax_error/1
          ]).

:- multifile has_type/2.
:- dynamic has_type/2.

%!  type_error(+Type, +Culprit) is erroneous.
%   Culprit is not of Type.
type_error(Type, Culprit) :-
    throw(error(type_error(Type, Culprit), _)).

%!  domain_error(+Domain, +Culprit) is erroneous.
%   Culprit has the right type but lies outside Domain.
domain_error(Domain, Culprit) :-
    throw(error(domain_error(Domain, Culprit), _)).

%!  existence_error(+Kind, +Culprit) is erroneous.
%   There is no Kind named Culprit.
existence_error(Kind, Culprit) :-
    throw(error(existence_error(Kind, Culprit), _)).

%!  existence_error(+Kind, +Culprit, +Container) is erroneous.
%   There is no Kind named Culprit in Container.
existence_error(Kind, Culprit, Container) :-
    throw(error(existence_error(Kind, Culprit, Container), _)).

%!  permission_error(+Action, +Kind, +Culprit) is erroneous.
%   Action is not allowed on Culprit, which is a Kind.
permission_error(Action, Kind, Culprit) :-
    throw(error(permission_error(Action, Kind, Culprit), _)).

%!  instantiation_error(+Culprit) is erroneous.
%   Culprit is not bound far enough. The ISO error term has no place for it.
instantiation_error(_) :-
    throw(error(instantiation_error, _)).

%!  uninstantiation_error(+Culprit) is erroneous.
%   Culprit should have been a variable.
uninstantiation_error(Culprit) :-
    throw(error(uninstantiation_error(Culprit), _)).

%!  resource_error(+Resource) is erroneous.
%   Resource has run out.
resource_error(Resource) :-
    throw(error(resource_error(Resource), _)).

%!  representation_error(+Limit) is erroneous.
%   A value is beyond the implementation's Limit.
representation_error(Limit) :-
    throw(error(representation_error(Limit), _)).

%!  syntax_error(+Cause) is erroneous.
%   Some text is malformed.
syntax_error(Cause) :-
    throw(error(syntax_error(Cause), _)).

%!  must_be(+Type, @Term) is det.
%   Raises the fitting error unless Term is of Type.
must_be(Type, Term) :-
    (   is_of_type(Type, Term)
    ->  true
    ;   reject(Type, Term)
    ).

%!  is_of_type(+Type, @Term) is semidet.
%   Term is of Type.
is_of_type(Type, Term) :-
    (   var(Type)
    ->  instantiation_error(Type)
    ;   standard_type(Type, Term)
    ->  true
    ;   has_type(Type, Term)
    ->  true
    ).

%!  current_type(?Type, @Term, -Test) is nondet.
%   Type is known, and Test is a goal that succeeds if Term is of it.
current_type(Type, Term, error:standard_type(Type, Term)) :-
    type_name(Type).
current_type(Type, Term, error:Body) :-
    clause(has_type(Type, Term), Body).

type_name(Type) :-
    member(Type,
           [ any, atom, atomic, between(_, _), boolean, callable, char, code, chars, codes, text,
             compound, constant, float, ground, cyclic, acyclic, integer, nonneg,
             positive_integer, negative_integer, nonvar, number, oneof(_), pair, proper_list,
             list, list_or_partial_list, symbol, var, rational, string, stream, encoding,
             list(_), type, assoc
           ]).

standard_type(any, _).
standard_type(atom, X) :- atom(X).
standard_type(atomic, X) :- atomic(X).
standard_type(between(Low, High), X) :- in_range(Low, High, X).
standard_type(boolean, X) :- ( X == true -> true ; X == false ).
standard_type(callable, X) :- callable(X).
standard_type(char, X) :- atom(X), atom_length(X, 1).
standard_type(code, X) :- integer(X), X >= 0, X =< 0x10ffff.
standard_type(chars, X) :- standard_type(list(char), X).
standard_type(codes, X) :- standard_type(list(code), X).
standard_type(text, X) :- text(X).
standard_type(compound, X) :- compound(X).
standard_type(constant, X) :- atomic(X).
standard_type(float, X) :- float(X).
standard_type(ground, X) :- ground(X).
standard_type(cyclic, X) :- \+ acyclic_term(X).
standard_type(acyclic, X) :- acyclic_term(X).
standard_type(integer, X) :- integer(X).
standard_type(nonneg, X) :- integer(X), X >= 0.
standard_type(positive_integer, X) :- integer(X), X > 0.
standard_type(negative_integer, X) :- integer(X), X < 0.
standard_type(nonvar, X) :- nonvar(X).
standard_type(number, X) :- number(X).
standard_type(oneof(Values), X) :- ground(X), \+ \+ memberchk(X, Values).
standard_type(pair, X) :- nonvar(X), X = _-_.
standard_type(proper_list, X) :- is_list(X).
standard_type(list, X) :- is_list(X).
standard_type(list_or_partial_list, X) :- list_end(X, End), ( var(End) -> true ; End == [] ).
standard_type(symbol, X) :- atom(X).
standard_type(var, X) :- var(X).
standard_type(rational, X) :- rational(X).
standard_type(string, X) :- string(X).
standard_type(stream, X) :- is_stream(X).
standard_type(encoding, X) :- encoding(X).
standard_type(list(Type), X) :- is_list(X), all_of_type(X, Type).
standard_type(type, X) :- ground(X), known_type(X).
standard_type(assoc, X) :- is_assoc(X).

in_range(Low, High, X) :-
    (   integer(Low),
        ( integer(High) ; High == inf ; High == infinite )
    ->  integer(X),
        between(Low, High, X)
    ;   number(X),
        X >= Low,
        X =< High
    ).

text(X) :- atom(X).
text(X) :- string(X).
text(X) :- standard_type(chars, X).
text(X) :- standard_type(codes, X).

encoding(X) :-
    atom(X),
    memberchk(X, [ octet, ascii, iso_latin_1, text, utf8, unicode_be, unicode_le, utf16be,
                   utf16le, wchar_t
                 ]).

all_of_type([], _).
all_of_type([X|Xs], Type) :-
    is_of_type(Type, X),
    all_of_type(Xs, Type).

known_type(Type) :-
    \+ \+ current_type(Type, _, _).

% End is what follows the last cell of List. On a cyclic list, which Brent's method finds by
% comparing with a cell remembered at each power of two, it is a cell.
list_end(List, End) :-
    list_end(List, none, 1, 1, End).

list_end(List, Mark, Steps, Limit, End) :-
    (   nonvar(List),
        List = [_|Rest],
        \+ same_term(List, Mark)
    ->  (   Steps =:= Limit
        ->  Limit1 is Limit * 2,
            list_end(Rest, List, 1, Limit1, End)
        ;   Steps1 is Steps + 1,
            list_end(Rest, Mark, Steps1, Limit, End)
        )
    ;   End = List
    ).

reject(Type, _) :-
    \+ known_type(Type),
    existence_error(type, Type).
reject(var, X) :- uninstantiation_error(X).
reject(cyclic, X) :- domain_error(cyclic_term, X).
reject(acyclic, X) :- domain_error(acyclic_term, X).
reject(chars, X) :- reject(list(char), X).
reject(codes, X) :- reject(list(code), X).
reject(list_or_partial_list, X) :- type_error(list, X).
reject(list, X) :- reject_list(list, X).
reject(list(Type), X) :-
    (   is_list(X)
    ->  forall(member(Element, X), must_be(Type, Element))
    ;   reject_list(list(Type), X)
    ).
reject(Type, X) :-
    (   (   var(X)
        ;   \+ ground(X),
            needs_ground(Type)
        )
    ->  instantiation_error(X)
    ;   type_error(Type, X)
    ).

reject_list(Type, X) :-
    list_end(X, End),
    (   var(End)
    ->  instantiation_error(X)
    ;   type_error(Type, X)
    ).

needs_ground(ground).
needs_ground(oneof(_)).
needs_ground(rational).
needs_ground(stream).
needs_ground(string).
needs_ground(text).
