//! Seeded properties of the parser and the printer.

use greechie::Law;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

/// One formula, fully parenthesised in latticeg's signs, and in a mix of the other notations.
type Pair = (String, String);

fn sign(table: &'static [(&str, &[&str])]) -> impl Strategy<Value = Pair> {
    select(table).prop_flat_map(|(old, new)| select(new).prop_map(|new| (old.into(), new.into())))
}

fn variable() -> impl Strategy<Value = Pair> {
    sign(&[
        ("a", &["a"]),
        ("b", &["b"]),
        ("n", &["n"]),
        ("x_2", &["x_2", "x_{2}"]),
        ("x_21", &["x_21", "x_{21}"]),
    ])
}

fn binary((left, sign, right): (Pair, Pair, Pair)) -> Pair {
    (format!("({} {}{})", left.0, sign.0, right.0), format!("({} {} {})", left.1, sign.1, right.1))
}

fn term() -> impl Strategy<Value = Pair> {
    let leaf = prop_oneof![4 => variable(), 1 => sign(&[("0", &["0"]), ("1", &["1"])])];
    leaf.prop_recursive(4, 12, 2, |term| {
        let op = sign(&[
            ("^", &["^", "∧", "∩", r"\cap"]),
            ("v", &["v", "∨", "∪", r"\vee"]),
            ("#", &["==", "≡"]),
            ("O", &["->0", "→₀"]),
            ("I", &["->", "→₁", r"\to_1"]),
            ("2", &["->2", r"\to_{2}"]),
            ("3", &["->3"]),
            ("4", &["->4"]),
            ("5", &["->5"]),
        ]);
        let prime = select(&["'", "′", r"^\perp"][..]);
        prop_oneof![
            1 => (term.clone(), prime).prop_map(|(t, p)| (format!("-{}", t.0), t.1 + p)),
            3 => (term.clone(), op, term).prop_map(binary),
        ]
    })
}

fn formula() -> impl Strategy<Value = Pair> {
    let relation = sign(&[
        ("=", &["="]),
        ("<", &["<=", "≤", r"\le"]),
        (">", &[">=", "≥"]),
        ("[", &["C"]),
        ("!=", &["≠"]),
        ("_|_", &["⊥", r"\perp"]),
    ]);
    (term(), relation, term()).prop_map(binary).prop_recursive(4, 10, 2, |prop| {
        let connective = sign(&[
            ("&", &["&", "and", r"\&"]),
            ("V", &["or"]),
            ("}", &["=>", "⇒"]),
            (":", &["<=>", "⇔"]),
        ]);
        let quantifier = sign(&[("@", &["forall", "∀"]), ("]", &["exists", r"\exists"])]);
        prop_oneof![
            1 => prop.clone().prop_map(|p| (format!("~{}", p.0), format!("not {}", p.1))),
            2 => (prop.clone(), connective, prop.clone()).prop_map(binary),
            2 => (quantifier, variable(), prop).prop_map(|(q, v, p)| {
                (format!("({}{}{})", q.0, v.0, p.0), format!("({} {} {})", q.1, v.1, p.1))
            }),
        ]
    })
}

const PIECES: &[&str] = &[
    "a", "b1", "x_", "α", "0", "1", "2", "9", "₂", "-", "'", "^", "v", "#", "I", "->", "→", "=",
    "<", "[", "]", "C", "_|_", "~", "&", "V", "{", "}", ":", "@", "forall ", "or", "(", ")", ",",
    ".", " ", "\n", "\\", r"\perp", r"\label{", r"\text", "%", "_", "″", "a=b", "(a<b)",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(96),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn notations_agree_and_printing_round_trips((old, new) in formula()) {
        let law: Law = old.parse().unwrap();
        prop_assert_eq!(&new.parse::<Law>().unwrap(), &law);
        prop_assert_eq!(law.to_string().parse::<Law>().unwrap(), law);
    }

    #[test]
    fn any_bytes_give_a_law_or_a_place(bytes in any::<Vec<u8>>()) {
        let read = String::from_utf8_lossy(&bytes).parse::<Law>();
        prop_assert!(read.err().is_none_or(|error| error.column().is_some()));
    }

    #[test]
    fn a_damaged_formula_is_refused_or_round_trips(
        (_, text) in formula(),
        pieces in prop::collection::vec(select(PIECES), 0..4),
        place in any::<prop::sample::Index>(),
        removed in 0..3usize,
    ) {
        let mut text: Vec<char> = text.chars().collect();
        let at = place.index(text.len());
        text.splice(at..text.len().min(at + removed), pieces.concat().chars());
        match String::from_iter(text).parse::<Law>() {
            Ok(law) => prop_assert_eq!(super::printed(&law.to_string()), law.to_string()),
            Err(error) => prop_assert!(error.to_string().ends_with('^')),
        }
    }
}
