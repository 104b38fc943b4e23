//! The page: the command, the totals, the laws and the lattices.

use std::fmt::{self, Write};

use rayon::prelude::*;

use super::{Find, Report};
use crate::draw::{self, Format, Picture, escape};
use crate::lattice::{Subject, node_count_of};

/// A formula longer than this is folded away.
const LONG_FORMULA: usize = 240;

/// A number with its thousands parted by commas.
pub(super) fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

/// A word of a command as a shell would take it.
fn quoted(word: &str) -> String {
    let is_plain = |character: char| character.is_alphanumeric() || "-_.,/=+:".contains(character);
    match word {
        _ if !word.is_empty() && word.chars().all(is_plain) => word.into(),
        _ if word.contains('\'') && !word.contains(['"', '$', '`', '\\', '!']) => {
            format!("\"{word}\"")
        }
        _ => format!("'{}'", word.replace('\'', r"'\''")),
    }
}

impl Report {
    /// The whole page.
    pub(crate) fn html(&self) -> String {
        let mut page = String::new();
        self.write(&mut page).expect("a string takes any text");
        page
    }

    fn write(&self, out: &mut String) -> fmt::Result {
        let title = format!("greechie {}", escape(&self.title));
        let command: Vec<String> = self.command.iter().map(|word| quoted(word)).collect();
        writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
        writeln!(out, r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#)?;
        writeln!(out, r#"<link rel="icon" href="data:,">"#)?;
        writeln!(
            out,
            "<title>{title}</title>\n<style>\n{}</style>\n</head>",
            include_str!("page.css")
        )?;
        writeln!(out, "<body>\n<h1>{title}</h1>\n<pre>{}</pre>", escape(&command.join(" ")))?;
        self.write_totals(out)?;
        self.write_laws(out)?;
        if let Some(comparison) = &self.comparison {
            comparison.write(&self.laws, out)?;
        }
        self.write_finds(out)?;
        let version = env!("CARGO_PKG_VERSION");
        writeln!(out, "<p class=\"aside\">Made by greechie {version}.</p>\n</body>\n</html>")
    }

    fn write_totals(&self, out: &mut String) -> fmt::Result {
        if self.gaps.is_empty() {
            writeln!(out, r#"<p class="status"><b>The scan was complete.</b></p>"#)?;
        } else {
            writeln!(out, r#"<div class="status incomplete"><b>The scan was incomplete.</b><ul>"#)?;
            self.gaps.iter().try_for_each(|gap| writeln!(out, "<li>{}</li>", escape(gap)))?;
            writeln!(out, "</ul></div>")?;
        }
        writeln!(out, r#"<dl class="totals">"#)?;
        for (name, count) in &self.totals {
            writeln!(out, "<div><dt>{}</dt><dd>{}</dd></div>", escape(name), grouped(*count))?;
        }
        writeln!(out, "</dl>")
    }

    fn write_laws(&self, out: &mut String) -> fmt::Result {
        writeln!(out, "<h2>Laws</h2>\n<table><tbody>")?;
        for law in &self.laws {
            write!(out, "<tr><th>{}</th>", escape(&law.name))?;
            if !law.role.is_empty() {
                write!(out, r#"<td class="value">{}</td>"#, escape(&law.role))?;
            }
            let formula = format!("<code>{}</code>", escape(&law.formula));
            match law.formula.chars().count() {
                ..=LONG_FORMULA => writeln!(out, "<td>{formula}</td></tr>")?,
                length => writeln!(
                    out,
                    "<td><details><summary>a formula of {} characters</summary>{formula}</details></td></tr>",
                    grouped(length as u64)
                )?,
            }
        }
        writeln!(out, "</tbody></table>")
    }

    fn write_finds(&self, out: &mut String) -> fmt::Result {
        let title =
            if self.comparison.is_some() { "Separating lattices" } else { "Lattices found" };
        writeln!(out, "<h2>{title}</h2>")?;
        if self.omitted > 0 {
            let (shown, omitted) = (self.finds.len(), grouped(self.omitted));
            writeln!(
                out,
                "<p>These are the first {shown}. The command's output has {omitted} more.</p>"
            )?;
        } else if self.finds.is_empty() {
            writeln!(out, "<p>None.</p>")?;
        }
        let pictures: Vec<String> = self.finds.par_iter().map(Find::picture).collect();
        self.finds.iter().zip(pictures).try_for_each(|(find, picture)| find.write(&picture, out))
    }
}

impl Find {
    fn picture(&self) -> String {
        if let Err(error) = draw::check_size(&self.subject) {
            return format!(r#"<p class="aside">{error}</p>"#);
        }
        let mut picture = Picture::of(&self.subject);
        if let Some(failure) = self.failures.first() {
            picture.mark(&failure.witness);
        }
        draw::render(vec![picture], Format::Svg)
    }

    fn write(&self, picture: &str, out: &mut String) -> fmt::Result {
        let (size, text) = match &self.subject {
            Subject::Diagram(diagram) => {
                let (atoms, blocks) = (diagram.atom_count(), diagram.block_count());
                let nodes = node_count_of(diagram).unwrap_or(u64::MAX);
                let plural = |count| if count == 1 { "" } else { "s" };
                let size = format!(
                    "{atoms} atom{}, {blocks} block{}, {nodes} nodes",
                    plural(atoms),
                    plural(blocks)
                );
                (size, diagram.to_string())
            }
            Subject::Lattice(lattice) => {
                (format!("{} nodes", lattice.node_count()), lattice.covers_text())
            }
        };
        let (index, label) = (self.index, escape(self.label.as_deref().unwrap_or_default()));
        writeln!(out, "<article id=\"lattice-{index}\">\n<figure>{picture}</figure>\n<div>")?;
        writeln!(
            out,
            "<h3>#{index} {label}</h3>\n<p>{size}</p>\n<p><code>{}</code></p>",
            escape(&text)
        )?;
        for (at, failure) in self.failures.iter().enumerate() {
            write!(out, r#"<p class="witness"><b>{}</b> fails"#, escape(&failure.law))?;
            for (count, (variable, node)) in failure.witness.iter().enumerate() {
                let (before, variable, node) =
                    (if count == 0 { " at" } else { "," }, escape(variable), escape(node));
                write!(out, r#"{before} <span class="value"><i>{variable}</i> = {node}</span>"#)?;
            }
            let is_one_of_several = at == 0 && self.failures.len() > 1;
            writeln!(out, "{}</p>", if is_one_of_several { " (marked)" } else { "" })?;
        }
        writeln!(out, "</div>\n</article>")
    }
}
