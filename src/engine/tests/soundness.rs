//! Plans against the reference evaluator, with every subset of the passes.
//!
//! The passes are forced on wherever they are sound. Equal verdicts alone would miss most wrong
//! skips, since another witness remains. So the witness must also be the first in the plan's
//! order, and lists of witnesses within random domains must be equal.

use std::ops::ControlFlow;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::laws::Laws;
use super::{lattice, law, reference};
use crate::engine::kernels::Tier;
use crate::engine::reduction::Reduction;
use crate::engine::{Checker, Engine, Options, Pass, Request, Verdict, Witness, Workspace};
use crate::formula::reference::Evaluator;
use crate::lattice::{Lattice, Node};

/// Lattices that share a kernel, and the most variables that the reference can afford on them.
const GROUPS: [(usize, &[&str]); 8] = [
    (6, &["1.", "12.", "mo2", "o6"]),
    (5, &["mo2", "o6", "123.", "mo3", "beran9h", "beran9f", "beran9g"]),
    (
        4,
        &[
            "o6", "123,345.", "beran12", "beran7b", "beran7c", "mccune", "mccune2", "123,45.",
            "beran9g",
        ],
    ),
    (4, &["123,345,567.", "1234.", "beran11", "rw2", "beran14", "123,456.", "mccune3"]),
    (3, &["123,345,567,789,9A1.", "1234,456.", "l28", "rw1", "peterson", "1234,4567."]),
    (3, &["l36", "mayet5", "123,345,567,789,9AB,BCD,DE1,2F8,4GA.", "1234,4567,789A."]),
    (3, &["mo4", "mo7", "123,456,789,ABC,DE.", "12,34,56,78,9AB,BCD."]),
    (2, &["go11", "36-36", "peres", "1234567,789.", "12345678,89A."]),
];

#[derive(Debug, Default)]
struct Tally {
    holds: usize,
    fails: usize,
    /// The failures whose witness could be tested for being the first.
    ordered: usize,
    /// The lists of witnesses that were compared and weren't empty.
    listed: usize,
    /// For each of [`STEPS`], the cases whose plans have it, where the law holds and where it fails.
    steps: [[usize; 2]; STEPS.len()],
}

/// What `explain` says of each step that must be common in the cases.
const STEPS: [&str; 13] = [
    "bound: skip",
    "bound: T",
    "memo:",
    "absorb:",
    "simd:",
    "first variable takes",
    "join-irreducible",
    "relation:",
    "over all p with",
    "minimal:",
    "values:",
    "is an instance of",
    "as a law of its own",
];

fn steps_of(checker: &Checker, lattice: &Lattice) -> [bool; STEPS.len()] {
    let lines: Vec<String> =
        checker.explain(lattice).unwrap().into_iter().flat_map(|section| section.1).collect();
    STEPS.map(|step| lines.iter().any(|line| line.contains(step)))
}

impl Tally {
    fn count(&mut self, holds: bool, steps: [bool; STEPS.len()]) {
        *if holds { &mut self.holds } else { &mut self.fails } += 1;
        for (counts, used) in self.steps.iter_mut().zip(steps) {
            counts[usize::from(!holds)] += usize::from(used);
        }
    }

    fn require(&self, step: &str, least: usize) {
        let counts = self.steps[STEPS.iter().position(|&other| other == step).unwrap()];
        assert!(
            counts.iter().all(|&count| count >= least),
            "too few cases with `{step}`: {self:?}"
        );
    }
}

fn random_checker(text: &str, subset: u64, random: &mut Pcg64Mcg) -> Checker {
    let options = Options {
        engine: *[Engine::Jit, Engine::Jit, Engine::Interpreter].choose(random).unwrap(),
        disabled: (Pass::ALL.iter().enumerate())
            .filter_map(|(place, &pass)| (subset >> place & 1 == 1).then_some(pass))
            .collect(),
        memory: *[0, 20_000, 100_000, 1 << 30, 1 << 30, 1 << 30, 1 << 30].choose(random).unwrap(),
        threads: *[1, 1, 1, 3].choose(random).unwrap(),
    };
    Checker::with_policy(&law(text), options, random.random_ratio(7, 8).then(|| random.random()))
}

