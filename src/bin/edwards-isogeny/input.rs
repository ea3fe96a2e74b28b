//! Reading a key from a file or from standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use edwards_isogeny::{Backend, Error};
use zeroize::Zeroizing;

use crate::failure::Failure;
use crate::protocols::{Bytes, Refusal};
use crate::sets::Set;
use crate::{hint, key_text, stream};

/// A decoded key, and where it came from.
pub struct Input {
    name: PathBuf,
    pub bytes: Bytes,
}

impl Input {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let (name, text) = if is_stdin(path) {
            (Path::new("standard input"), stream::input().and_then(read_limited))
        } else {
            (path, File::open(path).and_then(read_limited))
        };
        let text = text.map_err(|cause| unreadable(name, &cause))?;
        let bytes = key_text::decode(&text).map_err(|cause| Failure::of_file(name, cause))?;
        Ok(Self { name: name.into(), bytes })
    }

    pub fn read_both(first: &Path, second: &Path) -> Result<[Self; 2], Failure> {
        if is_stdin(first) && is_stdin(second) {
            return Err(Failure::Usage("only one of the two files can be -, standard input"));
        }
        Ok([Self::read(first)?, Self::read(second)?])
    }

    /// [`refused_as`](Self::refused_as) for SIDH and the KEM.
    pub fn refused(&self, Refusal(kind, error): &Refusal, set: &Set, backend: Backend) -> Failure {
        self.refused_as(&kind.to_string(), *error, set.name, backend)
    }

    /// The failure for a refusal of this key as a `kind` of `set`, with a guess at what it is instead.
    pub fn refused_as(&self, kind: &str, error: Error, set: &str, backend: Backend) -> Failure {
        let guess = hint::guess(&self.bytes, error, (kind, set), backend);
        let guess = guess.map(|guess| format!("; {guess}")).unwrap_or_default();
        Failure::of_file(&self.name, format_args!("not {kind} for {set}: {error}{guess}"))
    }
}

fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Reads up to one byte over the limit. `read_to_end` would leave copies that nothing wipes.
fn read_limited(mut source: impl Read) -> io::Result<Bytes> {
    let mut buffer = Zeroizing::new(vec![0; key_text::MAX_BYTES + 1]);
    let mut filled = 0;
    while filled < buffer.len() {
        match source.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    buffer.truncate(filled);
    Ok(buffer)
}

fn unreadable(path: &Path, cause: &io::Error) -> Failure {
    let name = path.as_os_str().as_encoded_bytes();
    if path.is_dir() {
        Failure::of_file(path, "cannot read: it is a directory, not a file")
    } else if key_text::decode(name).is_ok_and(|key| key.len() >= 32) && !path.exists() {
        // It may be a secret, so it stays out of the logs.
        let start: String = path.to_string_lossy().chars().take(4).collect();
        Failure::new(format_args!(
            "{start}...: no such file; give a file's name, not the key itself"
        ))
    } else {
        Failure::of_file(path, format_args!("cannot read: {cause}"))
    }
}
