% The predicates on terms, lists and numbers that may have several answers or wake a goal.

%!  \=(@Left, @Right) is semidet.
%   The terms do not unify. ISO 8.2.3.

Left \= Right :-
    \+ Left = Right.

%!  arg(?Index, +Term, ?Argument) is nondet.
%   Argument is the argument of Term at Index, counting from 1. Outside ISO, Index may be unbound. ISO 8.5.2.

arg(Index, Term, Argument) :-
    (   nonvar(Index)
    ->  '$arg'(Index, Term, Argument)
    ;   '$arg_count'(Term, Arity),
        Arity > 0,
        '$args_from'(1, Arity, Term, Index, Argument)
    ).

%!  '$any_arg'(-Index, +Term, ?Argument) is nondet.
%   arg/3 with an unbound index, for library code, which must run under ISO too.

'$any_arg'(Index, Term, Argument) :-
    compound_name_arity(Term, _, Arity),
    Arity > 0,
    '$args_from'(1, Arity, Term, Index, Argument).

'$args_from'(Here, Arity, Term, Index, Argument) :-
    (   Here =:= Arity
    ->  Index = Here,
        arg(Here, Term, Argument)
    ;   Index = Here,
        arg(Here, Term, Argument)
    ;   Next is Here + 1,
        '$args_from'(Next, Arity, Term, Index, Argument)
    ).

%!  length(?List, ?Length) is nondet.
%   List has Length elements. If neither says how many, it gives ever longer lists.

length(List, Length) :-
    '$length'(List, Length),
    (   nonvar(Length)
    ->  true
    ;   '$skip_list'(Known, List, Tail),
        '$lengths_from'(Known, Tail, Length)
    ).

'$lengths_from'(Length, [], Length).
'$lengths_from'(Known, [_|Tail], Length) :-
    Longer is Known + 1,
    '$lengths_from'(Longer, Tail, Length).

%!  memberchk(?Element, ?List) is semidet.
%   Element unifies with an element of List; only the first such counts.

memberchk(Element, List) :-
    '$member_within'(List, Element, 64).

% Compiled code is quickest on a short list. The built-in finds the end of a long, partial or cyclic one.
'$member_within'(List, Element, Count) :-
    (   nonvar(List),
        List = [First|Rest],
        Count > 0
    ->  (   Element = First
        ->  true
        ;   Left is Count - 1,
            '$member_within'(Rest, Element, Left)
        )
    ;   List \== [],
        '$member_beyond'(Element, List)
    ).

'$member_beyond'(Element, List) :-
    '$memberchk'(Element, List, Undecided),
    (   Undecided == []
    ->  true
    ;   Undecided = [Candidate|Rest],
        (   Element = Candidate
        ->  true
        ;   '$member_beyond'(Element, Rest)
        )
    ).

%!  var_number(@Term, -Number) is semidet.
%   Term is '$VAR'(Number), as numbervars/3 leaves a variable.

var_number(Term, Number) :-
    nonvar(Term),
    Term = '$VAR'(Number).

%!  is_most_general_term(@Term) is semidet.
%   Term is an atom, or a compound or list whose arguments or elements are distinct plain variables.

is_most_general_term(Term) :-
    (   is_list(Term)
    ->  Parts = Term
    ;   compound(Term)
    ->  Term \= [_|_],
        compound_name_arguments(Term, _, Parts)
    ;   atom(Term),
        Parts = []
    ),
    term_variables(Parts, Variables),
    Variables == Parts,
    term_attvars(Parts, []).

%!  term_hash(@Term, +Depth, +Range, -Hash) is det.
%   Hash is below Range and depends only on the top Depth levels of Term. It stays unbound unless they are ground.

term_hash(Term, Depth, Range, Hash) :-
    (   Depth >= 0,
        acyclic_term(Term)
    ->  '$top_levels'(Depth, Term, Top)
    ;   Top = Term
    ),
    term_hash(Top, Whole),
    (   var(Whole)
    ->  true
    ;   Hash is Whole mod Range
    ).

'$top_levels'(Depth, Term, Top) :-
    (   Depth < 1
    ->  Top = []
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        Below is Depth - 1,
        '$each_top_levels'(Arguments, Below, Tops),
        compound_name_arguments(Top, Name, Tops)
    ;   Top = Term
    ).

'$each_top_levels'([], _, []).
'$each_top_levels'([Term|Terms], Depth, [Top|Tops]) :-
    '$top_levels'(Depth, Term, Top),
    '$each_top_levels'(Terms, Depth, Tops).

%!  bounded_number(?Low, ?High, +Number) is semidet.
%   Number lies strictly between Low and High. If both are unbound, they become its nearest neighbours.

bounded_number(Low, High, Number) :-
    (   ( nonvar(Low) ; nonvar(High) )
    ->  Low < Number,
        Number < High
    ;   float(Number)
    ->  abs(Number) < inf,
        Low is nexttoward(Number, -inf),
        High is nexttoward(Number, inf)
    ;   Low is ceiling(Number) - 1,
        High is floor(Number) + 1
    ).

%!  current_arithmetic_function(?Head) is nondet.
%   is/2 can evaluate terms with the name and arity of Head.

current_arithmetic_function(Qualified) :-
    strip_module(Qualified, _, Head),
    '$evaluables'(Head, Heads),
    '$member'(Head, Heads).

%!  '$expect_acyclic'(@Term) is det.
%   For a predicate whose walk over a cyclic term would not end.

'$expect_acyclic'(Term) :-
    (   acyclic_term(Term)
    ->  true
    ;   throw(error(representation_error(acyclic_term), _))
    ).