/// Whether no assignment before the witness, in the order of the plan's loops, violates the law.
/// That has a meaning only if the law has one case, whose loops are exactly the law's outer variables.
fn is_first(checker: &Checker, lattice: &Lattice, witness: &Witness) -> Option<bool> {
    if matches!(checker.reduction(), Reduction::Closed { .. })
        || checker.subalgebra(lattice).is_some()
    {
        return None;
    }
    let [compiled] = checker.kernels.get(Tier::Full, lattice.node_count(), false).unwrap() else {
        return None;
    };
    let (order, count) = (compiled.plan.variables().collect::<Vec<_>>(), witness.values().len());
    if checker.kernels.forced.is_none()
        || order.len() != count
        || order.iter().any(|&var| var >= count)
    {
        return None;
    }
    let all: Vec<Node> = lattice.nodes().collect();
    let firsts: Vec<Node> = compiled.first_values(lattice, None).into_iter().map(Node).collect();
    let mut domains = vec![all.as_slice(); count];
    Some(order.iter().enumerate().all(|(depth, &var)| {
        let tried = if depth == 0 { &firsts } else { &all };
        let place = tried.iter().position(|&node| node == witness.values()[var]).unwrap();
        domains[var] = &tried[..place];
        let earlier = Evaluator::new(checker.law(), lattice, &|| false).violate(&domains);
        domains[var] = &tried[place..=place];
        earlier == Ok(false)
    }))
}

