//! `greechie beran`.

use super::{Error, Result};

/// Give the number and normal form of a two-variable term
#[derive(clap::Args)]
#[command(after_help = "Example:\n  greechie beran 'x ^ y'")]
pub(super) struct Args {}

pub(super) fn run(_args: Args) -> Result {
    Err(Error::new("`beran` is not available in this build"))
}
