//! A run's folder: held by one process, kept for one job, and safe against a crash at any moment.

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// The version of everything stored in a folder.
const VERSION: u64 = 1;
const JOB: &str = "job.json";
const LOCK: &str = "lock";
const UNFINISHED: &str = ".tmp";

/// Why a folder can't be used.
#[derive(Debug, thiserror::Error)]
pub(crate) enum FolderError {
    #[error("{}: {source}", path.display())]
    Io { path: PathBuf, source: io::Error },
    #[error("{} is in use by another process", .0.display())]
    Busy(PathBuf),
    #[error("{} holds other files and no run; name a new or empty folder", .0.display())]
    Foreign(PathBuf),
    #[error("{path} holds no run; for parts in folders below it, give {path}/*", path = .0.display())]
    NoRun(PathBuf),
    #[error("{} holds the work of gen or extremal, which needs no merge: add up the parts' counts, or join their diagrams with canon --unique", .0.display())]
    NoScan(PathBuf),
    #[error("{} belongs to another job: {difference}", path.display())]
    OtherJob { path: PathBuf, difference: String },
    #[error("{} has format version {version}, and this program reads {VERSION}", path.display())]
    Version { path: PathBuf, version: u64 },
    #[error("{} is damaged: {cause}", path.display())]
    Damaged { path: PathBuf, cause: String },
}

impl FolderError {
    /// For `map_err`: names the file of an I/O error.
    pub(crate) fn at(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Io { path: path.to_owned(), source }
    }
}

#[derive(Serialize, Deserialize)]
struct JobFile {
    version: u64,
    #[serde(default)]
    job: Value,
}

/// A folder with a job's files.
#[derive(Debug)]
pub(crate) struct Folder {
    path: PathBuf,
    /// The system lifts the lock when the process ends, however it does.
    _lock: Option<File>,
}

impl Folder {
    /// Makes the folder if need be, and takes it for this process and this job.
    /// `job` is a JSON object of all that the stored results depend on.
    pub(crate) fn claim(path: &Path, job: &Value) -> Result<Self, FolderError> {
        fs::create_dir_all(path).map_err(FolderError::at(path))?;
        let entries = fs::read_dir(path).map_err(FolderError::at(path))?;
        let names: Vec<_> = entries.flatten().map(|entry| entry.file_name()).collect();
        if !names.is_empty() && !names.iter().any(|name| name == LOCK || name == JOB) {
            return Err(FolderError::Foreign(path.to_owned()));
        }
        let lock_path = path.join(LOCK);
        let lock = File::options().append(true).create(true).open(&lock_path);
        let lock = lock.map_err(FolderError::at(&lock_path))?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => FolderError::Busy(path.to_owned()),
            TryLockError::Error(source) => FolderError::at(&lock_path)(source),
        })?;
        let folder = Self { path: path.to_owned(), _lock: Some(lock) };
        match folder.job()? {
            None => folder.write_json(JOB, &JobFile { version: VERSION, job: job.clone() })?,
            Some(stored) => folder.same_job(&stored, job)?,
        }
        Ok(folder)
    }

    /// Opens a folder for reading alone, and gives its job.
    pub(crate) fn inspect(path: &Path) -> Result<(Self, Value), FolderError> {
        fs::read_dir(path).map_err(FolderError::at(path))?;
        let folder = Self { path: path.to_owned(), _lock: None };
        let job = folder.job()?.ok_or_else(|| FolderError::NoRun(path.to_owned()))?;
        Ok((folder, job))
    }

    fn job(&self) -> Result<Option<Value>, FolderError> {
        match self.read_json(JOB)? {
            Some(JobFile { version, .. }) if version != VERSION => {
                Err(FolderError::Version { path: self.path.clone(), version })
            }
            file => Ok(file.map(|file| file.job)),
        }
    }

    /// Refuses the folder unless its job is the wanted one, and names the first difference.
    pub(crate) fn same_job(&self, stored: &Value, wanted: &Value) -> Result<(), FolderError> {
        match difference("job", stored, wanted) {
            Some(difference) => Err(FolderError::OtherJob { path: self.path.clone(), difference }),
            None => Ok(()),
        }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Writes a file so that, after a crash, it is the old one or the whole new one.
    pub(crate) fn replace(
        &self,
        name: &str,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), FolderError> {
        let (path, draft) = (self.path.join(name), self.path.join([name, UNFINISHED].concat()));
        let written = File::create(&draft).and_then(|file| {
            let mut out = io::BufWriter::new(file);
            write(&mut out)?;
            out.into_inner()?.sync_all()?;
            fs::rename(&draft, &path)
        });
        if written.is_err() {
            // This frees space on a full disk. A draft that stays does no harm.
            let _ = fs::remove_file(&draft);
        }
        written.map_err(FolderError::at(&path))
    }

    /// Replaces a file by one line of JSON.
    pub(crate) fn write_json(&self, name: &str, value: &impl Serialize) -> Result<(), FolderError> {
        self.replace(name, |out| {
            serde_json::to_writer(&mut *out, value)?;
            out.write_all(b"\n")
        })
    }

    /// Reads a file of JSON, if it exists.
    pub(crate) fn read_json<T: serde::de::DeserializeOwned>(
        &self,
        name: &str,
    ) -> Result<Option<T>, FolderError> {
        let path = self.path.join(name);
        match fs::read(&path) {
            Ok(bytes) => serde_json::from_slice(&bytes)
                .map_err(|cause| FolderError::Damaged { path, cause: cause.to_string() }),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(source) => Err(FolderError::Io { path, source }),
        }
    }
}

fn difference(key: &str, stored: &Value, wanted: &Value) -> Option<String> {
    if let (Value::Object(there), Value::Object(here)) = (stored, wanted) {
        let mut keys = here.keys().chain(there.keys());
        return keys.find_map(|key| difference(key, &stored[key], &wanted[key]));
    }
    if let (Value::Array(there), Value::Array(here)) = (stored, wanted)
        && there.len() == here.len()
        && there.iter().all(Value::is_object)
    {
        let first = there.iter().zip(here).find_map(|(there, here)| difference(key, there, here));
        return first.map(|first| format!("among its {key}, {first}"));
    }
    let brief = |value: &Value| {
        let text = value.to_string();
        match text.char_indices().nth(120) {
            Some((end, _)) => format!("{}...", &text[..end]),
            None => text,
        }
    };
    (stored != wanted).then(|| format!("it has {key} {}, not {}", brief(stored), brief(wanted)))
}
