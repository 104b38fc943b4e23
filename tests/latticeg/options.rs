//! The options that the recorded runs leave out. Result lines are the original's.

use std::fs;

use super::{MODULAR, on_file, ours, run_in, with_input};

const CHAINS: &str = "123,345.\n123,345,567.\n123,345,567,789.\n123.\n";

/// What follows each `at`.
fn failures(file: &str, arguments: &[&str]) -> String {
    let out = on_file(file, arguments).out;
    out.lines().filter_map(|line| Some(line.split_once(" at ")?.1)).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_seven_built_in_lattices() {
    let expected = "\
L42 (OM, OA) (20/12/42) failed: 123,345,567,789,9AB,BCD,DE1,3FA,6GD,8HI,DJI,3KH.
L40 (OM, OA) (19/11/40) failed: 12B,13C,14D,567,89A,25E,28F,36G,39H,47I,4AJ.
Mayet Fig. 5 (OM, OA) (16/9/34) failed: 123,147,258,369,7CE,8AC,8BD,9DG,EFG.
L38 (OM, non-OA) (18/10/38) failed: 123,345,567,789,9AB,BCD,DE1,CF4,FGH,HI6.
L36 (OM, non-OA) (17/10/36) failed: 12B,13C,456,478,59A,16D,27E,29F,38G,3AH.
L36b (OM, non-OA) (17/11/36) failed: 123,145,267,389,4AB,5CD,6AE,7CF,8BG,9DE,FGH.
L$ (OM, non-OA) (13/7/28) failed: 123,345,567,789,9AB,BC1,AD4.
";
    assert_eq!(with_input(&["-a", "-1", MODULAR], "").out, expected);
    assert_eq!(
        with_input(&["-l", "-n", "7", "a=a"], "").out,
        "a=a\nL$ (OM, non-OA) original: 1 2 3  3 4 5  5 6 7  7 8 9  9 10 11  11 12 1  10 13 4\n\
         Passed L$ (OM, non-OA) (13/7/28)\n"
    );
}

#[test]
fn nodes_come_in_the_originals_order_and_names() {
    let order = failures("1234,4567,789A,ABCD,DEFG,GH1.", &["-f", "~(a=a)"]);
    let order: Vec<&str> = order.split(' ').map(|at| &at[2..at.find('=').unwrap()]).collect();
    assert_eq!(
        order.join(" "),
        "1 a b c d e f g h j k l m n p q r s 0 A B C D E F G H J K L M N P Q R S t u w T U W \
         x y z X Y Z #0; #2; #4; #1; #3; #5; #6; #8; #10; #7; #9; #11; #12; #14; #16; #13; #15; #17;"
    );
}

#[test]
fn an_existential_variable_shows_the_last_node() {
    assert_eq!(failures("123.", &["@a]b(a=(b^c))"]), "1=(C^a)");
    assert_eq!(failures("123.", &["@a@c]b@d((avd)=(b^c))"]), "(1v1)=(C^a)");
    assert_eq!(failures("123.", &["-f", "]c@b(c=b)"]), "C=1 C=a C=b C=c C=0 C=A C=B");
    assert_eq!(failures("123.", &["@a(a<b)}(b=1)"]), "(a<a)}(a=1)");
}

#[test]
fn spans_of_nodes() {
    let run = on_file("123.", &["-1", "-sn", "2", "-sp", "1", "-ssn", "2", "-ssp", "4", "a<b"]);
    assert_eq!(
        run.out,
        "Processing node 2 of 8...\nProcessing second-level node 2 of 8...\n\
         Processing second-level node 3 of 8...\n#1 (3/1/8) failed: 123.\n"
    );
    assert_eq!(failures("123.", &["-f", "-sn", "6", "-sp", "3", "a=0"]), "A=0 B=0 C=0");
}

#[test]
fn standard_input_gives_continuations_and_then_diagrams() {
    let run = with_input(&["--i", "$1$2", "$3", "x=0"], "x=\ny\n\"y=z\"\n123.\n");
    assert_eq!(run.out, "$1> $2> $3> x=y & y=z => x=0\nFAILED #1 (3/1/8) at 1=1 & 1=1 => 1=0\n");
}

#[test]
fn output_files_are_copies_and_old_ones_are_kept() {
    let folder = tempfile::tempdir().unwrap();
    let run = |flag, law| run_in(folder.path(), ours(), &[flag, "log", "-n", "7", law], b"").out;
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    let outs = [run("-o", "a=a"), run("-o", "b=b"), run("-o", "c=c"), run("--o", "d=d")];
    assert_eq!(read("log~2"), outs[0]);
    assert_eq!(read("log~1"), outs[1]);
    assert_eq!(read("log"), outs[2..].concat());
}

#[test]
fn print_gives_covers_and_labels() {
    let out = on_file("123.\n13A,A5F.\n", &["-p", "2"]).out;
    assert!(out.contains("Lattice #2 (5/2/12)\n"), "{out}");
    assert!(out.contains("Diagram: 124,435. (written 13A,A5F.)\n"), "{out}");
    assert!(out.contains("  D       complement of atom 4 (written A)  a, b, c, e\n"), "{out}");
}

#[test]
fn verbose_gives_values_and_what_they_miss() {
    let out = with_input(&["-v", "-n", "1", MODULAR], "").out;
    for line in [
        "  b is node g: atom 7",
        "  0 = (g^(avb))",
        "  false: (av(g^(avb)))=((avg)^(avb))",
        "Nodes never visited: c d e f h j k l m n p q r s t u w A B D E F G H J K L M N P Q R S T U W",
        "Atoms never visited, nor their complements: 4 5 6 8 9 A B C D E F G H I J K",
        "Blocks with no visited atom: 9AB BCD 6GD 8HI DJI",
        "Blocks with at most one visited atom: 345 567 789 9AB BCD DE1 3FA 6GD 8HI DJI 3KH",
        "FAILED L42 (OM, OA) (20/12/42) at (av(g^(avb)))=((avg)^(avb))",
    ] {
        assert!(out.lines().any(|own| own == line), "{line}\n{out}");
    }
}

#[test]
fn a_long_file_keeps_its_order_and_stops_at_its_first_failure() {
    let file = ["123,345.\n".repeat(700), CHAINS.repeat(300)].concat();
    let lines = |arguments: &[&str]| on_file(&file, arguments).out;
    let all = lines(&["-1", "-a", MODULAR]);
    assert_eq!(all.lines().count(), 1900);
    for (number, line) in (1..).zip(all.lines()) {
        let fails = number > 700 && matches!(number % 4, 2 | 3);
        assert!(line.starts_with(&format!("#{number} ")) && line.contains("failed") == fails);
    }
    assert!(lines(&["-1", MODULAR]).lines().eq(all.lines().take(702)));
}

#[test]
fn help_names_every_option() {
    let help = with_input(&[], "").out;
    assert_eq!(help, with_input(&["-a", "--help"], "").out);
    for option in "-i --i -a -n -s -e -1 -l -f -v -p -o --o -sn -sp -ssn -ssp".split(' ') {
        assert!(help.contains(&format!(" {option} ")), "{option}");
    }
}

#[test]
fn nesting_goes_past_the_originals_limit() {
    let deep = format!("{}a{}=a", "(av".repeat(3000), ")".repeat(3000));
    assert_eq!(on_file("123.", &["-1", &deep]).out, "#1 (3/1/8) passed: 123.\n");
}
