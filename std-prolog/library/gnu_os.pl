% GNU Prolog's interface to the operating system.

:- module(gnu_os,
          [ argument_counter/1, argument_value/2, argument_list/1, environ/2, prolog_pid/1, stop/0,
            host_name/1, os_version/1, architecture/1,
            user_time/1, system_time/1, cpu_time/1, real_time/1, date_time/1,
            working_directory/1, change_directory/1, file_exists/1, file_permission/2,
            file_property/2, unlink/1, decompose_file_name/4, prolog_file_name/2,
            is_relative_file_name/1, temporary_name/2, temporary_file/3,
            system/1, system/2, spawn/2, spawn/3, popen/3, exec/4, exec/5, wait/2, send_signal/2
          ]).

%!  argument_counter(?Count) is semidet.
%!  argument_value(+Index, ?Argument) is semidet.
%   The command line has Count words. Word 0 is the program's name.
argument_counter(Count) :-
    current_prolog_flag(argv, Words),
    length(Words, Count).

argument_value(Index, Argument) :-
    must_be(nonneg, Index),
    current_prolog_flag(argv, Words),
    nth0(Index, Words, Argument).

%!  argument_list(?Arguments) is semidet.
%   The words of the command line after the program's name.
argument_list(Arguments) :-
    current_prolog_flag(argv, [_|Arguments]).

%!  environ(?Name, ?Value) is nondet.
%   An environment variable and its value.
environ(Name, Value) :-
    (   atom(Name)
    ->  getenv(Name, Value)
    ;   '$environment'(Variables),
        member(Name=Value, Variables)
    ).

%!  prolog_pid(?Id) is semidet.
%   The system's number for this process.
prolog_pid(Id) :-
    '$process_id'(Id).

%!  host_name(?Name) is semidet.
%!  os_version(?Version) is semidet.
%!  architecture(?Processor) is semidet.
%   What `uname` says of this machine.
host_name(Name) :- uname('-n', Name).
os_version(Version) :- uname('-sr', Version).
architecture(Processor) :- uname('-m', Processor).

uname(Flag, Answer) :-
    process_create(path(uname), [Flag], [stdout(pipe(Out)), process(Id)]),
    call_cleanup(read_line_to_string(Out, Line), close(Out)),
    process_wait(Id, _),
    atom_string(Answer, Line).

%!  stop is det.
%   As halt/0.
stop :-
    halt.

%!  user_time(?Milliseconds) is semidet.
%!  system_time(?Milliseconds) is semidet.
%!  cpu_time(?Milliseconds) is semidet.
%!  real_time(?Milliseconds) is semidet.
%   The time used since the start: in the program, in the system, in both, and on the clock.
user_time(Milliseconds) :- statistics(runtime, [Milliseconds|_]).
system_time(Milliseconds) :- statistics(system_time, [Milliseconds|_]).
cpu_time(Milliseconds) :- statistics(cpu_time, [Milliseconds|_]).
real_time(Milliseconds) :- statistics(walltime, [Milliseconds|_]).

%!  date_time(?Date) is semidet.
%   The present, as dt(Year, Month, Day, Hour, Minute, Second).
date_time(Date) :-
    get_time(Stamp),
    stamp_date(Stamp, Date).

stamp_date(Stamp, dt(Year, Month, Day, Hour, Minute, Second)) :-
    convert_time(Stamp, Year, Month, Day, Hour, Minute, Second, _).

%!  working_directory(?Directory) is semidet.
%!  change_directory(+Directory) is det.
%   Reads or changes the working directory.
working_directory(Directory) :-
    absolute_file_name('.', Directory).

change_directory(Directory) :-
    chdir(Directory).

%!  file_exists(+Path) is semidet.
%   Path is a file or a directory.
file_exists(Path) :-
    access_file(Path, exist).

%!  file_permission(+Path, +Permissions) is semidet.
%   Path allows `read`, `write`, `execute` or `search`, or each of a list of those.
file_permission(Path, Permissions) :-
    (   is_list(Permissions)
    ->  maplist(file_permission(Path), Permissions)
    ;   Permissions == search
    ->  exists_directory(Path)
    ;   must_exist(Path),
        access_file(Path, Permissions)
    ).

must_exist(Path) :-
    (   file_exists(Path)
    ->  true
    ;   existence_error(source_sink, Path)
    ).

%!  file_property(+Path, ?Property) is nondet.
%   Property is absolute_file_name/1, type/1, size/1, permission/1 or last_modification/1.
file_property(Path, Property) :-
    must_exist(Path),
    property(Property, Path).

