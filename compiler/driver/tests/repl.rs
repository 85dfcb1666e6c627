//! `prolift repl`, as a person meets it: through a pseudo-terminal, one key at a time.

#![cfg(unix)]

use std::fs;
use std::io::{Read, Write};
use std::path::Path;
use std::process::Child;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use pty_process::Size;
use pty_process::blocking::{Command, Pty, open};
use tempfile::{TempDir, tempdir};

/// Only keeps a broken session from hanging the suite.
const PATIENCE: Duration = Duration::from_secs(120);
const PROMPT: &str = "?- ";
const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";
const CTRL_A: &str = "\x01";
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";

const FAMILY: &str = "
parent(ann, bob).
parent(bob, cy).
grandparent(A, C) :- parent(A, B), parent(B, C).
";

struct Terminal {
    keyboard: Arc<Pty>,
    screen: Receiver<Vec<u8>>,
    /// What has been shown since the last text that was waited for.
    unseen: String,
    repl: Child,
}

impl Terminal {
    fn open(folder: &Path) -> Terminal {
        let (pty, pts) = open().unwrap();
        pty.resize(Size::new(24, 120)).unwrap();
        let command = Command::new(env!("CARGO_BIN_EXE_prolift")).args(["repl", "family.pl"]).current_dir(folder);
        let repl = command.env("TERM", "xterm").env("PROLIFT_HISTORY", "history").spawn(pts).unwrap();
        let (keyboard, (sender, screen)) = (Arc::new(pty), channel());
        let display = Arc::clone(&keyboard);
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = (&*display).read(&mut bytes) {
                _ = sender.send(bytes[..count].to_vec());
            }
        });
        let mut terminal = Terminal { keyboard, screen, unseen: String::new(), repl };
        terminal.shows(PROMPT);
        terminal
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        (&*self.keyboard).write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        loop {
            if let Some(start) = self.unseen.find(text) {
                self.unseen.drain(..start + text.len());
                return self;
            }
            let Ok(bytes) = self.screen.recv_timeout(PATIENCE) else { panic!("no {text:?} in {:?}", self.unseen) };
            self.unseen.push_str(&String::from_utf8_lossy(&bytes).replace('\r', ""));
        }
    }

    /// Ends the line, and waits for `answer` on a line of its own and for the next prompt.
    #[track_caller]
    fn answers(&mut self, keys: &str, answer: &str) -> &mut Self {
        self.press(keys).press("\r").shows("\n").shows(&format!("{answer}\n\n")).shows(PROMPT)
    }

    fn status(&mut self) -> Option<i32> {
        self.repl.wait().unwrap().code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.repl.kill();
        _ = self.repl.wait();
    }
}

fn start() -> (TempDir, Terminal) {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("family.pl"), FAMILY).unwrap();
    let terminal = Terminal::open(folder.path());
    (folder, terminal)
}

#[test]
fn a_key_asks_for_the_next_answer_or_stops() {
    let (_folder, mut terminal) = start();
    terminal.press("between(1, 3, X).\r").shows("X = 1 ").press(";").shows(";\nX = 2 ");
    terminal.press(" ").shows(";\nX = 3.\n").shows(PROMPT);
    terminal.press("between(4, 9, X).\r").shows("X = 4 ").press("\r").shows(".\n\n").shows(PROMPT);
    terminal.answers("grandparent(cy, _).", "false.");
    terminal.answers("dif(X, a), Y = f(X).", "Y = f(X),\ndif(X, a).");
    assert_eq!(terminal.press("halt(3).\r").status(), Some(3));
}

#[test]
fn a_line_can_be_edited_continued_and_completed() {
    let (folder, mut terminal) = start();
    terminal.answers(&format!("is 1 * 7.{LEFT}{LEFT}{LEFT}{LEFT}{LEFT}2{CTRL_A}X "), "X = 84.");
    terminal.answers("X = [one,\rtwo].", "X = [one, two].");
    terminal.press("grandp\t").shows("arent").answers("(ann, Who), !.", "Who = cy.");
    terminal.press("pairs_keys_v\t").shows("alues").answers("([a-1], K, _).", "K = [a].");
    fs::write(folder.path().join("colours.pl"), "colour(red).").unwrap();
    terminal.press("consult('colo\t").shows("urs.pl").answers("'), colour(C).", "C = red.");
    assert_eq!(terminal.press(CTRL_D).status(), Some(0));
}

#[test]
fn history_outlasts_the_session() {
    let (folder, mut terminal) = start();
    terminal.answers("X is 6 * 7.", "X = 42.").answers("X is 2 + 3.", "X = 5.");
    terminal.answers(&UP.repeat(2), "X = 42.").press(CTRL_D).status();
    Terminal::open(folder.path()).answers(&UP.repeat(2), "X = 5.");
}

#[test]
fn errors_and_interrupts_end_only_the_query() {
    let (_folder, mut terminal) = start();
    terminal.answers("assertz(kept(1)).", "true.");
    terminal.press("missing(1).\r").shows("Unknown procedure: missing/1").shows(PROMPT);
    terminal.press("f(.\r").shows("Syntax error").shows(PROMPT);
    terminal.press("X is 2 + 2, writeln(X), repeat, fail.\r").shows("4\n").press(CTRL_C).shows("aborted").shows(PROMPT);
    terminal.press("half typed").shows("typed").press(CTRL_C).shows("\n").shows(PROMPT);
    terminal.press("read(T).\r").shows("|: ").answers("typed(in).", "T = typed(in).");
    terminal.answers("kept(X).", "X = 1.");
}

#[test]
fn the_tracer_creeps_skips_and_leaps() {
    let (_folder, mut terminal) = start();
    terminal.press("trace, grandparent(ann, cy), grandparent(ann, cy), grandparent(ann, X), !.\r");
    terminal.shows("Call: (1) grandparent(ann, cy) ? ").press("s").shows("skip\n   Exit: (1) grandparent(ann, cy) ? ");
    terminal.press(" ").shows("Call: (1) grandparent(ann, cy) ? ").press(" ").shows("Call: (2) parent(ann, _");
    terminal.shows(" ? ").press("\r").shows("Exit: (2) parent(ann, bob) ? ").press("l").shows("leap\nX = cy.");
}
