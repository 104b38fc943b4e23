//! `greechie hunt`.

use std::time::{Duration, Instant};

use super::error::{note, warn};
use super::flags::{EngineFlags, LongRunFlags, duration};
use super::print::{OutputFlags, Printer, ReportFlag};
use super::scanning::CriteriaFlags;
use super::sources::Sources;
use super::{Error, Result};
use crate::diagram::Diagram;
use crate::edit::{Hunter, Until, check_start};
use crate::generate::Spec;
use crate::scan::{HuntJob, Job};

/// The most diagrams to start from. They are all held in memory.
const MOST_STARTS: usize = 100_000;

/// Edit diagrams until the laws are separated, then look for smaller ones
///
/// It starts from the sources, or else from generated and random diagrams. The generator's flags
/// name the class that finds must belong to. It can miss lattices, and goes on until --budget,
/// --steps or --limit ends it.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  greechie hunt --holds 4oa --fails 5oa --budget 1m
  greechie hunt --holds 7oa --fails 8oa 33-21 --limit 1 --run-dir run")]
#[command(mut_arg("sources", |arg| arg.help("Diagrams to start from: one such as 123,345., a name such as peres, a file, or - for standard input")))]
#[command(mut_arg("timeout", |arg| arg.help("Drop a diagram on which one check takes longer than this")))]
#[command(mut_arg("part", |arg| arg.help("Do search R of M independent ones, with R from 0")))]
#[command(mut_arg("ortholattices", |arg| arg.hide(true)))]
#[command(mut_arg("orthomodular", |arg| arg.hide(true)))]
pub(super) struct Args {
    #[command(flatten)]
    criteria: CriteriaFlags,
    /// Stop searching after this long, such as 30s, 10m or 2h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    budget: Option<Duration>,
    /// Stop after this many steps, each of which tries one diagram
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// Stop when this many are found
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    limit: Option<u64>,
    /// The same seed and steps give the same finds, on any number of threads
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    report: ReportFlag,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    long_run: LongRunFlags,
    #[command(flatten)]
    engine: EngineFlags,
    #[command(flatten)]
    sources: Sources,
}

/// The diagrams of the sources. Without sources there are none, whatever standard input holds.
fn starts(sources: &Sources) -> Result<Vec<Diagram>> {
    let mut starts = Vec::new();
    if sources.sources.is_empty() {
        return Ok(starts);
    }
    let is_builtin = sources.sources.iter().any(|name| name.eq_ignore_ascii_case("builtin"));
    let unfiltered = Sources { generator: Default::default(), ..sources.clone() };
    unfiltered.for_each(|_, entry| {
        let lattice = entry.lattice();
        let checked = lattice.and_then(|lattice| check_start(&lattice).cloned().map_err(|cause| entry.error(cause)));
        match checked {
            Ok(_) if starts.len() == MOST_STARTS => {
                return Err(Error::new(format!(
                    "a hunt starts from {MOST_STARTS} diagrams at most; pick some with `greechie search`"
                )));
            }
            Ok(diagram) => starts.push(diagram),
            Err(_) if is_builtin && entry.place.line.is_none() => {}
            Err(error) if sources.skip_invalid => warn(format_args!("skipped {error}")),
            Err(error) => return Err(error.into()),
        }
        Ok(())
    })?;
    if starts.is_empty() {
        warn("the sources hold no diagram, so the hunt starts from generated and random ones");
    }
    Ok(starts)
}

pub(super) fn run(args: Args) -> Result {
    let deadline = args.budget.map(|budget| Instant::now() + budget);
    if args.output.only.is_some_and(|only| only != super::print::Only::Holds) {
        return Err(Error::new(
            "a hunt has records only of its finds, so it takes no other --only",
        ));
    }
    if args.sources.generator.census()?.is_some() {
        return Err(Error::new(
            "a hunt edits diagrams, so it takes neither --ortholattices nor --orthomodular",
        ));
    }
    let (asked, starts) = (args.criteria.asked(&args.engine)?, starts(&args.sources)?);
    let flags = &args.sources.generator;
    let class = match flags.block_sizes {
        Some(_) => flags.spec(),
        None => Spec::with_sizes_of(&starts, flags.spec()),
    };
    let (meter, threads) = (args.long_run.progress.meter(), args.engine.threads.count());
    let (control, seed, timeout) = (&meter.control(), args.seed, args.long_run.timeout);
    let hunter =
        Hunter { asked: &asked, class: &class, starts: &starts, seed, threads, timeout, control };
    let job = &Job::of_hunt(&hunter)?;
    let (until, run_dir) =
        (Until { steps: args.steps, deadline }, args.long_run.run_dir.as_deref());
    let hunt = HuntJob { job, hunter, until, limit: args.limit, run_dir };
    let mut page = args.report.page(threads)?;
    if args.long_run.dry_run {
        return Ok(hunt.dry_run()?);
    }
    if deadline.is_none() && args.steps.is_none() && args.limit.is_none() {
        note("without --budget, --steps or --limit, the hunt goes on until it is stopped");
        page.iter_mut().for_each(|page| page.is_live = true);
    }
    let mut printer = Printer::new(job, args.output, page, meter.clone());
    let tally = hunt.run(&mut printer);
    printer.finish(tally)
}
