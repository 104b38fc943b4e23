//! Runs the built program.

use std::process::{Command, Output};

use serde_json::Value;

/// The program with the words of a line, which are quoted as in a shell.
pub fn greechie(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_greechie"));
    command.args(shlex::split(line).expect("balanced quotes"));
    command
}

/// The exit code, standard output and standard error.
pub fn outcome(command: &mut Command) -> (i32, String, String) {
    let Output { status, stdout, stderr } = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (status.code().expect("an exit code"), text(stdout), text(stderr))
}

/// The standard output of a run that must succeed.
pub fn stdout(line: &str) -> String {
    let (code, stdout, stderr) = outcome(&mut greechie(line));
    assert_eq!(code, 0, "{line}: {stderr}");
    stdout
}

pub fn records(line: &str) -> Vec<Value> {
    let output = stdout(&format!("{line} --format jsonl"));
    output.lines().map(|record| serde_json::from_str(record).unwrap()).collect()
}

/// The message of a run that must be refused before it prints anything.
pub fn refusal(line: &str) -> String {
    let (code, stdout, stderr) = outcome(&mut greechie(line));
    assert_eq!((code, stdout.as_str()), (2, ""), "{line}: {stderr}");
    stderr
}

#[track_caller]
pub fn assert_has(text: &str, piece: &str) {
    assert!(text.contains(piece), "{piece:?} is not in:\n{text}");
}

/// A folder that goes with the test.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    pub fn file(&self, name: &str, text: &str) -> String {
        std::fs::write(self.path(name), text).unwrap();
        self.path(name)
    }
}
