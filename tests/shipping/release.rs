//! The release archive.

use crate::Folder;

#[test]
fn the_unpacked_archive_builds_an_example_with_only_a_c_compiler() {
    let folder = Folder::with(&[]);
    folder
        .sh("PROLIFT=$(command -v prolift) $ROOT/scripts/release dist; tar xzf dist/*.tar.gz; mv prolift-* unpacked")
        .succeeds();
    let ran = folder.sh("mkdir tools
         for tool in cc as ld; do ln -s $(command -v $tool) tools; done
         env -i PATH=$PWD/tools unpacked/bin/prolift build unpacked/share/doc/prolift/examples/hello.pl
         ./hello");
    assert_eq!(ran.succeeds(), "Hello, world!\n");

    assert!(folder.sh("gzip -dc unpacked/share/man/man1/prolift.1.gz").succeeds().contains("PROLIFT TARGET ADD"));
    assert!(folder.sh("cat unpacked/share/bash-completion/completions/prolift").succeeds().contains("--depfile"));
    let notices = |name: &str| folder.sh(&format!("cat unpacked/share/doc/prolift/{name}")).succeeds();
    let (command, runtime) = (notices("NOTICES"), notices("NOTICES-RUNTIME"));
    assert!(command.contains("== cranelift-codegen v") && !runtime.contains("cranelift"));
    assert!(runtime.contains("== dashu-int v") && runtime.contains("Permission is hereby granted"));
}
