use serde_json::json;

use crate::program::{assert_has, records, refusal, stdout};

#[test]
fn facts_of_a_chain() {
    let facts = &records("show 123,345,567.")[0];
    assert_eq!(facts["nodes"], 16);
    assert_eq!(facts["group_order"], 8);
    assert_eq!(facts["ranks"], json!({"1": 1, "2": 1, "3": 2, "4": 1, "5": 2, "6": 1, "7": 1}));
    assert_eq!(facts["feet"], json!(["123", "567"]));
    assert_eq!((&facts["connected"], &facts["shortest_loop"]), (&json!(true), &json!(null)));
}

#[test]
fn facts_as_text() {
    let text = stdout("show peterson mo2 123,345,567,781.");
    for line in ["group order    120", "shortest loop  5 (", "connected      no", "a poset"] {
        assert_has(&text, line);
    }
}

#[test]
fn a_large_group_order_keeps_its_digits() {
    assert_eq!(records("show mo20")[0]["group_order"], "2551082656125828464640000");
}

#[test]
fn tables_name_the_nodes() {
    let facts = &records("show 12. --tables=complement,order,join,arrow1")[0];
    assert_eq!(facts["node_names"], json!(["0", "1", "[1]", "[2]"]));
    assert_eq!(facts["complement"], json!(["1", "0", "[2]", "[1]"]));
    assert_eq!(facts["order"][2], json!([false, true, true, false]));
    assert_eq!(facts["join"][2], json!(["[1]", "1", "[1]", "1"]));
    assert_eq!(facts["arrow1"][2], json!(["[2]", "1", "1", "[2]"]));
    assert_has(&stdout("show 12. --tables"), "meet  0  1    [1]  [2]\n0     0  0    0    0\n");
    assert_has(&refusal("show boolean11 --tables"), "up to 1024 nodes");
}

#[test]
fn csv_has_the_same_columns_for_every_lattice() {
    let table = stdout("show o6 l28 123. --format csv");
    let rows = csv::Reader::from_reader(table.as_bytes()).into_records();
    assert_eq!(rows.map(Result::unwrap).count(), 3);
    assert_eq!(stdout("show --blocks 7 --summary"), "64\n");
}
