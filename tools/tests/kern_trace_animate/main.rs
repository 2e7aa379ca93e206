//! The `kern`, `space`, `build`, `trace` and `animate` commands, and the editor's projects.

mod animate;
mod build;
mod kern;
mod projects;
mod space;
mod trace;

use std::path::PathBuf;
use std::process::Command;

/// A scratch folder that commands run in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write(name, contents);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// Runs `glyphfield`, which must exit with `status`, and gives its messages.
    #[track_caller]
    fn run(&self, words: &str, status: i32) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_glyphfield"));
        let output = command.args(words.split(' ')).current_dir(self.0.path()).output().unwrap();
        let messages = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(status), "{messages}");
        messages
    }
}
