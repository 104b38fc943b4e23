//! The family `ringN`, in which nOA fails first at n = N, up to N = 13.

use greechie::{Lattice, Node};
use serde_json::{Value, json};

use crate::program::{Scratch, assert_has, greechie, outcome, records, refusal};

/// Whether some sequence of variables with these values may violate nOA, where `c` is the third.
/// It is false if the law holds even when every value has been used any number of times.
fn may_violate(lattice: &Lattice, c: Node, values: &[Node]) -> bool {
    let arrow = |x: Node| lattice.join(x.complement(), lattice.meet(x, c));
    let both = |x: Node, y: Node| lattice.meet(arrow(x), arrow(y));
    let like = |x: Node, y: Node| lattice.join(both(x, y), both(x.complement(), y.complement()));
    let row = |&x: &Node| values.iter().map(|&y| like(x, y)).collect();
    let (mut matrix, mut grew): (Vec<Vec<Node>>, _) = (values.iter().map(row).collect(), true);
    while std::mem::take(&mut grew) {
        for p in 0..values.len() {
            let mut to_p: Vec<(usize, Node)> = matrix[p].iter().copied().enumerate().collect();
            to_p.retain(|entry| entry.1 != Node::ZERO);
            for &(x, x_to_p) in &to_p {
                for &(y, y_to_p) in &to_p {
                    let more = lattice.join(matrix[x][y], lattice.meet(x_to_p, y_to_p));
                    grew |= std::mem::replace(&mut matrix[x][y], more) != more;
                }
            }
        }
    }
    values.iter().zip(&matrix).any(|(&a, row)| {
        let violates = |(&b, &like)| !lattice.le(lattice.meet(arrow(a), like), arrow(b));
        values.iter().zip(row).any(violates)
    })
}

/// The argument of docs/results.md, with nothing of `classify` or the engine: one value of c alone
/// gives trouble, and then only with a variable on each of the N − 1 rungs.
#[test]
fn a_counterexample_needs_a_variable_on_every_rung() {
    for n in 4..=13 {
        let lattice = Lattice::named(&format!("ring{n}")).unwrap();
        let all: Vec<Node> = lattice.nodes().collect();
        let troubles: Vec<Node> =
            lattice.nodes().filter(|&c| may_violate(&lattice, c, &all)).collect();
        let [c] = troubles[..] else { panic!("ring{n}: {troubles:?}") };

        // The diagram has eight blocks for each rung, the first of which is the rung.
        let text = lattice.diagram().unwrap().to_string();
        let rungs: Vec<&str> = text.split(',').step_by(8).collect();
        assert_eq!(rungs.len(), n - 1);
        let mut left_out = Vec::new();
        for rung in rungs {
            let atoms = rung.split_inclusive(|symbol| symbol != '+');
            let names: Vec<String> =
                atoms.flat_map(|atom| [format!("[{atom}]"), format!("[{atom}]'")]).collect();
            let (on_rung, others): (Vec<Node>, Vec<Node>) =
                all.iter().partition(|&&node| names.contains(&lattice.node_name(node)));
            assert!(on_rung.len() == 6 && !on_rung.iter().any(|node| left_out.contains(node)));
            assert!(!may_violate(&lattice, c, &others), "ring{n} without {rung}");
            left_out.extend(on_rung);
        }
    }
}

#[test]
fn classify_and_the_engine_find_the_first_failure() {
    let names: Vec<String> = (4..=13).map(|n| format!("ring{n}")).collect();
    let found = records(&format!("classify {}", names.join(" ")));
    let least: Value = found.iter().map(|record| record["oa"].clone()).collect();
    assert_eq!(least, json!((4..=13).collect::<Vec<_>>()));
    for n in 4..=7 {
        let verdicts =
            [n - 1, n].map(|law| records(&format!("check {law}oa ring{n}"))[0]["holds"].clone());
        assert_eq!(verdicts, [true, false], "ring{n}");
    }
}

#[test]
fn the_family_has_bounds_and_hides_no_file() {
    assert_has(&refusal("show ring3"), "no such file or named lattice");
    assert_has(&refusal("show ring343"), "8192 nodes");
    let scratch = Scratch::new();
    std::fs::write(scratch.path("ring5"), "123.\n").unwrap();
    let mut command = greechie("check modular ring5 --expect holds");
    assert_eq!(outcome(command.current_dir(scratch.path(""))).0, 0);
}
