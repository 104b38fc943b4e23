//! Large lattices and large laws.

use std::time::{Duration, Instant};

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::laws::Laws;
use super::{lattice, law, run};
use crate::diagram::{Atom, Diagram};
use crate::engine::symmetry::OuterValues;
use crate::engine::{Checker, Options, Pass, Request, Verdict};
use crate::lattice::Lattice;

/// Blocks that share one atom, of which the first `tails` have a further block each.
fn star(blocks: u16, tails: u16) -> Lattice {
    let mut diagram = Diagram::default();
    for block in 0..blocks {
        diagram.push_block([0, 2 * block + 1, 2 * block + 2].map(Atom));
    }
    for tail in 0..tails {
        let fresh = 2 * (blocks + tail);
        diagram.push_block([2 * tail + 1, fresh + 1, fresh + 2].map(Atom));
    }
    Lattice::from_diagram(&diagram).unwrap()
}

#[test]
fn large_lattices_have_their_few_orbits() {
    // The centre, the other atoms, their complements, and the bounds.
    for (on, orbits, pairs) in [(lattice("mo600"), 3, 11), (star(600, 0), 6, 44)] {
        let all = OuterValues::all(on.nodes().map(|node| node.0).collect());
        let kept = all.up_to_symmetry(&on, f64::INFINITY, 1.0);
        let seconds =
            |place| (0..on.node_count()).filter(|&value| kept.has_second(place, value)).count();
        assert_eq!((kept.firsts.len(), (0..orbits).map(seconds).sum()), (orbits, pairs));
    }
}

#[test]
fn symmetry_keeps_the_witness_where_the_graph_is_taken_apart() {
    let (lattices, mut verdicts) = ([star(34, 0), star(32, 2)], [0; 2]);
    for seed in 0..60 {
        let law = law(&Laws { random: &mut Pcg64Mcg::seed_from_u64(seed), vars: 3 }.law());
        let [with, without] = [vec![], vec![Pass::Symmetry]].map(|disabled| {
            Checker::with_policy(
                &law,
                Options { disabled, threads: 1, ..Options::default() },
                Some(seed),
            )
        });
        for on in lattices.iter().filter(|_| law.var_count() <= 3) {
            let expected = run(&without, on, &Request::default()).verdict;
            verdicts[usize::from(expected.holds())] += 1;
            assert_eq!(run(&with, on, &Request::default()).verdict, expected, "{law}");
        }
    }
    assert!(verdicts.iter().all(|&count| count >= 20), "{verdicts:?}");
}

#[test]
fn a_horizontal_sum_keeps_as_many_summands_as_the_law_has_variables() {
    let apart = "a ^ b = 0 & a ^ c = 0 & b ^ c = 0 & a' ^ b = 0 & a' ^ c = 0 & b' ^ c = 0";
    let three_summands = law(&format!("{apart} => a = 0 or b = 0 or c = 0"));
    let holds = |law, on| {
        Checker::with_policy(law, Options::default(), Some(1)).check(&lattice(on)).unwrap().holds()
    };
    assert_eq!(["mo2", "mo3", "mo100"].map(|on| holds(&three_summands, on)), [true, false, false]);

    let outcome = run(&Checker::new(&law("6oa")), &lattice("mo500"), &Request::default());
    assert!(outcome.verdict.holds() && outcome.assignments < 1_000_000, "{outcome:?}");
}

#[test]
fn a_timeout_does_not_wait_for_the_compiler() {
    let (checker, on, started) = (Checker::new(&law("e48")), lattice("l42"), Instant::now());
    assert_eq!(checker.check_within(&on, Duration::from_millis(1)), Ok(Verdict::Undecided));
    let request = Request { timeout: Some(Duration::from_millis(1)), ..Request::default() };
    assert_eq!(checker.task_layout(&on, &request), Ok(None));
    let waited = started.elapsed();
    assert!(checker.check(&on).unwrap().holds());
    assert!(waited < checker.compile_time() / 2, "{waited:?} of {:?}", checker.compile_time());
}
