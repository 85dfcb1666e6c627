% Starting other programs, and talking to them through pipes.

:- module(process,
          [ process_create/3, process_wait/2, process_wait/3, process_id/1, process_id/2,
            is_process/1, process_release/1, process_kill/1, process_kill/2, process_set_method/1
          ]).

%!  process_create(+Program, +Arguments, +Options) is det.
%   Starts Program, which is a file or path(Name). An argument is text, file(Path), or a list of
%   those to join. Options are stdin/1, stdout/1 and stderr/1, each `std`, `null`, pipe(Stream) or
%   stream(Stream); cwd/1; env/1 and environment/1, which replace and extend the environment; and
%   process(Id). With neither process/1 nor a pipe it waits, and a status other than 0 is an error.
process_create(Program, Arguments, Options) :-
    must_be(list, Arguments),
    must_be(list, Options),
    executable(Program, Path),
    maplist(argument_text, Arguments, Texts),
    option(cwd(Directory), Options, '.'),
    environment(Options, Inherit, Variables),
    maplist(connection(Options), [stdin, stdout, stderr], Connections, Settings),
    Streams =.. [streams|Connections],
    '$spawn'([Path|Texts], Directory, Inherit, Variables, Streams, Id),
    maplist(configure, Connections, Settings),
    (   option(process(Process), Options)
    ->  Process = Id
    ;   memberchk(pipe(_), Connections)
    ->  true
    ;   process_wait(Id, Status),
        (   Status == exit(0)
        ->  true
        ;   throw(error(process_error(Path, Status), _))
        )
    ).

executable(Program, Path) :-
    must_be(nonvar, Program),
    (   candidate(Program, Candidate),
        exists_file(Candidate),
        access_file(Candidate, execute)
    ->  absolute_file_name(Candidate, Path)
    ;   existence_error(source_sink, Program)
    ).

candidate(Program, Path) :-
    (   Program = path(Name)
    ->  getenv('PATH', Search),
        (   current_prolog_flag(windows, true)
        ->  atomic_list_concat(Directories, ;, Search),
            file_name_extension(Name, exe, File)
        ;   atomic_list_concat(Directories, :, Search),
            File = Name
        ),
        member(Directory, Directories),
        directory_file_path(Directory, File, Path)
    ;   absolute_file_name(Program, Path, [solutions(all), file_errors(fail)])
    ).

argument_text(Argument, Text) :-
    (   is_list(Argument)
    ->  maplist(argument_text, Argument, Parts),
        atomic_list_concat(Parts, Text)
    ;   nonvar(Argument),
        Argument = file(File)
    ->  (   compound(File)
        ->  absolute_file_name(File, Path)
        ;   Path = File
        ),
        prolog_to_os_filename(Path, Text)
    ;   must_be(atomic, Argument),
        Text = Argument
    ).

environment(Options, Inherit, Variables) :-
    (   option(env(Variables), Options)
    ->  Inherit = false
    ;   Inherit = true,
        option(environment(Variables), Options, [])
    ).

connection(Options, Name, Connection, Settings) :-
    Option =.. [Name, Given],
    option(Option, Options, std),
    (   nonvar(Given),
        Given = pipe(Stream, Settings)
    ->  Connection = pipe(Stream)
    ;   Connection = Given,
        Settings = []
    ).

configure(Connection, Settings) :-
    forall(( Connection = pipe(Stream), member(Setting, Settings) ), set_stream(Stream, Setting)).

%!  process_wait(+Id, -Status) is det.
%!  process_wait(+Id, -Status, +Options) is det.
%   Waits for a child. Status is exit(Code), killed(Signal), or `timeout` after timeout(Seconds).
process_wait(Id, Status) :-
    '$process_status'(Id, true, Status).

process_wait(Id, Status, Options) :-
    option(timeout(Seconds), Options, infinite),
    (   Seconds == infinite
    ->  process_wait(Id, Status)
    ;   get_time(Start),
        Deadline is Start + Seconds,
        poll(Id, Deadline, Status)
    ).

poll(Id, Deadline, Status) :-
    (   '$process_status'(Id, false, Ended)
    ->  Status = Ended
    ;   get_time(Time),
        Time >= Deadline
    ->  Status = timeout
    ;   sleep(0.005),
        poll(Id, Deadline, Status)
    ).

%!  process_id(-Id) is det.
%!  process_id(+Process, -Id) is det.
%   Id is the system's number for this process, or for a child.
process_id(Id) :-
    '$process_id'(Id).

process_id(Id, Id).

%!  is_process(@Term) is semidet.
%   Term has the form of a process's number.
is_process(Term) :-
    integer(Term),
    Term > 0.

%!  process_release(+Id) is det.
%   Forgets a child if it has ended.
process_release(Id) :-
    process_wait(Id, _, [timeout(0)]).

%!  process_kill(+Id) is det.
%!  process_kill(+Id, +Signal) is det.
%   Sends a child a signal, `term` by default.
process_kill(Id) :-
    process_kill(Id, term).

process_kill(Id, Signal) :-
    '$process_kill'(Id, Signal).

%!  process_set_method(+Method) is det.
%   Checks Method and changes nothing: there is one way to start a program.
process_set_method(Method) :-
    must_be(oneof([spawn, vfork, fork, default]), Method).

:- multifile prolog:error_message//1.

prolog:error_message(process_error(Program, exit(Code))) -->
    [ 'Process "~w": exit status: ~w'-[Program, Code] ].
prolog:error_message(process_error(Program, killed(Signal))) -->
    [ 'Process "~w": killed by signal ~w'-[Program, Signal] ].
