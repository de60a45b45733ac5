//! Writes results so that a failure leaves earlier files whole, and no input is ever overwritten.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;
use vorvis_io::internal::is_dash;

use crate::failure::Failure;

/// Symbolic links are followed this deep.
const MAX_LINKS: usize = 40;

#[derive(Debug)]
pub(crate) enum Destination {
    StandardOutput,
    /// A device or a pipe, such as `/dev/null`, which cannot be replaced.
    Stream(PathBuf),
    /// `path` as it was given, and the `target` that it leads to.
    File {
        path: PathBuf,
        target: PathBuf,
    },
}

/// Output that is complete, but may not yet stand under its name.
#[must_use]
pub(crate) struct Staged(Option<(NamedTempFile, PathBuf)>);

fn is_same(a: io::Result<Handle>, b: io::Result<Handle>) -> bool {
    matches!((a, b), (Ok(a), Ok(b)) if a == b)
}

impl Destination {
    /// Checks a path before any work is done. `-` and `None` are standard output.
    pub(crate) fn new(path: Option<&Path>, inputs: &[&Path]) -> Result<Self, Failure> {
        let Some(path) = path.filter(|path| !is_dash(path)) else { return Ok(Self::StandardOutput) };
        let unwritable = |error: io::Error| Failure::writing(path.display(), &error);
        if let Ok(existing) = fs::metadata(path) {
            if existing.is_dir() {
                return Err(unwritable(io::ErrorKind::IsADirectory.into()));
            } else if !existing.is_file() {
                return Ok(Self::Stream(path.to_owned()));
            }
            // Opening a pipe to compare it would wait for a writer.
            let files = inputs.iter().filter(|input| is_dash(input) || input.is_file());
            let handle =
                |input: &&Path| if is_dash(input) { Handle::stdin() } else { Handle::from_path(input) };
            if files.map(handle).any(|input| is_same(input, Handle::from_path(path))) {
                return Err(Failure::usage(format!(
                    "{} is an input, and will not be overwritten",
                    path.display()
                )));
            } else if is_same(Handle::stdout(), Handle::from_path(path)) {
                return Ok(Self::StandardOutput);
            }
            // Replacing a file needs no right to write it, but the user who took that away meant it.
            File::options().append(true).open(path).map_err(unwritable)?;
        }
        Ok(Self::File { path: path.to_owned(), target: resolve(path).map_err(unwritable)? })
    }

    pub(crate) fn collides_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::File { target: mine, .. }, Self::File { target: theirs, .. }) => mine == theirs,
            _ => matches!((self, other), (Self::StandardOutput, Self::StandardOutput)),
        }
    }

    pub(crate) fn write(
        &self,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Staged, Failure> {
        let stream = |out: &mut dyn Write| content(out).and_then(|()| out.flush());
        let (name, outcome) = match self {
            Self::StandardOutput => {
                (Path::new("standard output"), stream(&mut io::stdout().lock()).map(|()| None))
            }
            Self::Stream(path) => (
                &**path,
                File::options().write(true).open(path).and_then(|mut file| stream(&mut file)).map(|()| None),
            ),
            Self::File { path, target } => {
                (&**path, stage(target, stream).map(|file| Some((file, target.clone()))))
            }
        };
        outcome.map(Staged).map_err(|error| Failure::writing(name.display(), &error))
    }
}

impl Staged {
    pub(crate) fn commit(self) -> Result<(), Failure> {
        let Some((file, target)) = self.0 else { return Ok(()) };
        file.persist(&target).map(drop).map_err(|failure| Failure::writing(target.display(), &failure.error))
    }
}

/// The full path of the file that `path` leads to, which need not exist yet. Its folder must.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { break };
        match fs::read_link(&path) {
            Ok(link) => path = folder.join(link),
            Err(_) => return Ok(folder.canonicalize()?.join(name)),
        }
    }
    Err(io::Error::other("the path does not lead to a file"))
}

fn stage(target: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<NamedTempFile> {
    // Created as any new file is, so that the user's usual permissions apply.
    let mut file = tempfile::Builder::new()
        .prefix(".vorvis-")
        .make_in(target.with_file_name(""), |path| File::create_new(path))?;
    if let Ok(existing) = fs::metadata(target) {
        file.as_file().set_permissions(existing.permissions())?;
    }
    content(file.as_file_mut())?;
    // Some file systems report a full disk only now.
    file.as_file().sync_data()?;
    Ok(file)
}
