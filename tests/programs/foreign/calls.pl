% flags: calls.c --cc-flag=-DFROM_THE_COMMAND_LINE=7 -lm
% Each type and mode of a foreign predicate, its errors, its choices, and the term interface.

:- encoding(utf8).

:- foreign(copy_integer(+integer, -integer), [fct_name(copy_word)]).
:- foreign(copy_positive(+positive, -positive), [fct_name(copy_word)]).
:- foreign(copy_atom(+atom, -atom), [fct_name(copy_word)]).
:- foreign(copy_boolean(+boolean, -boolean), [fct_name(copy_word)]).
:- foreign(copy_byte(+in_byte, -byte), [fct_name(copy_word)]).
:- foreign(copy_term_handle(term, -term), [fct_name(copy_word)]).
:- foreign(char_to_code(+in_char, -in_code), [fct_name(copy_word)]).
:- foreign(code_to_char(+code, -char), [fct_name(copy_word)]).
:- foreign(atom_to_codes(+string, -codes), [fct_name(copy_word)]).
:- foreign(codes_to_chars(+codes, -chars), [fct_name(copy_word)]).
:- foreign(chars_to_atom(+chars, -string), [fct_name(copy_word)]).
:- foreign(forged_term(+integer, -term), [fct_name(copy_word)]).
:- foreign(forged_atom(+integer, -atom), [fct_name(copy_word)]).
:- foreign(forged_text(+integer, -string), [fct_name(copy_word)]).
:- foreign(root(+float, -float)).
:- foreign(whole_root(+number, -number), [fct_name(root)]).
:- foreign(weigh(+integer, +float, +integer, +float, +integer, +integer, +integer, +integer, +integer, +integer, +integer, -float)).
:- foreign(next(?integer, ?integer)).
:- foreign(defined(-integer)).
:- foreign(greet, [return(none)]).
:- foreign(position(+string, +char, -positive), [choice_size(1)]).
:- foreign(third_time(-integer), [choice_size(0)]).
:- foreign(describe(+term, -term)).
:- foreign(either(+term)).
:- foreign(reverse_integers(+term, +term)).
:- foreign(toss(+term)).
:- foreign(keep(+term)).
:- foreign(kept(-term)).
:- foreign(remembered(-atom)).

% C code cannot run while the program is built.
:- defined(N), writeln(directive(N)).
:- initialization(main).

main :-
    case(Goal),
    catch(findall(Goal, Goal, Outcome), Ball, Outcome = raised(Goal, Ball)),
    \+ \+ ( numbervars(Outcome, 0, _), print(Outcome), nl ),
    fail.
main :-
    write('Prolog, '), greet, writeln('Prolog'),
    remembered(_),
    garbage_collect_atoms,
    remembered(Atom),
    writeln(Atom),
    call_cleanup(position(ab, b, _), writeln('the last answer leaves no choice')),
    writeln(done).

case(copy_integer(X, _)) :- member(X, [-1, 9223372036854775807, 9223372036854775808, 1.0, _]).
case(copy_integer(1, X)) :- member(X, [1, 2, a]).
case(copy_positive(X, _)) :- member(X, [0, -1]).
case(copy_atom(X, _)) :- member(X, [a, [], 1]).
case(copy_boolean(X, _)) :- member(X, [true, false, yes]).
case(copy_byte(X, _)) :- member(X, [255, -1, 256]).
case(copy_term_handle(f(_, "s"), _)).
case(char_to_code(X, _)) :- member(X, ['€', end_of_file, ab]).
case(code_to_char(97, _)).
case(atom_to_codes(X, _)) :- member(X, ['é', "s", '', 1, f(x)]).
case(codes_to_chars([97, 98], _)).
case(chars_to_atom([a, b], _)).
case(forged_term(12345, _)).
case(forged_atom(-5, _)).
case(forged_text(0, _)).
case(root(X, _)) :- member(X, [2.25, -1.0, 4]).
case(whole_root(X, _)) :- member(X, [4, 2.25]).
case(weigh(1, 0.5, 2, 0.25, 3, 4, 5, 6, 7, 8, 9, _)).
case(next(X, Y)) :- member(X-Y, [1-_, _-1, 1-2, 1-3, _-_]).
case(position(banana, C, _)) :- member(C, [a, b, z]).
case(third_time(_)).
case(describe(X, _)) :- member(X, [_, 1, 1r3, 1.5, a, "s", f(x, 'Y'), [a]]).
case(either(f(_, 2))).
case(reverse_integers(X, _)) :- member(X, [[1, 2, 3], [], [1, a], [1|_]]).
case(toss(ball(1))).
case(( keep(x), kept(_) )).
