//! `greechie man`.

use super::{Error, Result};

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = "Example:\n  greechie man | man -l -")]
pub(super) struct Args {}

pub(super) fn run(_args: Args) -> Result {
    Err(Error::new("`man` is not available in this build"))
}
