% A command-line tool: lists the commonest words of its input.
%
%   prolift build examples/word_count.pl && ./word_count 5 < README.md

:- initialization(main, main).

main([]) :-
    report(10).
main([Argument]) :-
    atom_number(Argument, Limit),
    report(Limit).

report(Limit) :-
    read_string(user_input, _, Text),
    words(Text, Words),
    msort(Words, Sorted),
    clumped(Sorted, Counts),
    sort(2, @>=, Counts, Ranking),
    forall(limit(Limit, member(Word-Count, Ranking)), format("~t~d~7| ~w~n", [Count, Word])).

words(Text, Words) :-
    string_lower(Text, Lower),
    split_string(Lower, " \t\r\n", ".,;:!?()\"", Parts),
    exclude(==(""), Parts, Words).
