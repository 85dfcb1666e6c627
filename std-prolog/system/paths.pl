% From a file specification, such as `library(lists)` or `'../x'`, to a path.

:- dynamic user:file_search_path/2, user:library_directory/1, user:prolog_file_type/2.
:- multifile user:file_search_path/2, user:library_directory/1, user:prolog_file_type/2.

user:prolog_file_type(pl, prolog).
user:prolog_file_type(prolog, prolog).
user:prolog_file_type(pro, prolog).

%!  absolute_file_name(+Specification, -Path) is det.
%   Path is the file that Specification names, from the root.

absolute_file_name(Specification, Path) :-
    (   compound(Specification),
        absolute_file_name(Specification, Found, [access(exist), file_errors(fail)])
    ->  Path = Found
    ;   absolute_file_name(Specification, Path, [])
    ).

%!  absolute_file_name(+Specification, -Path, +Options) is nondet.
%   Options are extensions/1, file_type/1, access/1, relative_to/1, file_errors/1, solutions/1 and
%   expand/1. SICStus Prolog's order, with the options second, is accepted too.

absolute_file_name(Specification, Options, Path) :-
    is_list(Options),
    \+ is_list(Path),
    !,
    absolute_file_name(Specification, Path, Options).
absolute_file_name(Specification, Path, Options) :-
    '$expect_list'(Options),
    (   '$load_option'(solutions(all), Options, first)
    ->  findall(Found, '$matching_file'(Specification, Options, Found), All),
        '$distinct_paths'(All, Paths)
    ;   '$matching_file'(Specification, Options, Found)
    ->  Paths = [Found]
    ;   Paths = []
    ),
    (   Paths == [],
        '$load_option'(file_errors(error), Options, error)
    ->  throw(error(existence_error(source_sink, Specification), _))
    ;   '$member'(Path, Paths)
    ).

'$distinct_paths'(All, Paths) :-
    findall(Path, ( '$append'(Before, [Path|_], All), \+ '$member'(Path, Before) ), Paths).

'$matching_file'(Specification, Options, Path) :-
    '$load_option'(file_type(Type), Options, txt),
    '$load_option'(extensions(Given), Options, _),
    (   nonvar(Given)
    ->  Extensions = Given
    ;   '$type_extensions'(Type, Extensions)
    ),
    '$expand_alias'(Specification, 0, Pattern),
    (   '$load_option'(expand(true), Options, false)
    ->  expand_file_name(Pattern, Names),
        '$member'(Name, Names)
    ;   Name = Pattern
    ),
    '$search_directory'(Name, Options, Directory),
    '$with_extension'(Name, Extensions, Extended),
    '$path_from'(Directory, Extended, Path),
    '$file_kind'(Path, Kind),
    (   Type == directory
    ->  Kind == directory
    ;   Kind \== directory
    ->  true
    ;   \+ ( '$member'(access(Mode), Options), Mode \== none )
    ),
    forall('$member'(access(Mode), Options), '$has_access'(Mode, Path, Kind)).

% Sources are there when the program is built; any other file must be looked for when it runs.
'$has_access'(Mode, Path, Kind) :-
    (   Mode == none
    ->  true
    ;   ( Mode == read ; Mode == exist ),
        Kind \== none,
        '$source_place'(_, _, _)
    ->  true
    ;   access_file(Path, Mode)
    ).

'$type_extensions'(Type, Extensions) :-
    (   Type == source
    ->  '$type_extensions'(prolog, Extensions)
    ;   findall(Extension, user:prolog_file_type(Extension, Type), Known),
        '$append'(Known, [''], Extensions)
    ).

'$search_directory'(Name, Options, Directory) :-
    '$load_option'(relative_to(Base), Options, _),
    (   is_absolute_file_name(Name)
    ->  Directory = '.'
    ;   nonvar(Base)
    ->  (   '$file_kind'(Base, directory)
        ->  Directory = Base
        ;   file_directory_name(Base, Directory)
        )
    ;   '$source_directory'(Directory)
    ;   working_directory(Directory, Directory)
    ).

'$source_directory'(Directory) :-
    '$source_place'(File, _, _),
    file_directory_name(File, Directory).

'$with_extension'(Name, Extensions, Extended) :-
    (   Extensions == []
    ->  Extended = Name
    ;   '$member'(Extension, Extensions),
        (   Extension == ''
        ->  Extended = Name
        ;   file_name_extension(Name, Extension, Extended)
        )
    ).

