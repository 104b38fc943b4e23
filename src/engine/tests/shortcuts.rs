//! Shortcuts that must change no witness, on lattices large enough for them to be taken.

use rand::{Rng, SeedableRng};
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

/// Without vectors a table is filled entry by entry, and with them from the rows that grew. The
/// plan is otherwise the same, so a table that is too small loses the first witness.
#[test]
fn a_square_of_a_square_needs_only_the_rows_that_grew() {
    let lattices = ["123,345,567,789,9A1.", "l28", "rw1", "1234,456.", "33-21"].map(lattice);
    let (random, mut verdicts) = (&mut Pcg64Mcg::seed_from_u64(0), [0; 2]);
    for _ in 0..40 {
        let mut text = Laws { random, vars: 5 }.squares();
        if random.random() {
            text = format!("not ( a C c ) & not ( b C a ) => {text}");
        }
        let [vectors, plain] = [&[Pass::Split][..], &[Pass::Split, Pass::Simd]]
            .map(|disabled| Checker::with_options(&law(&text), without(disabled)));
        for on in &lattices {
            let [found, expected] = [&vectors, &plain].map(|checker| {
                let request = Request::default();
                run(checker, on, &request).verdict
            });
            assert_eq!(found, expected, "{text}");
            verdicts[usize::from(found.holds())] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count >= 20), "{verdicts:?}");
}

#[test]
fn an_effort_that_runs_out_is_no_verdict_and_ends_at_the_same_point_each_time() {
    let (law, on) = (law("6oa"), lattice("ring7"));
    let within = |effort, threads| {
        let checker = Checker::with_options(&law, Options { threads, ..Options::default() });
        run(&checker, &on, &Request { effort: Some(effort), ..Request::default() })
    };
    let [alone, helped] = [1, 4].map(|threads| within(30_000, threads));
    assert_eq!((&alone.verdict, alone.assignments), (&Verdict::Undecided, helped.assignments));
    assert_eq!(within(1 << 40, 4).verdict, Verdict::Holds);
}
