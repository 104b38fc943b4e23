//! `greechie explain`.

use super::{Error, Result};

/// Show the plan for a law: order, stages, tables and estimated cost
#[derive(clap::Args)]
#[command(after_help = "Example:\n  greechie explain 4go l42")]
pub(super) struct Args {}

pub(super) fn run(_args: Args) -> Result {
    Err(Error::new("`explain` is not available in this build"))
}
