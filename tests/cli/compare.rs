use serde_json::{Value, json};

use crate::ENDLESS;
use crate::program::{Scratch, assert_has, records, stdout};

const LINE: &str = "compare --law 3oa --law 3go --law 3oa-perp --law orthomodular --blocks ..9";

fn of_kind(records: &[Value], kind: &str) -> Vec<Value> {
    records.iter().filter(|record| record["kind"] == kind).cloned().collect()
}

#[test]
fn laws_have_counts_groups_and_costs() {
    let all = records(LINE);
    let laws = of_kind(&all, "law");
    let brief: Value = laws.iter().map(|r| json!([r["law"], r["group"], r["fails"]])).collect();
    assert_eq!(
        brief,
        json!([["3oa", 1, 59], ["3go", 2, 1], ["3oa-perp", 1, 59], ["orthomodular", 3, 0]])
    );
    for cost in ["compile_seconds", "check_seconds", "assignments"] {
        assert!(laws.iter().all(|law| law[cost].as_f64().unwrap() > 0.0), "{cost}");
    }
    assert_eq!(of_kind(&all, "group")[0]["laws"], json!(["3oa", "3oa-perp"]));
    assert_has(&stdout(LINE), "evidence and no proof of equivalence: 3oa, 3oa-perp");
}

#[test]
fn each_separation_is_the_first_of_the_smallest() {
    let lattices = of_kind(&records(&format!("{LINE} --verdicts")), "lattice");
    assert_eq!(lattices.len(), 1079);
    let mut expected = Vec::new();
    let groups = [(1, 0), (2, 1), (3, 3)];
    for (holds, weaker) in groups {
        for (fails, other) in groups {
            let separates =
                |r: &&Value| r["verdicts"][weaker] == "holds" && r["verdicts"][other] == "fails";
            let smallest = lattices.iter().filter(separates).min_by_key(|r| r["nodes"].as_u64());
            expected.extend(smallest.map(|record| json!([holds, fails, record["index"]])));
        }
    }
    assert!(expected.len() >= 3);
    for threads in [1, 6] {
        let found = of_kind(&records(&format!("{LINE} --threads {threads}")), "separation");
        let brief = |r: &Value| json!([r["holds_group"], r["fails_group"], r["index"]]);
        assert_eq!(found.iter().map(brief).collect::<Vec<_>>(), expected);
        assert!(found.iter().all(|record| record["witness"].is_object()));
    }
}

#[test]
fn a_law_file_may_have_hundreds_of_laws() {
    let scratch = Scratch::new();
    let arrows = ["->0", "->1", "->2", "->3", "->4", "->5"];
    let mut laws = String::new();
    for first in arrows {
        for second in arrows {
            arrows
                .iter()
                .for_each(|third| laws += &format!("(a {first} b) {second} b <= b {third} a\n"));
        }
    }
    let line =
        format!("compare --law {} mo2 o6 123,345. 1. --format csv", scratch.file("laws", &laws));
    let table = stdout(&line);
    let rows: Vec<_> =
        csv::Reader::from_reader(table.as_bytes()).into_records().map(Result::unwrap).collect();
    assert_eq!(rows.iter().filter(|row| &row[0] == "law").count(), 216);
}

#[test]
fn undecided_checks_neither_separate_nor_unite() {
    let laws = format!("--law {ENDLESS} --law {ENDLESS} --law a=1");
    let all = records(&format!("compare peres {laws} --engine reference --timeout 50ms"));
    assert_eq!((of_kind(&all, "group").len(), of_kind(&all, "separation").len()), (3, 0));
    assert_eq!(json!([all[0]["holds"], all[0]["fails"], all[0]["undecided"]]), json!([0, 0, 1]));
}

#[test]
fn a_report_has_the_laws_and_separating_lattices() {
    let scratch = Scratch::new();
    let page = scratch.path("r.html");
    stdout(&format!(
        "compare --law modular --law orthomodular mo2 o6 123,345,567. --report {page}"
    ));
    let page = std::fs::read_to_string(page).unwrap();
    for piece in ["orthomodular", "123,345,567.", "<svg"] {
        assert_has(&page, piece);
    }
}
