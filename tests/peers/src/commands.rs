//! Builds and runs the commands that are timed whole.

use std::path::{Path, PathBuf};
use std::process::Command;

pub fn run(command: &mut Command) {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
}

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Makes a folder inside `target`.
pub fn scratch_folder(name: &str) -> PathBuf {
    let folder = repository().join("target").join(name);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

/// One of our commands, from an up-to-date release build.
pub fn built(program: &str) -> PathBuf {
    let target = repository().join("target");
    run(Command::new(env!("CARGO"))
        .args(["build", "--release", "--target-dir"])
        .arg(&target)
        .current_dir(repository()));
    target.join("release").join(program)
}

/// A peer's command from crates.io, which is installed inside `target` on first use. `package` is `NAME@VERSION`.
pub fn installed(package: &str, program: &str) -> PathBuf {
    let root = scratch_folder("peer-commands");
    run(Command::new(env!("CARGO")).args(["install", "--locked", package, "--root"]).arg(&root));
    root.join("bin").join(program)
}
