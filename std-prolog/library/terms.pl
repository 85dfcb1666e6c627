% Comparing, mapping and folding over arbitrary terms.

:- module(terms,
          [ variant/2, subsumes/2, subsumes_chk/2, term_subsumer/3, term_size/2,
            term_factorized/3, same_functor/2, same_functor/3, same_functor/4, mapargs/3,
            mapsubterms/3, mapsubterms_var/3, foldsubterms/4, foldsubterms/5
          ]).

:- meta_predicate
    mapargs(2, ?, ?),
    mapsubterms(2, ?, ?),
    mapsubterms_var(2, ?, ?),
    foldsubterms(3, +, +, -),
    foldsubterms(4, +, ?, +, -).

%!  variant(@A, @B) is semidet.
%   The same as A =@= B.
variant(A, B) :-
    A =@= B.

%!  subsumes(?General, @Specific) is semidet.
%   Makes General equal to Specific by binding only General's variables.
subsumes(General, Specific) :-
    subsumes_term(General, Specific),
    General = Specific.

%!  subsumes_chk(@General, @Specific) is semidet.
%   The same as subsumes_term/2.
subsumes_chk(General, Specific) :-
    subsumes_term(General, Specific).

%!  term_subsumer(+A, +B, -General) is det.
%   General is the most specific term of which both A and B are instances.
term_subsumer(A, B, General) :-
    generalise(A, B, General0, t, _),
    General = General0.

generalise(A, B, General, Known0, Known) :-
    (   A == B
    ->  General = A,
        Known = Known0
    ;   compound(A),
        compound(B),
        compound_name_arguments(A, Name, As),
        compound_name_arguments(B, Name, Bs),
        same_length(As, Bs)
    ->  foldl(generalise, As, Bs, Arguments, Known0, Known),
        compound_name_arguments(General, Name, Arguments)
    ;   get_assoc(A-B, Known0, General)
    ->  Known = Known0
    ;   put_assoc(A-B, Known0, General, Known)
    ).

%!  term_size(@Term, -Cells) is det.
%   Cells is the size of Term as a tree, by SWI-Prolog's measure: a cell for each functor and
%   argument, and the boxes of floats, strings and large numbers. Term must be acyclic.
term_size(Term, Cells) :-
    must_be(acyclic, Term),
    add_size(Term, 0, Cells).

add_size(Term, Cells0, Cells) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        length(Arguments, Arity),
        Cells1 is Cells0 + Arity + 1,
        foldl(add_size, Arguments, Cells1, Cells)
    ;   boxed_bytes(Term, Bytes)
    ->  Cells is Cells0 + 2 + (Bytes + 7) // 8
    ;   Cells = Cells0
    ).

boxed_bytes(Term, 8) :-
    float(Term).
boxed_bytes(Term, Bytes) :-
    string(Term),
    string_length(Term, Length),
    Bytes is Length + 2.
boxed_bytes(Term, Bytes) :-
    integer(Term),
    abs(Term) >= 1 << 56,
    Bytes is msb(abs(Term)) // 8 + 1.

%!  term_factorized(+Term, -Skeleton, -Bindings) is det.
%   Skeleton is Term with a variable for each compound that occurs more than once, and Bindings
%   holds Variable=Compound for them. Breaks the cycles of a cyclic Term.
term_factorized(Term, Skeleton, Bindings) :-
    note_compounds(Term, t, Seen),
    skeleton(Seen, Term, Skeleton),
    assoc_to_list(Seen, Entries),
    convlist(binding(Seen), Entries, Bindings).

note_compounds(Term, Seen0, Seen) :-
    (   \+ compound(Term)
    ->  Seen = Seen0
    ;   get_assoc(Term, Seen0, repeated(_))
    ->  Seen = Seen0
    ;   put_assoc(Term, Seen0, _, Seen1),
        compound_name_arguments(Term, _, Arguments),
        foldl(note_compounds, Arguments, Seen1, Seen)
    ).

skeleton(Seen, Term, Skeleton) :-
    (   \+ compound(Term)
    ->  Skeleton = Term
    ;   get_assoc(Term, Seen, Mark),
        nonvar(Mark)
    ->  Mark = repeated(Skeleton)
    ;   mapargs(skeleton(Seen), Term, Skeleton)
    ).

binding(Seen, Term-Mark, Variable=Skeleton) :-
    nonvar(Mark),
    Mark = repeated(Variable),
    mapargs(skeleton(Seen), Term, Skeleton).

%!  same_functor(?A, ?B) is semidet.
%   A and B have the same name and arity. One of them must be bound.
same_functor(A, B) :-
    same_functor(A, B, _, _).

%!  same_functor(?A, ?B, ?Arity) is semidet.
%   As same_functor/2, with their Arity.
same_functor(A, B, Arity) :-
    same_functor(A, B, _, Arity).

%!  same_functor(?A, ?B, ?Name, ?Arity) is semidet.
%   A and B both have Name and Arity. One of them, or Name and Arity, must be bound.
same_functor(A, B, Name, Arity) :-
    (   compound(A)
    ->  compound_name_arity(A, Name, Arity),
        ( var(B) -> true ; compound(B) ),
        compound_name_arity(B, Name, Arity)
    ;   var(A),
        nonvar(B)
    ->  same_functor(B, A, Name, Arity)
    ;   \+ compound(B),
        functor(A, Name, Arity),
        functor(B, Name, Arity)
    ).

%!  mapargs(:Goal, ?A, ?B) is nondet.
%   A and B have the same functor, and Goal relates their arguments.
mapargs(Goal, A, B) :-
    same_functor(A, B),
    (   compound(A)
    ->  compound_name_arguments(A, _, As),
        compound_name_arguments(B, _, Bs),
        maplist(Goal, As, Bs)
    ;   true
    ).

%!  mapsubterms(:Rewrite, +Term0, -Term) is det.
%   Replaces the outermost bound parts of Term0 for which call(Rewrite, Old, New) succeeds.
mapsubterms(Rewrite, Term0, Term) :-
    foldsubterms(stateless(Rewrite), Term0, Term, _, _).

stateless(Rewrite, Old, New, State, State) :-
    call(Rewrite, Old, New).

%!  mapsubterms_var(:Rewrite, +Term0, -Term) is det.
%   As mapsubterms/3, but also offers variables to Rewrite.
mapsubterms_var(Rewrite, Term0, Term) :-
    (   call(Rewrite, Term0, Term)
    ->  true
    ;   compound(Term0)
    ->  mapargs(mapsubterms_var(Rewrite), Term0, Term)
    ;   Term = Term0
    ).

%!  foldsubterms(:Goal, +Term, +State0, -State) is det.
%   Folds call(Goal, Part, Before, After) over the outermost bound parts for which it succeeds.
foldsubterms(Goal, Term, State0, State) :-
    foldsubterms(unchanged(Goal), Term, _, State0, State).

unchanged(Goal, Part, Part, State0, State) :-
    call(Goal, Part, State0, State).

%!  foldsubterms(:Goal, +Term0, -Term, +State0, -State) is det.
%   Does mapsubterms/3 and foldsubterms/4 at once, with call(Goal, Old, New, Before, After).
foldsubterms(Goal, Term0, Term, State0, State) :-
    (   nonvar(Term0),
        call(Goal, Term0, Term, State0, State)
    ->  true
    ;   compound(Term0)
    ->  compound_name_arguments(Term0, Name, Arguments0),
        foldl(foldsubterms(Goal), Arguments0, Arguments, State0, State),
        compound_name_arguments(Term, Name, Arguments)
    ;   Term = Term0,
        State = State0
    ).
