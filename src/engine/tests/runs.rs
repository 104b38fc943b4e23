//! Parts, resumed checks, limits and threads.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::{lattice, law, run};
use crate::engine::kernels::Tier;
use crate::engine::{
    Checker, Engine, Options, Pass, Progress, Request, Verdict, Witness, Workspace,
};
use crate::lattice::Node;

/// A law that holds on l46 and one that fails there, to be searched one after the other.
fn two_cases() -> String {
    format!("({}) & ({})", law("8go"), law("5oa"))
}

fn checker(name: &str, threads: usize, disabled: &[Pass]) -> Checker {
    Checker::with_options(
        &law(name),
        Options { threads, disabled: disabled.to_vec(), ..Options::default() },
    )
}

#[test]
fn the_witness_is_the_same_on_any_threads_and_with_any_memory() {
    for (name, on) in [("5oa", "l46"), ("9go", "go8"), ("7oa", "33-21"), ("e3", "l42")] {
        let on = lattice(on);
        let alone = run(&checker(name, 1, &[]), &on, &Request::default()).verdict;
        assert!(matches!(alone, Verdict::Fails(_)), "{name}");
        for threads in [2, 5] {
            assert_eq!(
                run(&checker(name, threads, &[]), &on, &Request::default()).verdict,
                alone,
                "{name}"
            );
        }
        let same_order = checker(name, 2, &[Pass::Simd, Pass::Symmetry, Pass::Absorb]);
        assert_eq!(run(&same_order, &on, &Request::default()).verdict, alone, "{name}");
    }
}

#[test]
fn parts_together_give_the_verdict_and_witness_of_the_whole() {
    for (name, on) in [
        ("5oa", "l46"),
        ("5oa", "l42"),
        ("4go", "peterson"),
        (&two_cases(), "l46"),
        (&two_cases(), "l42"),
        ("exists a (a = a')", "mo2"),
    ] {
        let (checker, on) = (checker(name, 2, &[]), lattice(on));
        let whole = run(&checker, &on, &Request::default()).verdict;
        for parts in [2, 7, 60] {
            let part = |part| {
                run(&checker, &on, &Request { part: Some((part, parts)), ..Request::default() })
            };
            let failures = (0..parts).map(part).filter(|outcome| !outcome.verdict.holds());
            let first = failures.min_by_key(|outcome| outcome.task);
            assert_eq!(
                first.map_or(Verdict::Holds, |outcome| outcome.verdict),
                whole,
                "{name} in {parts} parts"
            );
        }
    }
}

#[test]
fn a_check_resumed_anywhere_before_its_failure_finds_the_same_witness() {
    for (name, on) in [("5oa", "l46"), ("8go", "go7"), (&two_cases(), "l46")] {
        let (checker, on) = (checker(name, 2, &[]), lattice(on));
        let whole = run(&checker, &on, &Request::default());
        assert!(whole.task > 1_000, "{name} fails too soon to test this");
        for resume in [1, whole.task / 3, whole.task - 47, whole.task - 1, whole.task] {
            let resumed = run(&checker, &on, &Request { resume, ..Request::default() });
            assert_eq!(
                (&resumed.verdict, resumed.task),
                (&whole.verdict, whole.task),
                "{name} from {resume}"
            );
        }
    }
}

#[test]
fn a_stopped_check_is_undecided_and_tells_where_it_was() {
    let (checker, on) = (checker("8oa", 2, &[Pass::Bounds]), lattice("l42"));
    assert_eq!(checker.check_within(&on, Duration::from_millis(20)), Ok(Verdict::Undecided));

    let (cancel, seen) = (AtomicBool::new(false), Mutex::new(Vec::new()));
    let progress = |progress: Progress| {
        seen.lock().unwrap().push(progress);
        cancel.store(true, Ordering::Relaxed);
    };
    let request = Request {
        cancel: Some(&cancel),
        progress: Some(&progress),
        resume: 5,
        ..Request::default()
    };
    assert_eq!(run(&checker, &on, &request).verdict, Verdict::Undecided);
    let seen = seen.into_inner().unwrap();
    assert!(
        !seen.is_empty()
            && seen.iter().all(|progress| (5..progress.total).contains(&progress.done)),
        "{seen:?}"
    );
}

#[test]
fn a_quantifier_can_be_stopped_too() {
    let heavy = format!(
        "exists x (x != x or forall a forall b forall c forall d forall e forall f forall g (x = x & {}))",
        law("7oa")
    );
    let checker = checker(&heavy, 1, &[Pass::Bounds]);
    assert_eq!(
        checker.check_within(&lattice("l42"), Duration::from_millis(20)),
        Ok(Verdict::Undecided)
    );
}

