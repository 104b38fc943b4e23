//! Standard output, and its copy in the file of `-o` or `--o`.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::arguments::Log;
use super::{Result, Stop};
use crate::threads::lock;

/// How many old output files are kept, as `file~1` and so on.
const BACKUPS: usize = 9;

const BUFFER: usize = 1 << 16;

/// The longest that a line waits in the buffer, so that none is held up by a heavy check.
const PATIENCE: Duration = Duration::from_millis(50);

pub(super) struct Output(Arc<Mutex<Sinks>>);

#[derive(Default)]
struct Sinks {
    waiting: Vec<u8>,
    log: Option<File>,
    /// A failure of the background thread, for the next write to report.
    failure: Option<io::Error>,
}

impl Sinks {
    fn drain(&mut self) -> io::Result<()> {
        let bytes = std::mem::take(&mut self.waiting);
        let logged = self.log.as_mut().map_or(Ok(()), |log| log.write_all(&bytes));
        let mut out = io::stdout().lock();
        let shown = out.write_all(&bytes).and_then(|()| out.flush());
        let cause = |error: io::Error| {
            io::Error::new(error.kind(), format!("Cannot write the output: {error}"))
        };
        self.failure.take().map_or(logged.and(shown).map_err(cause), Err)
    }
}

impl Output {
    pub(super) fn new() -> Self {
        let sinks = Arc::new(Mutex::<Sinks>::default());
        let shared = Arc::clone(&sinks);
        // Without the thread, lines only come out later.
        let _ = std::thread::Builder::new().spawn(move || {
            loop {
                std::thread::sleep(PATIENCE);
                let mut sinks = lock(&shared);
                sinks.failure = sinks.drain().err();
            }
        });
        Self(sinks)
    }

    /// Copies all further output to a file.
    pub(super) fn copy_to(&mut self, log: &Log) -> Result {
        self.flush()?;
        let kept = if log.append || !log.path.is_file() { Ok(()) } else { keep_old(&log.path) };
        let file = kept.and_then(|()| File::options().create(true).append(true).open(&log.path));
        let cause = |error| Stop::error(format!("Cannot write to {}: {error}", log.path.display()));
        lock(&self.0).log = Some(file.map_err(cause)?);
        Ok(())
    }

    /// Prints an error among the results, where the original has it and old scripts look for
    /// it. If they go elsewhere than standard error, it is printed there too.
    pub(super) fn error(&mut self, message: &str) {
        let line = format!("?Error: {message}\n");
        lock(&self.0).waiting.extend(line.as_bytes());
        if self.flush().is_err() || !streams_are_one() {
            // With standard error gone there is nobody left to tell.
            let _ = io::stderr().write_all(line.as_bytes());
        }
    }
}

fn keep_old(path: &Path) -> io::Result<()> {
    let version = |number: usize| {
        let mut name = OsString::from(path);
        name.push(format!("~{number}"));
        PathBuf::from(name)
    };
    for number in (1..BACKUPS).rev().filter(|&number| version(number).exists()) {
        fs::rename(version(number), version(number + 1))?;
    }
    fs::rename(path, version(1))
}

#[cfg(unix)]
fn streams_are_one() -> bool {
    use std::os::{fd::AsFd, unix::fs::MetadataExt};
    let identity = |stream: &dyn AsFd| {
        let facts = File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata().ok()?;
        Some((facts.dev(), facts.ino()))
    };
    identity(&io::stdout()) == identity(&io::stderr())
}

#[cfg(not(unix))]
fn streams_are_one() -> bool {
    io::IsTerminal::is_terminal(&io::stdout())
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut sinks = lock(&self.0);
        sinks.waiting.extend_from_slice(bytes);
        if sinks.waiting.len() >= BUFFER || sinks.failure.is_some() {
            sinks.drain()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        lock(&self.0).drain()
    }
}
