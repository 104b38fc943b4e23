//! The `latticeg` command.

/// Runs the `latticeg` command.
pub fn main() -> std::process::ExitCode {
    std::process::ExitCode::from(2)
}
