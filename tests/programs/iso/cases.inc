% Runs each t(Goal, Expected) of the file that includes this one, and prints those that differ.
%
% Expected is yes, no, yes(Check), all(Template, Answers), prints(Atom), ball(Term) or an error's formal
% part. A file's streams are closed after each case, and the file that scratch/1 names is its to write.

:- initialization(main).
:- discontiguous(t/2).
:- discontiguous(compiled/2).

% A case is tried through call/1, and again as the body of a clause, where built-ins may be compiled in line.
% One that cannot be run twice, or compiled without a warning, is written called(t(Goal, Expected)).
term_expansion(called(Case), Case).
term_expansion(t(Goal, Expected), [t(Goal, Expected), t(compiled(Line, Variables), Expected), Clause]) :-
    Expected \= type_error(callable, _),
    source_location(_, Line),
    term_variables(Goal, Variables),
    Clause = (compiled(Line, Variables) :- Goal).

main :-
    findall(Goal, ( t(Goal, Expected), \+ holds(Goal, Expected) ), Wrong),
    findall(x, t(_, _), Cases),
    length(Wrong, Differing),
    length(Cases, Count),
    write(Count), write(' cases, '), write(Differing), write(' differ'), nl,
    scratch(File),
    delete_file(File).

:- dynamic(scratch_file/1).

scratch(File) :-
    (   scratch_file(Made)
    ->  File = Made
    ;   tmp_file(iso, File),
        assertz(scratch_file(File)),
        holding('')
    ).

% The scratch file holds Text.
holding(Text) :-
    scratch(File),
    open(File, write, Stream),
    write(Stream, Text),
    close(Stream).

% Stream has the alias `in`, and gives Text.
reading(Text, Stream) :-
    reading(Text, [], Stream).

reading(Text, Options, Stream) :-
    holding(Text),
    scratch(File),
    open(File, read, Stream, [alias(in)|Options]).

% Stream has the alias `out`, and writes the scratch file.
writing(Options, Stream) :-
    scratch(File),
    open(File, write, Stream, [alias(out)|Options]).

contents(Text) :-
    scratch(File),
    open(File, read, Stream),
    remaining(Stream, Text),
    close(Stream).

remaining(Stream, Text) :-
    get_char(Stream, Char),
    ( Char == end_of_file -> Text = '' ; remaining(Stream, Rest), atom_concat(Char, Rest, Text) ).

holds(Goal, Expected) :-
    copy_term(Goal, Shown),
    catch(outcome(Expected, Goal, Outcome), Ball, Outcome = ball(Ball)),
    catch(close(in), _, true),
    catch(close(out), _, true),
    (   agrees(Expected, Outcome)
    ->  true
    ;   writeq(Shown), write(' gives '), writeq(Outcome), write(', not '), writeq(Expected), nl,
        fail
    ).

outcome(all(Template, _), Goal, all(Template, Answers)) :- !,
    findall(Template, Goal, Answers).
outcome(prints(_), Goal, prints(Text)) :- !,
    writing([], Stream),
    set_output(Stream),
    ( call(Goal) -> true ; write(failed) ),
    close(Stream),
    contents(Text).
outcome(Expected, Goal, Outcome) :-
    (   call(Goal)
    ->  ( Expected = yes(Check) -> ( call(Check) -> Outcome = Expected ; Outcome = answer(Goal) ) ; Outcome = yes )
    ;   Outcome = no
    ).

agrees(all(_, Expected), all(_, Answers)) :- !,
    subsumes_term(Expected, Answers),
    subsumes_term(Answers, Expected).
agrees(Expected, Outcome) :-
    ( subsumes_term(Expected, Outcome) ; subsumes_term(ball(error(Expected, _)), Outcome) ),
    !.
