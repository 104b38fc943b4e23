//! Errors, and the deliberate differences from the original.

use super::{MODULAR, Run, on_file, with_input};

#[track_caller]
fn assert_refused(run: Run, cause: &str) {
    assert_eq!(run.code, Some(2), "{}", run.out);
    assert!(run.err.starts_with("?Error: ") && run.err.contains(cause), "{}", run.err);
    assert!(run.out.ends_with(&run.err));
}

#[test]
fn bad_arguments_are_refused() {
    let cases: &[(&[&str], &str)] = &[
        (&["-n", "0", "a=a"], "positive integer after -n"),
        (&["-n", "8", "a=a"], "There is no lattice 8"),
        (&["-s", "3", "-n", "2", "a=a"], "There is no lattice 2"),
        (&["-p", "8"], "There is no lattice 8"),
        (&["-p", "1", "a=a"], "-p goes only with"),
        (&["-a"], "Expected a conclusion"),
        (&["-i", "no-such-file", "a=a"], "no such file"),
        (&["-i", "x", "--i", "a=a"], "not both"),
        (&["-sn", "2", "a=a"], "given together"),
        (&["-sn", "42", "-sp", "2", "a=a"], "42 nodes"),
        (&["-ssn", "1", "-ssp", "1", "a=a"], "need -sn"),
        (&["-sn", "1", "-sp", "2", "-ssn", "1", "-ssp", "1", "a=b"], "-sp must be 1"),
        (&["-sn", "1", "-sp", "1", "@a(a=a)"], "Quantifiers"),
        (&["a=b", "@c(a=c)"], "no hypotheses"),
        (&["$1"], "ended before the line for $1"),
    ];
    for (arguments, cause) in cases {
        assert_refused(with_input(arguments, ""), cause);
    }
}

#[test]
fn formulas_keep_to_the_originals_notation() {
    for (formula, cause) in [
        ("avb=b", "column 4"),
        ("(a=b", "Expected )"),
        ("a=b)&(c=d", "column 4"),
        ("i=a", "column 1"),
        ("a1=b", "column 2"),
        ("~(avb)=c", "parentheses after ~"),
        ("@a@a(a=b)", "column 4"),
        ("(avb)", "a relation"),
        ("a=(b=c)", "expects a term"),
        ("", "a variable"),
    ] {
        assert_refused(with_input(&[formula], ""), cause);
    }
}

#[test]
fn a_diagram_that_is_no_lattice_ends_the_run_after_the_earlier_results() {
    for (diagram, cause) in [
        ("123,345,561.", "order 3"),
        ("123,345,567,781.", "order 4"),
        ("12,34.", "3 or 4 atoms"),
        ("12345.", "3 or 4 atoms"),
    ] {
        let run = on_file(format!("123.\n{diagram}\n123.\n"), &["-1", "-a", "a=a"]);
        assert!(run.out.starts_with("#1 (3/1/8) passed: 123.\n?Error: in:2"), "{}", run.out);
        assert_refused(run, cause);
    }
}

#[test]
fn lines_outside_the_range_are_not_judged() {
    let run = on_file("123.\n112.\n123.\n112.\n", &["-s", "3", "-e", "3", "a=a"]);
    assert_eq!(run.out, "The input file has 4 lattice(s).\na=a\nPassed #3 (3/1/8)\n");
}

#[test]
fn untidy_files_read_as_clean_ones() {
    let clean = on_file("123,345.\n123,345,567.\n", &["-a", "-l", MODULAR]).out;
    let utf16 = "\u{feff}123,345.\r\n123,345,567.\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    let files: [&[u8]; 5] = [
        b"123,345.\n123,345,567\n",
        b"\xef\xbb\xbf123,345.\r123,345,567.",
        b"# two chains\n\n123, 345.\n123,345,\n567.\n\n",
        b"#1 (5/2/12) passed: 123,345.\n#2 (7/3/16) failed: 123,345,567.\n",
        &utf16.collect::<Vec<u8>>(),
    ];
    for file in files {
        assert_eq!(on_file(file, &["-a", "-l", MODULAR]).out, clean);
    }
}

#[test]
fn a_line_that_the_original_takes_is_never_a_label_or_a_comment() {
    let run = on_file("#f@.\n:ob.\n144 42 80\n\nno diagram\n", &["-1", "a=a"]);
    let passed = "#1 (3/1/8) passed: 213.\n#2 (3/1/8) passed: 321.\n#3 (3/1/8) passed: 312.\n";
    assert!(run.out.starts_with(passed), "{}", run.out);
    assert_refused(run, "in:5:");
}
