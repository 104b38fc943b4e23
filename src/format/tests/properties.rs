//! Seeded properties of each parser: what is printed reads back, and no bytes cause a panic.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;

use super::{read, read_as, read_file};
use crate::diagram::{Diagram, Label};
use crate::format::InputFormat;
use crate::lattice::{Lattice, Named, Subject};

/// Diagrams with any labels, grown from those random blocks that keep the conditions.
fn diagrams() -> impl Strategy<Value = Diagram> {
    let labels = prop_oneof![Just(0..12_u32), Just(55..95), Just(0..300)];
    let blocks = labels.prop_flat_map(|labels| {
        prop::collection::vec(prop::collection::vec(labels.prop_map(Label), 3..=4), 2..20)
    });
    blocks.prop_filter_map("fewer than two blocks", |blocks| {
        let mut kept = Vec::new();
        for block in blocks {
            kept.push(block);
            if Diagram::parse(&Diagram::from_labelled_blocks(&kept).to_string()).is_err() {
                kept.pop();
            }
        }
        (kept.len() > 1).then(|| Diagram::from_labelled_blocks(&kept))
    })
}

fn numbers(diagram: &Diagram) -> Vec<Vec<u32>> {
    diagram
        .blocks()
        .map(|block| block.iter().map(|&atom| diagram.label(atom).0 + 1).collect())
        .collect()
}

/// Pieces of every notation, to be shuffled into near misses.
const PIECES: &[&str] = &[
    "123",
    "345",
    "1",
    "0",
    ",",
    ".",
    " ",
    "\n",
    "\r",
    "\t",
    "+",
    "#",
    ":",
    ": ",
    ":= ",
    "[",
    "]",
    "[[",
    "]]",
    "(",
    "{",
    "}",
    "\"",
    "'",
    "′",
    "\u{a0}",
    "\u{feff}",
    "é",
    "<",
    "0<a",
    "a<1",
    "a'",
    "≺",
    "..",
    ";",
    "diagram",
    "covers",
    "{\"diagram\":\"",
    "#1 (5/2/12) passed:",
    "Title",
    "99999",
    "written ",
    "(a) ",
    " = ",
    ")",
    "$",
    "\\",
    "_",
    "“",
    ".{1={",
    "5 atoms\n",
    "2 blocks\n",
    "interpretation(2,[",
    "function(c(_),[1,0])",
];

const CASES: u32 = 1500;

