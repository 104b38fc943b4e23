//! The benchmarks, printed as Markdown tables. See docs/figures.md.
//!
//! `cargo bench` runs every section, and `cargo bench -- peers streams` the named ones.
//! `GREECHIE_PEERS` is a folder with Megill's `latticeg`, `lattice2g` and `latticego`.

mod process;
mod rewrite;
mod workloads;

use std::path::PathBuf;
use std::process::{Command, Stdio};

use process::{Measured, command, greechie, medians, once, timed};
use rewrite::SPELLINGS;
use serde_json::Value;
use workloads::{Target, WORKLOADS, Workload};

const PASSES: [&str; 5] = ["bounds", "memo", "symmetry", "absorb", "simd"];
/// A check without one of its passes is given up after this long.
const PATIENCE: &str = "3s";

struct Bench {
    folder: tempfile::TempDir,
    peers: Option<PathBuf>,
    yardstick: Option<f64>,
}

fn main() {
    type Section = fn(&mut Bench);
    let sections: [(&str, Section); 7] = [
        ("peers", Bench::peers),
        ("streams", Bench::streams),
        ("spellings", Bench::spellings),
        ("passes", Bench::passes),
        ("vectors", Bench::vectors),
        ("interpreter", Bench::interpreter),
        ("generator", Bench::generator),
    ];
    let asked: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    if let Some(unknown) =
        asked.iter().find(|&name| sections.iter().all(|section| section.0 != name))
    {
        eprintln!(
            "no section {unknown}; there are {}",
            sections.map(|section| section.0).join(", ")
        );
        std::process::exit(2);
    }
    let peers = std::env::var_os("GREECHIE_PEERS").map(PathBuf::from);
    if peers.is_none() {
        println!("GREECHIE_PEERS is not set, so there are no peers and no ratios to them.");
    }
    let mut bench = Bench { folder: tempfile::tempdir().unwrap(), peers, yardstick: None };
    for (name, section) in sections {
        if asked.is_empty() || asked.iter().any(|asked| asked == name) {
            println!("\n## {name}\n");
            section(&mut bench);
        }
    }
}

fn header(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

fn time(seconds: f64) -> String {
    match seconds {
        1.0.. => format!("{seconds:.1} s"),
        0.02.. => format!("{:.0} ms", seconds * 1e3),
        _ => format!("{:.1} ms", seconds * 1e3),
    }
}

fn met(met: bool) -> &'static str {
    if met { "met" } else { "MISSED" }
}

/// A field of the first record.
fn field(run: &Measured, name: &str) -> f64 {
    let record: Value = serde_json::from_str(run.output.lines().next().unwrap()).unwrap();
    record[name].as_f64().unwrap_or_else(|| panic!("no {name} in {record}"))
}

fn checking(run: &Measured) -> f64 {
    field(run, "check_seconds")
}

impl Bench {
    fn check(&self, law: &str, workload: &Workload, flags: &[&str]) -> Command {
        let mut command = greechie(&["check", "--format", "jsonl"]);
        command.args(flags).arg("--").arg(law).arg(workload.file(self.folder.path()));
        command
    }

    /// Runs on one thread with each set of flags. Their records have the times to compile and check.
    fn profiles<const N: usize>(
        &self,
        workload: &Workload,
        flags: [Vec<&str>; N],
    ) -> [Measured; N] {
        let compare = |flags| {
            let mut command = greechie(&[
                "compare",
                "--format",
                "jsonl",
                "--threads",
                "1",
                "--law",
                workload.law,
            ]);
            command.args(flags).arg(workload.file(self.folder.path()));
            command
        };
        medians(flags.map(compare), 1, checking)
    }

    /// The peer's time, and how many lattices fail there.
    fn peer(&self, workload: &Workload) -> Option<(f64, usize)> {
        let Target::Times(_, name) = workload.target else { return None };
        let mut peer = command(self.peers.as_ref()?.join(name), ["-a", "-i"]);
        peer.arg(workload.file(self.folder.path()));
        match workload.law.strip_suffix("go") {
            Some(n) => peer.arg(n),
            None => peer.args(rewrite::arguments(workload.law)),
        };
        let [run] = timed([peer]);
        Some((run.seconds, run.failures))
    }

    fn yardstick(&mut self) -> Option<f64> {
        self.yardstick = self.yardstick.or_else(|| Some(self.peer(&WORKLOADS[0])?.0));
        self.yardstick
    }

