//! `prolift build` and its executables among real files, tools and signals.

#![cfg(unix)]

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use signal_hook::consts::{SIGINT, SIGPIPE};
use tempfile::TempDir;

const HELLO: &str = "main :- writeln(hello).\n";

struct Project(TempDir);

impl Project {
    fn with(files: &[(&str, &str)]) -> Project {
        let project = Project(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| project.save(name, text.as_bytes()));
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn save(&self, name: &str, bytes: &[u8]) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn prolift(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_prolift"));
        command.current_dir(&self.0).args(arguments);
        command
    }

    fn build(&self, source: &str) -> Command {
        assert!(self.prolift(&["build", source, "-o", "program"]).status().unwrap().success());
        Command::new(self.path("program"))
    }

    fn listing(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

/// The status, standard output and standard error.
fn finish(command: &mut Command) -> (Option<i32>, String, String) {
    let Output { status, stdout, stderr } = command.output().unwrap();
    (status.code(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

#[track_caller]
fn assert_refuses(command: &mut Command, cause: &str) {
    let (status, _, err) = finish(command);
    assert!(status == Some(1) && err.contains(cause), "{status:?}: {err}");
}

#[test]
fn a_source_means_the_same_however_it_is_saved() {
    let text = "% Déjà vu\nword('café',\n  0'é).";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect();
    let latin1 = |text: &str| text.chars().map(|c| c as u8).collect();
    let variants: [(&str, Vec<u8>); 9] = [
        ("plain", text.into()),
        ("with a mark", format!("\u{feff}{text}").into()),
        ("little-endian", utf16(u16::to_le_bytes)),
        ("big-endian", utf16(u16::to_be_bytes)),
        ("guessed", latin1(text)),
        ("déclaré", latin1(&format!(":- encoding(iso_latin_1).\n{text}"))),
        ("crlf", text.replace('\n', "\r\n").into()),
        ("cr", text.replace('\n', "\r").into()),
        ("script", format!("#!/usr/bin/env swipl\n{text}").into()),
    ];
    let project = Project::with(&[]);
    let mut program = String::new();
    for (name, bytes) in &variants {
        project.save(&format!("é f/{name}.pl"), bytes);
        program += &format!(":- include('{name}').\n");
    }
    program += "main :- forall(word(Word, Code), ( atom_codes(Word, Codes), writeln(Codes-Code) )).";
    project.save("é f/main.pl", program.as_bytes());
    let (status, out, err) = finish(&mut project.prolift(&["run", "é f/main.pl"]));
    assert_eq!((status, out), (Some(0), "[99,97,102,233]-233\n".repeat(variants.len())), "{err}");
    assert!(err.matches("warning").count() == 1 && err.contains("Latin-1") && err.contains("guessed.pl:1:4"), "{err}");
}

#[test]
fn a_build_writes_only_its_output_and_a_failed_one_nothing() {
    let effects = ":- writeln(printed), open(made, write, Out), close(Out).\n";
    let project = Project::with(&[("good.pl", effects), ("bad.pl", "main :- (.")]);
    assert_eq!(finish(&mut project.prolift(&["build", "good.pl"])), (Some(0), String::new(), String::new()));
    let before = fs::read(project.path("good")).unwrap();
    assert_refuses(&mut project.prolift(&["build", "bad.pl", "-o", "good"]), "bad.pl:1:10");
    assert_refuses(project.prolift(&["build", "good.pl"]).env("CC", "false"), "false");
    assert!(fs::read(project.path("good")).unwrap() == before);
    assert_eq!(project.listing("."), ["bad.pl", "good", "good.pl"]);
}

#[test]
fn a_refusal_names_its_cause() {
    let project = Project::with(&[("p.pl", ":- include(q)."), ("q.pl", HELLO), ("sub/binary", "\0\0\0\0\0.")]);
    for (arguments, cause) in [
        (&["absent.pl"][..], "The file 'absent.pl' does not exist"),
        (&["sub", "-o", "out"], "sub is a folder"),
        (&["sub/binary"], "it is not text"),
        (&["p.pl", "-g", "main("], "The goal `main(` has a syntax error"),
        (&["p.pl", "-o", "q.pl"], "it is one of the sources"),
        (&["p.pl", "-o", "sub"], "it is a folder"),
        (&["p.pl", "-o", "absent/p"], "its folder does not exist"),
    ] {
        assert_refuses(project.prolift(&["build"]).args(arguments), cause);
    }
    assert_refuses(
        project.prolift(&["build", "p.pl"]).env_remove("CC").env("PATH", project.path("sub")),
        "cannot find `cc`",
    );
    assert_refuses(project.prolift(&["build", "p.pl"]).env("TMPDIR", project.path("absent")), "TMPDIR");
    assert_eq!(project.listing("."), ["p.pl", "q.pl", "sub"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let project = Project::with(&[("p.pl", HELLO)]);
    assert_refuses(&mut project.prolift(&["build", "p.pl", "-o", "/dev/full"]), "no storage space");
    let (status, _, err) = finish(project.build("p.pl").stdout(File::create("/dev/full").unwrap()));
    assert_eq!((status, err.as_str()), (Some(2), "ERROR: Cannot write the output: No space left on device\n"));
}

#[test]
fn a_closed_pipe_ends_a_program_quietly() {
    let project = Project::with(&[("p.pl", "main :- repeat, writeln(yes), fail.")]);
    let mut child = project.build("p.pl").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap(), "yes");
    let Output { status, stderr, .. } = child.wait_with_output().unwrap();
    assert_eq!((status.signal(), stderr), (Some(SIGPIPE), Vec::new()));
}

#[test]
fn an_interrupted_build_leaves_nothing_behind() {
    let project = Project::with(&[("p.pl", HELLO), ("tools/cc", "#!/bin/sh\nkill -INT $PPID\nexit 1\n")]);
    fs::set_permissions(project.path("tools/cc"), fs::Permissions::from_mode(0o755)).unwrap();
    let mut build = project.prolift(&["build", "p.pl"]);
    let status = build.env("CC", project.path("tools/cc")).env("TMPDIR", project.path("tools")).status().unwrap();
    assert_eq!(status.signal(), Some(SIGINT));
    assert_eq!(
        (project.listing("."), project.listing("tools")),
        (vec!["p.pl".into(), "tools".into()], vec!["cc".into()])
    );
}

#[test]
fn run_passes_on_the_arguments_and_the_status() {
    let project = Project::with(&[("p.pl", "main :- current_prolog_flag(argv, [_|Rest]), writeq(Rest), halt(7).")]);
    let (status, out, _) = finish(&mut project.prolift(&["run", "p.pl", "--", "-g", "two words", "--help"]));
    assert_eq!((status, out.as_str()), (Some(7), "['-g','two words','--help']"));
    assert_eq!(project.listing("."), ["p.pl"]);
}

#[test]
fn an_executable_needs_none_of_its_sources() {
    let loader = "load :- writeln(loading), consult(part).\n:- load.\n:- initialization(main).";
    let project = Project::with(&[("source/p.pl", loader), ("source/part.pl", HELLO)]);
    let mut program = project.build("source/p.pl");
    fs::remove_dir_all(project.path("source")).unwrap();
    assert_eq!(finish(&mut program), (Some(0), "loading\nhello\n".into(), String::new()));
}

#[test]
fn a_directive_that_never_ends_does_not_stop_the_build() {
    let project = Project::with(&[("p.pl", "spin :- spin.\n:- spin.\n")]);
    assert_eq!(finish(&mut project.prolift(&["build", "p.pl"])), (Some(0), String::new(), String::new()));
}

#[test]
fn large_clauses_and_predicates_build() {
    let join =
        |count: usize, item: fn(usize) -> String, between| (1..=count).map(item).collect::<Vec<_>>().join(between);
    let program = format!(
        "list([{}]).\nchain(X0, X1000) :- {}.\n{}\nnext(X, Y) :- Y is X + 1.\n\
         main :- list(L), sum_list(L, Sum), chain(0, End), rule(1999, Value), writeln(Sum/End/Value).",
        join(20_000, |n| n.to_string(), ","),
        join(1000, |n| format!("next(X{}, X{n})", n - 1), ", "),
        join(2000, |n| format!("rule({n}, X) :- next({n}, X)."), "\n"),
    );
    let project = Project::with(&[("p.pl", &program)]);
    assert_eq!(finish(&mut project.build("p.pl")).1, "200010000/1000/2000\n");
}

#[test]
fn completions_know_the_flags() {
    let (status, out, _) = finish(&mut Project::with(&[]).prolift(&["completions", "bash"]));
    assert!(status == Some(0) && out.contains("--keep-going"), "{out}");
}
