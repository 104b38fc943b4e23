//! `extremal`: against `gen`, against the published counts, and with run folders.

#[path = "../generate/support.rs"]
mod support;

use std::fs;
use std::path::Path;

use assert_cmd::Command;
use support::{Cells, cells, greechie, output, pipe, published, refused, run, sorted};
use tempfile::{TempDir, tempdir};

fn in_folder(words: &str, folder: &TempDir) -> Command {
    let mut command = greechie(&format!("extremal {words} --run-dir"));
    command.arg(folder.path());
    command
}

fn matches(expected: &Cells) {
    let folder = tempdir().unwrap();
    for (&(atoms, blocks), count) in expected {
        let words = format!("--atoms {atoms} --blocks {blocks} --summary");
        assert_eq!(output(&mut in_folder(&words, &folder)), format!("{count}\n"), "{words}");
    }
}

#[test]
fn small_types_are_those_of_gen() {
    for atoms in 1..=20 {
        for blocks in 1..=atoms * 3 / 4 + 1 {
            let flags = format!("--atoms {atoms} --blocks {blocks}");
            let found = pipe(&run(&format!("extremal {flags}")), "canon");
            let expected = run(&format!("canon --disconnected {flags}"));
            assert_eq!(sorted(&found), sorted(&expected), "{flags}");
        }
    }
}

#[test]
fn sparse_types_with_vanishing_atoms() {
    matches(&cells("gen --disconnected --blocks 9 --atoms 21.."));
}

#[test]
fn the_dense_cells_of_the_first_table() {
    let dense = [(21, 15), (22, 16), (23, 17), (24, 18), (25, 19), (25, 20), (26, 20), (28, 23)];
    let table = include_str!("../data/counts.tsv");
    matches(&published(table, 2, |atoms, blocks| dense.contains(&(atoms, blocks))));
}

const SECOND_TABLE: &str = include_str!("../data/extremal-counts.tsv");

#[test]
fn the_densest_type_with_30_atoms() {
    assert_eq!(cells("extremal --atoms 30"), published(SECOND_TABLE, 2, |a, b| (a, b) == (30, 26)));
}

#[test]
#[ignore = "takes a minute in a release build"]
fn long_every_cell_of_the_second_table() {
    let folder = tempdir().unwrap();
    let list = |words: &str| output(&mut in_folder(words, &folder));
    let table = published(SECOND_TABLE, 2, |_, _| true);
    for (&(atoms, blocks), &count) in &table {
        let diagrams = list(&format!("--atoms {atoms} --blocks {blocks}"));
        assert_eq!(diagrams.lines().count() as u64, count, "({atoms},{blocks})");
        assert_eq!(pipe(&diagrams, "canon --unique --summary"), format!("{count}\n"));
        if !table.contains_key(&(atoms, blocks + 1)) {
            assert_eq!(list(&format!("--atoms {atoms}")), diagrams, "the most on {atoms} atoms");
        }
    }
    assert_eq!(sorted(&pipe(&list("--atoms 35"), "canon")), sorted(&list("--atoms 35 --regular")));
    assert_eq!(pipe(&list("--atoms 36"), "canon"), run("canon 36-36"));
}

#[test]
fn the_order_is_the_same_on_any_number_of_threads() {
    let list = |threads| run(&format!("extremal --atoms 23 --blocks 16 --threads {threads}"));
    assert_eq!(list(1), list(4));
}