    /// A time against a multiple of the yardstick, as two cells.
    fn within(&mut self, seconds: f64, yardsticks: f64) -> String {
        let Some(yardstick) = self.yardstick() else { return " | ".to_owned() };
        format!(
            "{:.4} Y | {yardsticks} Y, {}",
            seconds / yardstick,
            met(seconds <= yardsticks * yardstick)
        )
    }

    fn peers(&mut self) {
        header(&[
            "law",
            "lattices",
            "2 threads",
            "1 thread",
            "compile",
            "memory",
            "peer",
            "ratio (1 thread)",
            "target",
        ]);
        for workload in &WORKLOADS {
            let [two, one] = timed(
                ["2", "1"]
                    .map(|threads| self.check(workload.law, workload, &["--threads", threads])),
            );
            let compile = field(&self.profiles(workload, [vec![]])[0], "compile_seconds");
            let against = match (workload.target, self.peer(workload)) {
                (Target::Times(target, name), Some((seconds, failures))) => {
                    assert_eq!(two.failures, failures, "{name} disagrees");
                    self.yardstick.get_or_insert(seconds);
                    let (ratio, alone) = (seconds / two.seconds, seconds / one.seconds);
                    format!(
                        "{name}, {} | {ratio:.1}× ({alone:.1}×) | {target}×, {}",
                        time(seconds),
                        met(ratio >= target)
                    )
                }
                (Target::Times(..), None) => " | | ".to_owned(),
                (Target::Yardsticks(most), _) => format!(" | {}", self.within(two.seconds, most)),
            };
            let times = [two.seconds, one.seconds, compile].map(time).join(" | ");
            println!("{} | {times} | {:.0} MB | {against} |", workload.cells(), two.megabytes);
        }
    }

    fn streams(&mut self) {
        header(&["command", "2 threads", "memory", "measured", "target"]);
        let streams = [
            ("check modular --summary --blocks 12", None),
            ("check modular --summary --blocks 14", Some(1.5)),
            ("search --holds 4oa --fails 5oa --blocks 13 --no-feet", Some(2.0)),
        ];
        for (arguments, target) in streams {
            let [run] = timed([greechie(
                &[arguments.split(' ').collect(), vec!["--threads", "2"]].concat(),
            )]);
            let against = target.map_or(" | ".to_owned(), |most| self.within(run.seconds, most));
            println!(
                "| `{arguments}` | {} | {:.0} MB | {against} |",
                time(run.seconds),
                run.megabytes
            );
        }
    }

    fn spellings(&mut self) {
        header(&[
            "law",
            "lattices",
            "published",
            "renamed",
            "mirrored",
            "expanded",
            "dual",
            "within 2×",
        ]);
        for workload in &WORKLOADS {
            let flags = ["--summary", "--threads", "2"];
            let runs = timed(
                SPELLINGS.map(|spelling| self.check(&spelling.of(workload.law), workload, &flags)),
            );
            assert!(runs.iter().all(|run| run.output == runs[0].output), "the spellings disagree");
            let ratios: Vec<f64> =
                runs[1..].iter().map(|run| run.seconds / runs[0].seconds).collect();
            let cells: Vec<String> = ratios.iter().map(|ratio| format!("{ratio:.2}×")).collect();
            println!(
                "{} | {} | {} | {} |",
                workload.cells(),
                time(runs[0].seconds),
                cells.join(" | "),
                met(ratios.iter().all(|&ratio| ratio <= 2.0))
            );
        }
    }

    fn passes(&mut self) {
        header(&[&["law", "lattices", "all passes"], &PASSES[..]].concat());
        for workload in &WORKLOADS {
            let flags: [_; 1 + PASSES.len()] = std::array::from_fn(|at| match at.checked_sub(1) {
                Some(pass) => vec!["--disable", PASSES[pass], "--timeout", PATIENCE],
                None => Vec::new(),
            });
            let [all, without @ ..] = self.profiles(workload, flags);
            let all = checking(&all);
            let without = without.map(|run| {
                let more = if field(&run, "undecided") > 0.0 { "over " } else { "" };
                format!("{more}{:.1}×", checking(&run) / all)
            });
            println!("{} | {} | {} |", workload.cells(), time(all), without.join(" | "));
        }
    }

