//! The published counts, and pruned classes against filtered ones.

use greechie::{Generator, GeneratorError};

use crate::support::{Cells, cells, published, run};

const TABLE: &str = include_str!("../data/counts.tsv");

/// Compares both columns of the table, for the cells that the flags ask for.
fn matches_table(flags: &str, keep: impl Fn(u64, u64) -> bool) {
    assert_eq!(cells(&format!("gen {flags}")), published(TABLE, 2, &keep), "{flags}");
    assert_eq!(cells(&format!("gen {flags} --no-feet")), published(TABLE, 3, &keep), "{flags}");
}

#[test]
fn every_cell_to_13_blocks() {
    matches_table("--blocks ..13", |_, blocks| blocks <= 13);
}

#[test]
fn an_atom_bound_is_enough() {
    matches_table("--atoms ..22", |atoms, _| atoms <= 22);
    matches_table("--atoms 19..20 --blocks 12..", |atoms, blocks| {
        (19..=20).contains(&atoms) && blocks >= 12
    });
}

#[test]
fn single_cells() {
    for cell in [(3, 1), (15, 10), (16, 11), (19, 11), (24, 12), (25, 12), (21, 15), (23, 17)] {
        let flags = format!("--atoms {} --blocks {}", cell.0, cell.1);
        matches_table(&flags, |atoms, blocks| (atoms, blocks) == cell);
    }
}

#[test]
#[ignore = "takes a minute in a release build"]
fn long_every_cell_to_15_blocks_and_to_25_atoms() {
    matches_table("--blocks ..15", |_, blocks| blocks <= 15);
    matches_table("--atoms ..25", |atoms, _| atoms <= 25);
}

/// The flags of each row of the table of classes, and its counts from 1 block up.
fn classes() -> impl Iterator<Item = (String, Vec<u64>)> {
    include_str!("../data/class-counts.tsv").lines().skip(1).map(|line| {
        let row: Vec<&str> = line.split('\t').collect();
        let unconnected = if row[2] == "optional" { "--disconnected" } else { "" };
        let flags = format!("--block-sizes {} --min-loop {} {unconnected}", row[0], row[1]);
        (flags, row[3].split(' ').map(|count| count.parse().unwrap()).collect())
    })
}

#[test]
fn other_classes() {
    for (flags, expected) in classes() {
        let mut found = vec![0; expected.len()];
        for ((_, blocks), count) in cells(&format!("gen {flags} --blocks ..{}", expected.len())) {
            found[blocks as usize - 1] += count;
        }
        assert_eq!(found, expected, "{flags}");
    }
}

#[test]
fn bounds_on_atoms_lose_nothing_in_any_class() {
    for (flags, counts) in classes() {
        let blocks = counts.len() as u64 + 1;
        for feet in ["", "--no-feet"] {
            let whole = cells(&format!("gen {flags} {feet} --blocks ..{blocks}"));
            for (cell @ (atoms, _), count) in whole.into_iter().filter(|(at, _)| at.1 == blocks) {
                let words = format!("gen {flags} {feet} --blocks {blocks} --atoms {atoms}");
                assert_eq!(cells(&words), Cells::from([(cell, count)]), "{words}");
            }
        }
    }
}

fn has_foot(diagram: &str) -> bool {
    let shared = |atom: &char| diagram.matches(*atom).count() > 1;
    diagram.split([',', '.']).any(|block| block.chars().filter(shared).count() == 1)
}

#[test]
fn no_feet_gives_what_filtering_does_in_any_class() {
    for (flags, counts) in classes() {
        let words = format!("gen {flags} --blocks ..{}", counts.len() + 1);
        let (all, pruned) = (run(&words), run(&format!("{words} --no-feet")));
        assert!(all.lines().filter(|line| !has_foot(line)).eq(pruned.lines()), "{words}");
    }
}

#[test]
fn diagrams_past_64_atoms() {
    assert_eq!(run("gen --block-sizes 20 --blocks 5 --summary"), "10\n");
    // No second loop fits, so only the polygon has no feet.
    let polygon = cells("gen --blocks 60 --min-loop 60 --no-feet");
    assert_eq!(polygon, Cells::from([((120, 60), 1)]));
}

#[test]
fn the_library_gives_the_stream_of_the_command() {
    let class = Generator::new().blocks(3..8).atoms(..=20).block_sizes([4, 3]).min_loop(4);
    let diagrams = class.disconnected(true).no_feet(true).part(1, 2).diagrams().unwrap();
    let lines = std::thread::spawn(|| diagrams.map(|one| format!("{one}\n")).collect::<String>());
    let flags = "--block-sizes 3,4 --min-loop 4 --disconnected --no-feet --part 1/2";
    let expected = run(&format!("gen --blocks 3..7 --atoms ..20 {flags}"));
    assert!(expected.lines().count() > 50);
    assert_eq!(lines.join().unwrap(), expected);

    let error = |class: Generator| class.diagrams().unwrap_err();
    let small = Generator::new().blocks(..5);
    assert_eq!(error(Generator::new().blocks(5..)), GeneratorError::Endless);
    assert_eq!(error(small.clone().block_sizes([])), GeneratorError::BlockSize);
    assert_eq!(error(small.part(0, 0)), GeneratorError::Part);
    assert_eq!(Generator::new().blocks(0..0).diagrams().unwrap().count(), 0);
}
