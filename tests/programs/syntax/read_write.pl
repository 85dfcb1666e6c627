% Reading and writing in the default dialect: options, encodings and errors.

:- op(700, xfx, ===>).

portray(secret(_)) :- write('<hidden>').

main :-
    forall(case(Goal), ( catch(( Goal -> true ; write(failed) ), error(Formal, _), print(Formal)), nl )).

reads(Text, Options) :-
    term_string(Term, Text, Options),
    numbervars(Term-Options, 0, _),
    writeq(Term-Options).

% Prints what Goal writes to a stream that has only ASCII.
in_ascii(Goal) :-
    tmp_file_stream(ascii, File, Stream),
    call(Goal, Stream),
    close(Stream),
    read_file_to_string(File, Text, []),
    delete_file(File),
    write(Text).

case(writeq([- 1, -(1), -(-(1)), 1 - -1, -a, -(-a), 2 ** -1, \+ (a, b), - (1 + 2)])).
case(writeq(f(a ===> b, (a :- b), (a, b), :-, [-], - - a, 'a b'(c), {a, b}, '[]', [], '{}'(a, b)))).
case(writeq([a = b, a is b, f(x) mod 2, (a :- b, c ; d -> e), a:b:c, (a, b), "s\n", 'don''t', '\e'])).
case(writeq([0.1, 1.0e10, 1.0e15, 1.5e-7, -0.0, 1r3, 0'a, 0x10, 1_000, 36'z, 1.0Inf])).
case(write_canonical(f(X, _, X, [1, 2], 'é', 'λ', "s", '$VAR'(1)))).
case(print([secret(1), '$VAR'(1), 'A'])).
case(write_term([a, b, c, d, f(g(h(i)))], [max_depth(3)])).
case(write_term(f(X, [Y, 'a b']), [variable_names(['X' = X, 'Y' = Y]), spacing(next_argument), quoted])).
case(write_term(1 + 2 * 3, [ignore_ops(true), fullstop(true), nl(true)])).
case(write_term(1 + 2, [priority(400)])).
case(write_term(mod, [priority(699), partial(true)])).
case(write_term('λ', [quoted(true), quote_non_ascii(true)])).
case(in_ascii([S]>>write_term(S, f('λ', "λ"), [quoted(true)]))).
case(in_ascii([S]>>writeq(S, 'λ'))).
case(write_term(a, [neatly])).
case(write_term(a, [f(1, 2)])).
case(write_term(a, [quoted(true)|tail])).
case(write_term(a, [quoted(7)])).
case(( X = f(X), print(X) )).
case(reads("f(A, _B, _, A, C)", [variable_names(_), singletons(_)])).
case(reads("f(A, _, A)", [variables(_)])).
case(reads("f(x, [y|Z]) + \"s\"", [subterm_positions(_)])).
case(( term_string(_, "/* one */ a % two\n", [comments([_-One, _-Two])]), print([One, Two]) )).
case(reads("\"ab\"", [double_quotes(chars)])).
case(reads("Name", [var_prefix(true)])).
case(reads("f(", [syntax_errors(quiet)])).
case(reads("a b", [])).
case(reads("f(a", [])).
case(reads("'\\q'", [])).
case(( atom_number('४२', N), print(N) )).
case(number_codes(_, "/**/1")).
case(number_chars(_, [_|tail])).
case(( op(200, xfy, inner:(~~>)), add_import_module(outer, inner, start), reads("a ~~> b", [module(outer)]) )).
case(reads("a ~~> b", [])).