    fn vectors(&mut self) {
        let cpu = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let megahertz = cpu
            .lines()
            .find(|line| line.starts_with("cpu MHz"))
            .and_then(|line| line.rsplit(' ').next()?.parse::<f64>().ok());
        header(&[
            "law",
            "lattices",
            "also without",
            "scalar",
            "vector",
            "ratio",
            "assignments per cycle",
            "2×",
        ]);
        let cases = [
            ("dense6", "l28", ""),
            ("dense6", "l28", "bounds"),
            ("modular", "123,145,167,189,1AB,1CD,1EF,1GH,1IJ,1KL,1MN.", "symmetry"),
            ("4go", "l42", "symmetry,bounds,memo"),
            ("5oa", "l42", "bounds"),
            ("4oa", "decagon4", "symmetry"),
            ("6oa", "peres", "symmetry"),
            ("4oa", "--blocks 11 --no-feet", "symmetry"),
        ];
        for (law, lattices, without) in cases {
            let workload = Workload { law, lattices, ..WORKLOADS[0] };
            let others = without
                .split(',')
                .filter(|pass| !pass.is_empty())
                .flat_map(|pass| ["--disable", pass]);
            let runs = self.profiles(
                &workload,
                [others.clone().chain(["--disable", "simd"]).collect(), others.collect()],
            );
            let [scalar, vector] = runs.each_ref().map(checking);
            // The scalar run's count serves both, as it is the same work however it is cut up.
            let rate = |seconds: f64| {
                megahertz.map_or(f64::NAN, |megahertz| {
                    field(&runs[0], "assignments") / (seconds * megahertz * 1e6)
                })
            };
            let (times, ratio) = ([scalar, vector].map(time).join(" | "), scalar / vector);
            println!(
                "{} | {without} | {times} | {ratio:.2}× | {:.2} to {:.2} | {} |",
                workload.cells(),
                rate(scalar),
                rate(vector),
                met(ratio >= 2.0)
            );
        }
    }

    fn interpreter(&mut self) {
        header(&["law", "lattices", "interpreter", "JIT", "ratio", "3×"]);
        for workload in [0, 2, 3, 6, 8].map(|index| &WORKLOADS[index]) {
            let flags =
                ["interpreter", "jit"].map(|engine| vec!["--disable", "simd", "--engine", engine]);
            let [slow, fast] = self.profiles(workload, flags).each_ref().map(checking);
            println!(
                "{} | {} | {} | {:.0}× | {} |",
                workload.cells(),
                time(slow),
                time(fast),
                slow / fast,
                met(slow >= 3.0 * fast)
            );
        }
    }

    fn generator(&mut self) {
        let count = |blocks| {
            field(
                &once(&mut greechie(&[
                    "gen",
                    "--summary",
                    "--format",
                    "jsonl",
                    "--blocks",
                    blocks,
                ])),
                "count",
            )
        };
        let unread = |mut command: Command| {
            command.stdout(Stdio::null());
            command
        };
        let commands = ["1", "2"]
            .map(|threads| unread(greechie(&["gen", "--blocks", "14", "--threads", threads])));
        let diagrams = count("14");
        let [one, two] = medians(commands, 9, |run| run.seconds).map(|run| diagrams / run.seconds);
        header(&["command", "diagrams a second", "ratio", "target"]);
        println!("| `gen --blocks 14 --threads 1` | {one:.0} | | |");
        println!(
            "| `gen --blocks 14 --threads 2` | {two:.0} | {:.2}× one thread | 1.8×, {} |",
            two / one,
            met(two >= 1.8 * one)
        );

        let graphs = self.folder.path().join("graphs");
        std::fs::write(&graphs, once(&mut greechie(&["gen", "--blocks", "12", "--graph6"])).output)
            .unwrap();
        let installed = |name: &&str| command(name, ["-help"]).output().is_ok();
        let Some(labelg) = ["nauty-labelg", "labelg"].into_iter().find(installed) else {
            return println!("\nnauty's labelg is not installed, so there is no ratio to it.");
        };
        let [run] = timed([unread(command(labelg, [std::path::Path::new("-q"), &graphs]))]);
        let baseline = count("12") / run.seconds;
        println!(
            "| `labelg` on 12 blocks | {baseline:.0} | {:.1}× slower than 2 threads | 10×, {} |",
            two / baseline,
            met(two >= 10.0 * baseline)
        );
    }
}
