% Temporary files, the shell and sleep, over their built-ins.

%!  tmp_file_stream(+Encoding, -Path, -Stream) is det.
%!  tmp_file_stream(-Path, -Stream, +Options) is det.
%   Makes a temporary file that only this user can read, and opens it for writing. Encoding may also
%   be `text` or `binary`. Options are encoding/1 and extension/1.

tmp_file_stream(First, Second, Third) :-
    (   nonvar(First)
    ->  '$temporary_stream'(First, '', Second, Third)
    ;   '$expect_list'(Third),
        '$load_option'(encoding(Encoding), Third, text),
        '$load_option'(extension(Extension), Third, ''),
        file_name_extension('', Extension, Suffix),
        '$temporary_stream'(Encoding, Suffix, First, Second)
    ).

'$temporary_stream'(Encoding, Suffix, Path, Stream) :-
    '$tmp_file_stream'(Suffix, Path, Stream),
    (   Encoding == binary
    ->  set_stream(Stream, type(binary))
    ;   set_stream(Stream, encoding(Encoding))
    ).

%!  chdir(+Directory) is det.
%   Changes the working directory.

chdir(Directory) :-
    working_directory(_, Directory).

%!  shell(+Command) is semidet.
%   Has the system's shell run Command, and succeeds if its exit status is 0.

shell(Command) :-
    shell(Command, 0).

%!  sleep(+Seconds) is det.
%   Flushes standard output and waits.

sleep(Seconds) :-
    get_time(Start),
    '$sleep'(Start, Seconds).

'$sleep'(Start, Seconds) :-
    (   '$nap'(Start, Seconds)
    ->  '$sleep'(Start, Seconds)
    ;   true
    ).
