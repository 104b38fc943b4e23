//! The manual is true: the commands that the docs and the help show run, and print what is shown.
#![cfg(unix)]

mod docs;
mod help;

use std::path::{Path, PathBuf};
use std::process::Command;

fn root() -> PathBuf {
    env!("CARGO_MANIFEST_DIR").into()
}

/// A folder to run commands in, with a copy of the examples.
fn scratch() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    assert!(
        Command::new("cp")
            .arg("-R")
            .arg(root().join("examples"))
            .arg(folder.path())
            .status()
            .unwrap()
            .success()
    );
    folder
}

/// Runs a line with the built binaries on the path. Returns its exit code and both its outputs.
fn shell(line: &str, folder: &Path) -> (Option<i32>, String) {
    let binaries = Path::new(env!("CARGO_BIN_EXE_greechie")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let run = Command::new("sh")
        .args(["-c", &format!("exec 2>&1\n{line}")])
        .current_dir(folder)
        .env("PATH", path)
        .output()
        .unwrap();
    (run.status.code(), String::from_utf8_lossy(&run.stdout).into_owned())
}
