//! `greechie gen`.

use super::{Error, Result};

/// Generate one diagram of each isomorphism class
#[derive(clap::Args)]
#[command(after_help = "Example:\n  greechie gen --blocks 10 --no-feet")]
pub(super) struct Args {}

pub(super) fn run(_args: Args) -> Result {
    Err(Error::new("`gen` is not available in this build"))
}
