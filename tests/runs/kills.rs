//! Runs that are broken off, and end with the results of an unbroken one.

use std::process::{Command, Stdio};
use std::time::Duration;

use rand::{Rng, SeedableRng};
use serde_json::Value;

use crate::program::{Scratch, assert_has, greechie, outcome, refusal, stdout};
use crate::{HEAVY, state, wait_until, with_greechie, without_costs};

/// Kills a run again and again, at a random moment after it has saved some progress.
/// Gives the state after each kill, and the output of the run that is let finish.
fn broken(line: &str, folder: &str) -> (Vec<Value>, String) {
    let line = format!("{line} --run-dir {folder}");
    let mut random = rand_pcg::Pcg64::seed_from_u64(line.len() as u64);
    let mut states = Vec::new();
    for signal in ["KILL", "INT", "TERM"].repeat(3) {
        let before = state(folder);
        let mut command = greechie(&format!("{line} --threads {}", random.random_range(1..4)));
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        // One kill comes at any moment, perhaps while the folder is set up.
        wait_until(|| {
            signal == "INT" || state(folder) != before || child.try_wait().unwrap().is_some()
        });
        std::thread::sleep(Duration::from_micros(random.random_range(0..40_000)));
        if child.try_wait().unwrap().is_none() {
            let kill = format!("kill -s {signal} {}", child.id());
            assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        }
        child.wait().unwrap();
        states.push(state(folder));
    }
    assert!(states.iter().any(|state| state["finished"] == false), "no kill hit: {line}");
    (states, stdout(&line))
}

fn assert_survives(line: &str) -> Vec<Value> {
    let (scratch, line) = (Scratch::new(), format!("{line} --format jsonl"));
    let (folder, expected) = (scratch.path("run"), without_costs(&stdout(&line)));
    let (states, output) = broken(&line, &folder);
    assert!(!expected.is_empty() && without_costs(&output) == expected, "{line}");
    assert!(
        without_costs(&stdout(&format!("merge {folder} --format jsonl"))) == expected,
        "{line}"
    );
    assert!(states.is_sorted_by_key(|state| state["tally"]["checked"].as_u64()));
    states
}

#[test]
fn a_generated_stream() {
    assert_survives("check modular --blocks 12");
}

#[test]
fn a_file_with_bad_lines() {
    let scratch = Scratch::new();
    let lines = stdout("gen --blocks 10") + "123,305.\n";
    assert_survives(&format!(
        "check 3oa {} --only fails --skip-invalid",
        scratch.file("f", &lines.repeat(3))
    ));
}

#[test]
fn a_search_in_order() {
    assert_survives("search --holds 3go --fails 3oa --blocks ..11 --order smallest --limit 1500");
}

#[test]
fn a_comparison() {
    assert_survives("compare --law 3oa --law 3go --law 4go --blocks ..10");
}

#[test]
fn a_shrinking() {
    assert_survives("shrink 36-36 --fails 4oa --tries 12");
}

#[test]
fn parts_of_a_stream() {
    let (scratch, line) = (Scratch::new(), "classify --blocks 10");
    broken(&format!("{line} --part 0/2"), &scratch.path("0"));
    broken(&format!("{line} --part 1/2"), &scratch.path("1"));
    assert_eq!(stdout(&format!("merge {} {}", scratch.path("0"), scratch.path("1"))), stdout(line));
}

#[test]
fn one_heavy_check_goes_on_from_its_tasks() {
    let done = |state: &Value| state["notes"][0]["stage"]["begun"]["done"].as_u64();
    let done: Vec<u64> = assert_survives(HEAVY).iter().filter_map(done).collect();
    assert!(done.is_sorted() && done.last() > Some(&0), "{done:?}");
}

#[test]
fn a_check_that_timed_out_is_unfinished_and_goes_on() {
    let scratch = Scratch::new();
    let folder = scratch.path("run");
    assert_has(&stdout(&format!("{HEAVY} --run-dir {folder} --timeout 1ms")), "# undecided");
    assert_has(&refusal(&format!("merge {folder}")), "unfinished");
    assert_has(&stdout(&format!("{HEAVY} --run-dir {folder}")), "# holds");
}

const FILLS: &str = "check modular --blocks 11";

#[test]
fn a_file_that_cannot_grow() {
    let scratch = Scratch::new();
    let line = format!("{FILLS} --run-dir {}", scratch.path("run"));
    for blocks in [0, 1, 700, 3000] {
        let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec greechie {line}");
        let (code, _, error) = outcome(with_greechie("sh").args(["-c", &script]));
        assert_eq!(code, 2);
        assert_has(&error, "File too large");
    }
    assert!(stdout(&line) == stdout(FILLS));
}

#[test]
#[ignore = "needs unshare, and the right to mount"]
fn external_a_full_disk() {
    let scratch = Scratch::new();
    let disk = scratch.path("");
    let script = format!(
        "mount -t tmpfs -o size=4k tmpfs {disk}
        for size in 16k 1m 2m 64m; do
            greechie {FILLS} --run-dir {disk}run >/dev/null && exit 9
            mount -o remount,size=$size {disk}
        done
        greechie {FILLS} --run-dir {disk}run"
    );
    let (code, output, error) =
        outcome(with_greechie("unshare").args(["-rm", "sh", "-ec", &script]));
    assert_eq!((code, error.matches("No space left on device").count()), (0, 4), "{error}");
    assert!(output == stdout(FILLS));
}
