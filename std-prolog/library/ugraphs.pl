% Unweighted directed graphs.
%
% A graph is a list of Vertex-Neighbours in the standard order of its vertices, where Neighbours
% is an ordered set.

:- module(ugraphs,
          [ vertices_edges_to_ugraph/3, vertices/2, edges/2, add_vertices/3, del_vertices/3,
            add_edges/3, del_edges/3, neighbours/3, neighbors/3, transpose_ugraph/2,
            ugraph_union/3, complement/2, compose/3, transitive_closure/2, reachable/3,
            top_sort/2, top_sort/3, connect_ugraph/3
          ]).

%!  vertices_edges_to_ugraph(+Vertices, +Edges, -Graph) is det.
%   Graph has the From-To Edges, their ends, and Vertices.
vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    sort(Edges, SortedEdges),
    pairs_keys_values(SortedEdges, Sources, Targets),
    append([Vertices, Sources, Targets], Mentioned),
    sort(Mentioned, All),
    group_pairs_by_key(SortedEdges, Connected),
    maplist(isolated, All, Bare),
    ugraph_union(Bare, Connected, Graph).

isolated(Vertex, Vertex-[]).

%!  vertices(+Graph, -Vertices) is det.
%   Vertices is the ordered set of Graph's vertices.
vertices(Graph, Vertices) :-
    pairs_keys(Graph, Vertices).

%!  edges(+Graph, -Edges) is det.
%   Edges is the ordered set of Graph's edges, as From-To.
edges([], []).
edges([From-Neighbours|Graph], Edges) :-
    edges_from(Neighbours, From, Edges, Rest),
    edges(Graph, Rest).

edges_from([], _, Edges, Edges).
edges_from([To|Neighbours], From, [From-To|Edges], Rest) :-
    edges_from(Neighbours, From, Edges, Rest).

%!  add_vertices(+Graph0, +Vertices, -Graph) is det.
%   Graph is Graph0 with Vertices.
add_vertices(Graph0, Vertices, Graph) :-
    vertices_edges_to_ugraph(Vertices, [], Added),
    ugraph_union(Graph0, Added, Graph).

%!  del_vertices(+Graph0, +Vertices, -Graph) is det.
%   Graph is Graph0 without Vertices and their edges.
del_vertices(Graph0, Vertices, Graph) :-
    sort(Vertices, Unwanted),
    convlist(without(Unwanted), Graph0, Graph).

without(Unwanted, Vertex-Neighbours0, Vertex-Neighbours) :-
    \+ ord_memberchk(Vertex, Unwanted),
    ord_subtract(Neighbours0, Unwanted, Neighbours).

%!  add_edges(+Graph0, +Edges, -Graph) is det.
%   Graph is Graph0 with Edges and their ends.
add_edges(Graph0, Edges, Graph) :-
    vertices_edges_to_ugraph([], Edges, Added),
    ugraph_union(Graph0, Added, Graph).

%!  del_edges(+Graph0, +Edges, -Graph) is det.
%   Graph is Graph0 without Edges. It keeps every vertex.
del_edges(Graph0, Edges, Graph) :-
    vertices_edges_to_ugraph([], Edges, Removed),
    ord_list_to_assoc(Removed, Index),
    maplist(without_edges(Index), Graph0, Graph).

without_edges(Index, Vertex-Neighbours0, Vertex-Neighbours) :-
    successors(Index, Vertex, Unwanted),
    ord_subtract(Neighbours0, Unwanted, Neighbours).

successors(Index, Vertex, Neighbours) :-
    (   get_assoc(Vertex, Index, Found)
    ->  Neighbours = Found
    ;   Neighbours = []
    ).

%!  neighbours(+Vertex, +Graph, -Neighbours) is semidet.
%   Neighbours are the ends of the edges that leave Vertex.
neighbours(Vertex, [V-Ns|Graph], Neighbours) :-
    (   V == Vertex
    ->  Neighbours = Ns
    ;   neighbours(Vertex, Graph, Neighbours)
    ).

%!  neighbors(+Vertex, +Graph, -Neighbours) is semidet.
%   The same as neighbours/3.
neighbors(Vertex, Graph, Neighbours) :-
    neighbours(Vertex, Graph, Neighbours).

%!  transpose_ugraph(+Graph, -Transposed) is det.
%   Transposed is Graph with each edge turned round.
transpose_ugraph(Graph, Transposed) :-
    vertices(Graph, Vertices),
    edges(Graph, Edges),
    transpose_pairs(Edges, Turned),
    vertices_edges_to_ugraph(Vertices, Turned, Transposed).

%!  ugraph_union(+Graph1, +Graph2, -Union) is det.
%   Union has the vertices and edges of both.
ugraph_union([], Graph, Graph).
ugraph_union([Entry|Graph1], Graph2, Union) :-
    unite(Graph2, Entry, Graph1, Union).

