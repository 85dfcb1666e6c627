% The inverse of numbervars/3.

:- module(varnumbers,
          [numbervars/1, varnumbers/2, varnumbers/3, varnumbers_names/3, max_var_number/3]).

%!  numbervars(+Term) is det.
%   Binds the variables of Term to '$VAR'(0), '$VAR'(1) and so on.
numbervars(Term) :-
    numbervars(Term, 0, _).

%!  varnumbers(+Term, -Copy) is det.
%   Copy is Term with a fresh variable for each different '$VAR'(Integer).
varnumbers(Term, Copy) :-
    varnumbers(Term, 0, Copy).

%!  varnumbers(+Term, +Start, -Copy) is det.
%   As varnumbers/2, for the numbers from Start on.
varnumbers(Term, Start, Copy) :-
    must_be(acyclic, Term),
    foldsubterms(numbered_from(Start), Term, Copy, t, _).

numbered_from(Start, '$VAR'(N), Variable, Known0, Known) :-
    integer(N),
    N >= Start,
    named('$VAR'(N), Variable, Known0, Known).

named('$VAR'(Name), Variable, Known0, Known) :-
    (   get_assoc(Name, Known0, Found)
    ->  Variable = Found,
        Known = Known0
    ;   put_assoc(Name, Known0, Variable, Known)
    ).

%!  varnumbers_names(+Term, -Copy, -Bindings) is det.
%   Copy is Term with a fresh variable for each '$VAR'(Name). Bindings holds Name=Variable.
varnumbers_names(Term, Copy, Bindings) :-
    must_be(acyclic, Term),
    foldsubterms(named, Term, Copy, t, Known),
    assoc_to_list(Known, Pairs),
    maplist(binding, Pairs, Bindings).

binding(Name-Variable, Name=Variable).

%!  max_var_number(+Term, +Floor, -Max) is det.
%   Max is the greatest of Floor and each N of a '$VAR'(N) in Term.
max_var_number(Term, Floor, Max) :-
    must_be(acyclic, Term),
    foldsubterms(higher, Term, Floor, Max).

higher('$VAR'(N), Max0, Max) :-
    integer(N),
    Max is max(Max0, N).
