//! The commands, through the real binary.

mod compatibility;
mod endings;
mod habits;
mod moves;
mod orders;
mod people;
mod plans;
mod sheets;
mod solving;
mod standard_work;
mod variation;

use std::path::{Path, PathBuf};

use serde_json::Value;

/// An empty folder to run in.
struct Folder(tempfile::TempDir);

struct Reply {
    status: i32,
    out: String,
    err: String,
}

fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With a copy of each file in one of the project's folders.
    fn with(source: &str) -> Self {
        let folder = Self::new();
        for file in std::fs::read_dir(project_file(source)).unwrap().flatten() {
            std::fs::copy(file.path(), folder.0.path().join(file.file_name())).unwrap();
        }
        folder
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> std::process::Command {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_taktline"));
        command
            .current_dir(self.0.path())
            .args(arguments.split_whitespace());
        command
    }

    fn run(&self, arguments: &str) -> Reply {
        let output = self.command(arguments).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Reply {
            status: output.status.code().unwrap(),
            out,
            err,
        }
    }

    #[track_caller]
    fn ok(&self, arguments: &str) -> String {
        let reply = self.run(arguments);
        assert_eq!(reply.status, 0, "{arguments}: {}{}", reply.out, reply.err);
        reply.out
    }

    #[track_caller]
    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{arguments} --json"))).unwrap()
    }

    #[track_caller]
    fn fails(&self, arguments: &str, status: i32, words: &str) {
        let reply = self.run(arguments);
        assert!(
            reply.status == status && (reply.out.clone() + &reply.err).contains(words),
            "{arguments} gave {}: {}{}",
            reply.status,
            reply.out,
            reply.err
        );
    }
}
