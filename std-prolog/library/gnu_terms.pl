% GNU Prolog's extra predicates on terms, lists and control.

:- module(gnu_terms,
          [ for/3, call_det/2, call_with_args/1, call_with_args/2, call_with_args/3, call_with_args/4,
            call_with_args/5, call_with_args/6, call_with_args/7, call_with_args/8,
            list/1, partial_list/1, list_or_partial_list/1, nth/3, suffix/2, sublist/2,
            number_atom/2, lower_upper/2, new_atom/1, new_atom/2, setarg/4, sort/1, msort/1, keysort/1,
            name_singleton_vars/1, name_query_vars/2, bind_variables/2,
            randomize/0, set_seed/1, get_seed/1
          ]).

:- meta_predicate
    call_det(0, ?), call_with_args(0), call_with_args(1, ?), call_with_args(2, ?, ?),
    call_with_args(3, ?, ?, ?), call_with_args(4, ?, ?, ?, ?), call_with_args(5, ?, ?, ?, ?, ?),
    call_with_args(6, ?, ?, ?, ?, ?, ?), call_with_args(7, ?, ?, ?, ?, ?, ?, ?).

%!  for(?Counter, +Low, +High) is nondet.
%   As between/3.
for(Counter, Low, High) :-
    between(Low, High, Counter).

%!  call_det(:Goal, ?Deterministic) is nondet.
%   Calls Goal. Deterministic is `true` if it left no choice point, and otherwise `false`.
call_det(Goal, Deterministic) :-
    '$choice'(Before),
    call(Goal),
    '$choice'(After),
    (   Before == After
    ->  Deterministic = true
    ;   Deterministic = false
    ).

%!  call_with_args(:Name, ?Argument...) is nondet.
%   As call/N.
call_with_args(Name) :- call(Name).
call_with_args(Name, A) :- call(Name, A).
call_with_args(Name, A, B) :- call(Name, A, B).
call_with_args(Name, A, B, C) :- call(Name, A, B, C).
call_with_args(Name, A, B, C, D) :- call(Name, A, B, C, D).
call_with_args(Name, A, B, C, D, E) :- call(Name, A, B, C, D, E).
call_with_args(Name, A, B, C, D, E, F) :- call(Name, A, B, C, D, E, F).
call_with_args(Name, A, B, C, D, E, F, G) :- call(Name, A, B, C, D, E, F, G).

%!  list(@Term) is semidet.
%!  partial_list(@Term) is semidet.
%!  list_or_partial_list(@Term) is semidet.
%   Term's list cells end in `[]`, in a variable, or in either.
list(Term) :-
    is_list(Term).

partial_list(Term) :-
    '$skip_list'(_, Term, Tail),
    var(Tail).

list_or_partial_list(Term) :-
    '$skip_list'(_, Term, Tail),
    ( var(Tail) -> true ; Tail == [] ).

%!  nth(?Index, ?List, ?Element) is nondet.
%   As nth1/3.
nth(Index, List, Element) :-
    nth1(Index, List, Element).

%!  suffix(?Suffix, ?List) is nondet.
%   List ends with Suffix.
suffix(List, List).
suffix(Suffix, [_|List]) :-
    suffix(Suffix, List).

%!  sublist(?Part, ?List) is nondet.
%   Part is List without some of its elements.
sublist(List, List).
sublist(Part, [First|Rest]) :-
    shorter(Rest, First, Part).

shorter(Rest, _, Rest).
shorter([Next|Rest], _, Part) :-
    shorter(Rest, Next, Part).
shorter([Next|Rest], First, [First|Part]) :-
    shorter(Rest, Next, Part).

%!  number_atom(?Number, ?Atom) is semidet.
%   Atom spells Number.
number_atom(Number, Atom) :-
    (   var(Atom)
    ->  number_codes(Number, Codes),
        atom_codes(Atom, Codes)
    ;   must_be(atom, Atom),
        atom_codes(Atom, Codes),
        number_codes(Number, Codes)
    ).

%!  lower_upper(?Lower, ?Upper) is semidet.
%   The two cases of one character.
lower_upper(Lower, Upper) :-
    (   nonvar(Lower)
    ->  must_be(char, Lower),
        upcase_atom(Lower, Upper)
    ;   must_be(char, Upper),
        downcase_atom(Upper, Lower)
    ).

%!  new_atom(-Atom) is det.
%!  new_atom(+Prefix, -Atom) is det.
%   Atom starts with Prefix, `term_` by default, and differs from those that earlier calls gave.
new_atom(Atom) :-
    new_atom(term_, Atom).

new_atom(Prefix, Atom) :-
    atom_concat(Prefix, '#', Base),
    gensym(Base, Atom).

%!  setarg(+Index, +Term, +Value, +Undo) is det.
%   As setarg/3 if Undo is `true`, and as nb_setarg/3 if it is `false`.
setarg(Index, Term, Value, Undo) :-
    must_be(boolean, Undo),
    (   Undo == true
    ->  setarg(Index, Term, Value)
    ;   nb_setarg(Index, Term, Value)
    ).

%!  sort(!List) is det.
%!  msort(!List) is det.
%!  keysort(!List) is det.
%   As sort/2, msort/2 and keysort/2, but List is changed in place, until backtracking.
sort(List) :- sort(List, Sorted), overwrite(Sorted, List).
msort(List) :- msort(List, Sorted), overwrite(Sorted, List).
keysort(List) :- keysort(List, Sorted), overwrite(Sorted, List).

overwrite([], _).
overwrite([Element|Elements], Cell) :-
    setarg(1, Cell, Element),
    ( Elements == [] -> setarg(2, Cell, []) ; true ),
    arg(2, Cell, Rest),
    overwrite(Elements, Rest).

%!  name_singleton_vars(?Term) is det.
%   Binds each variable that occurs once in Term to '$VARNAME'('_').
name_singleton_vars(Term) :-
    term_singletons(Term, Singletons),
    maplist(=('$VARNAME'('_')), Singletons).

%!  name_query_vars(+Bindings, -Rest) is det.
%   Binds the variable of each Name=Variable to '$VARNAME'(Name). Rest are those already bound.
name_query_vars([], []).
name_query_vars([Name=Value|Bindings], Rest) :-
    (   var(Value)
    ->  Value = '$VARNAME'(Name),
        Rest = Others
    ;   Rest = [Name=Value|Others]
    ),
    name_query_vars(Bindings, Others).

%!  bind_variables(?Term, +Options) is det.
%   As numbervars/3, with the options from(Start) and next(End).
bind_variables(Term, Options) :-
    option(from(Start), Options, 0),
    numbervars(Term, Start, End),
    option(next(End), Options, _).

%!  randomize is det.
%!  set_seed(+Seed) is det.
%!  get_seed(-Seed) is det.
%   Seeds the random numbers unpredictably or with Seed, or reads the last seed that was set.
randomize :-
    set_random(seed(random)),
    Seed is random(1 << 30),
    set_seed(Seed).

set_seed(Seed) :-
    must_be(nonneg, Seed),
    set_random(seed(Seed)),
    nb_setval('$random_seed', Seed).

get_seed(Seed) :-
    (   nb_current('$random_seed', Last)
    ->  Seed = Last
    ;   Seed = 1
    ).
