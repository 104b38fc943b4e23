//! Shortcuts that must change no witness, on lattices large enough for them to be taken.

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::laws::Laws;
use super::{lattice, law, run};
use crate::engine::kernels::Tier;
use crate::engine::{Checker, Options, Pass, Request, Verdict};

fn without(disabled: &[Pass]) -> Options {
    Options { disabled: disabled.to_vec(), threads: 1, ..Options::default() }
}

#[test]
fn a_witness_is_the_same_before_and_after_the_full_plan_is_compiled() {
    let (lattices, mut shortened) = (["l36", "l42", "l46"].map(lattice), 0);
    for seed in 0..150 {
        let random = &mut Pcg64Mcg::seed_from_u64(seed);
        let law = law(&Laws { vars: 3 + seed as usize % 2, random }.law());
        let [fresh, ready] = [(); 2].map(|()| Checker::with_options(&law, without(&[])));
        ready.kernels.get(Tier::Full, 48, false).unwrap();
        let on = &lattices[seed as usize % lattices.len()];
        let [before, after] = [fresh, ready].map(|checker| run(&checker, on, &Request::default()));
        assert_eq!(before.verdict, after.verdict, "{law}");
        shortened += usize::from(before.assignments != after.assignments);
    }
    assert!(shortened >= 10, "{shortened}");
}

/// An orthoarguesian law whose further variables are `further`, the innermost first. Where one comes
/// with a factor, the first half of each way through it is met with that.
fn ways(further: &[(&str, &str)]) -> String {
    fn way(x: &str, y: &str, further: &[(&str, &str)]) -> String {
        let Some((&(p, factor), rest)) = further.split_last() else {
            return format!("((({x} ->1 c) ^ ({y} ->1 c)) v (({x}' ->1 c) ^ ({y}' ->1 c)))");
        };
        let factor = factor.replace('X', x).replace('P', p);
        let [direct, first, second] = [(x, y), (x, p), (p, y)].map(|(x, y)| way(x, y, rest));
        format!("({direct} v ({factor} ^ {first} ^ {second}))")
    }
    format!("(a ->1 c) ^ {} <= b ->1 c", way("a", "b", further))
}

/// Without vectors a table is filled entry by entry, and with them from the rows that grew. In
/// these lattices the laws barely fail, so a table that is too small loses witnesses.
#[test]
fn a_product_loses_nothing_by_taking_only_some_rows() {
    let (lattices, mut verdicts) = (["l36", "l46", "ring5", "33-21", "peres"].map(lattice), [0; 2]);
    let factors = ["1", "X ^ P", "(X' v P)", "(P ->1 c)"];
    let pairs = factors.into_iter().flat_map(|one| factors.map(|other| [("d", one), ("e", other)]));
    let longer = [3, 4].map(|count| ways(&["d", "e", "f", "g"].map(|p| (p, "1"))[..count]));
    for text in pairs.map(|further| ways(&further)).chain(longer) {
        let [vectors, plain] = [&[][..], &[Pass::Simd]]
            .map(|disabled| Checker::with_options(&law(&text), without(disabled)));
        for on in &lattices {
            let [found, expected] =
                [&vectors, &plain].map(|checker| run(checker, on, &Request::default()).verdict);
            assert_eq!(found, expected, "{text}");
            verdicts[usize::from(found.holds())] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count >= 8), "{verdicts:?}");
}

/// A further condition leaves one pair few values. Its table then hardly grows, and the next one
/// must still take all values of its own pair.
#[test]
fn a_square_takes_all_rows_if_the_one_before_had_another_guard() {
    let mut failures = 0;
    for (whole, on) in [("5oa-perp", "l38"), ("6oa-perp", "l46")] {
        let (whole, on) = (law(whole), lattice(on));
        for name in whole.outer_vars().iter().map(|&var| whole.var_name(var)).skip(4) {
            let changes = [
                format!("& ({name} = 0 or {name} = 1) =>"),
                format!("=> {name} ^"),
                format!("=> {name}' ^"),
            ];
            for law in changes.map(|change| law(&whole.to_string().replace("=>", &change))) {
                let [found, expected] = [&[][..], &[Pass::Simd]].map(|disabled| {
                    let checker = Checker::with_options(&law, without(disabled));
                    run(&checker, &on, &Request::default()).verdict
                });
                assert_eq!(found, expected, "{law}");
                failures += usize::from(!found.holds());
            }
        }
    }
    assert!(failures >= 8, "{failures}");
}

/// The bound over values rules out most pairs of these laws, and its memos serve the whole lattice.
#[test]
fn a_bound_over_values_saves_work_and_keeps_the_witness() {
    let lattices = ["l28", "l36", "l38", "l42", "mccune", "rw1", "1234,4567,789A."].map(lattice);
    let mut verdicts = [0; 2];
    for law in ["3oa", "3oa-qlmm"].map(law) {
        let [with, plain] = [&[][..], &[Pass::Values, Pass::Memo]].map(|disabled| {
            Checker::with_options(&law, without(&[disabled, &[Pass::Symmetry]].concat()))
        });
        for on in &lattices {
            let [found, expected] =
                [&with, &plain].map(|checker| run(checker, on, &Request::default()));
            assert_eq!(found.verdict, expected.verdict, "{law}");
            let is_searched = found.verdict.holds() && on.node_count() == 42;
            assert!(!is_searched || 2 * found.assignments < expected.assignments, "{law}");
            verdicts[usize::from(found.verdict.holds())] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count >= 4), "{verdicts:?}");
}

#[test]
fn an_effort_that_runs_out_is_no_verdict_and_ends_at_the_same_point_each_time() {
    let (law, on) = (law("6oa"), lattice("ring7"));
    let within = |effort, threads| {
        let checker = Checker::with_options(&law, Options { threads, ..Options::default() });
        run(&checker, &on, &Request { effort: Some(effort), ..Request::default() })
    };
    let [alone, helped] = [1, 4].map(|threads| within(10_000, threads));
    assert_eq!((&alone.verdict, alone.assignments), (&Verdict::Undecided, helped.assignments));
    assert_eq!(within(1 << 40, 4).verdict, Verdict::Holds);
}
