//! `greechie man`.

use std::io::Write;
use std::path::PathBuf;

use clap::CommandFactory;

use super::output::Output;
use super::{Cli, Error, Result};

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = "Example:\n  greechie man > greechie.1")]
pub(super) struct Args {
    /// Write it to this folder instead, with a page for each subcommand
    #[arg(long, value_name = "DIR")]
    dir: Option<PathBuf>,
}

pub(super) fn run(args: Args) -> Result {
    let command = Cli::command().disable_help_subcommand(true);
    if let Some(dir) = args.dir {
        let written =
            std::fs::create_dir_all(&dir).and_then(|()| clap_mangen::generate_to(command, &dir));
        return written
            .map_err(|cause| Error::new(format!("cannot write to {}: {cause}", dir.display())));
    }
    let mut out = Output::new();
    clap_mangen::Man::new(command).render(&mut out)?;
    Ok(out.flush()?)
}
