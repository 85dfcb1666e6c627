% Makes Count variables one, gives it a value, and reads that value through each of them.
%
% Where the younger of two variables points to the older, they form one chain, and the reads take Count * Count / 2
% steps. Where a binding writes to every alias, each read takes one.

main :-
    aliases(20000).

aliases(Count) :-
    newest_first(Count, [], Variables),
    Variables = [Newest|Older],
    tie(Older, Newest),
    Newest = 1,
    total(Older, Newest, Sum),
    write(Sum),
    nl.

newest_first(0, Variables, Variables) :- !.
newest_first(Count, Older, Variables) :-
    Fewer is Count - 1,
    newest_first(Fewer, [_|Older], Variables).

tie([], _).
tie([Variable|Older], Variable) :-
    tie(Older, Variable).

total([], Sum, Sum).
total([Number|Numbers], Sum0, Sum) :-
    Sum1 is Sum0 + Number,
    total(Numbers, Sum1, Sum).
