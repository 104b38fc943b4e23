//! The `latticeg` command, against recorded runs of the original and against the original itself.

mod differences;
mod options;
mod peer;

use std::path::Path;

use assert_cmd::Command;

const MODULAR: &str = "(av(b^(avc)))=((avb)^(avc))";

/// Exit code, standard output and standard error.
struct Run {
    code: Option<i32>,
    out: String,
    err: String,
}

fn run_in(folder: &Path, program: &Path, arguments: &[&str], input: &[u8]) -> Run {
    let mut command = Command::new(program);
    let output = command.current_dir(folder).args(arguments).write_stdin(input).output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

fn ours() -> &'static Path {
    Path::new(env!("CARGO_BIN_EXE_latticeg"))
}

/// Runs `latticeg -i in ARGUMENTS` on a file with these bytes.
fn on_file(file: impl AsRef<[u8]>, arguments: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in"), file).unwrap();
    run_in(folder.path(), ours(), &[&["-i", "in"], arguments].concat(), b"")
}

fn with_input(arguments: &[&str], input: &str) -> Run {
    run_in(Path::new("."), ours(), arguments, input.as_bytes())
}

#[test]
fn recorded_runs_match_byte_for_byte() {
    let mut count = 0;
    for line in include_str!("../data/latticeg-runs.jsonl").lines() {
        let sample: serde_json::Value = serde_json::from_str(line).unwrap();
        let texts = |key: &str| sample[key].as_array().unwrap().iter().map(|v| v.as_str().unwrap());
        let arguments: Vec<&str> = texts("args").collect();
        let file: String = texts("file").flat_map(|line| [line, "\n"]).collect();
        let run = on_file(file, &arguments);
        assert_eq!(run.out, sample["stdout"].as_str().unwrap(), "{arguments:?}");
        assert_eq!((run.code, run.err.as_str()), (Some(0), ""), "{arguments:?}");
        count += 1;
    }
    assert!(count > 30);
}
