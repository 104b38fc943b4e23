use proptest::prelude::*;

use crate::formula::remarks::Remarks;
use crate::formula::{LawError, Laws};

fn read(text: &str) -> Result<Laws, LawError> {
    super::read(text, Remarks::new(Some("f"))).map_err(|fault| fault.locate(text))
}

/// Each law as `name: formula`, or as its formula.
#[track_caller]
fn laws(text: &str) -> Vec<String> {
    let file = read(text).unwrap_or_else(|error| panic!("{error}"));
    let label = |name: Option<&str>| name.map(|name| format!("{name}: ")).unwrap_or_default();
    file.laws.iter().map(|law| format!("{}{law}", label(law.name()))).collect()
}

#[track_caller]
fn assert_refused(text: &str, place: (usize, usize), cause: &str) {
    let error = read(text).unwrap_err();
    assert_eq!(error.line().zip(error.column()), Some(place), "{error}");
    assert!(error.cause().contains(cause), "{error}");
}

#[test]
fn labels_names_and_colons() {
    let text = "# note\n\nEq. (3): a=b\nOML\u{a0}:\n  a#b=1\nmine: 3GO\northomodular\n\
                (aCb):(b=a)\nforall a: a=a\naCb:\nb=c";
    let expected = [
        "Eq. (3): a = b",
        "OML: a == b = 1",
        "mine: (a ->1 b) ^ (b ->1 c) ^ (c ->1 a) <= a ->1 c",
        "orthomodular: a v (a' ^ (a v b)) = a v b",
        "a C b <=> b = a",
        "forall a (a = a)",
        "a C b <=> b = c",
    ];
    assert_eq!(laws(text), expected);
}

#[test]
fn definitions_are_written_out() {
    let text = "let e(x,y) = (x ->1 c) ^ y'\nlet equiv(x, y) := e(x,y) v e(y,x)\n\
                let t1 = e ^ b\nlet no = 0\nlet order(x,y) = x <= y\n\
                equiv(a,b)' = ave(b,e)\nnot order(t_1', t12) or t₁ = no";
    let expected = [
        "(((a ->1 c) ^ b') v ((b ->1 c) ^ a'))' = a v ((b ->1 c) ^ e')",
        "not ((e ^ b)' <= t12) or e ^ b = 0",
    ];
    assert_eq!(laws(text), expected);
}

#[test]
fn a_definitions_quantifier_captures_no_argument() {
    let text = "let above(x) = exists y (x <= y)\nabove(y)\nlet t = c'\nexists c (t = a)";
    assert_eq!(laws(text), ["exists y_1 (y <= y_1)", "exists c (c' = a)"]);
}

#[test]
fn a_law_goes_on_while_it_is_unfinished() {
    let text = "a <= b &\n# the other hypothesis\n b <= (c\n v d)\n => a <= c\n-a = b\n\
                forall a.\n a = a\na \\le b\n & b \\le c\n\
                \\begin{align}\n& a \\le b \\\\\n& b \\le c\n\\end{align}";
    let expected = [
        "a <= b & b <= c v d => a <= c",
        "a' = b",
        "forall a (a = a)",
        "a <= b & b <= c",
        "a <= b",
        "b <= c",
    ];
    assert_eq!(laws(text), expected);
}

#[test]
fn a_title_is_skipped_and_reported() {
    for (title, warning) in [
        ("Orthomodular laws\n=================\n", "f:1: skipped a title of 2 lines"),
        ("# note\nVariants of 4OA (Megill & Pavičić, 2000)\n", "f:2: skipped a title"),
        ("Title: my laws\n", "f:1: skipped a title"),
        ("Arguesian\n", "f:1: skipped a title"),
        ("Symmetry\n", "f:1: skipped a title"),
        ("OML laws\n", "f:1: skipped a title"),
        ("Laws:\n", "f:1: skipped a title"),
    ] {
        let file = read(&format!("{title}one: a = a")).unwrap();
        assert_eq!((file.warnings, file.laws.len()), (vec![warning.to_owned()], 1), "{title}");
    }
}

