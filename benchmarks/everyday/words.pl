% Text: splits prose into words, and finds the commonest, the anagrams and those with a given part.

:- include('seeds.inc').

main :-
    length(Lines, 14000),
    foldl(line, Lines, 3, _),
    atomic_list_concat(Lines, '\n', Text),
    split_string(Text, " \n", ".,", Strings),
    maplist(normal_word, Strings, Words),
    commonest(Words, Distinct, [First, Second, Third|_]),
    anagrams(Distinct, Largest),
    aggregate_all(count, ( member(Word, Words), sub_atom(Word, _, _, _, an) ), Parts),
    maplist(pig_latin, Words, Translated),
    atomic_list_concat(Translated, ' ', Translation),
    atom_length(Translation, Length),
    format("~w ~w ~w~n~d anagrams, ~d parts, ~d characters~n", [First, Second, Third, Largest, Parts, Length]).

line(Line) -->
    { length(Rest, 9) },
    word(First),
    foldl(word, Rest),
    { capitalised(First, Opening), atomic_list_concat([Opening|Rest], ' ', Sentence), atom_concat(Sentence, '.', Line) }.

word(Word) -->
    draw(4, Extra),
    { Count is Extra + 1, length(Syllables, Count) },
    foldl(draw_from([an, be, cor, di, el, fa, gu, hin, ko, lam, na, or, pre, sto, un]), Syllables),
    { atomic_list_concat(Syllables, Word) }.

capitalised(Word, Capitalised) :-
    sub_atom(Word, 0, 1, After, Initial),
    sub_atom(Word, 1, After, 0, Rest),
    upcase_atom(Initial, Capital),
    atom_concat(Capital, Rest, Capitalised).

normal_word(String, Word) :-
    string_lower(String, Lower),
    atom_string(Word, Lower).

commonest(Words, Distinct, Ranked) :-
    msort(Words, Sorted),
    clumped(Sorted, Counts),
    pairs_keys(Counts, Distinct),
    sort(2, @>=, Counts, Ranked).

anagrams(Words, Largest) :-
    map_list_to_pairs(letters, Words, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    aggregate_all(max(Size), ( member(_-Group, Groups), length(Group, Size) ), Largest).

letters(Word, Key) :-
    atom_chars(Word, Chars),
    msort(Chars, Sorted),
    atom_chars(Key, Sorted).

pig_latin(Word, Translated) :-
    atom_chars(Word, Chars),
    append(Consonants, [Vowel|Rest], Chars),
    memberchk(Vowel, [a, e, i, o, u]),
    !,
    append([[Vowel|Rest], Consonants, [a, y]], Moved),
    atom_chars(Translated, Moved).
