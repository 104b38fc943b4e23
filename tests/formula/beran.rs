use std::process::Command;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::Value;

use super::greechie;

fn records(argument: &str) -> Vec<Value> {
    let out = greechie(&["beran", argument, "--format", "jsonl"]).unwrap();
    out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn record(argument: &str) -> Value {
    let [record] = records(argument).try_into().unwrap();
    record
}

#[test]
fn published_numbers() {
    for (term, number) in [
        ("0", 1),
        ("x ^ y", 2),
        ("x == y", 8),
        ("x", 22),
        ("x v (x' ^ y)", 28),
        ("y", 39),
        ("y ->1 x", 61),
        ("x ->1 y", 78),
        ("(bIa)", 78),
        ("-(xI-y)", 18),
        ("1", 96),
    ] {
        assert_eq!(record(term)["number"], number, "{term}");
    }
    assert_eq!(
        greechie(&["beran", "q' ->2 p'"]).unwrap(),
        "number     61, q as x, p as y\ncanonical  p' v (q ^ p)\nshortest   p ->1 q\n"
    );
}

#[test]
fn both_forms_of_each_element_have_its_number() {
    let all = records("--all");
    assert_eq!(all.len(), 96);
    for (number, element) in (1..).zip(&all) {
        let form = |key: &str| element[key].as_str().unwrap();
        assert!(!form("canonical").contains(['>', '=']) && !form("canonical").contains(")'"));
        let sides = record(&format!("{} = {}", form("canonical"), form("shortest")));
        assert_eq!([&element["number"], &sides["left"], &sides["right"]], [number; 3]);
    }
}

#[test]
fn laws_are_decided_for_all_orthomodular_lattices() {
    for law in ["orthomodular", "x ^ (x ->1 y) <= y", "x == y = 1 => x = y", "x C y <=> y C x"] {
        assert_eq!(record(law)["holds"], true, "{law}");
    }
    for (law, lattice) in [
        ("x = y", "2^1"),
        ("x C y", "MO2"),
        ("x = 0 or x = 1", "2^2"),
        // The hypothesis is false in the free lattice itself.
        ("x ^ y = 0 => x _|_ y", "MO2"),
        ("x C y or x ^ y = 0", "2^1 x MO2"),
    ] {
        assert_eq!(record(law)["lattice"], lattice, "{law}");
    }
    assert!(greechie(&["beran", "modular"]).unwrap_err().contains("has 3: a, b, c"));
    assert!(greechie(&["beran", "exists y (x = y)"]).unwrap_err().contains("universal"));
}

#[test]
fn the_extra_operations_of_megills_beran() {
    assert_eq!(record("((x^y)iy)=1")["holds"], true);
    assert_eq!(record("((x^y)iy)")["number"], 96);
    assert_eq!(record("((x<y)^(y=y))")["number"], 46);
    assert!(records("(xiy)").iter().map(|record| &record["number"]).eq(&[78, 46, 30, 62, 14]));
}

#[test]
#[ignore = "needs Megill's beran in the folder GREECHIE_PEERS"]
fn peer_agrees_on_numbers_and_is_never_shorter() {
    fn term(rng: &mut Pcg64, depth: u32) -> String {
        let minus = if rng.random_ratio(1, 3) { "-" } else { "" };
        if depth == 0 || rng.random_ratio(1, 6) {
            return format!("{minus}{}", ["x", "y"].choose(rng).unwrap());
        }
        let op = char::from(*b"^^vv#OI2345".choose(rng).unwrap());
        format!("{minus}({}{op}{})", term(rng, depth - 1), term(rng, depth - 1))
    }
    let peers = std::env::var("GREECHIE_PEERS").expect("GREECHIE_PEERS names the peers' folder");
    let mut rng = Pcg64::seed_from_u64(96);
    let mut seen = std::collections::BTreeSet::new();
    for _ in 0..2000 {
        let term = term(&mut rng, 4);
        let output = Command::new(format!("{peers}/beran")).arg(&term).output().unwrap();
        let theirs = String::from_utf8(output.stdout).unwrap();
        let theirs: Vec<&str> = theirs.split_whitespace().collect();
        let own = record(&term);
        assert_eq!(own["number"].to_string(), theirs[1], "{term}");
        for (key, form) in [("canonical", theirs[2]), ("shortest", theirs[3])] {
            let length = |form: &str| form.matches(['x', 'y']).count();
            assert!(length(own[key].as_str().unwrap()) <= length(form), "{term}");
        }
        seen.insert(theirs[1].to_owned());
    }
    assert_eq!(seen.len(), 96);
}