#[test]
fn faults_have_their_own_line() {
    assert_refused("a = (b v c\na = a", (1, 11), "`)`");
    assert_refused("a = b ^\nb = c", (1, 8), "expected a variable");
    assert_refused("a = a\nsome words", (2, 2), "one letter");
    assert_refused("modualr\na = a", (1, 1), "did you mean `modular`");
    assert_refused("same(a,b)\na = a", (1, 2), "needs a `let`");
    assert_refused("one: a = a\none: b = b", (2, 1), "earlier law");
    assert_refused("let f(x) = x\nf(a,b) = a", (2, 4), "takes 1 argument");
    assert_refused("let f(x) = f(x)", (1, 13), "no definition named `f`");
    assert_refused("let f(x,x) = x", (1, 9), "new variable");
    assert_refused("let f(x) = x\nlet f(y) = y", (2, 5), "defined already");
    assert_refused("let v(x) = x", (1, 5), "operator");
}

#[test]
fn ambiguous_files_are_refused() {
    assert_refused("a = (b\n # c\n)", (2, 2), "could be a comment");
    assert_refused("a <= b,\nb <= c", (1, 7), "comma");
    assert_refused("t = a\nlet t = b", (2, 5), "used as a variable");
    assert_refused("let t = t'", (1, 5), "used as a variable");
    assert_refused("let t = a\nexists t (t = b)", (2, 8), "quantifier's variable");
}

#[test]
fn a_comment_behind_a_law_is_never_the_operation() {
    for comment in ["E3", "c", "1", "(1)", "[1]", "c'", "a1", "E3."] {
        assert_refused(&format!("a ^ b <= a  # {comment}\na = a"), (1, 13), "write `==`");
    }
    assert_refused("a <= b # H1\n => a = b", (1, 8), "write `==`");
    assert_refused("let f(x) = x' # D1", (1, 15), "write `==`");
    for (text, place) in [
        ("a = b # comment", (1, 7)),
        ("one: a = b # the first", (1, 12)),
        ("a = b # (3)", (1, 10)),
        ("a = b v c # c", (1, 11)),
        ("let f(x) = x # the same", (1, 14)),
        ("modular # well known\na = a", (1, 9)),
        ("a = a\northomodular # E3", (2, 14)),
    ] {
        assert_refused(text, place, "a comment needs its own line");
    }
    for text in [
        "a ^ b <= a # b",
        "a # b = 1",
        "a = b#c",
        "a = (b # c)",
        "a = [b # c]",
        "(a2b) = b # a",
        "a = b # (c ^ d)",
        "let f(x, y) = x # y\nf(a, b # c) = 1",
        "let f(x) = x ^ c\nf(a) = a # c",
    ] {
        assert_eq!(laws(text), laws(&text.replace('#', "==")), "{text}");
    }
}

#[test]
fn exponential_definitions_are_refused() {
    for body in ["x ^ x", "x"] {
        let levels = (1..60).map(|n| format!("let f{n}(x) = f{0}(f{0}(x))\n", n - 1));
        let text = format!("let f0(x) = {body}\n{}f59(a) = a", levels.collect::<String>());
        assert_refused(&text, (61, 1), "more than 2000000 symbols");
    }
    assert_refused(&"0=1\n".repeat(100_001), (100_001, 1), "100000 laws");
}

const PIECES: &[&str] = &[
    "\n",
    "\n",
    "\n",
    "let ",
    "let f(x) = x'",
    "let t = a",
    "f(",
    "t",
    "a",
    "a=b",
    "(",
    ")",
    ":",
    "#",
    " ",
    "\u{a0}",
    "′",
    ",",
    "&",
    "=>",
    "\\\\",
    "\\begin{x}",
    "{",
    "}",
    "%",
    "4oa",
    "word",
    "forall a",
    "é",
    "_",
    "1",
    ".",
];

proptest! {
    #![proptest_config(crate::seeded::seeded(20_000, 96))]

    #[test]
    fn any_text_gives_laws_or_a_place(
        pieces in prop::collection::vec(prop::sample::select(PIECES), 0..10),
    ) {
        match read(&pieces.concat()) {
            Ok(file) => {
                let printed: Vec<String> = file.laws.iter().map(ToString::to_string).collect();
                prop_assert_eq!(laws(&printed.join("\n")), printed);
            }
            Err(error) => prop_assert!(error.line().is_some()),
        }
    }
}
