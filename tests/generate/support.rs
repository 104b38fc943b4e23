//! Running the program, and reading the reference tables. The tests of `extremal` share this.

use std::collections::BTreeMap;

use assert_cmd::Command;
use serde_json::Value;

/// The program with these words as its arguments.
pub fn greechie(words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_greechie"));
    command.args(words.split_whitespace());
    command
}

/// What a successful run prints.
pub fn output(command: &mut Command) -> String {
    String::from_utf8(command.assert().success().get_output().stdout.clone()).unwrap()
}

pub fn run(words: &str) -> String {
    output(&mut greechie(words))
}

pub fn pipe(input: &str, words: &str) -> String {
    output(greechie(words).write_stdin(input))
}

/// Checks that a run prints nothing, exits with 2, and gives this cause.
pub fn refused(command: &mut Command, cause: &str) {
    let result = command.assert().code(2).stdout("");
    let message = String::from_utf8_lossy(&result.get_output().stderr);
    assert!(message.contains(cause), "expected {cause:?} in {message:?}");
}

pub fn sorted(text: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = text.lines().collect();
    lines.sort_unstable();
    lines
}

/// Counts by atoms and blocks.
pub type Cells = BTreeMap<(u64, u64), u64>;

/// The cells that a command prints with `--count`.
pub fn cells(words: &str) -> Cells {
    let cell = |line: &str| {
        let record: Value = serde_json::from_str(line).unwrap();
        let field = |name: &str| record[name].as_u64().unwrap();
        ((field("atoms"), field("blocks")), field("count"))
    };
    run(&format!("{words} --count --format jsonl")).lines().map(cell).collect()
}

/// The cells of a table that aren't empty and pass a test on their atoms and blocks.
pub fn published(table: &str, column: usize, keep: impl Fn(u64, u64) -> bool) -> Cells {
    let cell = |line: &str| {
        let row: Vec<u64> = line.split('\t').map(|field| field.parse().unwrap()).collect();
        ((row[0], row[1]), row[column])
    };
    let all = table.lines().skip(1).map(cell);
    all.filter(|&((atoms, blocks), count)| count > 0 && keep(atoms, blocks)).collect()
}
