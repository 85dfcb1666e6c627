% Constraints over many variables at once.

:- module(clpfd_globals,
          [ all_different/1, all_distinct/1, element/3, tuples_in/2, global_cardinality/2,
            global_cardinality/3, circuit/1, cumulative/1, cumulative/2, serialized/2, disjoint2/1,
            lex_chain/1, automaton/3, automaton/8, zcompare/3, transpose/2
          ]).

:- use_module([library(clpfd/operators), library(clpfd/relations)]).

%!  all_different(+Variables) is semidet.
%!  all_distinct(+Variables) is semidet.
%   No two of Variables are equal. The first acts only when one gets a value. The second removes
%   every value that no solution of this constraint has.
all_different(Variables) :-
    '$fd_all_different'(Variables).

all_distinct(Variables) :-
    '$fd_all_different'(Variables),
    '$fd_post'(distinct, [], Variables).

%!  element(?Index, +Variables, ?Value) is semidet.
%   Value is the element of Variables at Index, which counts from 1.
element(Index, Variables, Value) :-
    must_be(list, Variables),
    '$fd_post'(element, [], [Index, Value|Variables]).

%!  tuples_in(+Tuples, +Rows) is semidet.
%   Each of Tuples, a list of variables, is one of Rows, which are lists of integers.
tuples_in(Tuples, Rows) :-
    must_be(list(list), Tuples),
    must_be(list(list(integer)), Rows),
    maplist('$fd_post'(table, [Rows]), Tuples).

%!  global_cardinality(+Variables, +Pairs) is semidet.
%!  global_cardinality(+Variables, +Pairs, +Options) is semidet.
%   Each of Variables is one of the integer keys of Pairs, and for each Key-Count just Count of them
%   are Key. With cost(Cost, Matrix), which has a row for each variable and a column for each key,
%   Cost is the sum of the entries that are chosen.
global_cardinality(Variables, Pairs) :-
    global_cardinality(Variables, Pairs, []).

