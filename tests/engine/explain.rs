//! `explain` prints formulas that can be read back and verified.

use crate::greechie;

/// The lines of one section.
fn section(arguments: &[&str], name: &str) -> Vec<String> {
    let records = greechie(&[&["explain", "--format", "jsonl"], arguments].concat());
    let records =
        records.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    records
        .filter(|record| record["section"] == name)
        .map(|record| record["line"].as_str().unwrap().trim().to_owned())
        .collect()
}

#[test]
fn each_printed_stage_implies_the_law() {
    for name in ["5go", "3oa-perp", "4oa-perp", "e3", "dense6"] {
        let (law, definitions) =
            (section(&[name], "law").concat(), section(&[name], "definitions").join("\n"));
        let stages = section(&[name], "stages");
        let stages = stages
            .iter()
            .filter_map(|line| line.strip_prefix("bound: skip if "))
            .filter(|stage| !stage.contains('T'));
        let claims: Vec<String> = stages
            .map(|stage| format!("({}) => ({law})", stage.trim_end_matches(" (precomputed)")))
            .collect();
        assert!(!claims.is_empty(), "{name} has no stages");
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, format!("{definitions}\n{}\n", claims.join("\n"))).unwrap();
        // These laws fail on a lattice that isn't orthomodular, so a wrong stage would show.
        let path = file.path().to_str().unwrap();
        greechie(&["check", path, "o6", "mccune", "--expect", "holds", "--disable", "bounds"]);
    }
}

#[test]
fn the_tables_of_bounds_are_defined() {
    let tables = section(&["5oa", "l42"], "tables");
    assert!(
        tables.iter().filter(|line| line.contains("= the join over all p of")).count() >= 2,
        "{tables:?}"
    );
    assert!(
        section(&["5oa", "l42", "--disable", "bounds"], "stages")
            .iter()
            .all(|line| !line.starts_with("bound"))
    );
}

#[test]
fn defined_variables_are_listed_with_their_terms() {
    assert_eq!(
        section(&["x = a ^ b => x v c <= b ->1 a"], "order")[1],
        "x = a ^ b, without a loop"
    );
}

#[test]
fn the_plan_is_for_the_first_lattice_of_any_source() {
    assert_eq!(section(&["-(avb)=(-a^-b)"], "lattice"), ["l42 (42 nodes)"]);
    assert_eq!(section(&["modular", "o6", "peres"], "lattice"), ["o6 (6 nodes)"]);
    assert_eq!(section(&["modular", "--blocks", "2..14"], "lattice"), ["123,145. (12 nodes)"]);
}
