//! Whole processes, timed from start to exit.

use std::ffi::OsStr;
use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

/// A short run is repeated for this many seconds, and at most this often.
const REPEAT_SECONDS: f64 = 1.5;
const MOST_RUNS: usize = 41;

pub struct Measured {
    pub seconds: f64,
    pub megabytes: f64,
    pub output: String,
}

pub fn command<A: AsRef<OsStr>>(
    program: impl AsRef<OsStr>,
    arguments: impl IntoIterator<Item = A>,
) -> Command {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::null()).stdout(Stdio::piped());
    command
}

pub fn greechie(arguments: &[&str]) -> Command {
    command(env!("CARGO_BIN_EXE_greechie"), arguments)
}

pub fn once(command: &mut Command) -> Measured {
    let started = Instant::now();
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let mut output = String::new();
    if let Some(mut stdout) = child.stdout.take() {
        stdout.read_to_string(&mut output).unwrap();
    }
    let ended = child.wait4().unwrap();
    let seconds = started.elapsed().as_secs_f64();
    assert!(ended.status.success(), "{command:?}: {}", ended.status);
    Measured { seconds, megabytes: ended.rusage.maxrss as f64 / 1e6, output }
}

/// The run of median length, by the seconds that `seconds` reads from it.
pub fn median_by(command: &mut Command, seconds: impl Fn(&Measured) -> f64) -> Measured {
    let started = Instant::now();
    let mut runs = vec![once(command)];
    while runs.len() < MOST_RUNS
        && (started.elapsed().as_secs_f64() < REPEAT_SECONDS || runs.len().is_multiple_of(2))
    {
        runs.push(once(command));
    }
    runs.sort_by(|a, b| seconds(a).total_cmp(&seconds(b)));
    runs.swap_remove(runs.len() / 2)
}

pub fn median(command: &mut Command) -> Measured {
    median_by(command, |run| run.seconds)
}
