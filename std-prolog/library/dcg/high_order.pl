% Non-terminals that take other non-terminals as arguments.

:- module(dcg_high_order,
          [sequence//2, sequence//3, sequence//5, optional//2, foreach//2, foreach//3]).

:- meta_predicate
    sequence(3, ?, ?, ?),
    sequence(3, //, ?, ?, ?),
    sequence(//, 3, //, //, ?, ?, ?),
    optional(//, //, ?, ?),
    foreach(0, //, ?, ?),
    foreach(0, //, //, ?, ?).

%!  sequence(:Element, ?List)// is nondet.
%   One Element for each member of List, the longest sequence first.
sequence(Element, List) -->
    elements(List, Element).

elements([X|Xs], Element) -->
    call(Element, X),
    elements(Xs, Element).
elements([], _) -->
    [].

%!  sequence(:Element, :Separator, ?List)// is nondet.
%   As sequence//2, with Separator in between. After a Separator an Element must follow.
sequence(Element, Separator, List) -->
    (   { List = [X|Xs] },
        call(Element, X)
    *-> more_elements(Xs, Element, Separator)
    ;   { List = [] }
    ).

more_elements(List, Element, Separator) -->
    (   { List = [X|Xs] },
        Separator
    ->  call(Element, X),
        more_elements(Xs, Element, Separator)
    ;   { List = [] }
    ).

%!  sequence(:Start, :Element, :Separator, :End, ?List)// is semidet.
%   As sequence//3, between Start and End.
sequence(Start, Element, Separator, End, List) -->
    Start,
    sequence(Element, Separator, List),
    End,
    !.

%!  optional(:Match, :Default)// is semidet.
%   Match if that succeeds, and otherwise Default.
optional(Match, Default) -->
    (   Match
    ->  []
    ;   Default
    ->  []
    ).

%!  foreach(:Generator, :Element)// is nondet.
%   One Element for each answer of Generator.
foreach(Generator, Element) -->
    foreach(Generator, Element, []).

%!  foreach(:Generator, :Element, :Separator)// is nondet.
%   As foreach//2, with Separator in between.
foreach(Generator, Element, Separator) -->
    { term_variables(Generator, Bound),
      term_variables(Bound-Element, All),
      append(Bound, Shared, All),
      findall(Shared-Element, Generator, Answers),
      pairs_keys_values(Answers, Copies, Elements),
      maplist(=(Shared), Copies)
    },
    sequence(phrase, Separator, Elements).
