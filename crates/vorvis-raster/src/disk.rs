//! A file that is opened again for each reading, perhaps much later, and must then be the same one.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::SystemTime;

use vorvis_common::Diagnostic;
use vorvis_common::internal::Result;

use crate::bytes::Bytes;

#[derive(Clone)]
pub(crate) struct DiskFile {
    /// As it was given, for messages.
    pub(crate) path: PathBuf,
    /// What a relative path starts from, wherever the program has gone since.
    folder: Arc<Path>,
    /// Its length and time of change, when it was first opened.
    stamp: Arc<OnceLock<(u64, Option<SystemTime>)>>,
}

impl DiskFile {
    pub(crate) fn new(path: PathBuf) -> Self {
        Self { path, folder: std::env::current_dir().unwrap_or_default().into(), stamp: Arc::default() }
    }

    /// Another file, if there is one at that path.
    pub(crate) fn neighbour(&self, path: &Path) -> Option<Self> {
        let other = || Self { path: path.to_owned(), folder: self.folder.clone(), stamp: Arc::default() };
        self.folder.join(path).is_file().then(other)
    }

    pub(crate) fn open(&self) -> Result<Bytes> {
        let file = File::open(self.folder.join(&self.path)).map_err(Diagnostic::of_io)?;
        let metadata = file.metadata().map_err(Diagnostic::of_io)?;
        let stamp = (metadata.len(), metadata.modified().ok());
        if *self.stamp.get_or_init(|| stamp) != stamp {
            return Err(Diagnostic::new(
                "the file has changed since it was opened, and more of it is needed",
            ));
        }
        Ok(Bytes::of_file(file, metadata.len()))
    }
}