fn first_witnesses(
    checker: &Checker,
    lattice: &Lattice,
    domains: &[Vec<Node>],
    workspace: &mut Workspace,
) -> Vec<Witness> {
    let mut found = Vec::new();
    let mut note = |witness: &Witness| {
        found.push(witness.clone());
        if found.len() < 4 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    assert!(
        checker
            .for_each_witness(lattice, workspace, &Request::default(), domains, &mut note)
            .unwrap()
    );
    found
}

/// Checks one random law with four subsets of the passes, on each lattice of one group.
fn check_seed(seed: u64, groups: &[Vec<Lattice>], workspace: &mut Workspace, tally: &mut Tally) {
    let random = &mut Pcg64Mcg::seed_from_u64(seed);
    let group = *[0, 0, 1, 1, 1, 2, 2, 2, 2, 2, 3, 4, 4, 5, 6, 7].choose(random).unwrap();
    let (vars, names) = GROUPS[group];
    // A name that is both free and bound counts twice for the reference.
    let affordable = |text: &String| law(text).var_count() <= vars;
    let mut laws = std::iter::repeat_with(|| {
        let vars = vars - usize::from(random.random_ratio(1, 4));
        Laws { random, vars }.law()
    });
    let text = laws.find(affordable).unwrap();
    let reference = reference(&law(&text));
    // Half of the checkers have every pass. An odd step takes successive seeds through all subsets.
    let subset = |number: u64| (4 * seed + number) * 0x26B;
    let subsets = [0, subset(0), 0, subset(1), 0, subset(2), 0, subset(3)];
    let checkers = subsets.map(|subset| random_checker(&text, subset, random));
    let steps = checkers.each_ref().map(|checker| steps_of(checker, &groups[group][0]));

    for (lattice, name) in groups[group].iter().zip(names) {
        let request = Request::default();
        let holds = reference.run(lattice, workspace, &request).unwrap().verdict.holds();
        let domain = |_| {
            let mut nodes: Vec<Node> =
                lattice.nodes().filter(|_| random.random_ratio(2, 3)).collect();
            nodes.shuffle(random);
            nodes
        };
        let domains: Vec<Vec<Node>> = reference.law().outer_vars().iter().map(domain).collect();
        let listed = (!holds).then(|| first_witnesses(&reference, lattice, &domains, workspace));
        for (index, checker) in checkers.iter().enumerate() {
            let case = || {
                format!(
                    "seed {seed}, {name}, {:?}, forced {:?}: {text}",
                    checker.kernels.options, checker.kernels.forced
                )
            };
            let outcome = checker
                .run(lattice, workspace, &request)
                .unwrap_or_else(|error| panic!("{error}; {}", case()));
            match outcome.verdict {
                Verdict::Holds => assert!(holds, "a wrong \"holds\"; {}", case()),
                Verdict::Fails(witness) => {
                    let first = is_first(checker, lattice, &witness);
                    assert_ne!(first, Some(false), "a witness was skipped; {}", case());
                    tally.ordered += usize::from(first.is_some());
                }
                Verdict::Undecided => panic!("no verdict; {}", case()),
            }
            if let Some(listed) = listed.as_ref().filter(|_| index < 2) {
                tally.listed += usize::from(!listed.is_empty());
                assert_eq!(
                    &first_witnesses(checker, lattice, &domains, workspace),
                    listed,
                    "{}",
                    case()
                );
            }
            tally.count(holds, steps[index]);
        }
    }
}

fn check_seeds(seeds: impl Iterator<Item = u64>, least_cases: usize) {
    let groups =
        GROUPS.map(|(_, names)| names.iter().map(|name| lattice(name)).collect::<Vec<_>>());
    let (mut workspace, mut tally) = (Workspace::default(), Tally::default());
    seeds.for_each(|seed| check_seed(seed, &groups, &mut workspace, &mut tally));
    println!("{tally:?}");
    assert!(tally.holds + tally.fails >= least_cases, "{tally:?}");
    assert!(
        tally.holds.min(tally.fails) > least_cases / 4,
        "both verdicts must be common: {tally:?}"
    );
    assert!(tally.ordered > tally.fails / 5 && tally.listed > tally.fails / 10, "{tally:?}");
    STEPS.iter().for_each(|step| tally.require(step, least_cases / 1_000));
}

#[test]
fn plans_agree_with_the_reference_on_even_seeds() {
    check_seeds((0..300).step_by(2), 6_000);
}

#[test]
fn plans_agree_with_the_reference_on_odd_seeds() {
    check_seeds((1..300).step_by(2), 6_000);
}

/// Laws with hypotheses need more variables and nodes than the reference evaluator can afford. So
/// these are compared with plain nested loops, which the tests above compare with it in turn.
fn check_orthogonal_sets(seeds: std::ops::Range<u64>) {
    let names = [
        "o6",
        "beran9h",
        "mccune",
        "rw2",
        "123,345,567.",
        "1234,456.",
        "123,345,567,789,9A1.",
        "l28",
        "peterson",
    ];
    let (lattices, workspace, mut tally) =
        (names.map(lattice), &mut Workspace::default(), Tally::default());
    for seed in seeds.clone() {
        let random = &mut Pcg64Mcg::seed_from_u64(seed);
        let mut laws = Laws { vars: random.random_range(5..=8), random };
        let text = if seed % 3 == 0 { laws.pairs() } else { laws.state_equation() };
        let text = if seed % 2 == 0 { laws.mutated(&text) } else { text };
        let affordable = if laws.vars > 6 { 16 } else { 32 };
        let plain = Options { disabled: Pass::ALL.to_vec(), threads: 1, ..Options::default() };
        let plain = Checker::with_options(&law(&text), plain);
        let checkers = [0, 0, 0, seed * 0x26B].map(|subset| random_checker(&text, subset, random));
        let steps = checkers.each_ref().map(|checker| steps_of(checker, &lattices[0]));
        for (lattice, name) in
            lattices.iter().zip(names).filter(|(lattice, _)| lattice.node_count() <= affordable)
        {
            let mut holds = |checker: &Checker| {
                checker.run(lattice, workspace, &Request::default()).unwrap().verdict.holds()
            };
            let expected = holds(&plain);
            for (checker, steps) in checkers.iter().zip(steps) {
                assert_eq!(holds(checker), expected, "seed {seed}, {name}: {text}");
                tally.count(expected, steps);
            }
        }
    }
    println!("{tally:?}");
    for step in ["join-irreducible", "relation:", "over all p with", "minimal:"] {
        tally.require(step, seeds.clone().count() / 3);
    }
}

#[test]
fn splits_agree_with_plain_loops_on_orthogonal_pairs_and_triples() {
    check_orthogonal_sets(0..120);
}

/// Masks hold 30 join-irreducible nodes. The reference can follow here only within small domains.
#[test]
fn exact_bounds_lose_no_witness_even_where_nodes_take_several_masks() {
    let (lattices, workspace) =
        (["mo20", "123,345,567.", "33-21"].map(lattice), &mut Workspace::default());
    let random = &mut Pcg64Mcg::seed_from_u64(0);
    let (mut products, mut witnesses) = (0, 0);
    for lattice in lattices.iter().cycle().take(24) {
        let law = law(&Laws { random, vars: 4 }.paths());
        let forced = |seed: u64| {
            Checker::with_policy(&law, Options { threads: 1, ..Options::default() }, Some(seed))
        };
        let has_product = |checker: &Checker| {
            checker.kernels.get(Tier::Full, lattice.node_count(), true).unwrap()[0]
                .plan
                .encoding
                .is_some()
        };
        let Some(checker) = (0..30).map(|_| forced(random.random())).find(has_product) else {
            continue;
        };
        products += 1;
        let last: Vec<Node> =
            lattice.nodes().skip(lattice.node_count() - 12).chain([Node::ZERO]).collect();
        for _ in 0..20 {
            let domains: Vec<Vec<Node>> =
                (0..4).map(|_| last.choose_multiple(random, 5).copied().collect()).collect();
            let expected = first_witnesses(&reference(&law), lattice, &domains, workspace);
            assert_eq!(first_witnesses(&checker, lattice, &domains, workspace), expected, "{law}");
            witnesses += expected.len();
        }
    }
    assert!(products >= 8 && witnesses > 500, "{products} products, {witnesses} witnesses");
}

/// Small domains have few witnesses, so a state that is wrongly taken as searched loses the last.
#[test]
fn states_of_two_terms_and_bounds_over_their_values_lose_no_witness() {
    let (lattices, workspace) =
        (["mccune", "123,345,567.", "l28"].map(lattice), &mut Workspace::default());
    let (mut tally, options) = (Tally::default(), Options { threads: 1, ..Options::default() });
    for seed in 0..200 {
        let random = &mut Pcg64Mcg::seed_from_u64(seed);
        let law = law(&Laws { random, vars: 3 }.through_two_terms());
        let checker = Checker::with_policy(&law, options.clone(), (seed % 4 > 0).then_some(seed));
        let (reference, steps) = (reference(&law), steps_of(&checker, &lattices[0]));
        for lattice in lattices.iter().cycle().take(30) {
            let nodes: Vec<Node> = lattice.nodes().collect();
            let domain = |_| nodes.choose_multiple(random, 3).copied().collect();
            let domains: Vec<Vec<Node>> = law.outer_vars().iter().map(domain).collect();
            let expected = first_witnesses(&reference, lattice, &domains, workspace);
            assert_eq!(first_witnesses(&checker, lattice, &domains, workspace), expected, "{law}");
            tally.count(expected.is_empty(), steps);
        }
    }
    ["memo:", "values:"].into_iter().for_each(|step| tally.require(step, 50));
}

#[test]
#[ignore = "takes minutes"]
fn long_plans_agree_with_the_reference_on_a_million_cases() {
    std::thread::scope(|scope| {
        for half in 0..2 {
            scope.spawn(move || {
                check_seeds((1_000 + half..20_200).step_by(2), 500_000);
                check_orthogonal_sets(300 * (half + 1)..300 * (half + 2));
            });
        }
    });
}
