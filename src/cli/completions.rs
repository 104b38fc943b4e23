//! `greechie completions`.

use super::{Error, Result};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  greechie completions bash")]
pub(super) struct Args {}

pub(super) fn run(_args: Args) -> Result {
    Err(Error::new("`completions` is not available in this build"))
}
