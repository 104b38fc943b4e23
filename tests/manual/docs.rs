//! Every `console` block of the README and the docs, and every link between them.

use std::path::PathBuf;

use crate::{root, scratch, shell};

fn pages() -> Vec<PathBuf> {
    let docs = std::fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root().join("README.md")])
        .collect()
}

/// Each command of a page, with the lines shown below it.
fn commands(page: &str) -> Vec<(String, Vec<&str>)> {
    let mut commands: Vec<(String, Vec<&str>)> = Vec::new();
    let blocks = page.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    for line in blocks.flat_map(str::lines) {
        match (line.strip_prefix("$ "), commands.last_mut()) {
            (Some(command), _) => commands.push((command.to_owned(), Vec::new())),
            (None, Some((command, _))) if command.ends_with('\\') => {
                *command += &format!("\n{line}")
            }
            (None, Some((_, shown))) => shown.push(line),
            (None, None) => panic!("output without a command: {line}"),
        }
    }
    commands
}

/// A shown line `...` stands for any lines.
fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"...", rest)) => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        Some((line, rest)) => {
            printed.first().is_some_and(|first| first.trim_end() == line.trim_end())
                && matches(rest, &printed[1..])
        }
    }
}

#[test]
fn commands_print_what_the_docs_show() {
    let (mut count, mut wrong) = (0, Vec::new());
    for path in pages() {
        let (page, folder) = (std::fs::read_to_string(&path).unwrap(), scratch());
        for (command, shown) in commands(&page) {
            let (_, printed) = shell(&command, folder.path());
            let printed: Vec<&str> = printed.lines().collect();
            if !matches(&shown, &printed) {
                wrong.push(format!(
                    "{}:\n$ {command}\n{}",
                    path.display(),
                    printed[..printed.len().min(40)].join("\n")
                ));
            }
            count += 1;
        }
    }
    assert!(wrong.is_empty(), "these print something else:\n\n{}", wrong.join("\n\n"));
    assert!(count > 30, "only {count} commands were found");
}

#[test]
fn links_lead_somewhere_and_the_readme_lists_every_page() {
    let readme = std::fs::read_to_string(root().join("README.md")).unwrap();
    for path in pages() {
        let page = std::fs::read_to_string(&path).unwrap();
        let prose: String = page.split('`').step_by(2).collect();
        let targets = prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.contains("://")) {
            assert!(
                path.parent().unwrap().join(target).exists(),
                "{} links to {target}",
                path.display()
            );
        }
        let name = path.file_name().unwrap().to_str().unwrap();
        assert!(
            name == "README.md" || readme.contains(&format!("(docs/{name})")),
            "{name} isn't listed"
        );
    }
}