/// Runs a property on seeded cases. It returns whether its condition applied to the case, and
/// that must be so in at least `percent` of them.
#[track_caller]
fn check<S: Strategy>(cases: S, percent: u32, property: impl Fn(S::Value) -> bool) {
    let config = crate::seeded::seeded(CASES, 2381);
    let applied = Cell::new(0);
    let outcome = TestRunner::new(config).run(&cases, |case| {
        applied.set(applied.get() + u32::from(property(case)));
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{error}"));
    assert!(100 * applied.get() >= percent * CASES, "only {} cases applied", applied.get());
}

#[test]
fn a_printed_diagram_reads_back_where_nothing_is_guessed() {
    check(diagrams(), 100, |diagram| {
        let text = diagram.to_string();
        assert_eq!(text.parse(), Ok(diagram));
        assert_eq!(read_as(Some(InputFormat::Diagram), &text), [text.as_str()]);
        assert_eq!(read(serde_json::json!({ "diagram": text }).to_string()), [text]);
        true
    });
}

/// Asserts that a text reads as expected or is called ambiguous, and returns whether it was read.
fn is_read_unless_ambiguous(bytes: impl Into<Vec<u8>>, expected: &str) -> bool {
    let items = read(bytes);
    assert!(items == [expected] || items[0].contains("ambiguous"), "{expected} as {items:?}");
    items == [expected]
}

#[test]
fn a_labelled_diagram_reads_back_or_is_called_ambiguous() {
    check(diagrams(), 99, |diagram| {
        let labelled = format!("d: {diagram}");
        is_read_unless_ambiguous(labelled.clone(), &labelled)
    });
    // Unconnected blocks of letters with spaces between may be words.
    check(diagrams(), 30, |diagram| {
        let labelled = format!("d: {diagram}");
        diagram.is_connected() && is_read_unless_ambiguous(labelled.replace(',', ", "), &labelled)
    });
}

#[test]
fn a_wrapped_diagram_reads_back_or_is_called_ambiguous() {
    check((diagrams(), 9..30_usize), 80, |(diagram, width)| {
        let text = diagram.to_string();
        let width = width.max(text.find(',').unwrap() + 1);
        let folded = text.as_bytes().chunks(width).collect::<Vec<_>>().join(&b'\n');
        let forms = [text.clone().into_bytes(), text.replace(',', ",\n").into_bytes(), folded];
        forms.map(|bytes| is_read_unless_ambiguous(bytes, &text)) == [true; 3]
    });
}

#[test]
fn lists_read_back() {
    check(diagrams(), 100, |diagram| {
        let blocks = numbers(&diagram);
        assert_eq!(read(format!("{blocks:?}")), [diagram.to_string()]);
        assert_eq!(read(format!("{blocks:#?}")), [diagram.to_string()]);
        true
    });
}

#[test]
fn triples_read_back() {
    check(diagrams(), 40, |diagram| {
        let mut blocks = numbers(&diagram);
        blocks.retain(|block| block.len() == 3);
        let applies = blocks.len() > 1 && blocks[0][0] < 100;
        if applies {
            let triples: Vec<_> =
                blocks.iter().map(|b| format!("{} {} {}", b[0], b[1], b[2])).collect();
            assert_eq!(read(triples.join("  ")), read(format!("{blocks:?}")));
        }
        applies
    });
}

#[test]
fn covers_read_back_in_any_order() {
    let cases = (select(Named::all()), any::<Index>(), select(&[" ", "\n", ", "][..]));
    check(cases, 35, |(named, turn, gap)| {
        let Subject::Lattice(lattice) = named.subject() else { return false };
        let text = lattice.covers_text();
        let mut covers: Vec<&str> = text.split(' ').collect();
        let turn = turn.index(covers.len());
        covers.rotate_left(turn);
        assert_eq!(read_file("f.hasse", covers.join(gap)), [text.as_str()]);
        true
    });
}

#[test]
fn accepted_covers_are_an_ortholattice() {
    check(prop::collection::vec((0..8_usize, 0..8_usize), 1..5), 30, |pairs| {
        let name = |node: usize| format!("x{}{}", node / 2, "'".repeat(node % 2));
        let mut text: String = (0..8).map(|node| format!("0<{}<1 ", name(node))).collect();
        for (x, y) in pairs {
            text += &format!("{}<{} {}<{} ", name(x), name(y), name(y ^ 1), name(x ^ 1));
        }
        Lattice::from_covers(&text).inspect(crate::lattice::tests::assert_ortholattice).is_ok()
    });
}

#[test]
fn any_bytes_are_read_or_refused() {
    let pieces = || prop::collection::vec(select(PIECES), 0..25).prop_map(|pieces| pieces.concat());
    check((any::<Vec<u8>>(), prop::collection::vec(pieces(), 2)), 90, |(bytes, texts)| {
        let mut items = read(bytes);
        for text in texts {
            let _ = (text.parse::<Diagram>(), Lattice::from_covers(&text), Lattice::named(&text));
            items.extend([read(text.clone()), read_file("f.hasse", text.clone())].concat());
            items.extend(InputFormat::ALL.iter().flat_map(|&format| read_as(Some(format), &text)));
        }
        // Every error has a line.
        assert!(items.iter().all(|item| !item.is_empty() && !item.starts_with("error f: ")));
        items.iter().any(|item| item.starts_with("error"))
    });
}
