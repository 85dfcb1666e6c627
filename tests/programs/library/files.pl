% Files, directories, memory files and processes, in a temporary directory.
:- use_module(library(filesex)).
:- use_module(library(memfile)).
:- use_module(library(process)).
:- use_module(library(persistency)).
:- use_module(library(dcg/basics)).

:- persistent score(name:atom, points:integer).

main :-
    tmp_file(files, Directory),
    make_directory(Directory),
    working_directory(Old, Directory),
    forall(step(Name, Goal, Result),
           (   catch(( Goal -> Shown = Result ; Shown = failed ), error(Formal, _), Shown = raised(Formal)),
               writeq(Name-Shown),
               nl
           )),
    working_directory(_, Old),
    delete_directory_and_contents(Directory),
    \+ exists_directory(Directory).

put_file(File, Text) :-
    setup_call_cleanup(open(File, write, Out), write(Out, Text), close(Out)).

entries(Directory, Options, Sorted) :-
    findall(Path, directory_member(Directory, Path, Options), Paths),
    msort(Paths, Sorted).

total(Sum0, Sum) --> integer(N), !, blanks, { Sum1 is Sum0 + N }, total(Sum1, Sum).
total(Sum, Sum) --> [].

output_of(Script, Options, Text-Status) :-
    process_create(path(sh), ['-c', Script], [stdout(pipe(Out)), process(Id)|Options]),
    read_string(Out, _, Text),
    close(Out),
    process_wait(Id, Status).

step(tree, ( make_directory_path('a/b'), put_file('a/b/t.pl', 'f(1).\ng("s").\n'), put_file('a/.hidden', x),
             copy_directory(a, c), copy_file('a/b/t.pl', c), entries(c, [recursive(true)], Paths) ), Paths).
step(filtered, entries(c, [recursive(true), extensions([pl]), exclude_directory(b)], Paths), Paths).
step(visible, entries(c, [hidden(false)], Paths), Paths).
step(joined, ( directory_file_path('a/', b, P), directory_file_path(D, F, 'x/y/z'), directory_file_path(a, '/r', R) ), [P, D, F, R]).
step(relative, relative_file_name('/a/b/c', '/a/d/e', Relative), Relative).
step(terms, read_file_to_terms('c/t.pl', Terms, []), Terms).
step(string, read_file_to_string('c/t.pl', Text, []), Text).
step(missing, read_file_to_codes(nowhere, Codes, []), Codes).
step(parsed, ( numlist(1, 2000, Numbers), atomic_list_concat(Numbers, '\n', Text), put_file(numbers, Text),
               phrase_from_file(total(0, Sum), numbers) ), Sum).
step(table, ( csv_write_file('t.csv', [row(a, 1), row('b c', 2.5)]), csv_read_file('t.csv', Rows, [functor(r)]) ), Rows).
step(memory, ( new_memory_file(File), open_memory_file(File, write, Out), write(Out, 'hello world'), close(Out),
               insert_memory_file(File, 5, ','), delete_memory_file(File, 0, 1), size_memory_file(File, Size),
               memory_file_to_atom(File, Atom), free_memory_file(File) ), Size-Atom).
step(journal, ( db_attach(scores, []), assert_score(ann, 1), assert_score(bob, 2), assert_score(cy, 3),
                retract_score(bob, _), db_sync(close), db_detach, db_attach(scores, []),
                findall(Name-Points, score(Name, Points), Scores), db_detach ), Scores).
step(typed, assert_score(ann, many), stored).
step(status, output_of('echo "$WORD"; exit 3', [environment(['WORD'='a b;c'])], Result), Result).
step(directory, output_of('ls', [cwd('a/b')], Result), Result).
step(piped, ( process_create(path(cat), [], [stdin(pipe(In)), stdout(pipe(Out))]), write(In, there), close(In),
              read_line_to_string(Out, Line), close(Out) ), Line).
step(killed, ( process_create(path(sleep), [1000], [process(Id)]), process_wait(Id, Early, [timeout(0)]),
               process_kill(Id), process_wait(Id, Status) ), Early-Status).
step(failing, catch(process_create(path(false), [], []), error(process_error(_, Status), _), true), Status).
step(unknown, process_create(path(no_such_program), [], []), started).
