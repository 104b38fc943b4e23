//! Order, parts, formats, run folders and the original command line.

use std::fs;

use crate::support::{greechie, output, refused, run, sorted};

#[test]
fn the_order_is_the_same_on_any_machine_and_thread_count() {
    let one = run("gen --blocks ..11 --threads 1");
    assert_eq!(run("gen --blocks ..11 --threads 5"), one);
    // Run folders count on the order and on the parts, so a change needs a new `generate::VERSION`
    // and a way to go on with the folders of this one.
    assert_eq!(crc32fast::hash(one.as_bytes()), 1_917_826_881);
    assert_eq!(crc32fast::hash(run("gen --blocks 12 --part 1/3").as_bytes()), 1_171_036_067);
}

#[test]
fn parts_are_disjoint_and_complete() {
    let classes =
        ["--blocks 1", "--blocks 4..10", "--atoms ..19 --no-feet", "--blocks ..7 --disconnected"];
    for flags in classes {
        let whole = run(&format!("gen {flags}"));
        for count in [2, 7] {
            let parts: String =
                (0..count).map(|at| run(&format!("gen {flags} --part {at}/{count}"))).collect();
            assert_eq!(sorted(&parts), sorted(&whole), "{flags} in {count} parts");
        }
    }
}

#[test]
fn parts_are_balanced() {
    for part in 0..4 {
        let count = run(&format!("gen --blocks 13 --summary --part {part}/4"));
        let share = count.trim().parse::<f64>().unwrap() / (628_555.0 / 4.0);
        assert!((0.9..1.1).contains(&share), "part {part} has {share} of its due");
    }
}

#[test]
fn formats() {
    let cases = [
        ("", "123,145.\n"),
        ("--format jsonl", "{\"diagram\":\"123,145.\",\"atoms\":5,\"blocks\":2}\n"),
        ("--format csv", "diagram,atoms,blocks\n\"123,145.\",5,2\n"),
        ("--format csv --no-feet", "diagram,atoms,blocks\n"),
        ("--graph6", "F?Bco\n"),
        ("--count", "atoms  blocks  count\n    5       2      1\ntotal              1\n"),
        ("--count --format jsonl", "{\"atoms\":5,\"blocks\":2,\"count\":1}\n"),
        ("--count --format csv", "atoms,blocks,count\n5,2,1\n"),
        ("--summary --format jsonl", "{\"count\":1}\n"),
    ];
    for (flags, expected) in cases {
        assert_eq!(run(&format!("gen --blocks 2 {flags}")), expected, "{flags}");
    }
}

#[test]
fn bad_classes_are_refused() {
    let cases = [
        ("gen", "upper bound"),
        ("gen --blocks 5..", "upper bound"),
        ("gen --blocks 7..5", "7 is more than 5"),
        ("gen --blocks 5-7", "expected a number N, or a range A..B"),
        ("gen --blocks 5 --block-sizes 2,3", "start at 3"),
        ("gen --blocks 5 --min-loop 3", "4 or more"),
        ("gen --blocks 5 --part 4/4", "numbered from 0"),
        ("gen --blocks 64", "more than 128"),
        ("gen --blocks 18446744073709551615 --block-sizes 18446744073709551615", "more than 128"),
        ("gen --blocks 5 --seed 1", "--random"),
        ("gen --blocks 5 --run-dir unused", "only counts"),
        ("-f", "upper bound"),
        ("-e5..7", "A:B"),
    ];
    for (words, cause) in cases {
        refused(&mut greechie(words), cause);
    }
}

#[test]
fn a_count_goes_on_from_its_folder() {
    let folder = tempfile::tempdir().unwrap();
    let count = |flags: &str| {
        let mut command = greechie(&format!("gen {flags} --count --run-dir"));
        command.arg(folder.path());
        command
    };
    let expected = run("gen --blocks 6 --count");
    // The stored format: a run that has done the first two of its four units.
    let job =
        r#"{"version":1,"job":{"command":"gen","generator_version":1,"generator":"--blocks 6"}}"#;
    fs::write(folder.path().join("job.json"), job).unwrap();
    let counts = r#"{"next_unit":4294967297,"cells":[[6,13,15]]}"#;
    fs::write(folder.path().join("counts.json"), counts).unwrap();
    assert_eq!(output(&mut count("--blocks 6")), expected);
    assert_eq!(output(&mut count("--blocks 6")), expected);
    refused(&mut count("--blocks 7"), "another job");
}

#[test]
fn the_original_command_line() {
    let flags = "--blocks 13 --atoms ..22 --no-feet --part 0/4";
    let total = format!("total {}", run(&format!("gen {flags} --summary")));
    assert_eq!(run("-e13 -v:22 -f -u -q -s0/4"), total);
    assert_eq!(run("-uf -e 7:9 -v14:"), run("gen --blocks 7..9 --atoms 14.. --no-feet --count"));
    let counts = run("gen --atoms 15 --count");
    greechie("-v15").assert().success().stdout(run("gen --atoms 15")).stderr(counts);

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("out.txt");
    greechie("-e13 -v:22 -f -q -s0/4").arg(&file).assert().success().stdout("").stderr(total);
    assert_eq!(fs::read_to_string(&file).unwrap(), run(&format!("gen {flags}")));
    refused(greechie("-e5").arg(file.join("below")), "out.txt");
}
