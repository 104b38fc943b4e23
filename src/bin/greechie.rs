//! The `greechie` command.

fn main() -> std::process::ExitCode {
    greechie::greechie_main()
}
