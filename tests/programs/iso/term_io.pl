% flags: --iso
% Reading and writing terms, operators and character conversion. ISO 8.14, and format/2 as GNU Prolog has it.

:- include('cases.inc').

parsed(Text, Term, Options) :-
    reading(Text, Stream),
    read_term(Stream, Term, Options).

converted(From, To, Text, Term) :-
    char_conversion(From, To),
    set_prolog_flag(char_conversion, on),
    parsed(Text, Term, []),
    char_conversion(From, From).

quoted_as(Meaning, Term) :-
    set_prolog_flag(double_quotes, Meaning),
    parsed('"ab".', Term, []),
    set_prolog_flag(double_quotes, codes).

t(( reading('one. two.', S), read(S, A), read(S, B), read(S, C) ), yes([A, B, C] == [one, two, end_of_file])).
t(( reading('one. two.', S), \+ read(S, other), read(S, T) ), yes(T == two)).
t(( reading('one.% rest', S), read(S, _), remaining(S, T) ), yes(T == '% rest')).
t(( reading('one two. three.', S), catch(read(S, _), error(syntax_error(_), _), true), read(S, T) ), yes(T == three)).
t(parsed('f(A, _, _B, A, C).', T, [variables(V), variable_names(N), singletons(S)]),
  all(T-V-N-S, [f(A, X, B, A, C)-[A, X, B, C]-['A' = A, '_B' = B, 'C' = C]-['_B' = B, 'C' = C]])).
t(parsed('', T, [variables(V), variable_names(N)]), all(T-V-N, [end_of_file-[]-[]])).
t(parsed('f(X).', _, [variables([])]), no).
t(parsed('unfinished', _, []), syntax_error(_)).
t(parsed('a = b = c.', _, []), syntax_error(_)).
t(parsed('f(a :- b).', _, []), syntax_error(_)).
t(quoted_as(codes, T), all(T, [[97, 98]])).
t(quoted_as(chars, T), all(T, [[a, b]])).
t(quoted_as(atom, T), all(T, [ab])).
t(read(_, _), instantiation_error).
t(read_term(_, _), instantiation_error).
t(read_term(_, [_]), instantiation_error).
t(read_term(_, [variables(_)|_]), instantiation_error).
t(read_term(_, none), type_error(list, none)).
t(read_term(_, [slowly]), domain_error(read_option, slowly)).
t(read(7, _), domain_error(stream_or_alias, 7)).
t(read(nowhere, _), existence_error(stream, nowhere)).
t(read(user_output, _), permission_error(input, stream, user_output)).

t(write(['A b', "c", 1 + 2, {x}]), prints('[A b,[99],1+2,{x}]')).
t(writeq(['A b', [], '', a = b, 'don''t']), prints('[\'A b\',[],\'\',a=b,\'don\'\'t\']')).
t(writeq(1 - (2 - 3) * -4), prints('1-(2-3)* -4')).
t(writeq(f(( a :- b ), ( c, d ), :-)), prints('f((a:-b),(c,d),:-)')).
t(writeq(a is b mod (c + d)), prints('a is b mod (c+d)')).
t(writeq(\+ (a, b)), prints('\\+ (a,b)')).
t(writeq([1.0, 0.1, 1.0e10, -0.0]), prints('[1.0,0.1,10000000000.0,-0.0]')).
t(write_canonical([a + 'B']), prints('\'.\'(+(a,\'B\'),[])')).
t(( write('$VAR'(27)), writeq('$VAR'(1)), write_canonical('$VAR'(1)) ), prints('B1B\'$VAR\'(1)')).
t(write_term('$VAR'(1), [numbervars(false)]), prints('$VAR(1)')).
t(write_term(1 + 'A', [ignore_ops(true)]), prints('+(1,A)')).
t(write_term('A', [quoted(false), quoted(true)]), prints('\'A\'')).
t(write_term(f(X, Y, X), [quoted(true), variable_names(['P' = X, 'Q' = Y, 'R' = X, 'S' = 1])]), prints('f(P,Q,P)')).
t(write(_, a), instantiation_error).
t(write_term(a, _), instantiation_error).
t(write_term(a, [_]), instantiation_error).
t(write_term(a, [quoted(_)]), instantiation_error).
t(write_term(a, [variable_names(_)]), instantiation_error).
t(write_term(a, [variable_names([_ = _])]), instantiation_error).
t(write_term(a, [quoted(true)|none]), type_error(list, [quoted(true)|none])).
t(write_term(a, [neatly]), domain_error(write_option, neatly)).
t(write_term(a, [quoted(maybe)]), domain_error(write_option, quoted(maybe))).
t(write_term(a, [variable_names([7 = _])]), domain_error(write_option, variable_names([7 = _]))).
t(writeq(7, a), domain_error(stream_or_alias, 7)).
t(write_canonical(user_input, a), permission_error(output, stream, user_input)).