unite([], Entry, Graph1, [Entry|Graph1]).
unite([V2-Ns2|Graph2], V1-Ns1, Graph1, [Entry|Union]) :-
    compare(Order, V1, V2),
    (   Order = (<)
    ->  Entry = V1-Ns1,
        unite(Graph1, V2-Ns2, Graph2, Union)
    ;   Order = (>)
    ->  Entry = V2-Ns2,
        unite(Graph2, V1-Ns1, Graph1, Union)
    ;   ord_union(Ns1, Ns2, Ns),
        Entry = V1-Ns,
        ugraph_union(Graph1, Graph2, Union)
    ).

%!  complement(+Graph, -Complement) is det.
%   Complement has the edges between different vertices that Graph lacks.
complement(Graph, Complement) :-
    vertices(Graph, Vertices),
    maplist(strangers(Vertices), Graph, Complement).

strangers(Vertices, Vertex-Neighbours, Vertex-Strangers) :-
    ord_add_element(Neighbours, Vertex, Known),
    ord_subtract(Vertices, Known, Strangers).

%!  compose(+First, +Second, -Composed) is det.
%   Composed has an edge for each edge of First followed by one of Second.
compose(First, Second, Composed) :-
    vertices(Second, Vertices),
    add_vertices(First, Vertices, Whole),
    ord_list_to_assoc(Second, Index),
    maplist(second_step(Index), Whole, Composed).

second_step(Index, Vertex-Neighbours, Vertex-Targets) :-
    maplist(successors(Index), Neighbours, Sets),
    ord_union(Sets, Targets).

%!  transitive_closure(+Graph, -Closure) is det.
%   Closure has an edge for each path of one or more edges in Graph.
transitive_closure(Graph, Closure) :-
    ord_list_to_assoc(Graph, Index),
    maplist(descendants(Index), Graph, Closure).

descendants(Index, Vertex-Neighbours, Vertex-Descendants) :-
    search(Neighbours, Index, t, Seen),
    assoc_to_keys(Seen, Descendants).

search([], _, Seen, Seen).
search([Vertex|Vertices], Index, Seen0, Seen) :-
    (   get_assoc(Vertex, Seen0, _)
    ->  search(Vertices, Index, Seen0, Seen)
    ;   put_assoc(Vertex, Seen0, seen, Seen1),
        successors(Index, Vertex, Neighbours),
        append(Neighbours, Vertices, Pending),
        search(Pending, Index, Seen1, Seen)
    ).

%!  reachable(+Vertex, +Graph, -Vertices) is semidet.
%   Vertices holds Vertex and all that paths from it reach. Fails if Vertex is not in Graph.
reachable(Vertex, Graph, Vertices) :-
    ord_list_to_assoc(Graph, Index),
    get_assoc(Vertex, Index, _),
    descendants(Index, _-[Vertex], _-Vertices).

%!  top_sort(+Graph, -Sorted) is semidet.
%   Sorted holds the vertices so that every edge points forwards. Fails if Graph has a cycle.
top_sort(Graph, Sorted) :-
    top_sort(Graph, Sorted, []).

%!  top_sort(+Graph, -Sorted, ?Tail) is semidet.
%   As top_sort/2, with Sorted ending in Tail.
top_sort(Graph, Sorted, Tail) :-
    transpose_ugraph(Graph, Transposed),
    convlist(source, Transposed, Sources),
    maplist(in_degree, Transposed, Degrees),
    ord_list_to_assoc(Degrees, Waiting),
    ord_list_to_assoc(Graph, Index),
    emit_ready(Sources, Index, Waiting, Order),
    same_length(Transposed, Order),
    append(Order, Tail, Sorted).

source(Vertex-[], Vertex).

in_degree(Vertex-Predecessors, Vertex-Degree) :-
    length(Predecessors, Degree).

emit_ready([], _, _, []).
emit_ready([Vertex|Ready0], Index, Waiting0, [Vertex|Order]) :-
    successors(Index, Vertex, Neighbours),
    foldl(release, Neighbours, Ready0-Waiting0, Ready-Waiting),
    emit_ready(Ready, Index, Waiting, Order).

release(Vertex, Ready0-Waiting0, Ready-Waiting) :-
    get_assoc(Vertex, Waiting0, Degree0, Waiting, Degree),
    Degree is Degree0 - 1,
    (   Degree =:= 0
    ->  Ready = [Vertex|Ready0]
    ;   Ready = Ready0
    ).

%!  connect_ugraph(+Graph0, -Start, -Graph) is det.
%   Graph adds to Graph0 a first vertex Start, with an edge to every other.
connect_ugraph([], 0, []).
connect_ugraph([First-Ns|Graph], Start, [Start-Vertices, First-Ns|Graph]) :-
    vertices([First-Ns|Graph], Vertices),
    (   number(First)
    ->  Start is First - 1
    ;   Start = 0
    ).
