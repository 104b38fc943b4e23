//! `greechie gen`.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::diagrams::{Batch, Counts, Form, PrintFlags, Printer};
use super::flags::{ProgressFlag, ThreadsFlag};
use super::generator_flags::GeneratorFlags;
use super::{Error, Result};
use crate::generate::{Sampler, Spec, Stream, Unit, Worker};
use crate::ordered;
use crate::scan::{Folder, Meter};

/// Generate one diagram of each isomorphism class
#[derive(clap::Args)]
#[command(after_help = "Examples:
  greechie gen --blocks 10 --no-feet
  greechie gen --atoms ..20 --count
  greechie gen --blocks 40 --no-feet --random 100 --seed 7

The original generator's command line works too: greechie -e13 -v:22 -f -u -q -s0/4 [FILE]")]
pub(super) struct Args {
    #[command(flatten)]
    class: GeneratorFlags,
    /// Make N random diagrams of the class, for sizes too large to list; they may repeat
    #[arg(long, value_name = "N")]
    random: Option<u64>,
    /// The seed of --random
    #[arg(long, value_name = "S", default_value_t = 0, requires = "random")]
    seed: u64,
    #[command(flatten)]
    print: PrintFlags,
    /// With --count or --summary, keep the counts so far in this folder, and go on from there
    #[arg(long, value_name = "DIR", conflicts_with = "random", help_heading = "Long runs")]
    run_dir: Option<PathBuf>,
    #[command(flatten)]
    threads: ThreadsFlag,
    #[command(flatten)]
    progress: ProgressFlag,
}

pub(super) fn run(args: Args) -> Result {
    let (spec, threads) = (args.class.spec(), args.threads.count());
    let mut printer = Printer::new(args.print, args.progress.meter());
    let form = args.print.form();
    match (args.random, &args.run_dir) {
        (Some(count), _) => sample(&spec, args.seed, count, form, threads, |b| printer.print(b))?,
        (None, None) => generate(&Stream::new(&spec)?, 0, form, threads, |b| printer.print(b))?,
        (None, Some(path)) if form == Form::Unseen => {
            printer.counts = count_in(path, &spec, threads, &printer.meter)?;
        }
        (None, Some(_)) => {
            return Err(Error::new(
                "gen keeps only counts in a --run-dir: add --count or --summary, or list a large class in pieces with --part",
            ));
        }
    }
    printer.finish()
}

/// Hands the diagrams of a stream to `sink` in their order, a unit at a time.
pub(super) fn generate(
    stream: &Stream,
    first_unit: u64,
    form: Form,
    threads: usize,
    sink: impl FnMut(Batch) -> Result + Send,
) -> Result {
    let work = |worker: &mut Worker, unit: Unit| {
        let mut batch = Batch::new(form, Some(unit.fraction_done));
        batch.unit = unit.number;
        let _: ControlFlow<()> = worker.run(&unit, |diagram| {
            batch.add(diagram);
            ControlFlow::Continue(())
        });
        batch
    };
    ordered::try_map(threads, stream.units(first_unit), || stream.worker(), work, sink)
}

/// The counts so far, as they are kept in a run's folder.
#[derive(Default, Serialize, Deserialize)]
struct Checkpoint {
    next_unit: u64,
    /// Blocks, atoms and count.
    cells: Vec<(usize, usize, u64)>,
}

fn count_in(path: &Path, spec: &Spec, threads: usize, meter: &Meter) -> Result<Counts> {
    const FILE: &str = "counts.json";
    const SAVE_EVERY: Duration = Duration::from_secs(1);
    let stream = Stream::new(spec)?;
    let job = json!({"command": "gen", "generator_version": crate::generate::VERSION, "generator": spec.to_string()});
    let folder = Folder::claim(path, &job)?;
    let Checkpoint { next_unit, cells } = folder.read_json(FILE)?.unwrap_or_default();
    let mut counts = Counts::default();
    cells.into_iter().for_each(|(blocks, atoms, count)| counts.add_to((blocks, atoms), count));
    let save = |next_unit, counts: &Counts| {
        let cells = counts.cells.iter().map(|(cell, &count)| (cell.0, cell.1, count)).collect();
        folder.write_json(FILE, &Checkpoint { next_unit, cells })
    };
    let (mut reached, mut saved) = (next_unit, Instant::now());
    generate(&stream, next_unit, Form::Unseen, threads, |batch| {
        counts.add(&batch, meter);
        reached = batch.unit + 1;
        if saved.elapsed() >= SAVE_EVERY {
            save(reached, &counts)?;
            saved = Instant::now();
        }
        Ok(())
    })?;
    save(reached, &counts)?;
    Ok(counts)
}

fn sample(
    spec: &Spec,
    seed: u64,
    count: u64,
    form: Form,
    threads: usize,
    mut sink: impl FnMut(Batch) -> Result + Send,
) -> Result {
    let sampler = Sampler::new(spec, seed)?;
    let numbers = (spec.part.index..count).step_by(spec.part.count as usize);
    let work = |(): &mut (), number: u64| {
        let mut batch = Batch::new(form, Some((number + 1) as f64 / count as f64));
        batch.add(&sampler.diagram(number)?);
        Some(batch)
    };
    let none_found = || {
        Error::new(format!(
            "the random search found no diagram with {spec}; there may be none, so allow more \
             atoms or fewer blocks, or try `greechie extremal`"
        ))
    };
    ordered::try_map(threads, numbers, || (), work, |batch| sink(batch.ok_or_else(none_found)?))
}
