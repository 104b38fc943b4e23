use crate::program::{assert_has, records, refusal};

/// Shrinks a lattice, confirms the result and that no block can go, and gives its size.
fn shrunk(source: &str, laws: &str) -> (u64, u64) {
    let record = &records(&format!("shrink {source} {laws}"))[0];
    assert_eq!(record["minimal"], true);
    let diagram = record["diagram"].as_str().unwrap();
    assert_eq!(records(&format!("search {diagram} {laws}"))[0]["witness"], record["witness"]);
    let blocks: Vec<_> = diagram.trim_end_matches('.').split(',').collect();
    let without =
        |at: usize| format!("'less: {}.'", [&blocks[..at], &blocks[at + 1..]].concat().join(","));
    let smaller: Vec<_> = (0..blocks.len()).map(without).collect();
    assert!(records(&format!("search {} {laws}", smaller.join(" "))).is_empty());
    (record["atoms"].as_u64().unwrap(), record["blocks"].as_u64().unwrap())
}

#[test]
fn no_single_block_of_the_result_can_go() {
    assert_eq!(shrunk("l28", "--fails distributive"), (5, 2));
    assert_eq!(shrunk("peterson", "--holds 3go --fails 3oa"), (13, 7));
}

#[test]
fn peres_shrinks_as_far_as_published() {
    let (atoms, blocks) = shrunk("peres --tries 1", "--holds 6oa --fails 7oa");
    assert!(atoms <= 33 && blocks <= 21, "{atoms} atoms, {blocks} blocks");
}

#[test]
fn the_result_is_the_same_for_any_threads() {
    let line = "shrink 36-36 l38 --fails 4oa";
    assert_eq!(records(&format!("{line} --threads 1")), records(&format!("{line} --threads 4")));
}

#[test]
fn a_lattice_without_the_verdicts_is_refused() {
    assert_has(
        &refusal("shrink l28 --holds 3oa --fails 3go"),
        "it violates 3oa, and it satisfies 3go",
    );
    assert_has(&refusal("shrink o6 --fails modular"), "no diagram");
    let line = format!("shrink peres --holds {} --engine reference --timeout 20ms", crate::ENDLESS);
    assert_has(&refusal(&line), "undecided");
}

#[test]
fn an_undecided_removal_is_not_made() {
    // This fails at once beside a second block, and takes years to hold on the large one alone.
    let law = "'(forall a forall b a C b) & \
        (forall c forall d forall e forall f forall g forall h c ^ d ^ e ^ f ^ g ^ h <= c)'";
    let record =
        &records(&format!("shrink 1234567,789. --fails {law} --engine reference --timeout 0.5s"))
            [0];
    assert_eq!(record["blocks"], 2);
    assert_eq!(record["minimal"], false);
}
