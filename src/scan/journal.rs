//! A scan's results in its run folder.
//!
//! Records are appended to one file. Every so often they are synced, and then the state is
//! replaced, which says how much of that file counts and where the stream stands. Whatever lies
//! beyond is cut off by the next run and found again, so a crash neither loses nor doubles a record.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::desk::Note;
use super::feed::Position;
use super::{Folder, FolderError, Job, Record, Tally};

const RECORDS: &str = "records.jsonl";
const STATE: &str = "state.json";

/// The time between two saves grows with the age of the process, from the first to the second.
const PERIODS: (Duration, Duration) = (Duration::from_millis(50), Duration::from_secs(2));

/// How far a scan has come.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct State {
    pub(super) finished: bool,
    pub(super) position: Position,
    pub(super) tally: Tally,
    /// The part of the file of records that counts.
    records: Extent,
    /// The checksum of the input up to the lattice that the notes are about.
    pub(super) noted: u32,
    /// The checks of the next lattice, if it is a heavy one.
    pub(super) notes: Vec<Note>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
struct Extent {
    bytes: u64,
    crc32: u32,
}

impl Extent {
    fn extend(&mut self, bytes: &[u8]) {
        let mut hasher = crc32fast::Hasher::new_with_initial(self.crc32);
        hasher.update(bytes);
        *self = Self { bytes: self.bytes + bytes.len() as u64, crc32: hasher.finalize() };
    }
}

/// A line of the file of records.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Line<R = Record> {
    Record(R),
    /// A part of a generated stream goes on at this pass and unit, after so many of its own
    /// diagrams. Other parts' diagrams lie between.
    Jump {
        unit: (usize, u64),
        after: u64,
    },
}

pub(super) struct Journal {
    folder: Folder,
    path: PathBuf,
    file: BufWriter<File>,
    written: Extent,
    line: Vec<u8>,
    opened: Instant,
    due: Instant,
}

impl Journal {
    /// Takes a folder for a job, and gives the state to go on from.
    pub(super) fn open(path: &Path, job: &Job) -> Result<(Self, State), FolderError> {
        let folder = Folder::claim(path, &serde_json::json!(job))?;
        let state = State::read(&folder, job)?;
        let path = path.join(RECORDS);
        let file = File::options().append(true).create(true).open(&path);
        let file = file.and_then(|file| file.set_len(state.records.bytes).map(|()| file));
        let file = BufWriter::with_capacity(1 << 16, file.map_err(FolderError::at(&path))?);
        let (opened, written) = (Instant::now(), state.records);
        let due = opened + PERIODS.0;
        Ok((Self { folder, path, file, written, line: Vec::new(), opened, due }, state))
    }

    pub(super) fn folder(&self) -> &Folder {
        &self.folder
    }

    pub(super) fn append(&mut self, line: &Line<&Record>) -> Result<(), FolderError> {
        self.line.clear();
        let encoded = serde_json::to_writer(&mut self.line, line).map_err(io::Error::from);
        self.line.push(b'\n');
        self.written.extend(&self.line);
        encoded.and_then(|()| self.file.write_all(&self.line)).map_err(FolderError::at(&self.path))
    }

    /// Lets the lines so far count, from the next save of the state.
    pub(super) fn commit(&self, state: &mut State) {
        state.records = self.written;
    }

    pub(super) fn is_due(&self) -> bool {
        Instant::now() >= self.due
    }

    pub(super) fn save(&mut self, state: &State) -> Result<(), FolderError> {
        let synced = self.file.flush().and_then(|()| self.file.get_ref().sync_data());
        synced.map_err(FolderError::at(&self.path))?;
        self.folder.write_json(STATE, state)?;
        self.due = Instant::now() + (self.opened.elapsed() / 4).clamp(PERIODS.0, PERIODS.1);
        Ok(())
    }
}

impl State {
    /// A folder's state, checked against its records.
    pub(super) fn read(folder: &Folder, job: &Job) -> Result<Self, FolderError> {
        let state: Self = folder.read_json(STATE)?.unwrap_or_default();
        let (mut reader, mut found) = (state.reader(folder), Extent::default());
        let path = folder.path().join(RECORDS);
        while let bytes @ [_, ..] = reader.fill_buf().map_err(FolderError::at(&path))? {
            let count = bytes.len();
            found.extend(bytes);
            reader.consume(count);
        }
        if found != state.records {
            let cause = format!("it is not the file that {STATE} describes");
            return Err(FolderError::Damaged { path, cause });
        }
        if state.tally.rows().any(|(marks, _)| marks.len() != job.width()) {
            let cause = "its totals don't fit the job".into();
            return Err(FolderError::Damaged { path: folder.path().join(STATE), cause });
        }
        Ok(state)
    }

    fn reader(&self, folder: &Folder) -> impl BufRead + use<> {
        let file = Reopened { path: folder.path().join(RECORDS), offset: 0 };
        BufReader::with_capacity(1 << 15, file.take(self.records.bytes))
    }

    /// The lines that count.
    pub(super) fn lines(
        &self,
        folder: &Folder,
    ) -> impl Iterator<Item = Result<Line, FolderError>> + use<> {
        let path = folder.path().join(RECORDS);
        self.reader(folder).lines().map(move |line| {
            serde_json::from_str(&line.map_err(FolderError::at(&path))?).map_err(|cause| {
                FolderError::Damaged { path: path.clone(), cause: cause.to_string() }
            })
        })
    }
}

/// A file that is open only while it is read, since a merge may have more parts than a process
/// may have open files.
struct Reopened {
    path: PathBuf,
    offset: u64,
}

impl Read for Reopened {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = File::open(&self.path)?;
        file.seek(SeekFrom::Start(self.offset))?;
        let count = file.read(buffer)?;
        self.offset += count as u64;
        Ok(count)
    }
}
