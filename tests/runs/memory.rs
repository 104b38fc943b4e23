//! Memory doesn't grow with the stream, even when the reader is slower than the scan.
#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::Duration;

use crate::program::{Scratch, greechie};

/// Compares the peak memory after 100,000 records and after `many`.
fn assert_flat(flags: &str, many: usize) {
    let mut command = greechie(&format!("check modular --blocks 15 --threads 2 {flags}"));
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).split(b'\n');
    let mut kilobytes_after = |records: usize| -> u64 {
        assert_eq!(lines.by_ref().take(records).count(), records);
        // The workers get as far ahead as they may.
        std::thread::sleep(Duration::from_millis(300));
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        peak.trim_end_matches("kB").trim().parse().unwrap()
    };
    let (early, late) = (kilobytes_after(100_000), kilobytes_after(many - 100_000));
    child.kill().unwrap();
    child.wait().unwrap();
    println!("{early} kB, then {late} kB");
    assert!(late < early + 20_000 && late < 100_000, "{early} kB, then {late} kB");
}

#[test]
fn memory_is_flat() {
    assert_flat("", 600_000);
}

#[test]
#[ignore = "takes a minute"]
fn long_memory_is_flat_for_millions() {
    let scratch = Scratch::new();
    assert_flat(&format!("--run-dir {}", scratch.path("run")), 5_000_000);
}
