//! Finds the parameter files of a folder. The tests compile this file too, so it stands alone.

use std::fs;
use std::path::{Path, PathBuf};

/// The variable that names a user's folder.
pub const USER_FOLDER: &str = "EDWARDS_ISOGENY_PARAMS";

/// A folder's entries in a fixed order, less the hidden ones that editors leave.
#[derive(Debug)]
pub struct Folder {
    /// The `.toml` files.
    pub files: Vec<PathBuf>,
    /// Whether a user named the folder.
    pub is_users: bool,
    /// The names of the rest.
    others: Vec<String>,
}

impl Folder {
    /// Lists one of the library's own folders.
    pub fn list(path: &Path) -> Result<Self, String> {
        let unreadable =
            |cause| refusal(path, &format!("cannot read the parameter folder: {cause}"));
        let mut folder = Self { files: Vec::new(), is_users: false, others: Vec::new() };
        for entry in fs::read_dir(path).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let name = entry.file_name().to_string_lossy().into_owned();
            if name.starts_with('.') {
                continue;
            } else if name.to_ascii_lowercase().ends_with(".toml") {
                folder.files.push(entry.path());
            } else {
                folder.others.push(name);
            }
        }
        folder.files.sort();
        folder.others.sort();
        Ok(folder)
    }

    /// Lists the folder that a user named, which must have files of its own. Cargo hides the
    /// warnings of a dependency, so only an error is sure to be seen.
    pub fn list_users(path: &Path, built_in: &Path) -> Result<Self, String> {
        let folder = Self::list(path)?;
        if path.is_relative() && path.canonicalize().ok() == built_in.canonicalize().ok() {
            return Err(refusal(path, "this is the library's own folder, which adds no set"));
        }
        if folder.files.is_empty() {
            let found = match &folder.others[..] {
                [] => "it is empty".into(),
                others if others.len() <= 5 => format!("it has only {}", others.join(", ")),
                others => format!("it has {} and more", others[..5].join(", ")),
            };
            return Err(refusal(path, &format!("no file here is named NAME.toml: {found}")));
        }
        Ok(Self { is_users: true, ..folder })
    }

    /// A warning for each file that was probably meant to be read, such as `p104.toml.txt`.
    pub fn near_misses(&self) -> impl Iterator<Item = String> {
        let is_near = |name: &&String| name.to_ascii_lowercase().contains(".toml");
        let warning = |name| format!("{USER_FOLDER}: skipped {name}, as it does not end in .toml");
        self.others.iter().filter(is_near).map(warning)
    }
}

fn refusal(folder: &Path, cause: &str) -> String {
    let mut message = format!("{}: {cause}", folder.display());
    if folder.is_relative() {
        message += &format!(
            " (a relative path starts from the library's source: give {USER_FOLDER} an absolute \
             path, or `relative = true` in .cargo/config.toml)"
        );
    }
    message
}