'$path_from'(Directory, Name, Path) :-
    (   ( is_absolute_file_name(Name) ; sub_atom(Name, 0, 1, _, ~) )
    ->  Joined = Name
    ;   atomic_list_concat([Directory, /, Name], Joined)
    ),
    '$canonical_path'(Joined, Path).

%!  expand_file_search_path(+Specification, -Name) is nondet.
%   Name is Specification with its alias replaced as file_search_path/2 says.

expand_file_search_path(Specification, Name) :-
    '$expand_alias'(Specification, 0, Name).

%!  '$expand_alias'(+Specification, +Depth, -Name) is nondet.

'$expand_alias'(Specification, Depth, Name) :-
    (   compound(Specification),
        compound_name_arguments(Specification, Alias, [Segments])
    ->  (   Depth > 32
        ->  throw(error(resource_error(file_search_path_depth), context(_, Alias)))
        ;   Deeper is Depth + 1
        ),
        '$path_text'(Segments, Relative),
        '$alias_directory'(Alias, Parent),
        '$expand_alias'(Parent, Deeper, Directory),
        atomic_list_concat([Directory, /, Relative], Name)
    ;   '$path_text'(Specification, Name)
    ).

'$alias_directory'(Alias, Directory) :-
    user:file_search_path(Alias, Directory).
'$alias_directory'(library, Directory) :-
    user:library_directory(Directory).

'$path_text'(Segments, Text) :-
    (   var(Segments)
    ->  throw(error(instantiation_error, _))
    ;   Segments = Front/Last
    ->  '$path_text'(Front, Directory),
        '$path_text'(Last, Base),
        atomic_list_concat([Directory, /, Base], Text)
    ;   atomic(Segments)
    ->  atom_string(Text, Segments)
    ;   throw(error(type_error(file_path, Segments), _))
    ).

%!  '$find_source'(+Specification, -File) is semidet.
%   The program's own library directories come before the bundled library, except for the bundled
%   library itself. A relative name is tried beside the file being loaded, then in the working directory.

'$find_source'(Specification, File) :-
    (   '$loading_library'
    ->  '$bundled_source'(Specification, File)
    ;   '$expand_alias'(Specification, 0, Name),
        ( '$source_directory'(Directory) ; Directory = '.' ),
        '$type_extensions'(prolog, Extensions),
        '$with_extension'(Name, Extensions, Extended),
        '$path_from'(Directory, Extended, File),
        '$file_kind'(File, file)
    ->  true
    ;   '$bundled_source'(Specification, File)
    ).

'$bundled_source'(Specification, File) :-
    (   Specification = library(Segments)
    ->  '$path_text'(Segments, Given)
    ;   '$loading_library',
        '$source_place'(Current, _, _),
        '$library_file'(CurrentName, Current),
        '$path_text'(Specification, Relative),
        file_directory_name(CurrentName, Folder),
        (   Folder == '.'
        ->  Given = Relative
        ;   atomic_list_concat([Folder, /, Relative], Given)
        )
    ),
    (   atom_concat(Name, '.pl', Given)
    ->  true
    ;   Name = Given
    ),
    '$library_file'(Name, File).

%!  exists_source(+Specification) is semidet.
%!  exists_source(+Specification, -File) is semidet.
%   Specification names a source that could be loaded, which is File.

exists_source(Specification) :-
    exists_source(Specification, _).

exists_source(Specification, File) :-
    (   '$find_source'(Specification, Found)
    ->  File = Found
    ;   '$is_built_in_library'(Specification),
        File = Specification
    ).

'$is_built_in_library'(library(Name)) :-
    atom(Name),
    '$built_in_library'(Name).

% Libraries of other systems whose predicates are built in or autoloaded here, or that only tune a compiler.
'$built_in_library'(apply_macros).
'$built_in_library'(autoload).
'$built_in_library'(between).
'$built_in_library'(dcgs).
'$built_in_library'(dialect).
'$built_in_library'(format).
'$built_in_library'(freeze).
'$built_in_library'(iso_ext).
'$built_in_library'(prolog_stack).
'$built_in_library'(statistics).
'$built_in_library'(system).
'$built_in_library'(predicate_options).
'$built_in_library'(streams).