#[test]
fn tables_and_memos_stay_within_the_memory_given() {
    for (name, on, holds) in
        [("5oa", "l42", true), ("5oa", "l46", false), ("6go", "l28", true), ("8go", "go7", false)]
    {
        let on = lattice(on);
        for memory in [8_000, 40_000, 200_000] {
            let checker = Checker::with_options(
                &law(name),
                Options { memory, threads: 1, ..Options::default() },
            );
            let kernel =
                &checker.kernels.get(Tier::Full, on.node_count(), false).unwrap()[0].kernel;
            // The lattice's own two tables come on top.
            assert!(
                kernel.memory_bytes() <= memory + 10_000,
                "{name}: {} of {memory}",
                kernel.memory_bytes()
            );
            assert_eq!(checker.check(&on).unwrap().holds(), holds, "{name} in {memory} bytes");
        }
    }
}

#[test]
fn remembered_states_make_the_work_linear_in_the_length_of_a_chain() {
    let work = |n: u32| {
        run(&checker(&format!("{n}go"), 1, &[]), &lattice("l42"), &Request::default()).assignments
    };
    let (short, long) = (work(20), work(80));
    assert!(long < 6 * short, "{short} and {long} assignments");
}

#[test]
fn a_lattice_that_fails_at_once_needs_only_the_light_kernel() {
    let outcome = run(&checker("modular", 1, &[]), &lattice("peres"), &Request::default());
    assert!(!outcome.verdict.holds() && outcome.assignments < 116 * 116, "{outcome:?}");
}

#[test]
fn witnesses_are_listed_for_more_variables_than_a_small_lattice_has_nodes() {
    let ones: Vec<String> = (1..=40).map(|index| format!("x{index} = 1")).collect();
    let none_is_all = law(&format!("not ({})", ones.join(" & ")));
    let (checker, on) =
        (Checker::with_policy(&none_is_all, Options::default(), Some(1)), lattice("mo2"));
    let mut found = Vec::new();
    let domains = vec![vec![Node::ZERO, Node::ONE]; 40];
    let mut note = |witness: &Witness| {
        found.push(witness.values().to_vec());
        ControlFlow::Continue(())
    };
    assert_eq!(
        checker.for_each_witness(
            &on,
            &mut Workspace::default(),
            &Request::default(),
            &domains,
            &mut note
        ),
        Ok(true)
    );
    assert_eq!(found, [[Node::ONE; 40]]);
}

#[test]
fn the_task_layout_tells_plans_and_numberings_apart_but_not_threads_or_memory() {
    let layout = |law: &str, on: &str, options: Options| {
        Checker::with_options(&super::law(law), options)
            .task_layout(&lattice(on), &Request::default())
            .unwrap()
            .unwrap()
    };
    let usual = layout("5oa", "l42", Options::default());
    assert!(usual > 1 << 32, "the first release stored numbers up to 2³²");
    for (threads, memory) in [(1, 1 << 30), (7, 1 << 30), (2, 0)] {
        assert_eq!(layout("5oa", "l42", Options { threads, memory, ..Options::default() }), usual);
    }
    let without = |pass| Options { disabled: vec![pass], ..Options::default() };
    assert_eq!(layout("5oa", "l42", without(Pass::Simd)), usual);
    assert_ne!(layout("5oa", "l42", without(Pass::Bounds)), usual);

    // These have the same loops and no symmetry, so only the conditions or the joins differ.
    for engine in [Engine::Jit, Engine::Reference] {
        let plain = |law, on| layout(law, on, Options { engine, ..without(Pass::Symmetry) });
        assert_ne!(plain("a ^ b = 0", "mo2"), plain("a v b = 0", "mo2"));
        assert_ne!(plain("modular", "123,345."), plain("modular", "123,145."));
    }
}

#[test]
fn an_earlier_witness_is_tried_first_only_where_any_will_do() {
    let (checker, workspace) = (checker("4oa", 1, &[]), &mut Workspace::default());
    let mut run = |on: &str, any_witness| {
        checker
            .run(&lattice(on), workspace, &Request { any_witness, ..Request::default() })
            .unwrap()
    };
    let l28 = "123,345,567,789,9AB,BC1,6DC";
    let first = run(&format!("{l28}."), true);
    let with_foot = run(&format!("{l28},2EF."), true);
    assert!(first.assignments > 0 && !first.verdict.holds());
    assert_eq!((with_foot.verdict, with_foot.assignments), (first.verdict, 0));
    assert!(run(&format!("{l28},2EF."), false).assignments > 0);
    assert!(run("l42", true).verdict.holds() && run("mo2", true).verdict.holds());
}

#[test]
fn a_closed_part_is_decided_by_its_own_plan() {
    let all = format!("forall a, b, c, d, e, f, g ({})", law("7oa"));
    let work = run(&checker("7oa", 1, &[]), &lattice("l42"), &Request::default()).assignments;
    for text in [
        format!("({all}) => x = y"),
        format!("x = y or exists a, b, c, d, e, f, g (not ({}))", law("7oa")),
    ] {
        let checker = checker(&text, 1, &[]);
        let outcome = run(&checker, &lattice("l42"), &Request::default());
        assert!(matches!(outcome.verdict, Verdict::Fails(_)) && outcome.assignments < 2 * work);
        assert!(checker.check(&lattice("l46")).unwrap().holds());
    }
}
