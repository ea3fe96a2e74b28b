//! Why a command stops: one line, and an exit status.

use std::fmt::Display;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use crate::output;

#[derive(Debug)]
pub enum Failure {
    Failed(String),
    Usage(&'static str),
    /// The reader of standard output has left, as `head` does, and needs no message.
    ClosedPipe,
}

impl Failure {
    pub const USAGE_STATUS: u8 = 2;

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

    pub fn report(self) -> ExitCode {
        let (cause, status) = match &self {
            Self::Failed(cause) => (cause.as_str(), ExitCode::FAILURE),
            Self::Usage(cause) => (*cause, ExitCode::from(Self::USAGE_STATUS)),
            Self::ClosedPipe => return ExitCode::FAILURE,
        };
        output::message(&format!("error: {cause}"));
        status
    }
}

impl From<getrandom::Error> for Failure {
    fn from(cause: getrandom::Error) -> Self {
        Self::Failed(format!("the system's random generator failed: {cause}"))
    }
}
