use serde_json::{Value, json};

use crate::program::{records, stdout};

#[test]
fn published_lattices() {
    let found = records("classify peterson go7 go8 go11 l28 l36 l46 33-21 peres l42");
    let column = |key: &str| found.iter().map(|record| record[key].clone()).collect::<Value>();
    assert_eq!(column("go"), json!([4, 8, 9, 12, null, null, null, null, null, null]));
    assert_eq!(column("oa"), json!([3, 3, 3, 3, 3, 4, 5, 7, 7, null]));
}

#[test]
fn the_diagrams_of_11_blocks_without_feet() {
    let totals = &records("classify --blocks 11 --no-feet --summary")[0];
    assert_eq!(totals["oa"], json!({"3": 287, "4": 5, "none": 279}));
    assert_eq!(totals["checked"], 571);
}

#[test]
fn both_algorithms_agree_with_the_engine() {
    for sources in
        ["builtin", "--blocks ..10 --no-feet", "--blocks ..6 --block-sizes 3,4 --no-feet"]
    {
        let classes = records(&format!("classify {sources}"));
        assert!(classes.len() > 20);
        for (family, sizes) in [("go", &[3, 4, 5, 8, 9, 12][..]), ("oa", &[3, 4, 5])] {
            for &n in sizes {
                let verdicts = records(&format!("check {n}{family} {sources}"));
                assert_eq!(verdicts.len(), classes.len());
                for (class, verdict) in classes.iter().zip(verdicts) {
                    let holds = class[family].as_u64().is_none_or(|least| n < least);
                    assert_eq!(verdict["holds"], holds, "{n}{family}: {class}");
                }
            }
        }
    }
}

#[test]
fn a_timeout_is_not_taken_for_a_proof() {
    let record = &records("classify peres --timeout 0.000000001")[0];
    assert_eq!((&record["go"], &record["oa"]), (&json!("undecided"), &json!("undecided")));
    assert!(!stdout("classify peres --timeout 0.000000001").contains("holds"));
}
