//! `greechie list`.

use super::{Error, Result};

/// List the named laws and lattices
#[derive(clap::Args)]
#[command(after_help = "Example:\n  greechie list --format csv")]
pub(super) struct Args {}

pub(super) fn run(_args: Args) -> Result {
    Err(Error::new("`list` is not available in this build"))
}
