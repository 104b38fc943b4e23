//! `--part` and `merge`.

use serde_json::json;

use crate::program::{Scratch, assert_has, greechie, outcome, records, refusal, stdout};
use crate::without_costs;

/// Runs each part in a folder of its own, and gives the folders.
fn split(scratch: &Scratch, line: &str, count: u64) -> Vec<String> {
    let run = |part| {
        let folder = scratch.path(&format!("part-{part}"));
        stdout(&format!("{line} --part {part}/{count} --run-dir {folder}"));
        folder
    };
    (0..count).map(run).collect()
}

fn assert_merges(line: &str, count: u64) {
    let scratch = Scratch::new();
    let mut folders = split(&scratch, line, count);
    folders.reverse();
    let merged = stdout(&format!("merge {} --format jsonl", folders.join(" ")));
    let whole = stdout(&format!("{line} --format jsonl"));
    assert!(!whole.is_empty());
    assert_eq!(without_costs(&merged), without_costs(&whole), "{line}");
}

#[test]
fn merged_streams_are_those_of_a_whole_run() {
    for line in [
        "check 3oa --blocks ..9",
        "check 3oa --blocks 9 --summary",
        "check 3oa --blocks 9 --only fails",
        "check modular --blocks ..5 --min-loop 4 --skip-invalid",
        "search --holds 3go --fails 3oa --blocks ..10 --no-feet",
        "search --fails 3oa --blocks ..10 --order densest --limit 20",
        "compare --law 3oa --law 3go --law modular --blocks ..9",
        "classify --blocks 9 --no-feet",
    ] {
        assert_merges(line, 3);
    }
    assert_merges("check modular --blocks 3", 5);
    assert_merges("check modular --blocks 3", 1);
}

#[test]
fn merged_files_are_those_of_a_whole_run() {
    let scratch = Scratch::new();
    let file = scratch.file("f", &(stdout("gen --blocks 8") + "123,305.\n123.\n"));
    assert_merges(&format!("check 3oa {file} builtin --skip-invalid"), 4);
    assert_merges(
        &format!("search --fails 3oa {file} --skip-invalid --order smallest --limit 4"),
        3,
    );
    assert_merges("check modular 123,345,567. --all-witnesses", 2);
}

#[test]
fn a_merged_check_has_the_verdict_and_witness_of_a_whole_one() {
    for line in [
        "check 5oa l46",
        "check 5oa l42",
        "check 8go go7 --trace",
        "check modular o6",
        "check 3oa l28 --engine reference",
        "check 'exists a forall b a <= b' mo2",
    ] {
        assert_merges(line, 5);
    }
    let scratch = Scratch::new();
    let folders = split(&scratch, "check 4oa l38 l42 --split assignments", 3).join(" ");
    assert_eq!(stdout(&format!("merge {folders}")), stdout("check 4oa l38 l42"));
}

#[test]
fn one_part_of_a_check_never_says_that_it_holds() {
    let line = "check 5oa l42 --part 1/4";
    let record = &records(line)[0];
    assert_eq!(
        json!([record["holds"], record["part"], record["part_holds"]]),
        json!([null, "1/4", true])
    );
    assert_eq!(records(&format!("{line} --summary"))[0]["holds"], 0);
    assert_has(&stdout(line), "no failure in part 1/4");
    assert_eq!(outcome(&mut greechie(&format!("{line} --expect holds"))).0, 1);
}

#[test]
fn merge_names_every_fault() {
    let (scratch, other) = (Scratch::new(), Scratch::new());
    let parts = split(&scratch, "check 3oa --blocks 7", 4);
    let stray = &split(&other, "check 3go --blocks 7", 4)[2];
    let state = std::fs::read_to_string(format!("{}/state.json", parts[3])).unwrap();
    scratch.file("part-3/state.json", &state.replace("\"finished\":true", "\"finished\":false"));
    let (first, last, none) = (&parts[0], &parts[3], scratch.path("none"));
    let error = refusal(&format!("merge {stray} {first} {first} {last} {none}"));
    assert_has(&error, &format!("{stray} belongs to another job"));
    assert_has(&error, &format!("part 0/4 is repeated: {first} and {first}"));
    assert_has(&error, &format!("part 3/4 is unfinished: {last}"));
    assert_has(&error, "part 1/4 is missing\n  part 2/4 is missing");
    assert_has(&error, &none);
}

#[test]
fn parts_of_different_inputs_are_refused() {
    let scratch = Scratch::new();
    for (part, text) in ["123.\n123,345.\n", "123.\n1234.\n"].into_iter().enumerate() {
        let (file, folder) = (scratch.file("f", text), scratch.path(&part.to_string()));
        stdout(&format!("check modular {file} --part {part}/2 --run-dir {folder}"));
    }
    assert_has(
        &refusal(&format!("merge {} {}", scratch.path("0"), scratch.path("1"))),
        "other input",
    );
}

#[test]
fn parts_that_cut_a_check_differently_are_refused() {
    let scratch = Scratch::new();
    stdout(&format!("check 4oa l42 --part 0/2 --run-dir {}", scratch.path("0")));
    stdout(&format!("check 4oa l42 --part 1/2 --run-dir {} --disable symmetry", scratch.path("1")));
    assert_has(
        &refusal(&format!("merge {} {}", scratch.path("0"), scratch.path("1"))),
        "other tasks",
    );
}

#[test]
fn undecided_records_stay_undecided() {
    let scratch = Scratch::new();
    let folders =
        split(&scratch, "check 8go peres l42 --engine reference --timeout 10ms", 2).join(" ");
    let totals = json!({"checked": 2, "holds": 0, "fails": 0, "undecided": 2});
    assert_eq!(records(&format!("merge {folders} --summary")), [totals]);
    assert_eq!(outcome(&mut greechie(&format!("merge {folders} --expect holds"))).0, 1);
}

#[test]
fn parts_that_time_out_before_their_law_is_compiled_can_be_finished_later() {
    let scratch = Scratch::new();
    let folders = split(&scratch, "check e48 l42 --timeout 1ms", 2).join(" ");
    assert_has(&refusal(&format!("merge {folders}")), "part 1/2 is unfinished");
    split(&scratch, "check e48 l42", 2);
    let totals = json!({"checked": 1, "holds": 1, "fails": 0});
    assert_eq!(records(&format!("merge {folders} --summary")), [totals]);
}

#[test]
fn merge_filters_and_reports() {
    let scratch = Scratch::new();
    let line = "search --fails 3oa --blocks 8";
    let folders = split(&scratch, &format!("{line} --summary"), 2).join(" ");
    assert_eq!(
        stdout(&format!("merge {folders} --report {}", scratch.path("r.html"))),
        stdout(line)
    );
    assert_has(&std::fs::read_to_string(scratch.path("r.html")).unwrap(), "<svg");
    assert_has(&refusal(&format!("merge {folders} --only fails")), "did not keep");
}

#[test]
fn merge_tells_what_a_folder_without_a_scan_is() {
    let scratch = Scratch::new();
    let (parent, part) = (scratch.path("counts"), scratch.path("counts/0"));
    stdout(&format!("gen --blocks 8 --count --part 0/2 --run-dir {part}"));
    assert_has(&refusal(&format!("merge {part}")), "needs no merge");
    assert_has(&refusal(&format!("merge {parent}")), &format!("give {parent}/*"));
}
