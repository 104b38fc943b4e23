//! Pasted tables against an order that is worked out from the definition.

use std::collections::{BTreeMap, BTreeSet};

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

use super::{Lattice, LatticeError, Node, node_count_of};
use crate::diagram::tests::random_diagram;
use crate::diagram::{Diagram, Label};

/// Asserts that the tables are the bounds of a partial order, with an orthocomplement.
pub(crate) fn assert_ortholattice(lattice: &Lattice) {
    let set = |member: &dyn Fn(Node) -> bool| {
        let mut words = vec![0_u64; lattice.node_count().div_ceil(64)];
        for node in lattice.nodes().filter(|&node| member(node)) {
            words[node.index() / 64] |= 1 << (node.index() % 64);
        }
        words
    };
    let above: Vec<_> = lattice.nodes().map(|a| set(&|b| lattice.le(a, b))).collect();
    let below: Vec<_> = lattice.nodes().map(|a| set(&|b| lattice.le(b, a))).collect();
    let is_common = |sets: &[Vec<u64>], a: Node, b: Node, both: Node| {
        let common = sets[a.index()].iter().zip(&sets[b.index()]).map(|(a, b)| a & b);
        common.eq(sets[both.index()].iter().copied())
    };
    for a in lattice.nodes() {
        assert!(lattice.le(Node::ZERO, a) && lattice.le(a, a) && lattice.le(a, Node::ONE));
        assert_eq!(lattice.join(a, a.complement()), Node::ONE);
        assert_eq!(lattice.meet(a, a.complement()), Node::ZERO);
        for b in lattice.nodes() {
            assert!(a == b || !(lattice.le(a, b) && lattice.le(b, a)));
            assert_eq!(lattice.le(a, b), lattice.le(b.complement(), a.complement()));
            assert!(is_common(&above, a, b, lattice.join(a, b)), "join of {a:?} and {b:?}");
            assert!(is_common(&below, a, b, lattice.meet(a, b)), "meet of {a:?} and {b:?}");
        }
    }
}

/// The name that a set of a block's atoms has in every block that holds it.
fn name_of(block: &[Label], mask: usize) -> String {
    let labels = |wanted| -> BTreeSet<Label> {
        (0..block.len()).filter(|at| mask >> at & 1 == wanted).map(|at| block[at]).collect()
    };
    let text = |labels: BTreeSet<Label>| labels.iter().map(Label::to_string).collect::<String>();
    match (labels(1).len(), labels(0).len()) {
        (0, _) => "0".into(),
        (_, 0) => "1".into(),
        (2.., 1) => format!("[{}]'", text(labels(0))),
        _ => format!("[{}]", text(labels(1))),
    }
}

/// Asserts that x ≤ y exactly when some block has both and x is a subset of y there.
fn assert_is_pasting(lattice: &Lattice, diagram: &Diagram) {
    let nodes: BTreeMap<_, _> =
        lattice.nodes().map(|node| (lattice.node_name(node), node)).collect();
    assert_eq!(Some(nodes.len() as u64), node_count_of(diagram), "{diagram}");
    let mut order = BTreeSet::new();
    for block in diagram.blocks() {
        let block: Vec<Label> = block.iter().map(|&atom| diagram.label(atom)).collect();
        let node: Vec<Node> =
            (0..1 << block.len()).map(|mask| nodes[&name_of(&block, mask)]).collect();
        for x in 0..node.len() {
            assert_eq!(node[x].complement(), node[node.len() - 1 - x], "{diagram}");
            order.extend((0..node.len()).filter(|y| x & y == x).map(|y| (node[x], node[y])));
        }
    }
    let pairs = lattice.nodes().flat_map(|a| lattice.nodes().map(move |b| (a, b)));
    assert!(pairs.filter(|&(a, b)| lattice.le(a, b)).eq(order), "{diagram}");
    assert_ortholattice(lattice);
}

#[test]
fn random_diagrams_give_their_pasting_or_their_loop_of_order_4() {
    let mut random = Pcg32::seed_from_u64(1971);
    let mut lattice = Lattice::two();
    let (mut posets, mut wide, mut unconnected) = (0, 0, 0);
    for _ in 0..600 {
        let largest = random.random_range(3..=6);
        let diagram = random_diagram(&mut random, 2..=largest);
        let has_square = diagram.shortest_loop().is_some_and(|blocks| blocks.len() == 4);
        match lattice.rebuild(&diagram) {
            Ok(()) if !has_square => assert_is_pasting(&lattice, &diagram),
            Err(LatticeError::LoopOfOrder4 { blocks }) if has_square => assert_eq!(blocks.len(), 4),
            other => panic!("{diagram} gave {other:?}"),
        }
        posets += usize::from(has_square);
        wide += usize::from(lattice.node_count() > 256);
        unconnected += usize::from(!diagram.is_connected());
    }
    assert!(posets > 50 && wide > 3 && unconnected > 50, "{posets} {wide} {unconnected}");
}

#[test]
fn the_smallest_and_the_largest_are_pasted_too() {
    for (text, nodes) in [
        ("1.", 2),
        ("7.", 2),
        ("12.", 4),
        ("12,34.", 6),
        ("12345678.", 256),
        ("12345678,9A.", 258),
        ("123456789AB,BCDEFGHIJKL,MN,OP.", 4096),
    ] {
        let diagram = text.parse().unwrap();
        let lattice = Lattice::from_diagram(&diagram).unwrap();
        assert_eq!(lattice.node_count(), nodes);
        assert_is_pasting(&lattice, &diagram);
    }
    let too_large = "123456789ABCD,EF.".parse().unwrap();
    assert_eq!(Lattice::from_diagram(&too_large).unwrap_err(), LatticeError::TooLarge);
}

#[test]
fn covers_are_the_pairs_with_nothing_between() {
    for name in ["boolean5", "mo7", "mayet30", "rw1"] {
        let lattice = Lattice::named(name).unwrap();
        let pairs = lattice.nodes().flat_map(|a| lattice.nodes().map(move |b| (a, b)));
        let interval =
            |a, b| lattice.nodes().filter(|&x| lattice.le(a, x) && lattice.le(x, b)).count();
        let covers: BTreeSet<_> = lattice.covers().into_iter().collect();
        assert!(pairs.filter(|&(a, b)| interval(a, b) == 2).eq(covers), "{name}");
    }
}

#[test]
fn named_lattices_are_ortholattices_of_their_stated_size() {
    for named in super::Named::all() {
        let lattice = Lattice::named(&named.name).unwrap();
        assert_eq!(lattice.node_count(), named.nodes, "{}", named.name);
        assert_ortholattice(&lattice);
    }
}