global_cardinality(Variables, Pairs, Options) :-
    must_be(list, Variables),
    must_be(list(pair), Pairs),
    must_be(list, Options),
    pairs_keys_values(Pairs, Keys, Counts),
    must_be(list(integer), Keys),
    (   is_set(Keys)
    ->  true
    ;   domain_error(gcc_unique_key_pairs, Pairs)
    ),
    union_of(Keys, Domain),
    Variables ins Domain,
    maplist(occurrences(Variables), Keys, Counts),
    length(Variables, Length),
    sum(Counts, #=, Length),
    (   memberchk(cost(Cost, Matrix), Options)
    ->  must_be(list(list(integer)), Matrix),
        maplist(chosen_cost(Keys), Variables, Matrix, Costs),
        sum(Costs, #=, Cost)
    ;   true
    ).

union_of(Values, Domain) :-
    foldl(or_value, Values, 1..0, Domain).

or_value(Value, Domain, Domain \/ Value).

occurrences(Variables, Value, Count) :-
    '$fd_post'(count, [Value], [Count|Variables]).

chosen_cost(Keys, Variable, Row, Cost) :-
    transpose([Keys, Row], Choices),
    tuples_in([[Variable, Cost]], Choices).

%!  circuit(+Successors) is semidet.
%   The Nth of Successors is the node that follows node N on one tour through all of them.
circuit(Successors) :-
    must_be(list, Successors),
    length(Successors, Count),
    Successors ins 1..Count,
    '$fd_post'(circuit, [], Successors),
    all_distinct(Successors).

%!  cumulative(+Tasks) is semidet.
%!  cumulative(+Tasks, +Options) is semidet.
%   Each task(Start, Duration, End, Use, Name) lasts a while, and at no time do those that are running
%   use more than the option limit(Limit), 1 by default.
cumulative(Tasks) :-
    cumulative(Tasks, [limit(1)]).

cumulative(Tasks, Options) :-
    must_be(list, Tasks),
    must_be(list, Options),
    (   Options == []
    ->  Limit = 1
    ;   Options = [limit(Limit)]
    ->  must_be(integer, Limit)
    ;   domain_error(cumulative_options_empty_or_limit, Options)
    ),
    foldl(task_fields, Tasks, Fields, []),
    '$fd_post'(cumulative, [Limit], Fields).

task_fields(task(Start, Duration, End, Use, _), [Start, Duration, Use|Fields], Fields) :-
    Duration #> 0,
    Use #>= 0,
    End #= Start + Duration.

%!  serialized(+Starts, +Durations) is semidet.
%   No two of the tasks with these starts and integer durations overlap.
serialized(Starts, Durations) :-
    must_be(list(integer), Durations),
    pairs_keys_values(Tasks, Starts, Durations),
    each_pair(Tasks).

%!  disjoint2(+Rectangles) is semidet.
%   No two of Rectangles overlap. Each is a term of any name with the arguments X, Width, Y, Height.
disjoint2(Rectangles) :-
    must_be(list(compound), Rectangles),
    maplist(rectangle, Rectangles, Shapes),
    each_pair(Shapes).

rectangle(Term, rectangle(X, Width, Y, Height)) :-
    Term =.. [_, X, Width, Y, Height].

each_pair([]).
each_pair([Shape|Shapes]) :-
    maplist(apart(Shape), Shapes),
    each_pair(Shapes).

apart(Start1-Duration1, Start2-Duration2) :-
    Start1 + Duration1 #=< Start2 #\/ Start2 + Duration2 #=< Start1.
apart(rectangle(X1, Width1, Y1, Height1), rectangle(X2, Width2, Y2, Height2)) :-
    X1 + Width1 #=< X2 #\/ X2 + Width2 #=< X1 #\/ Y1 + Height1 #=< Y2 #\/ Y2 + Height2 #=< Y1.

%!  lex_chain(+Lists) is semidet.
%   Lists have one length, and none comes lexicographically after the next.
lex_chain(Lists) :-
    must_be(list(list), Lists),
    (   Lists = [First|Rest]
    ->  foldl(follows, Rest, First, _)
    ;   true
    ).

follows(List, Previous, List) :-
    foldl(ordered_if_tied, Previous, List, 1, _).

ordered_if_tied(X, Y, Tied0, Tied) :-
    Tied0 #==> ?(X) #=< ?(Y),
    Tied #<==> Tied0 #/\ X #= Y.

%!  automaton(+Labels, +Nodes, +Arcs) is semidet.
%!  automaton(?Items, ?Template, +Labels, +Nodes, +Arcs, +Counters, +Initials, ?Finals) is semidet.
%   Labels lead from a source(Node) to a sink(Node) of Nodes along Arcs, each arc(From, Label, To).
%   A fourth argument of an arc lists the next values of the variables Counters, as expressions in them
%   and in the variables of Template, which stands for the item of Items that goes with the label.
automaton(Labels, Nodes, Arcs) :-
    automaton(Labels, _, Labels, Nodes, Arcs, [], [], _).

automaton(Items, Template, Labels, Nodes, Arcs, Counters, Initials, Finals) :-
    maplist(must_be(list), [Labels, Nodes, Arcs, Counters, Initials]),
    (   var(Items)
    ->  Items = Labels
    ;   true
    ),
    maplist(arc_parts(Counters), Arcs, Moves, Updates),
    findall(Node, ( member(move(From, _, To), Moves), member(Node, [From, To]) ; member(Role, Nodes), arg(1, Role, Node) ),
            Mentioned),
    sort(Mentioned, Names),
    findall([Source, Label, Target, Number],
            ( nth1(Number, Moves, move(From, Label, To)), nth1(Source, Names, From), nth1(Target, Names, To) ),
            Rows),
    nodes_with_role(source, Nodes, Names, First),
    nodes_with_role(sink, Nodes, Names, Last),
    foldl(transition(Rows, Template-Counters-Updates), Items, Labels, First-Initials, Last-Finals).

arc_parts(Counters, arc(From, Label, To), move(From, Label, To), Counters).
arc_parts(_, arc(From, Label, To, Update), move(From, Label, To), Update).

nodes_with_role(Role, Nodes, Names, Variable) :-
    Node =.. [Role, Name],
    findall(Number, ( member(Node, Nodes), nth1(Number, Names, Name) ), Numbers),
    union_of(Numbers, Domain),
    Variable in Domain.

transition(Rows, Pattern, Item, Label, From-Counters0, To-Counters) :-
    tuples_in([[From, Label, To, Arc]], Rows),
    copy_term_nat(Pattern, Item-Counters0-Updates),
    transpose(Updates, Alternatives),
    maplist(updated(Arc), Alternatives, Counters).

updated(Arc, Expressions, Counter) :-
    maplist(#=, Values, Expressions),
    element(Arc, Values, Counter).

%!  zcompare(?Order, ?Left, ?Right) is semidet.
%   As compare/3 on integers, which need not be known yet.
zcompare(Order, Left, Right) :-
    (   nonvar(Order)
    ->  ordered(Order, Left, Right)
    ;   integer(Left),
        integer(Right)
    ->  compare(Order, Left, Right)
    ;   freeze(Order, ordered(Order, Left, Right)),
        clpfd:make_propagator(zcompare(Order, Left, Right), Propagator),
        clpfd:init_propagator(Left, Propagator),
        clpfd:init_propagator(Right, Propagator),
        clpfd:trigger_once(Propagator)
    ).

ordered(<, Left, Right) :- ?(Left) #< ?(Right).
ordered(=, Left, Right) :- ?(Left) #= ?(Right).
ordered(>, Left, Right) :- ?(Left) #> ?(Right).

%!  transpose(+Rows, ?Columns) is semidet.
%   Columns are those of the matrix Rows, which are lists of one length.
transpose(Rows, Columns) :-
    must_be(list, Rows),
    (   Rows = [First|_]
    ->  maplist(same_length(First), Rows),
        columns(First, Rows, Columns)
    ;   Columns = []
    ).

columns([], _, []).
columns([_|Left], Rows, [Column|Columns]) :-
    heads_and_tails(Rows, Column, Tails),
    columns(Left, Tails, Columns).

heads_and_tails([], [], []).
heads_and_tails([[Head|Tail]|Rows], [Head|Heads], [Tail|Tails]) :-
    heads_and_tails(Rows, Heads, Tails).
