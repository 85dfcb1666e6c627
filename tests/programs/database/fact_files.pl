% CSV and TSV files as predicates, included in the build or loaded by the running program.
:- include('cases.inc').
:- include_facts('people.csv', person/4, [header(true)]).
:- dynamic pair/2.

loaded(Text, Encoding, Options, Outcome) :-
    setup_call_cleanup(open('pairs.csv', write, Out, Encoding), write(Out, Text), close(Out)),
    catch(( load_facts('pairs.csv', pair/2, Options), findall(A-B, pair(A, B), Outcome) ),
          error(fact_file_error(_, Line, Cause), _),
          Outcome = refused(Line, Cause)).

loaded(Text, Options, Outcome) :- loaded(Text, [encoding(utf8)], Options, Outcome).

case(included, person(A, B, C, D), person(A, B, C, D)).
case(separators, R, ( member(T, ["a,1\nb,2", "a;1\rb;2\r", "a\t1\n\nb\t2\n", "sep=|\na|1\nb|2\n", " a , 1 ,,\n\"b\",\"2\""]), loaded(T, [], R) )).
case(numbers, R, loaded("-3,1.5\n007,+44\n1.5E+3,12E3\n123456789012345678901234,\n1.2.3,-", [], R)).
case(decimal_comma, R, ( loaded("a;3,14\nb;1.234,5", [], R) ; loaded("a;1.234\nb;1,234", [decimal(',')], R) )).
case(types, R, ( member(Ts, [[atom, float], [string, integer]]), loaded("12,007", [types(Ts)], R) )).
case(title, R, loaded("Prices\nname,price\ntea,2\n", [skip(1), header(true)], R)).
case(header, R, ( member(T, ["name,price\ntea,2", "price,name\n2,tea", "Prices,\nname,price"]), loaded(T, [header([name, price])], R) )).
case(utf16, R, loaded("é\t1\r\n", [encoding(utf16le), bom(true)], [], R)).
case(code_page, R, ( member(O, [[], [encoding(windows_1252)]]), loaded("a,1\n\x80\,é\n", [encoding(iso_latin_1)], O, R) )).
case(refused, R,
     (   member(T-O, [ "a,1\n\"x\ny\",2\nb\n"-[], "a,1\n\"b,2\n"-[], "\"a\"b,1"-[], "a;1.234"-[], "a,\"1,234\""-[],
                       "a,x"-[types([atom, number])], "a,1.5"-[types([atom, integer])], "a,1.0e999"-[] ]),
         loaded(T, O, R)
     )).
case(refusal_changes_nothing, A-B, ( loaded("kept,1", [], _), loaded("a,2\nb", [], _), pair(A, B) )).
case(large, N-Count,
     (   with_output_to(string(Text), forall(between(1, 1000, I), format("~d,k~d~n", [I, I]))),
         loaded(Text, [], _),
         pair(N, k999),
         aggregate_all(count, pair(_, _), Count)
     )).
case(error, E,
     (   member(G, [ load_facts('missing.csv', pair/2), load_facts('pairs.csv', pair), load_facts('pairs.csv', (=)/2),
                     load_facts('pairs.csv', pair/2, [types([atom])]), load_facts('pairs.csv', pair/2, [colour(red)]) ]),
         catch(G, error(E, _), true)
     )).
