//! `greechie extremal`.

use std::path::PathBuf;

use super::Result;
use super::error::note;
use super::flags::{ProgressFlag, ThreadsFlag};
use super::r#gen::{PrintFlags, Printer};
use crate::extremal::{Builder, Type};
use crate::scan::Meter;

/// List the densest diagrams, past the reach of `gen`
///
/// They have 3-atom blocks and no loop of order below 5, and may be unconnected.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  greechie extremal --atoms 25
  greechie extremal --atoms 30 --blocks 26 --run-dir types | greechie check 3oa
  greechie extremal --atoms 35 --regular")]
pub(super) struct Args {
    /// The number of atoms
    #[arg(long, value_name = "A", value_parser = clap::value_parser!(u32).range(1..))]
    atoms: u32,
    /// The number of blocks [default: the most possible]
    #[arg(long, value_name = "B", value_parser = clap::value_parser!(u32).range(1..))]
    blocks: Option<u32>,
    #[command(flatten)]
    print: PrintFlags,
    /// Keep finished work in this folder, to resume and for later runs
    #[arg(long, value_name = "DIR", help_heading = "Long runs")]
    run_dir: Option<PathBuf>,
    #[command(flatten)]
    progress: ProgressFlag,
    #[command(flatten)]
    threads: ThreadsFlag,
}

pub(super) fn run(args: Args) -> Result {
    let (atoms, meter) = (args.atoms as usize, args.progress.meter());
    let mut builder = Builder::new(args.run_dir.as_deref(), args.threads.count(), &meter)?;
    let list = match args.blocks {
        Some(blocks) => Some(builder.list(Type { atoms, blocks: blocks as usize })?),
        None => builder.densest(atoms)?,
    };
    meter.clear();
    let mut printer = Printer::new(args.print);
    match list {
        None => note(format!("no diagram has exactly {atoms} atoms")),
        Some(list) if list.len() == 0 => note(format!("there is no diagram of type {}", list.of)),
        Some(list) if args.blocks.is_none() => {
            note(format!("the most blocks on {atoms} atoms is {}", list.of.blocks));
        }
        Some(_) => {}
    }
    let meter = Meter::new(None);
    for diagram in list.into_iter().flat_map(|list| list.diagrams()) {
        printer.print_one(&diagram, &meter)?;
    }
    meter.clear();
    printer.finish()
}
