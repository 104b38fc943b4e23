//! The shell scripts under examples/.

use crate::program::{Scratch, assert_has, outcome, stdout};
use crate::with_greechie;

#[test]
fn the_heuristics_are_measured() {
    // Only stars are modular, and every tree is stripped to one block.
    let arguments = ["4", "--holds", "orthomodular", "--fails", "modular"];
    let (code, output, error) = outcome(with_greechie("examples/heuristics.sh").args(arguments));
    assert_eq!(code, 0, "{error}");
    assert_has(&output, "the whole search checks 8 and finds 4\n");
    assert_has(&output, "4 of the 4 need their feet\n");
    assert_has(&output, "--skip-descendants checks 8 and finds 4; it misses 0\n");
}

#[test]
#[ignore = "needs GNU parallel"]
fn external_gnu_parallel_runs_the_parts() {
    let scratch = Scratch::new();
    let line = "search --holds 'a ^ b <= a' --fails 3oa --blocks 9";
    let mut script = with_greechie("examples/slurm/parallel.sh");
    script.env("PARALLEL_HOME", scratch.path("")).args(["5", &scratch.path("my run")]);
    let (code, output, error) = outcome(script.args(shlex::split(line).unwrap()));
    assert_eq!((code, output.as_str()), (0, "found 51 of 771 lattices\n"), "{error}");
    let results = std::fs::read_to_string(scratch.path("my run/results.jsonl")).unwrap();
    assert_eq!(results, stdout(&format!("{line} --format jsonl")));
}
