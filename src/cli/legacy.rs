//! The original generator's command line, such as `greechie -e13 -v:22 -f`.

use std::ffi::OsString;

use super::Result;

/// Runs the command line, program name first, if it is one of the original generator's.
pub(super) fn run(_arguments: &[OsString]) -> Option<Result> {
    None
}
