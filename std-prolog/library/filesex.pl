% Paths, and operations on whole directories.

:- module(files_ex,
          [ directory_file_path/3, relative_file_name/3, directory_member/3, copy_file/2,
            copy_directory/2, make_directory_path/1, delete_directory_contents/1,
            delete_directory_and_contents/1
          ]).

%!  directory_file_path(?Directory, ?File, ?Path) is semidet.
%   Path is File within Directory. An absolute File stands for itself.
directory_file_path(Directory, File, Path) :-
    (   nonvar(Directory),
        nonvar(File)
    ->  (   ( is_absolute_file_name(File) ; Directory == '.' ; Directory == '' )
        ->  Path = File
        ;   with_slash(Directory, Prefix),
            atom_concat(Prefix, File, Path)
        )
    ;   var(Path)
    ->  instantiation_error(Path)
    ;   nonvar(Directory)
    ->  (   Directory == '.',
            \+ is_absolute_file_name(Path)
        ->  File = Path
        ;   with_slash(Directory, Prefix),
            atom_concat(Prefix, File, Path)
        )
    ;   nonvar(File)
    ->  atom_concat(Prefix, File, Path),
        (   Prefix == (/)
        ->  Directory = (/)
        ;   atom_concat(Directory, /, Prefix)
        ->  true
        ;   Directory = Prefix
        )
    ;   file_directory_name(Path, Directory),
        file_base_name(Path, File)
    ).

with_slash(Directory, Prefix) :-
    (   sub_atom(Directory, _, 1, 0, /)
    ->  Prefix = Directory
    ;   atom_concat(Directory, /, Prefix)
    ).

%!  relative_file_name(?Path, +File, ?Relative) is det.
%   Relative leads to Path from the directory that holds File.
relative_file_name(Path, File, Relative) :-
    absolute_file_name(File, Absolute),
    (   sub_atom(File, _, 1, 0, /)
    ->  Base = Absolute
    ;   file_directory_name(Absolute, Base)
    ),
    (   nonvar(Path)
    ->  absolute_file_name(Path, Target),
        segments(Target, To),
        segments(Base, From),
        route(From, To, Steps),
        (   Steps == []
        ->  Relative = '.'
        ;   atomic_list_concat(Steps, /, Relative)
        )
    ;   directory_file_path(Base, Relative, Joined),
        absolute_file_name(Joined, Path)
    ).

segments(Path, Segments) :-
    atomic_list_concat(Parts, /, Path),
    delete(Parts, '', Segments).

route([], Steps, Steps).
route([Segment|From], To, Steps) :-
    (   To = [Segment|Below]
    ->  route(From, Below, Steps)
    ;   findall(.., member(_, [Segment|From]), Steps, To)
    ).

%!  directory_member(+Directory, -Path, +Options) is nondet.
%   Path is an entry of Directory. Options are recursive/1, follow_links/1, hidden/1, extensions/1,
%   file_type/1, access/1, and matches/1, exclude/1 and exclude_directory/1 with a wildcard.
directory_member(Directory, Path, Options) :-
    walk(Directory, [], Options, Path).

walk(Directory, Ancestors, Options, Path) :-
    entry(Directory, Name, Entry),
    \+ ( option(hidden(false), Options), sub_atom(Name, 0, 1, _, '.') ),
    (   \+ ( member(Option, Options), rejects(Option, Name, Entry) ),
        Path = Entry
    ;   option(recursive(true), Options),
        exists_directory(Entry),
        \+ ( option(exclude_directory(Pattern), Options), wildcard_match(Pattern, Name) ),
        \+ ( option(follow_links(false), Options), read_link(Entry, _, _) ),
        \+ ( member(Ancestor, [Directory|Ancestors]), same_file(Ancestor, Entry) ),
        walk(Entry, [Directory|Ancestors], Options, Path)
    ).

entry(Directory, Name, Path) :-
    directory_files(Directory, Names),
    member(Name, Names),
    Name \== '.',
    Name \== (..),
    directory_file_path(Directory, Name, Path).

rejects(extensions(Extensions), Name, _) :-
    file_name_extension(_, Extension, Name),
    \+ ( member(Wanted, Extensions), ( Wanted == Extension ; atom_concat('.', Extension, Wanted) ) ).
rejects(file_type(directory), _, Path) :- \+ exists_directory(Path).
rejects(file_type(regular), _, Path) :- \+ exists_file(Path).
rejects(file_type(prolog), Name, Path) :- rejects(extensions([pl, prolog]), Name, Path).
rejects(access(Mode), _, Path) :- \+ access_file(Path, Mode).
rejects(matches(Pattern), Name, _) :- \+ wildcard_match(Pattern, Name).
rejects(exclude(Pattern), Name, _) :- wildcard_match(Pattern, Name).

%!  copy_file(+From, +To) is det.
%   Copies the bytes of a file to the file To, or into the directory To.
copy_file(From, To) :-
    (   exists_directory(To)
    ->  file_base_name(From, Name),
        directory_file_path(To, Name, Target)
    ;   Target = To
    ),
    (   same_file(From, Target)
    ->  permission_error(overwrite, file, Target)
    ;   setup_call_cleanup(
            open(From, read, In, [type(binary)]),
            setup_call_cleanup(open(Target, write, Out, [type(binary)]), copy_stream_data(In, Out), close(Out)),
            close(In))
    ).

%!  copy_directory(+From, +To) is det.
%   Copies everything under From into To, which is made if need be.
copy_directory(From, To) :-
    findall(Name-Path, entry(From, Name, Path), Entries),
    make_directory_path(To),
    forall(member(Name-Path, Entries),
           (   directory_file_path(To, Name, Target),
               (   exists_directory(Path)
               ->  copy_directory(Path, Target)
               ;   copy_file(Path, Target)
               )
           )).

%!  make_directory_path(+Directory) is det.
%   Makes Directory and whichever of its parents are missing.
make_directory_path(Directory) :-
    (   exists_directory(Directory)
    ->  true
    ;   file_directory_name(Directory, Parent),
        (   Parent == Directory
        ->  true
        ;   make_directory_path(Parent)
        ),
        (   exists_directory(Directory)
        ->  true
        ;   make_directory(Directory)
        )
    ).

%!  delete_directory_and_contents(+Directory) is det.
%   Removes Directory and all that is under it. Links are removed, not followed.
delete_directory_and_contents(Directory) :-
    (   read_link(Directory, _, _)
    ->  delete_file(Directory)
    ;   delete_directory_contents(Directory),
        delete_directory(Directory)
    ).

%!  delete_directory_contents(+Directory) is det.
%   Removes all that is under Directory.
delete_directory_contents(Directory) :-
    forall(entry(Directory, _, Path),
           (   exists_directory(Path)
           ->  delete_directory_and_contents(Path)
           ;   delete_file(Path)
           )).
