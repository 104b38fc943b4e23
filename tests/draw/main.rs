//! Pictures and reports, judged by what the files hold.

mod formats;
mod geometry;
mod reports;

use std::process::Command;

fn greechie(arguments: &str) -> assert_cmd::Command {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_greechie"));
    command.args(shlex::split(arguments).unwrap());
    command
}

/// The output of a run that must succeed.
#[track_caller]
fn output(arguments: &str, input: &str) -> String {
    let run = greechie(arguments).write_stdin(input).assert().success();
    String::from_utf8(run.get_output().stdout.clone()).unwrap()
}

/// The output of another program, which must succeed.
#[track_caller]
fn external(command: &mut Command) -> String {
    let run = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let text = String::from_utf8_lossy(&run.stdout).into_owned();
    assert!(run.status.success(), "{command:?}: {text}{}", String::from_utf8_lossy(&run.stderr));
    text
}

/// The texts of an SVG file that have this class, or none.
fn texts(svg: &str, class: Option<&str>) -> Vec<String> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(svg, options).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    let wanted = texts.filter(|node| node.attribute("class") == class);
    wanted.map(|node| node.text().unwrap_or_default().to_owned()).collect()
}
