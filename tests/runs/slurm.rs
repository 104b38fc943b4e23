//! The job-array example on a real Slurm, which `slurm.sh` starts in namespaces of its own.

use crate::program::{Scratch, outcome, stdout};
use crate::with_greechie;

#[test]
#[ignore = "needs slurmctld, slurmd, slurm-client, iproute2 and root"]
fn external_requeued_tasks_resume_and_merge() {
    let scratch = Scratch::new();
    let line = "search --holds 3go --fails 3oa --blocks 9";
    let mut unshare = with_greechie("unshare");
    // The daemons end with the namespace of processes, whatever becomes of the script.
    unshare.args(["--net", "--uts", "--pid", "--fork", "--kill-child", "--mount-proc"]);
    unshare.args(["sh", "tests/runs/slurm.sh", &scratch.path("")]);
    let (code, output, error) =
        outcome(unshare.args(line.split(' ')).args(["--engine", "reference"]));
    assert_eq!(code, 0, "{output}{error}");
    let results = std::fs::read_to_string(scratch.path("run/results.jsonl")).unwrap();
    assert_eq!(results, stdout(&format!("{line} --engine reference --format jsonl")));
}
