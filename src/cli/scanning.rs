//! What `check`, `search`, `compare`, `classify` and `shrink` share: their flags, and the way
//! from those to a finished scan.

use super::Result;
use super::flags::{EngineFlags, LongRunFlags};
use super::print::{OutputFlags, Printer, ReportFlag};
use super::properties;
use super::sources::Sources;
use crate::property::{Asked, Mark};
use crate::scan::{Job, Question, Scan};

/// Flatten this last, since it ends with the generator's heading.
#[derive(clap::Args)]
pub(super) struct ScanFlags {
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    long_run: LongRunFlags,
    #[command(flatten)]
    pub(super) engine: EngineFlags,
    #[command(flatten)]
    pub(super) sources: Sources,
}

/// The laws of `search` and `shrink`.
#[derive(clap::Args)]
#[group(required = true, multiple = true)]
pub(super) struct CriteriaFlags {
    /// A law that must hold: a formula, a name or a law file; may be repeated
    #[arg(long, value_name = "LAW", allow_hyphen_values = true)]
    holds: Vec<String>,
    /// A law that must fail; may be repeated
    #[arg(long, value_name = "LAW", allow_hyphen_values = true)]
    fails: Vec<String>,
}

impl CriteriaFlags {
    pub(super) fn asked(&self, engine: &EngineFlags) -> Result<Vec<Asked>> {
        let holds = asked(&self.holds, Some(Mark::Holds), engine)?;
        Ok([holds, asked(&self.fails, Some(Mark::Fails), engine)?].concat())
    }
}

/// Every property of some LAW arguments, each with the verdict that it must have, if any.
pub(super) fn asked(
    arguments: &[String],
    must: Option<Mark>,
    engine: &EngineFlags,
) -> Result<Vec<Asked>> {
    let mut all = Vec::new();
    for argument in arguments {
        let properties = properties::read(argument, &engine.options())?;
        all.extend(properties.into_iter().map(|property| Asked { property, must }));
    }
    Ok(all)
}

impl ScanFlags {
    /// Runs a scan, prints its results, and judges `--expect`.
    pub(super) fn run(&self, question: Question, asked: &[Asked], report: &ReportFlag) -> Result {
        let (sources, meter, threads) =
            (&self.sources, self.long_run.progress.meter(), self.engine.threads.count());
        let (timeout, run_dir) = (self.long_run.timeout, self.long_run.run_dir.as_deref());
        let stream = sources.stream(meter.is_visible(), run_dir)?;
        let mut job = Job {
            no_feet: sources.generator.no_feet,
            skip_invalid: sources.skip_invalid,
            part: sources.part(),
            timeout,
            ..Job::new(question, asked, stream.origin())
        };
        // The work on one lattice may be taken up again with any timeout, so that is no part of its job.
        if run_dir.is_some() && (job.assignment_part().is_some() || sources.is_one_lattice()) {
            job.timeout = None;
        }
        let page = report.page(threads)?;
        job.records = self.records_to_keep(&job, page.is_some());
        let scan = Scan { job: &job, asked, threads, timeout, run_dir, control: &meter.control() };
        if self.long_run.dry_run {
            return Ok(scan.dry_run(stream)?);
        }
        let mut printer = Printer::new(&job, self.output, page, meter);
        let tally = scan.run(stream, &mut printer);
        printer.finish(tally)
    }

    /// The records that are printed, and those that a report or a later `merge` needs.
    fn records_to_keep(&self, job: &Job, report: bool) -> Vec<Mark> {
        let keeps = |&mark: &Mark| match job.question {
            Question::Check { .. } if job.assignment_part().is_some() => true,
            Question::Compare { .. } | Question::Shrink { .. } => true,
            Question::Search { .. } if mark == Mark::Undecided => true,
            Question::Search { .. }
                if mark == Mark::Holds && (report || self.long_run.run_dir.is_some()) =>
            {
                true
            }
            _ => self.output.shows(job, mark),
        };
        Mark::VERDICTS.into_iter().filter(keeps).collect()
    }
}
