//! Why a command stops.

use std::fmt::Display;
use std::io;
use std::path::Path;

#[derive(Debug)]
pub enum Failure {
    Failed(String),
    Usage(&'static str),
    /// The reader of standard output has left, as `head` does, and needs no message.
    ClosedPipe,
}

impl Failure {
    pub fn new(cause: impl Display) -> Self {
        Self::Failed(cause.to_string())
    }

    pub fn of_file(path: &Path, cause: impl Display) -> Self {
        Self::Failed(format!("{}: {cause}", path.display()))
    }

    pub fn of_stdout(cause: io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Failed(format!("standard output: cannot write: {cause}")),
        }
    }
}

impl From<getrandom::Error> for Failure {
    fn from(cause: getrandom::Error) -> Self {
        Self::Failed(format!("the system's random generator failed: {cause}"))
    }
}
