//! Drives the real binary, in a scratch folder that holds a copy of the fixtures.

mod answers;
mod areas;
mod docs;
mod errors;
mod faults;
mod formats;
mod obstacles;
#[cfg(unix)]
mod outputs;
mod plans;
mod rasters;
mod released;
mod routes;
mod saved;

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use serde_json::Value;

const BINARY: &str = env!("CARGO_BIN_EXE_vorvis");
const TOWERS: &str = "fixtures/cross-mountain.csv --viewpoints fixtures/towers.csv";
const ISLAND: &str = "fixtures/island.asc --from 30.02,-40.11 --to 30.04,-40.01";

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in fs::read_dir(from).unwrap().flatten() {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() { copy_folder(&from, &to) } else { _ = fs::copy(from, to).unwrap() }
    }
}

struct Folder(tempfile::TempDir);

struct Outcome {
    status: Option<i32>,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        copy_folder(&workspace().join("fixtures"), &folder.path("fixtures"));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn with(self, name: &str, content: &str) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn finish(&self, command: &mut Command) -> Outcome {
        Outcome::of(command, self.0.path())
    }

    fn run(&self, arguments: &str) -> Outcome {
        self.finish(Command::new(BINARY).args(arguments.split_whitespace()))
    }

    /// Runs a line of shell, in which `vorvis` is the binary.
    #[cfg(unix)]
    fn shell(&self, line: &str) -> Outcome {
        self.finish(Command::new("sh").args(["-c", &format!("vorvis() {{ '{BINARY}' \"$@\"; }}\n{line}")]))
    }

    #[track_caller]
    fn out(&self, arguments: &str) -> String {
        let outcome = self.run(arguments);
        assert_eq!(outcome.status, Some(0), "{arguments}: {}", outcome.err);
        outcome.out
    }

    #[track_caller]
    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.out(&format!("{arguments} --format json"))).unwrap()
    }
}

impl Outcome {
    fn of(command: &mut Command, folder: &Path) -> Self {
        let output = command.env_remove("COLUMNS").current_dir(folder).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    #[track_caller]
    fn assert_fails(&self, status: i32, message: &str) {
        assert!(self.err.contains(message), "{:?} lacks {message:?}", self.err);
        assert_eq!((self.status, &*self.out), (Some(status), ""), "{}", self.err);
    }
}
