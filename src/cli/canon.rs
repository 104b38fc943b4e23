//! `greechie canon`.

use super::{Error, Result};

/// Print each diagram's canonical form
#[derive(clap::Args)]
#[command(after_help = "Example:\n  greechie canon l46")]
pub(super) struct Args {}

pub(super) fn run(_args: Args) -> Result {
    Err(Error::new("`canon` is not available in this build"))
}
