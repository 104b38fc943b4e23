//! Agreement with Debian's `nauty`, on incidence graphs.

use std::collections::HashSet;

use assert_cmd::Command;
use serde_json::Value;

use crate::support::{output, pipe, run};

const STREAMS: [&str; 7] = [
    "gen --blocks ..11",
    "gen --blocks 13 --no-feet",
    "gen --blocks ..6 --block-sizes 3,4 --min-loop 4 --disconnected",
    "gen --atoms ..15 --min-loop 4 --no-feet",
    "gen --blocks 4..6 --block-sizes 3,5",
    "extremal --atoms 27 --blocks 21",
    "extremal --atoms 35 --regular",
];

/// The canonical graphs by `labelg`, with atoms and blocks in two colours.
fn labelled(records: &str) -> HashSet<(u64, String)> {
    let records: Vec<Value> =
        records.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let atoms = |record: &Value| record["atoms"].as_u64().unwrap();
    let mut forms = HashSet::new();
    for count in records.iter().map(atoms).collect::<HashSet<u64>>() {
        let own = records.iter().filter(|record| atoms(record) == count);
        let graphs: Vec<&str> = own.map(|record| record["graph6"].as_str().unwrap()).collect();
        let colours = format!("-f{}", "a".repeat(count as usize));
        let mut labelg = Command::new("nauty-labelg");
        let text = output(labelg.args(["-q", &colours]).write_stdin(graphs.join("\n") + "\n"));
        forms.extend(text.lines().map(|form| (count, form.to_owned())));
    }
    forms
}

#[test]
#[ignore = "needs nauty"]
fn external_no_two_diagrams_are_isomorphic() {
    for words in STREAMS {
        let records = run(&format!("{words} --graph6 --format jsonl"));
        let forms = labelled(&records);
        assert_eq!(forms.len(), records.lines().count(), "{words}");
        assert!(forms == labelled(&pipe(&run(words), "canon --graph6 --format jsonl")), "{words}");
    }
}

/// Commands that make `dreadnaut` find the group of a diagram with one character to an atom.
fn dreadnaut_input(diagram: &str) -> String {
    let mut atoms: Vec<char> = diagram.chars().filter(|c| !",.".contains(*c)).collect();
    atoms.sort_unstable();
    atoms.dedup();
    let neighbours = |block: &str| {
        block.chars().map(|atom| format!(" {}", atoms.binary_search(&atom).unwrap())).collect()
    };
    let blocks: Vec<String> = diagram.split_terminator([',', '.']).map(neighbours).collect();
    let (count, vertices) = (atoms.len(), atoms.len() + blocks.len());
    format!("n={vertices} g {count}:{}. f=[0:{}] x\n", blocks.join(";"), count - 1)
}

#[test]
#[ignore = "needs nauty"]
fn external_group_orders_match() {
    for words in STREAMS {
        let diagrams = run(words);
        let input: String = diagrams.lines().map(dreadnaut_input).collect();
        let text = output(Command::new("dreadnaut").write_stdin(format!("-a -m\n{input}")));
        let sizes = text.split("grpsize=").skip(1).map(|rest| rest.split(';').next().unwrap());
        let expected: Vec<f64> = sizes.map(|size| size.parse().unwrap()).collect();
        let shown = pipe(&diagrams, "show --format jsonl");
        assert_eq!(shown.lines().count(), expected.len(), "{words}");
        for (line, expected) in shown.lines().zip(expected) {
            let order = &serde_json::from_str::<Value>(line).unwrap()["group_order"];
            let order: f64 = order.to_string().trim_matches('"').parse().unwrap();
            assert!((order / expected - 1.0).abs() < 1e-9, "{line} should have {expected}");
        }
    }
}
