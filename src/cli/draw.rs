//! `greechie draw`.

use super::{Error, Result};

/// Draw diagrams and lattices
#[derive(clap::Args)]
#[command(after_help = "Example:\n  greechie draw l46 -o l46.svg")]
pub(super) struct Args {}

pub(super) fn run(_args: Args) -> Result {
    Err(Error::new("`draw` is not available in this build"))
}