#[test]
fn the_output_is_a_source() {
    let diagrams = run("extremal --atoms 24");
    let summary = pipe(&diagrams, "check orthomodular --summary --format jsonl");
    assert!(summary.starts_with(r#"{"checked":39,"holds":39,"#), "{summary}");
}

#[test]
fn what_is_out_of_reach_is_refused() {
    refused(&mut greechie("extremal --atoms 32 --blocks 22"), "type (32,22) is out of reach");
    refused(&mut greechie("extremal --atoms 45"), "densest type with 45 atoms is out of reach");
    refused(&mut greechie("extremal --atoms 4000000000"), "the limit is 57");
    refused(&mut greechie("extremal --atoms 48 --regular"), "the limit is 47");
    refused(&mut greechie("extremal --atoms 35 --blocks 34 --regular"), "not 34");
    refused(&mut greechie("extremal --atoms 20 --part 0/2"), "--regular");
}

/// A copy of the sample of the stored format.
fn sample_folder() -> TempDir {
    let folder = tempdir().unwrap();
    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/extremal/folder");
    for file in fs::read_dir(sample).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    folder
}

#[test]
fn stored_types_are_used_and_new_ones_kept() {
    let folder = sample_folder();
    let file = |name: &str| folder.path().join(name);
    let stored = output(&mut in_folder("--atoms 18 --blocks 12", &folder));
    assert_eq!(stored.lines().count(), 4);
    assert!(!file("type-3-1.txt").exists());
    assert_eq!(output(greechie("canon").arg(file("type-18-12.txt"))), pipe(&stored, "canon"));

    let first = output(&mut in_folder("--atoms 19 --blocks 13", &folder));
    assert_eq!(first.lines().count(), 6);
    fs::remove_file(file("type-19-13.txt")).unwrap();
    assert_eq!(output(&mut in_folder("--atoms 19 --blocks 13", &folder)), first);
}

#[test]
fn a_damaged_list_is_never_shown() {
    let folder = sample_folder();
    let path = folder.path().join("type-18-12.txt");
    let whole = fs::read_to_string(&path).unwrap();
    let line = whole.lines().nth(2).unwrap();
    let without_one = whole.replace(&format!("{line}\n"), "");
    let cut = &whole[..whole.rfind('#').unwrap()];
    for text in [&without_one, cut, &whole.replace(line, "123."), &whole.replace("18,", "19,"), ""]
    {
        fs::write(&path, text).unwrap();
        refused(&mut in_folder("--atoms 18 --blocks 12", &folder), "type-18-12.txt is damaged");
    }
}

#[test]
fn regular_diagrams_start_at_35_atoms() {
    for atoms in [1, 30, 31, 32, 33, 34] {
        assert_eq!(run(&format!("extremal --regular --atoms {atoms}")), "");
    }
    let five = run("extremal --regular --atoms 35");
    assert_eq!(pipe(&five, "canon --unique --count --format csv"), "atoms,blocks,count\n35,35,5\n");
    pipe(&five, "check orthomodular --expect holds");
    assert_eq!(run("extremal --regular --atoms 36"), run("canon 36-36"));
}

#[test]
fn parts_of_the_regular_search_find_all_and_resume() {
    let part = |index| format!("--regular --atoms 35 --part {index}/3");
    let parts: Vec<String> =
        (0..3).map(|index| run(&format!("extremal {}", part(index)))).collect();
    let joined = pipe(&parts.concat(), "canon --unique");
    assert_eq!(sorted(&joined), sorted(&run("extremal --regular --atoms 35")));

    // The sample has a checkpoint from the middle of this part.
    let folder = sample_folder();
    for _ in 0..2 {
        assert_eq!(output(&mut in_folder(&part(0), &folder)), parts[0]);
    }
    let file = folder.path().join("regular-35-part-0-of-3.json");
    fs::write(&file, r#"{"branches":453,"done":453,"found":[]}"#).unwrap();
    assert_eq!(
        output(&mut in_folder(&part(0), &folder)),
        "",
        "finished branches are not searched again"
    );
    fs::write(&file, r#"{"branches":9,"done":9,"found":[]}"#).unwrap();
    refused(&mut in_folder(&part(0), &folder), "damaged");
}

#[test]
#[ignore = "takes ten minutes in a release build"]
fn long_regular_diagrams_with_37_and_38_atoms() {
    assert_eq!(run("extremal --regular --atoms 37 --summary"), "0\n");
    assert_eq!(run("extremal --regular --atoms 38 --summary"), "8\n");
}
