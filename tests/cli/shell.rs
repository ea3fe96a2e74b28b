//! A scratch folder in which to run the binary.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use crate::support::vectors;

pub const BINARY: &str = env!("CARGO_BIN_EXE_edwards-isogeny");

pub fn text<'a>(parent: &'a Value, key: &str) -> &'a str {
    parent[key].as_str().unwrap()
}

pub struct Shell(pub TempDir);

impl Shell {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder with a file for each value of a set's first exchange and first KEM vector.
    pub fn with_keys(set: &str) -> Self {
        let (shell, vectors) = (Self::new(), vectors(set));
        for name in ["secret3", "secret5", "public3", "public5", "shared"] {
            shell.write(name, text(&vectors["exchanges"][0], name));
        }
        for name in ["seed", "ek", "ciphertext", "key"] {
            shell.write(name, text(&vectors["kem"][0], name));
        }
        shell
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The folder's names, hidden ones too.
    pub fn files(&self) -> Vec<String> {
        let name = |entry: std::io::Result<fs::DirEntry>| {
            entry.unwrap().file_name().into_string().unwrap()
        };
        let mut names: Vec<_> = fs::read_dir(&self.0).unwrap().map(name).collect();
        names.sort();
        names
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.args(line.split(' ').filter(|word| !word.is_empty())).current_dir(&self.0);
        // Help wraps to this, if it is set.
        command.env_remove("COLUMNS");
        command
    }

    pub fn run(&self, line: &str) -> Run {
        Run::of(&mut self.command(line))
    }

    pub fn run_with_input(&self, line: &str, input: &[u8]) -> Run {
        let mut command = self.command(line);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        child.wait_with_output().unwrap().into()
    }
}

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code(), stdout, stderr }
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    /// The standard output of a command that succeeded and gave the notice.
    #[track_caller]
    pub fn done(self) -> String {
        assert_eq!(self.status, Some(0), "{self:?}");
        assert!(self.stderr.contains("SIDH was broken"), "{self:?}");
        self.stdout
    }

    #[track_caller]
    pub fn prints(self, hex: &str) {
        assert_eq!(self.done(), format!("{hex}\n"));
    }

    /// Status 1, no output, and one line that holds every phrase.
    #[track_caller]
    pub fn fails(self, phrases: &[&str]) -> String {
        assert_eq!(self.stderr.lines().count(), 1, "{self:?}");
        self.stops(1, phrases)
    }

    #[track_caller]
    pub fn wrong_usage(self, phrase: &str) {
        self.stops(2, &[phrase]);
    }

    #[track_caller]
    fn stops(self, status: i32, phrases: &[&str]) -> String {
        assert_eq!((self.status, self.stdout.as_str()), (Some(status), ""), "{self:?}");
        for phrase in phrases {
            assert!(self.stderr.contains(phrase), "no {phrase:?} in {self:?}");
        }
        self.stderr
    }
}
