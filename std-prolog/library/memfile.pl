% Files that live in memory.

:- module(memory_file,
          [ new_memory_file/1, free_memory_file/1, atom_to_memory_file/2,
            open_memory_file/3, open_memory_file/4, size_memory_file/2, size_memory_file/3,
            memory_file_to_atom/2, memory_file_to_atom/3, memory_file_to_codes/2,
            memory_file_to_codes/3, memory_file_to_string/2, memory_file_to_string/3,
            memory_file_substring/5, insert_memory_file/3, delete_memory_file/3
          ]).

%!  new_memory_file(-File) is det.
%   File is an empty memory file.
new_memory_file(File) :-
    '$new_memory_file'('', File).

%!  atom_to_memory_file(+Text, -File) is det.
%   File is a memory file that holds Text.
atom_to_memory_file(Text, File) :-
    '$new_memory_file'(Text, File).

%!  free_memory_file(+File) is det.
%   Discards File, and any stream that is open on it.
free_memory_file(File) :-
    '$free_memory_file'(File).

%!  open_memory_file(+File, +Mode, -Stream) is det.
%!  open_memory_file(+File, +Mode, -Stream, +Options) is det.
%   Opens File to `read`, `write`, `append` or `update`. The option is encoding/1.
open_memory_file(File, Mode, Stream) :-
    '$open_memory_file'(File, Mode, _, Stream).

open_memory_file(File, Mode, Stream, Options) :-
    option(encoding(Encoding), Options, _),
    '$open_memory_file'(File, Mode, Encoding, Stream).

%!  size_memory_file(+File, -Size) is det.
%!  size_memory_file(+File, -Size, +Encoding) is det.
%   File holds Size characters.
size_memory_file(File, Size) :-
    size_memory_file(File, Size, _).

size_memory_file(File, Size, Encoding) :-
    '$memory_file_text'(File, Encoding, Text),
    string_length(Text, Size).

%!  memory_file_to_string(+File, -String) is det.
%!  memory_file_to_string(+File, -String, +Encoding) is det.
%   String is what File holds.
memory_file_to_string(File, String) :-
    '$memory_file_text'(File, _, String).

memory_file_to_string(File, String, Encoding) :-
    '$memory_file_text'(File, Encoding, String).

%!  memory_file_to_atom(+File, -Atom) is det.
%!  memory_file_to_atom(+File, -Atom, +Encoding) is det.
%   Atom is what File holds.
memory_file_to_atom(File, Atom) :-
    memory_file_to_atom(File, Atom, _).

memory_file_to_atom(File, Atom, Encoding) :-
    '$memory_file_text'(File, Encoding, Text),
    atom_string(Atom, Text).

%!  memory_file_to_codes(+File, -Codes) is det.
%!  memory_file_to_codes(+File, -Codes, +Encoding) is det.
%   Codes are what File holds.
memory_file_to_codes(File, Codes) :-
    memory_file_to_codes(File, Codes, _).

memory_file_to_codes(File, Codes, Encoding) :-
    '$memory_file_text'(File, Encoding, Text),
    string_codes(Text, Codes).

%!  memory_file_substring(+File, ?Before, ?Length, ?After, -String) is semidet.
%   As sub_string/5 on what File holds.
memory_file_substring(File, Before, Length, After, String) :-
    memory_file_to_string(File, Text),
    once(sub_string(Text, Before, Length, After, String)).

%!  insert_memory_file(+File, +Offset, +Text) is det.
%   Puts Text after the first Offset characters of File.
insert_memory_file(File, Offset, Text) :-
    splice(File, Offset, 0, Text).

%!  delete_memory_file(+File, +Offset, +Length) is det.
%   Removes up to Length characters after the first Offset.
delete_memory_file(File, Offset, Length) :-
    splice(File, Offset, Length, '').

splice(File, Offset, Length, Inserted) :-
    memory_file_to_string(File, Text),
    (   sub_string(Text, 0, Offset, Left, Front)
    ->  Kept is max(0, Left - Length),
        sub_string(Text, _, Kept, 0, Back),
        text_to_string(Inserted, Middle),
        setup_call_cleanup(open_memory_file(File, write, Out), format(Out, '~w~w~w', [Front, Middle, Back]), close(Out))
    ;   domain_error(offset, Offset)
    ).
