use serde_json::{Value, json};

use crate::ENDLESS;
use crate::program::{Scratch, assert_has, greechie, outcome, records, refusal, stdout};

fn diagrams(records: &[Value]) -> Vec<&str> {
    let mut diagrams: Vec<_> = records.iter().map(|r| r["diagram"].as_str().unwrap()).collect();
    diagrams.sort_unstable();
    diagrams
}

#[test]
fn the_papers_main_result() {
    separating_4oa_from_5oa("--atoms ..22");
}

#[test]
#[ignore = "takes half a minute"]
fn long_the_papers_main_result() {
    assert_eq!(separating_4oa_from_5oa(""), 2);
}

/// Counts the finds with 13 blocks, one of which must be L46.
fn separating_4oa_from_5oa(flags: &str) -> usize {
    let found = records(&format!("search --holds 4oa --fails 5oa --blocks 13 --no-feet {flags}"));
    assert!(
        found.iter().all(|r| r["law"] == "5oa" && r["witness"].as_object().unwrap().len() == 5)
    );
    let form = |source: &str| records(&format!("canon {source}"))[0]["diagram"].clone();
    assert_eq!(diagrams(&found).into_iter().filter(|&found| form(found) == form("l46")).count(), 1);
    found.len()
}

#[test]
fn finds_are_those_that_check_gives() {
    let sources = "--blocks ..10 --no-feet";
    let verdicts = |law| records(&format!("check {law} {sources}"));
    let (go, oa, go4) = (verdicts("3go"), verdicts("3oa"), verdicts("4go"));
    let wanted = |&at: &usize| {
        go[at]["holds"] == true && oa[at]["holds"] == false && go4[at]["holds"] == false
    };
    let expected: Vec<_> = (0..go.len())
        .filter(wanted)
        .map(|at| json!([at + 1, oa[at]["witness"], go4[at]["witness"]]))
        .collect();
    assert!(!expected.is_empty());
    for threads in [1, 5] {
        let line =
            format!("search --fails 3oa --holds 3go --fails 4go {sources} --threads {threads}");
        let brief =
            |r: &Value| json!([r["index"], r["witness"], r["other_witnesses"][0]["witness"]]);
        assert_eq!(records(&line).iter().map(brief).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_cheap_law_is_tried_before_a_hopeless_one() {
    let line =
        format!("search peres --holds {ENDLESS} --holds modular --engine reference --summary");
    assert_eq!(records(&line)[0]["found"], 0);
}

#[test]
fn a_limit_takes_the_first_finds_and_says_so() {
    let line = "search --fails 3oa --blocks 9";
    let all = records(line);
    assert_eq!(records(&format!("{line} --limit 3")), all[..3]);
    let totals = &records(&format!("{line} --limit 3 --summary"))[0];
    assert_eq!((&totals["checked"], &totals["complete"]), (&all[2]["index"], &json!(false)));
    assert_eq!(records(&format!("{line} --limit 99 --summary"))[0]["complete"], true);
}

#[test]
fn orders_are_kept_and_lose_nothing() {
    let scratch = Scratch::new();
    for flags in
        ["--blocks ..8", "--atoms ..12 --block-sizes 3,4", "--blocks 2..4 --block-sizes 3,4,5"]
    {
        let file = scratch.file("f", &stdout(&format!("gen {flags}")));
        let all = records(&format!("search --holds a=a {flags}"));
        for sources in [flags, &file] {
            let smallest = records(&format!("search --holds a=a {sources} --order smallest"));
            assert!(smallest.is_sorted_by_key(|record| record["nodes"].as_u64()), "{sources}");
            assert_eq!(diagrams(&smallest), diagrams(&all));
            let densest = records(&format!("search --holds a=a {sources} --order densest"));
            let ratio = |r: &Value| r["atoms"].as_f64().unwrap() / r["blocks"].as_f64().unwrap();
            assert!(densest.is_sorted_by_key(ratio), "{sources}");
            assert_eq!(diagrams(&densest), diagrams(&all));
        }
    }
}

#[test]
fn skipping_descendants_misses_lattices_and_says_so() {
    let line = "search --holds 4oa --blocks 12 --atoms ..20 --no-feet";
    let (all, some) = (records(line), records(&format!("{line} --skip-descendants")));
    assert!(!some.is_empty() && some.len() < all.len());
    assert!(diagrams(&some).iter().all(|diagram| diagrams(&all).contains(diagram)));
    assert_eq!(records(&format!("{line} --skip-descendants --threads 5")), some);
    for format in ["text", "jsonl", "csv"] {
        let line =
            format!("search --holds 3oa --blocks 8 --no-feet --skip-descendants --format {format}");
        let (_, output, error) = outcome(&mut greechie(&line));
        let left_out = "incomplete: left out diagrams with feet (--no-feet); the descendants of diagrams that violate 3oa";
        assert_has(&(output + &error), left_out);
    }
    assert_has(&refusal("search l28 --holds 3oa --skip-descendants"), "needs the generator");
}

#[test]
fn no_feet_filters_sources_too() {
    let found = records("search 123,345,567. l28 --fails modular --no-feet");
    assert_eq!(found.iter().map(|record| &record["name"]).collect::<Vec<_>>(), ["l28"]);
}

#[test]
fn an_undecided_law_neither_holds_nor_fails() {
    for role in ["holds", "fails"] {
        let line = format!("search peres --{role} {ENDLESS} --engine reference --timeout 20ms");
        assert!(records(&line).is_empty());
        assert_has(&outcome(&mut greechie(&line)).2, "undecided within --timeout: peres");
        assert_eq!(records(&format!("{line} --only undecided"))[0]["holds"], json!(null));
        let totals = &records(&format!("{line} --summary"))[0];
        assert_eq!(
            json!([totals["found"], totals["fails"], totals["undecided"]]),
            json!([0, 0, 1])
        );
        assert_eq!(totals["complete"], false);
    }
}

#[test]
fn a_report_has_the_finds_and_the_gaps() {
    let scratch = Scratch::new();
    let (line, page) =
        ("search --holds 3go --fails 3oa --blocks 7 --no-feet", scratch.path("r.html"));
    stdout(&format!("{line} --summary --report {page}"));
    let page = std::fs::read_to_string(page).unwrap();
    for piece in [diagrams(&records(line))[0], "<svg", "diagrams with feet", "must fail"] {
        assert_has(&page, piece);
    }
    assert_has(&refusal(&format!("{line} --report {}", scratch.path("no/r.html"))), "cannot write");
}
