//! `greechie completions`.

use std::io::Write;

use clap::CommandFactory;

use super::output::Output;
use super::{Cli, Result};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  greechie completions bash")]
pub(super) struct Args {
    /// The shell to complete for
    shell: clap_complete::Shell,
}

pub(super) fn run(args: Args) -> Result {
    // The generator panics where it can't write.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "greechie", &mut script);
    let mut out = Output::new();
    out.write_all(&script)?;
    Ok(out.flush()?)
}
