% Tabled grammars: a left-recursive one for expressions, and a very ambiguous one for sentences.

:- table sum//1, product//1, sentence//0, nouns//0, verbs//0.

main :-
    aggregate_all(sum(Value), ( between(1, 6, Seed), tokens(5, Seed, Tokens, []), phrase(sum(Value), Tokens) ), Total),
    findall(Word, ( between(1, 45, N), Place is N mod 4, member(Word, [near, the, noun(Place)]) ), Places),
    aggregate_all(count, phrase(sentence, [the, noun(0), saw, the, noun(1)|Places], _), Prefixes),
    format("~d; ~d prefixes are sentences~n", [Total, Prefixes]).

tokens(0, Seed) --> !, { Digit is Seed mod 10 }, [Digit].
tokens(Depth, Seed) -->
    { Less is Depth - 1, A is Seed * 3 + 1, B is Seed * 5 + 2, C is Seed + 7 },
    ['('], tokens(Less, A), [+], tokens(Less, B), [*], tokens(Less, C), [')'].

sum(V) --> sum(A), [+], product(B), { V is (A + B) mod 1000003 }.
sum(V) --> product(V).
product(V) --> product(A), [*], factor(B), { V is (A * B) mod 1000003 }.
product(V) --> factor(V).
factor(V) --> ['('], sum(V), [')'].
factor(V) --> [V], { integer(V) }.

sentence --> nouns, verbs.
sentence --> sentence, place.
nouns --> [the, noun(_)].
nouns --> nouns, place.
verbs --> [saw], nouns.
verbs --> verbs, place.
place --> [near], nouns.