property(absolute_file_name(Absolute), Path) :-
    absolute_file_name(Path, Absolute).
property(type(Type), Path) :-
    (   exists_file(Path)
    ->  Type = regular
    ;   exists_directory(Path)
    ->  Type = directory
    ;   Type = unknown
    ).
property(size(Bytes), Path) :-
    size_file(Path, Bytes).
property(permission(Permission), Path) :-
    member(Permission, [read, write, execute, search]),
    file_permission(Path, Permission).
property(last_modification(Date), Path) :-
    time_file(Path, Stamp),
    stamp_date(Stamp, Date).

%!  unlink(+Path) is det.
%   Removes a file if it is there.
unlink(Path) :-
    (   exists_file(Path)
    ->  delete_file(Path)
    ;   true
    ).

%!  decompose_file_name(+Path, ?Directory, ?Base, ?Suffix) is semidet.
%   The three parts make up Path. Directory keeps its last slash, and Suffix its dot.
decompose_file_name(Path, Directory, Base, Suffix) :-
    atomic_list_concat(Segments, /, Path),
    last(Segments, Name),
    atom_concat(Directory, Name, Path),
    (   aggregate_all(max(Before), sub_atom(Name, Before, 1, _, '.'), Dot)
    ->  sub_atom(Name, 0, Dot, _, Base),
        sub_atom(Name, Dot, _, 0, Suffix)
    ;   Base = Name,
        Suffix = ''
    ).

%!  prolog_file_name(+Name, ?File) is semidet.
%   File is Name, with `.pl` added if it has no suffix.
prolog_file_name(Name, File) :-
    (   Name \== user,
        decompose_file_name(Name, _, _, '')
    ->  atom_concat(Name, '.pl', File)
    ;   File = Name
    ).

%!  is_relative_file_name(+Path) is semidet.
%   Path depends on the working directory.
is_relative_file_name(Path) :-
    \+ is_absolute_file_name(Path).

%!  temporary_name(+Template, -Path) is det.
%   Path names no file, and is Template with its last six characters, XXXXXX, replaced.
temporary_name(Template, Path) :-
    (   atom_concat(Stem, 'XXXXXX', Template)
    ->  repeat,
        Number is 36^5 + random(35 * 36^5),
        format(atom(Fresh), '~w~36r', [Stem, Number]),
        \+ file_exists(Fresh),
        !,
        Path = Fresh
    ;   domain_error(os_path, Template)
    ).

%!  temporary_file(+Directory, +Prefix, -Path) is det.
%   Path names no file, starts with Prefix, and is in Directory or, if that is '', the system's.
temporary_file(Directory, Prefix, Path) :-
    (   Directory == ''
    ->  tmp_file(Prefix, Path)
    ;   atomic_list_concat([Directory, /, Prefix, 'XXXXXX'], Template),
        temporary_name(Template, Path)
    ).

%!  system(+Command) is semidet.
%!  system(+Command, ?Status) is semidet.
%   As shell/1,2.
system(Command) :-
    shell(Command).

system(Command, Status) :-
    shell(Command, Status).

%!  spawn(+Program, +Arguments) is semidet.
%!  spawn(+Program, +Arguments, ?Status) is semidet.
%   Runs a program without a shell, and waits for its exit status, which is 0 by default.
spawn(Program, Arguments) :-
    spawn(Program, Arguments, 0).

spawn(Program, Arguments, Status) :-
    '$spawn'([Program|Arguments], '.', true, [], streams(std, std, std), Id),
    wait(Id, Status).

%!  popen(+Command, +Mode, -Stream) is det.
%   Stream reads from or writes to a shell command.
popen(Command, Mode, Stream) :-
    open(pipe(Command), Mode, Stream).

%!  exec(+Command, -Input, -Output, -Errors) is det.
%!  exec(+Command, -Input, -Output, -Errors, -Id) is det.
%   Starts a shell command with a pipe to each of its standard streams.
exec(Command, Input, Output, Errors) :-
    exec(Command, Input, Output, Errors, _).

exec(Command, Input, Output, Errors, Id) :-
    process_create(path(sh), ['-c', Command],
                   [stdin(pipe(Input)), stdout(pipe(Output)), stderr(pipe(Errors)), process(Id)]).

%!  wait(+Id, ?Status) is semidet.
%   Waits for a child. Status is its exit status, or the number of the signal that ended it.
wait(Id, Status) :-
    process_wait(Id, Ended),
    arg(1, Ended, Status).

%!  send_signal(+Id, +Signal) is det.
%   As process_kill/2.
send_signal(Id, Signal) :-
    process_kill(Id, Signal).
