//! The named lattices: their names, order and classes.

use greechie::{Checker, Lattice, LatticeError, Law};

use crate::{quiet, records};

const ORTHOLATTICES: &str = include_str!("../../data/ortholattices.tsv");

fn holds(law: &str, lattice: &Lattice) -> bool {
    Checker::new(&Law::named(law).unwrap()).check(lattice).unwrap().holds()
}

/// The laws that a word of a class says hold, and those that it says fail.
fn meaning(word: &str) -> (Vec<String>, Vec<String>) {
    let law = |word: &str| match word {
        "Boolean" => "distributive".into(),
        "WOM" => "weak-orthomodular".into(),
        "OM" => "orthomodular".into(),
        "OA" => "4oa".into(),
        "Go/Mayet" => "3go".into(),
        _ => word.to_lowercase(),
    };
    match word.strip_prefix("non-") {
        Some(word) => (vec![], vec![law(word)]),
        None if word == "modular" => (vec![law(word)], vec![law("Boolean")]),
        None => (vec![law(word)], vec![]),
    }
}

#[test]
fn every_class_is_what_the_engine_finds() {
    let listed = records(&quiet("list lattices --format jsonl", ""));
    for record in &listed {
        let name = record["name"].as_str().unwrap().replace('N', "5");
        let lattice = Lattice::named(&name).unwrap();
        for (holding, failing) in record["class"].as_str().unwrap().split(", ").map(meaning) {
            assert!(holding.iter().all(|law| holds(law, &lattice)), "{name} {holding:?}");
            assert!(!failing.iter().any(|law| holds(law, &lattice)), "{name} {failing:?}");
        }
    }
    assert_eq!(listed.len(), 54);
}

#[test]
fn the_known_laws_beyond_orthomodularity_fail_on_36_36() {
    let lattice = Lattice::named("36-36").unwrap();
    assert!(holds("orthomodular", &lattice));
    for law in ["modular", "3go", "6go", "3oa", "5oa", "4oa-perp", "e3"] {
        assert!(!holds(law, &lattice), "{law}");
    }
}

/// The canonical Greechie diagram of an orthomodular lattice of height 3 at most, from its covers.
fn diagram_of(covers: &str) -> String {
    let covers: Vec<(&str, &str)> =
        covers.split(' ').map(|cover| cover.split_once('<').unwrap()).collect();
    let atoms: Vec<&str> =
        covers.iter().filter(|cover| cover.0 == "0").map(|cover| cover.1).collect();
    let is_orthogonal = |a: usize, b: usize| {
        let complement = format!("{}'", atoms[b]).replace("''", "");
        atoms[a] == complement || covers.contains(&(atoms[a], &complement))
    };
    let mut blocks = std::collections::BTreeSet::new();
    for (a, b) in (0..atoms.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        if is_orthogonal(a, b) {
            let members = (0..atoms.len())
                .filter(|&c| [a, b].contains(&c) || is_orthogonal(c, a) && is_orthogonal(c, b));
            blocks.insert(members.map(|atom| atom + 1).collect::<Vec<_>>());
        }
    }
    quiet("canon", &format!("{:?}", Vec::from_iter(blocks)))
}

#[test]
fn each_collected_lattice_is_found_by_both_names_and_agrees_with_its_diagram() {
    let mut twins = 0;
    for row in ORTHOLATTICES.lines().skip(1) {
        let [name, title, _, nodes, covers] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let lattice = Lattice::named(title).unwrap();
        assert_eq!(lattice.node_count().to_string(), nodes);
        assert_eq!(lattice.diagram(), Lattice::named(&name.to_uppercase()).unwrap().diagram());
        if let Some(diagram) = lattice.diagram().filter(|diagram| diagram.atom_count() > 1) {
            assert_eq!(diagram_of(covers), quiet("canon", &diagram.to_string()), "{name}");
            twins += 1;
        }
    }
    assert_eq!((ORTHOLATTICES.lines().count() - 1, twins), (30, 6));
}

#[test]
fn the_families_go_up_to_the_limit() {
    for (name, nodes) in
        [("mo1", 4), ("MO100", 202), ("boolean2", 4), ("2^4", 16), ("bool10", 1024)]
    {
        assert_eq!(Lattice::named(name).unwrap().node_count(), nodes, "{name}");
    }
    for name in ["mo4096", "boolean14", "2^99999999999999999999999"] {
        assert_eq!(Lattice::named(name).unwrap_err(), LatticeError::TooLarge, "{name}");
    }
    for name in ["", "mo", "mo0", "l43", "L36."] {
        assert!(matches!(Lattice::named(name), Err(LatticeError::UnknownName { .. })), "{name}");
    }
}

#[test]
fn builtin_is_the_list_with_the_smallest_first() {
    let checked = records(&quiet("check orthomodular builtin --format jsonl", ""));
    let listed = records(&quiet("list lattices --format jsonl", ""));
    assert!(checked.is_sorted_by_key(|record| record["nodes"].as_u64()));
    assert_eq!(checked.len(), listed.iter().filter(|record| record["kind"] == "lattice").count());
    for (checked, listed) in checked.iter().zip(&listed) {
        for key in ["name", "nodes", "class", "diagram", "covers"] {
            assert_eq!(checked[key], listed[key]);
        }
    }
}

#[test]
fn the_list_has_the_same_names_in_each_format() {
    let names: Vec<_> = records(&quiet("list --format jsonl", ""))
        .iter()
        .map(|record| record["name"].clone())
        .collect();
    let csv = quiet("list --format csv", "");
    let rows = csv::Reader::from_reader(csv.as_bytes()).into_records();
    assert_eq!(rows.map(|row| row.unwrap()[1].to_owned()).collect::<Vec<_>>(), names);
    let text = quiet("list", "");
    let firsts = text.lines().filter_map(|line| line.split_whitespace().next());
    assert_eq!(firsts.filter(|word| !["law", "lattice"].contains(word)).collect::<Vec<_>>(), names);
    assert!(
        ["modular", "Noa", "peres", "o6", "moN"].iter().all(|&name| names.contains(&name.into()))
    );
}
