//! Targets, static and stripped executables, dependency files and reproducible builds.

use object::{Architecture, BinaryFormat, File, Object, ObjectSymbol};

use crate::Folder;

const PROGRAM: [(&str, &str); 5] = [
    (
        "main.pl",
        ":- use_module(lib/shapes).\n:- foreign(seven(-integer)).\nmain :- seven(N), area(N, A), writeln(A).\n",
    ),
    ("lib/shapes.pl", ":- module(shapes, [area/2]).\n:- include('square table').\n"),
    ("lib/square table.pl", "area(Side, Area) :- numlist(1, Side, Sides), length(Sides, N), Area is N * Side.\n"),
    ("seven.c", "#include <prolift.h>\n#include \"seven.h\"\nint seven(int64_t *n) { return *n = SEVEN; }\n"),
    ("seven.h", "#define SEVEN 7\n"),
];

#[test]
fn builds_in_different_folders_are_identical() {
    let (first, second) = (Folder::with(&PROGRAM), Folder::with(&PROGRAM));
    for flags in ["-O2", "--engine emulator", "--emit staticlib"] {
        let build = format!("prolift build main.pl seven.c {flags}");
        first.sh(&format!("{build} -o made")).succeeds();
        second
            .sh(&format!("mkdir -p 'deep/é r'; cp -R lib main.pl seven.? deep/é*; cd deep/é*; {build} -o ../../made"))
            .succeeds();
        assert!(first.read("made") == second.read("made"), "the outputs of {flags} differ");
    }
}

#[test]
fn a_program_that_asks_where_its_source_is_still_finds_out() {
    let folder = Folder::with(&[
        ("src/baked.pl", ":- prolog_load_context(directory, D), assertz(home(D)).\nmain :- home(D), writeln(D).\n"),
        ("src/late.pl", "main :- source_file(main, F), file_directory_name(F, D), writeln(D).\n"),
    ]);
    let home = format!("{}\n", folder.path("src").canonicalize().unwrap().display());
    for name in ["baked", "late"] {
        assert_eq!(folder.sh(&format!("prolift build src/{name}.pl; made=$PWD; cd /; $made/{name}")).succeeds(), home);
    }
}

#[test]
fn the_dependency_file_lists_every_input() {
    let folder = Folder::with(&PROGRAM);
    let rules = folder.sh("prolift build main.pl seven.c --depfile main.d; cat main.d").succeeds();
    let rule = "main: \\\n  lib/shapes.pl \\\n  lib/square\\ table.pl \\\n  main.pl \\\n  seven.c \\\n  seven.h";
    assert_eq!(rules.split("\n\n").next(), Some(rule));
    folder.sh("prolift build main.pl seven.c --depfile main.pl").fails(1, "it is one of the sources");
}

#[test]
fn static_stripped_and_tuned_executables_run() {
    let folder = Folder::with(&PROGRAM);
    let build = |flags: &str| {
        assert_eq!(folder.sh(&format!("prolift build main.pl seven.c {flags}; ./main")).succeeds(), "49\n");
        folder.read("main")
    };
    let has_section = |bytes: &[u8], name| File::parse(bytes).unwrap().section_by_name(name).is_some();
    let (usual, small) = (build("--cpu native"), build("--static --strip"));
    for section in [".interp", ".symtab", ".debug_line"] {
        assert!(has_section(&usual, section) && !has_section(&small, section), "{section}");
    }
}

#[test]
fn each_target_gets_its_own_kind_of_object() {
    let folder = Folder::with(&PROGRAM);
    for (target, format, architecture, main) in [
        ("x86_64-unknown-linux-gnu", BinaryFormat::Elf, Architecture::X86_64, "main"),
        ("aarch64-unknown-linux-gnu", BinaryFormat::Elf, Architecture::Aarch64, "main"),
        ("riscv64gc-unknown-linux-gnu", BinaryFormat::Elf, Architecture::Riscv64, "main"),
        ("x86_64-pc-windows-gnu", BinaryFormat::Coff, Architecture::X86_64, "main"),
        ("x86_64-apple-darwin", BinaryFormat::MachO, Architecture::X86_64, "_main"),
        ("aarch64-apple-darwin", BinaryFormat::MachO, Architecture::Aarch64, "_main"),
    ] {
        folder.sh(&format!("prolift build main.pl --emit obj --target {target}")).succeeds();
        let bytes = folder.read("main.o");
        let object = File::parse(&*bytes).unwrap();
        assert_eq!((object.format(), object.architecture()), (format, architecture));
        assert!(object.symbol_by_name(main).is_some_and(|symbol| symbol.is_definition()), "{target}");
    }
}

#[test]
fn variants_that_cannot_work_are_refused_with_the_reason() {
    let folder = Folder::with(&[("p.pl", "main.\n")]);
    folder.sh("prolift build p.pl --terms parma --frames env-on-heap").fails(1, "so choose one");
    folder.sh("prolift build p.pl --frames choice-on-heap -O2").fails(1, "so choose -O0 or -O1");
    let with_default = "prolift build p.pl --terms parma --runtime $(prolift target add --frames stack)";
    folder.sh(with_default).fails(1, "is the runtime of another variant, not of --terms=parma");
}

#[test]
fn a_missing_piece_comes_with_its_remedy() {
    let folder = Folder::with(&[("p.pl", "main :- writeln(ran).\n"), ("other.a", "!<arch>\n")]);
    let (windows, apple) = ("--target x86_64-pc-windows-gnu", "--target aarch64-apple-darwin");
    folder.sh("prolift build p.pl --target z80").fails(2, "riscv64gc-unknown-linux-gnu");
    folder.sh(&format!("prolift build p.pl {windows}")).fails(1, "prolift target add x86_64-pc-windows-gnu");
    folder.sh("prolift build p.pl --runtime other.a").fails(1, "other.a is not the runtime of this version");
    folder.sh("prolift build p.pl --linker ./absent").fails(1, "cannot find `./absent`");
    folder.sh(&format!("prolift build p.pl {apple} --static")).fails(1, "no static executables");

    let added = folder.sh("prolift target add $(rustc -vV | sed -n 's/^host: //p')").succeeds();
    let runtime = format!("--runtime {}", added.trim_end());
    assert_eq!(folder.sh(&format!("prolift run p.pl {runtime} --linker cc")).succeeds(), "ran\n");
    folder.sh(&format!("prolift build p.pl {runtime} {apple}")).fails(1, "--linker");
    let without_tools = format!("prolift=$(command -v prolift); PATH=/absent $prolift build p.pl {runtime} {windows}");
    folder.sh(&without_tools).fails(1, "apt-get install gcc-mingw-w64-x86-64-win32");

    let list = folder.sh("prolift target list").succeeds();
    assert!(list.lines().any(|line| line.starts_with("x86_64-pc-windows-gnu") && line.contains("not added")), "{list}");
}
