% Files, folders, file names and the environment.

:- include('cases.inc').

touch(File, Text) :- with(File, write, [], S, write(S, Text)).

case(make, yes, ( make_directory(d), make_directory('d/sub'), touch('d/a.pl', abc), touch('d/b c.txt', ''), touch('d/.hidden', '') )).
case(make_again, x, make_directory(d)).
case(exists(P), K, ( exists_file(P), K = file ; exists_directory(P), K = directory )) :-
    member(P, [d, 'd/a.pl', "d/a.pl", missing]).
case(access(P), M, ( member(M, [read, write, exist, none]), access_file(P, M) )) :-
    member(P, ['d/a.pl', 'd/new', 'missing/new']).
case(size, N, size_file('d/a.pl', N)).
case(size_of_missing, N, size_file(missing, N)).
case(time, yes, ( time_file('d/a.pl', T), get_time(Now), abs(Now - T) < 3600 )).
case(same, P, ( member(P, ['d/sub/../a.pl', 'd/b c.txt']), same_file('d/a.pl', P) )).
case(listing, Fs, ( directory_files(d, Unsorted), msort(Unsorted, Fs) )).
case(listing_of_missing, Fs, directory_files(missing, Fs)).
case(expand(P), Fs, expand_file_name(P, Fs)) :-
    member(P, ['d/*', 'd/*.pl', 'd/?.{pl,txt}', 'd/[a-b]*', '*/s*', 'd/*.none', plain]).
case(rename, A, ( rename_file('d/a.pl', 'd/sub/z.pl'), \+ exists_file('d/a.pl'), file_atom('d/sub/z.pl', A) )).
case(rename_missing, x, rename_file(missing, other)).
case(change_directory, A, ( working_directory(Old, 'd/sub'), file_atom('z.pl', A), working_directory(_, Old), exists_directory(d) )).
case(change_to_missing, x, working_directory(_, missing)).
case(delete_full_directory, x, delete_directory('d/sub')).
case(delete, yes, ( delete_file('d/sub/z.pl'), delete_directory('d/sub'), \+ exists_directory('d/sub') )).
case(delete_missing, x, delete_file(missing)).
case(unbound_name, x, exists_file(_)).
case(absolute, B, ( absolute_file_name('d/../d/./x', P), is_absolute_file_name(P), working_directory(W, W), atom_concat(W, B, P) )).

case(temporary_names, yes, ( tmp_file(t, A), tmp_file(t, B), A \== B, \+ exists_file(A) )).
case(temporary_stream, A, ( tmp_file_stream(text, F, S), write(S, abc), close(S), file_atom(F, A) )).
case(temporary_extension, E, ( tmp_file_stream(F, S, [extension(csv)]), close(S), file_name_extension(_, E, F) )).

case(split(P), [D, B], ( file_directory_name(P, D), file_base_name(P, B) )) :-
    member(P, ['/a/b.pl', 'a/b/', b, '/', '/a', 'a//b']).
case(extension(P), B-E, file_name_extension(B, E, P)) :-
    member(P, ['a.pl', 'a.tar.gz', 'a.b/c', a, '.rc']).
case(add_extension(B, E), P, file_name_extension(B, E, P)) :-
    member(B-E, [a-pl, a-'.pl', 'a.pl'-pl, 'a.c'-pl, a-'']).
case(wildcard(P), T, ( member(T, [a, ab, 'a.pl', b]), wildcard_match(P, T) )) :-
    member(P, ['a*', '?', '*.{pl,c}', '[a-b]']).

case(environment, V, ( setenv('PROLIFT_TEST', 'a b'), getenv('PROLIFT_TEST', V) )).
case(unset, V, ( unsetenv('PROLIFT_TEST'), getenv('PROLIFT_TEST', V) )).
case(shell_status, S, shell('exit 3', S)).
case(shell_fails, x, shell('exit 1')).