t(( op(200, xfy, [to, from]), parsed('a to b from c.', T, []) ), yes(T == to(a, from(b, c)))).
t(( op(300, yfx, to), current_op(P, S, to) ), all(P-S, [300-yfx])).
t(( op(0, xfx, to), current_op(_, _, to) ), no).
t(op(200, xfx, []), yes).
t(op(_, xfx, a), instantiation_error).
t(op(200, _, a), instantiation_error).
t(op(200, xfx, [a|_]), instantiation_error).
t(op(200, xfx, [a, _]), instantiation_error).
t(op(high, xfx, a), type_error(integer, high)).
t(op(200, 7, a), type_error(atom, 7)).
t(op(200, xfx, 7), type_error(list, 7)).
t(op(200, xfx, [a, 7]), type_error(atom, 7)).
t(op(1201, xfx, a), domain_error(operator_priority, 1201)).
t(op(-1, xfx, a), domain_error(operator_priority, -1)).
t(op(200, yfy, a), domain_error(operator_specifier, yfy)).
t(op(200, xfx, [a, ',']), permission_error(modify, operator, ',')).
t(op(200, xf, +), permission_error(create, operator, +)).
t(( op(200, xf, last), op(200, xfx, last) ), permission_error(create, operator, last)).
t(op(1000, xfy, '|'), permission_error(create, operator, '|')).
t(op(1100, fx, '|'), permission_error(create, operator, '|')).
t(op(200, xfx, [[]]), permission_error(create, operator, [])).
t(op(200, xfx, {}), permission_error(create, operator, {})).
t(setof(P-S, current_op(P, S, -), L), yes(L == [200-fy, 500-yfx])).
t(current_op(1000, S, N), all(S-N, [xfy-(',')])).
t(current_op(1201, _, _), domain_error(operator_priority, 1201)).
t(current_op(high, _, _), domain_error(operator_priority, high)).
t(current_op(_, yfy, _), domain_error(operator_specifier, yfy)).
t(current_op(_, _, 7), type_error(atom, 7)).

t(converted(&, ',', 'f(a & b).', T), all(T, [f(a, b)])).
t(converted(x, y, 'f(x, \'x\', "x", 0\'x).', T), all(T, [f(y, x, [120], 120)])).
t(( char_conversion(x, y), current_char_conversion(x, C), char_conversion(x, x) ), all(C, [y])).
t(current_char_conversion(x, C), all(C, [x])).
t(char_conversion(_, a), instantiation_error).
t(char_conversion(a, _), instantiation_error).
t(char_conversion(ab, a), representation_error(character)).
t(current_char_conversion(7, _), type_error(character, 7)).
t(current_char_conversion(_, ab), type_error(character, ab)).

t(format('~a ~w ~q~n', [a, 'B', 'C']), prints('a B \'C\'\n')).
t(format("~s~c~3c", ["ab", 0'c, 0'd]), prints(abcddd)).
t(format('~d ~2d ~D', [7, 314, 1234567]), prints('7 3.14 1,234,567')).
t(format('~2f ~1e ~8r ~16R', [2.5, 1500.0, 9, 255]), prints('2.50 1.5e+03 11 FF')).
t(format('~k~i~~~*c', [1 + 2, skipped, 2, 0'x]), prints('+(1,2)~xx')).
t(format(_, []), instantiation_error).
t(format('~d', [_]), instantiation_error).
