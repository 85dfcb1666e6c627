//! The text that `--emit` prints.

use super::*;

const APPEND: [(&str, &str); 1] = [(
    "main.pl",
    "app([], L, L).\napp([H|T], L, [H|R]) :- app(T, L, R).\nmain :- length(X, 3), app(X, X, Y), write(Y).\n",
)];

/// The lines from `title` up to the next empty one.
fn section(options: &str, title: &str) -> String {
    let text = Folder::with(&APPEND).sh(&format!("prolift build main.pl {options}")).succeeds();
    let lines: Vec<&str> = text.lines().skip_while(|line| *line != title).take_while(|line| !line.is_empty()).collect();
    assert!(!lines.is_empty(), "no {title} in:\n{text}");
    lines.join("\n")
}

#[test]
fn append_is_a_loop_that_calls_nothing_and_keeps_h_in_a_register() {
    let code = section("--emit asm --target x86_64-unknown-linux-gnu", "; user:app/3 ++-");
    assert!(!code.lines().any(|line| line.trim_start().starts_with("call")), "{code}");
    let (before, _) = code.rsplit_once("jmp     label1\n").unwrap();
    let (_, iteration) = before.split_once("block1:").expect("a jump goes back to the top");
    // H is the first parameter.
    assert!(iteration.contains(", 8(%rdi)") && iteration.contains("leaq 0x10(%rdi), %rdi"), "{code}");
}

#[test]
fn only_the_highest_level_has_a_version_for_a_new_variable() {
    assert!(section("--emit wam", "procedure user:app/3 ++-").contains("fill x2, [x3|^x2]"));
    assert!(section("--emit wam -O1", "procedure user:app/3").contains("get x2, [x3|^x2]"));
    assert!(section("--emit clif -O0", "; user:app/3").contains(" tail {"));
}
