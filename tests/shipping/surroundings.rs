//! A full disk, a closed pipe, signals, and the limit on open files.

use crate::Folder;

/// Builds an executable, `./p`, whose argument is the goal to run.
fn goal_runner() -> Folder {
    let source =
        "main :- current_prolog_flag(argv, Arguments), last(Arguments, Text), term_to_atom(Goal, Text), Goal.\n";
    let folder = Folder::with(&[("p.pl", source)]);
    folder.sh("prolift build p.pl").succeeds();
    folder
}

#[test]
fn a_full_disk_is_reported_whenever_it_is_met() {
    let (folder, full) = (goal_runner(), "No space left on device");
    folder.sh("./p 'write(a)' > /dev/full").fails(2, full);
    folder.sh("./p 'write(a), halt(0)' > /dev/full").fails(2, full);
    folder.sh("./p 'repeat, write(a), fail' > /dev/full").fails(2, full);
    folder.sh("./p 'write(a), throw(ball)' > /dev/full").fails(2, "ball");
    folder.sh("./p 'open(\"/dev/full\", write, S), write(S, a)'").fails(2, full);
    let closing = "open(\"/dev/full\", write, S), write(S, a), catch(close(S), error(io_error(How, _), _), true)";
    assert_eq!(folder.sh(&format!("./p '{closing}, \\+ is_stream(S), write(How)'")).succeeds(), "write");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = goal_runner();
    for signal in ["-", "''"] {
        let writer = "./p 'repeat, catch(writeln(y), _, true), fail' 2> said || echo $? > status";
        let ran = folder.sh(&format!("trap {signal} PIPE; ({writer}) | head -n 1; cat said status"));
        assert_eq!(ran.succeeds(), "y\n141\n");
    }
    let to_child =
        "open(pipe(true), write, S), catch((repeat, write(S, y), fail), error(io_error(How, _), _), write(How))";
    assert_eq!(folder.sh(&format!("./p '{to_child}'")).succeeds(), "write");
}

#[test]
fn output_arrives_in_order_and_at_every_kind_of_end() {
    let folder = goal_runner();
    let mixed = "./p 'write(a), write(user_error, b), write(c), shell(\"printf d\"), write(e)' 2>&1";
    assert_eq!(folder.sh(mixed).succeeds(), "abcde");
    for end in ["true", "fail", "halt(3)", "throw(ball)"] {
        let ran =
            folder.sh(&format!("./p 'open(file, write, S), write(S, a), write(b), {end}' > out || true; cat file out"));
        assert_eq!(ran.succeeds(), "ab", "{end}");
    }
    // The prompt has to be out before the read waits, or the reply never comes.
    let dialogue = "mkfifo replies; ./p 'writeln(prompt), read(X), write(user_error, X)' 0<> replies 2> heard |
                    (read line; echo \"$line.\" > replies; cat); cat heard";
    assert_eq!(folder.sh(dialogue).succeeds(), "prompt");
}

#[test]
fn running_out_of_descriptors_is_an_error_that_can_be_caught() {
    let opening = "catch((repeat, open(\"p.pl\", read, _), fail), error(Formal, _), write(Formal))";
    assert_eq!(goal_runner().sh(&format!("ulimit -n 32; ./p '{opening}'")).succeeds(), "resource_error(max_files)");
}

#[test]
fn temporary_files_go_at_exit_and_local_time_follows_the_zone() {
    let folder = goal_runner();
    let temporary = "mkdir tmp; TMPDIR=tmp ./p 'tmp_file_stream(text, F, _), exists_file(F)'; ls tmp";
    assert_eq!(folder.sh(temporary).succeeds(), "");
    let summer = "TZ=CET-1CEST,M3.5.0,M10.5.0/3 ./p 'format_time(user_output, \"%F %R %Z %z\", 1720000000)'";
    assert_eq!(folder.sh(summer).succeeds(), "2024-07-03 11:46 CEST +0200");
}
