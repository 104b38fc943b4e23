//! `greechie extremal`.

use super::{Error, Result};

/// List the densest diagrams
#[derive(clap::Args)]
#[command(after_help = "Example:\n  greechie extremal --atoms 24 --blocks 18")]
pub(super) struct Args {}

pub(super) fn run(_args: Args) -> Result {
    Err(Error::new("`extremal` is not available in this build"))
}
