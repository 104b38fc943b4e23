//! The `greechie` command: one file a subcommand.

/// Runs the `greechie` command.
pub fn main() -> std::process::ExitCode {
    std::process::ExitCode::from(2)
}
