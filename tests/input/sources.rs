//! What a SOURCE stands for, and what happens to a bad one.

use std::fs;

use crate::{quiet, records, run_in};

const FILE: &str = "=sum: -12,234.\n'x, \"y\": '\"2,234.\n123,345,567.\n2E8.\n12,34.\nd: #12,234.\n\
    hexagon: 0<a<b<1 0<b'<a'<1.\n0<x<1 0<x'<1.\no6: 123.\n";

#[test]
fn our_records_read_back_in_every_format() {
    let check = "check modular --format jsonl";
    let expected = quiet(&format!("{check} - builtin mo7"), FILE);
    for command in ["check distributive", "search --holds a=a", "show"] {
        for format in
            ["text", "jsonl", "csv"].iter().filter(|&&format| (command, format) != ("show", "text"))
        {
            let printed = quiet(&format!("{command} - builtin mo7 --format {format}"), FILE);
            assert_eq!(quiet(check, &printed), expected, "{command} as {format}");
        }
    }
}

#[test]
fn records_about_laws_are_passed_over() {
    let summary = "check a=a --summary --format jsonl";
    for format in ["jsonl", "csv"] {
        let listed = quiet(&format!("list --format {format}"), "");
        assert_eq!(quiet(summary, &listed), quiet(&format!("{summary} builtin"), ""));
    }
    for format in ["text", "jsonl", "csv"] {
        let compared = quiet(
            &format!("compare o6 mo2 --law distributive --law modular --format {format}"),
            "",
        );
        let read = records(&quiet("check a=a --format jsonl", &compared));
        assert!(
            !read.is_empty() && read.iter().all(|record| record["name"] != "modular"),
            "{compared}"
        );
    }
}

#[test]
fn our_tables_without_lattices_are_refused() {
    let text = quiet("gen --blocks 6 --count", "");
    let tables = [
        "gen --blocks 6 --count",
        "gen --blocks 6 --summary",
        "gen --blocks 3 --graph6",
        "check modular mo2 o6 --summary",
        "search --holds modular mo2 --summary",
        "classify mo2 --summary",
        "beran --all",
        "beran x=y",
        "explain modular mo2",
    ]
    .map(|command| quiet(&format!("{command} --format csv"), ""));
    for table in tables.into_iter().chain([text]) {
        let run = run_in(".".as_ref(), "check a=a --format jsonl", &table);
        assert_eq!((run.code, run.out.as_str()), (Some(2), ""), "{table}");
        assert!(run.errors.contains("<stdin>:1:1: the table has no `diagram`"), "{table}");
        let skipped = run_in(".".as_ref(), "check a=a --format jsonl --skip-invalid", &table);
        assert_eq!(skipped.out, "", "{table}");
    }
}

#[test]
fn a_bad_line_stops_the_run_after_the_earlier_results() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mine.gre"), "123.\n123,345,567,781.\n123,3x,\n1234.\n123,345.\n")
        .unwrap();
    let stopped = run_in(folder.path(), "check modular mine.gre --format jsonl", "");
    assert_eq!((stopped.code, records(&stopped.out).len()), (Some(2), 1));
    assert!(stopped.errors.contains("mine.gre:2:1: blocks 123, "), "{}", stopped.errors);
    assert!(stopped.errors.contains("loop of order 4"));
    let skipped = run_in(folder.path(), "check modular mine.gre --format jsonl --skip-invalid", "");
    assert_eq!((skipped.code, records(&skipped.out).len()), (Some(0), 2));
    assert!(
        skipped.errors.contains("mine.gre:4:1: blocks 123 and 1234 share"),
        "{}",
        skipped.errors
    );
}

#[test]
fn a_misspelt_name_or_file_gets_a_suggestion() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("found")).unwrap();
    for file in ["dense.gre", "found/hexagon.hasse", "o6"] {
        fs::write(folder.path().join(file), "123.").unwrap();
    }
    for (source, advice) in [
        ("petersen", "did you mean peterson?"),
        ("PEREZ", "did you mean peres?"),
        ("bulitin", "did you mean builtin?"),
        ("L$", "did you mean ldollar?"),
        ("l^", "did you mean lhat?"),
        ("Rose-Wilkinsen2", "did you mean rw2?"),
        ("dnese.gre", "did you mean dense.gre?"),
        ("dense", "did you mean dense.gre?"),
        ("found/hexagon.hase", "did you mean found/hexagon.hasse?"),
        ("fuond/hexagon.hasse", "did you mean found/hexagon.hasse?"),
        ("zebra", "`greechie list` shows the names"),
        ("found", "this is a folder"),
        ("boolean40", "more than 8192 nodes"),
        ("123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcde.", "more than 32 atoms, which is the limit"),
    ] {
        let run = run_in(folder.path(), &format!("show {source}"), "");
        assert!(run.code == Some(2) && run.errors.contains(advice), "{source}: {}", run.errors);
    }
    fs::write(folder.path().join("empty.gre"), "# nothing\n").unwrap();
    assert!(run_in(folder.path(), "show empty.gre", "").errors.contains("holds no diagram"));
    assert!(run_in(folder.path(), "show o6", "").errors.contains("write ./o6 for the file"));
    assert_eq!(run_in(folder.path(), "canon ./o6", "").out, "123.\n");
}

#[test]
fn an_argument_may_be_in_any_notation() {
    for source in ["123,345", "'123, 345.'", "'1 2 3  3 4 5'", "'[[1,2,3],[3,4,5]]'"] {
        let record = &records(&quiet(&format!("show {source} --format jsonl"), ""))[0];
        assert_eq!(record["diagram"], "123,345.", "{source}");
    }
    assert_eq!(quiet("canon L36.", ""), "123.\n");
    assert_eq!(records(&quiet("show \"0<a<1 0<a'<1\" --format jsonl", ""))[0]["nodes"], 4);
}
