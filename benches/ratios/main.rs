//! The benchmarks, printed as Markdown tables. See docs/figures.md.
//!
//! `cargo bench` runs every section, and `cargo bench -- peers streams` the named ones.
//! `GREECHIE_PEERS` is a folder with Megill's `latticeg`, `lattice2g` and `latticego`.

mod process;
mod rewrite;
mod workloads;

use std::path::PathBuf;
use std::process::{Command, Stdio};

use process::{Measured, command, greechie, median, median_by, once};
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

impl Bench {
    fn check(&self, law: &str, workload: &Workload, flags: &[&str]) -> Command {
        let mut command = greechie(&["check", "--format", "jsonl"]);
        command.args(flags).arg("--").arg(law).arg(workload.file(self.folder.path()));
        command
    }

    /// A run on one thread whose first record has the times of compiling and of checking.
    fn profile(&self, workload: &Workload, flags: &[&str]) -> Measured {
        let mut command =
            greechie(&["compare", "--format", "jsonl", "--threads", "1", "--law", workload.law]);
        median_by(command.args(flags).arg(workload.file(self.folder.path())), |run| {
            field(run, "check_seconds")
        })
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
        let run = median(&mut peer);
        Some((run.seconds, run.output.matches("FAILED").count()))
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
            let [two, one] = ["2", "1"].map(|threads| {
                median(&mut self.check(workload.law, workload, &["--threads", threads]))
            });
            let compile = field(&self.profile(workload, &[]), "compile_seconds");
            let against = match (workload.target, self.peer(workload)) {
                (Target::Times(target, name), Some((seconds, failures))) => {
                    assert_eq!(
                        two.output.matches("\"holds\":false").count(),
                        failures,
                        "{name} disagrees"
                    );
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
            let run = median(
                greechie(&[])
                    .args(arguments.split(' '))
                    .args(["--threads", "2"])
                    .stderr(Stdio::null()),
            );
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
            let runs = SPELLINGS.map(|spelling| {
                median(&mut self.check(
                    &spelling.of(workload.law),
                    workload,
                    &["--summary", "--threads", "2"],
                ))
            });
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
            let all = field(&self.profile(workload, &[]), "check_seconds");
            let without = PASSES.map(|pass| {
                let run = self.profile(workload, &["--disable", pass, "--timeout", PATIENCE]);
                let more = if field(&run, "undecided") > 0.0 { "over " } else { "" };
                format!("{more}{:.1}×", field(&run, "check_seconds") / all)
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
            let runs = [&["--disable", "simd"][..], &[]].map(|own| {
                self.profile(
                    &workload,
                    &others.clone().chain(own.iter().copied()).collect::<Vec<_>>(),
                )
            });
            let [scalar, vector] = [0, 1].map(|run| field(&runs[run], "check_seconds"));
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
            let seconds = |engine| {
                field(
                    &self.profile(workload, &["--disable", "simd", "--engine", engine]),
                    "check_seconds",
                )
            };
            let (slow, fast) = (seconds("interpreter"), seconds("jit"));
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
        let rate = |threads| {
            let mut command = greechie(&["gen", "--blocks", "14", "--threads", threads]);
            let mut runs =
                [(); 3].map(|()| once(command.stdout(Stdio::null()).stderr(Stdio::null())).seconds);
            runs.sort_by(f64::total_cmp);
            count("14") / runs[1]
        };
        let (one, two) = (rate("1"), rate("2"));
        header(&["command", "diagrams a second", "ratio", "target"]);
        println!("| `gen --blocks 14 --threads 1` | {one:.0} | | |");
        println!(
            "| `gen --blocks 14 --threads 2` | {two:.0} | {:.2}× one thread | 1.8×, {} |",
            two / one,
            met(two >= 1.8 * one)
        );

        let graphs = self.folder.path().join("graphs");
        std::fs::write(
            &graphs,
            once(greechie(&["gen", "--blocks", "12", "--graph6"]).stderr(Stdio::null())).output,
        )
        .unwrap();
        let installed =
            |name: &&str| command(name, ["-help"]).stderr(Stdio::null()).output().is_ok();
        let Some(labelg) = ["nauty-labelg", "labelg"].into_iter().find(installed) else {
            return println!("\nnauty's labelg is not installed, so there is no ratio to it.");
        };
        let baseline =
            count("12") / median(command(labelg, ["-q"]).arg(graphs).stdout(Stdio::null())).seconds;
        println!(
            "| `labelg` on 12 blocks | {baseline:.0} | {:.1}× slower than 2 threads | 10×, {} |",
            two / baseline,
            met(two >= 10.0 * baseline)
        );
    }
}
