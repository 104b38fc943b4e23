//! `greechie list`: the named laws and lattices.

use std::io::{self, Write};

use anstyle::Style;
use serde_json::{Value, json};

use super::Result;
use super::flags::{Format, FormatFlag};
use super::output::{Output, words};
use crate::formula::catalogue;
use crate::lattice::{Named, Subject};
use crate::property;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Kind {
    Laws,
    Lattices,
}

/// List the named laws and lattices, with their sources
#[derive(clap::Args)]
#[command(after_help = "Example:\n  greechie list lattices --format csv")]
pub(super) struct Args {
    /// List only these
    #[arg(value_enum)]
    kind: Option<Kind>,
    #[command(flatten)]
    format: FormatFlag,
}

/// A record with every key, so that laws and lattices fit one table of CSV.
fn record(kind: &str, name: &str, description: Option<&str>, source: &str) -> Value {
    json!({
        "kind": kind, "name": name, "nodes": null, "class": null, "description": description,
        "source": source, "diagram": null, "covers": null, "group": null,
    })
}

fn laws() -> Vec<Value> {
    let laws = catalogue().map(|law| {
        let mut record = record("law", law.name, Some(law.description), &law.source());
        record["group"] = law.group.into();
        record
    });
    let properties = property::catalogue().map(|property| {
        let name = property.name().unwrap_or_default();
        let mut record = record("property", name, Some(&property.to_string()), "");
        record["group"] = "properties that are no equations".into();
        record
    });
    laws.chain(properties).collect()
}

fn lattices() -> Vec<Value> {
    let lattices = Named::all().into_iter().map(|named| {
        let mut record = record("lattice", &named.name, named.title, named.source);
        record["nodes"] = named.nodes.into();
        record["class"] = named.class.into();
        match named.subject() {
            Subject::Diagram(diagram) => record["diagram"] = diagram.to_string().into(),
            Subject::Lattice(lattice) => record["covers"] = lattice.covers_text().into(),
        }
        record
    });
    let families = Named::FAMILIES.map(|(name, class, description, source)| {
        let mut record = record("family", name, Some(description), source);
        record["class"] = class.into();
        record
    });
    lattices.chain(families).collect()
}

/// Prints some keys of the records in aligned columns, with a heading above each group.
fn table(out: &mut Output, title: &str, keys: &[&str], records: &[Value]) -> io::Result<()> {
    let mut rows: Vec<(Style, Vec<String>)> = Vec::new();
    for group in records.chunk_by(|a, b| a["group"] == b["group"]) {
        let mut heading: Vec<String> = keys.iter().map(ToString::to_string).collect();
        heading[0] = title.into();
        if let Some(name) = group[0]["group"].as_str() {
            heading[1] = format!("group: {name}");
        }
        rows.extend((!rows.is_empty()).then(Default::default));
        rows.push((out.style(Style::new().bold()), heading));
        let cells = |record: &Value| keys.iter().map(|&key| words(&record[key])).collect();
        rows.extend(group.iter().map(|record| (Style::new(), cells(record))));
    }
    let width = |column| {
        rows.iter().filter_map(|(_, row)| Some(row.get::<usize>(column)?.chars().count())).max()
    };
    let widths: Vec<usize> = (0..keys.len()).filter_map(width).collect();
    for (style, row) in &rows {
        let cells = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}  "));
        writeln!(out, "{style}{}{style:#}", cells.collect::<String>().trim_end())?;
    }
    Ok(())
}

pub(super) fn run(args: Args) -> Result {
    let mut out = Output::new();
    let parts = [
        (Kind::Laws, "law", &["name", "description", "source"][..], laws()),
        (
            Kind::Lattices,
            "lattice",
            &["name", "nodes", "class", "description", "source"],
            lattices(),
        ),
    ];
    let wanted = parts.iter().filter(|part| args.kind.is_none_or(|kind| kind == part.0));
    for (at, (_, title, keys, records)) in wanted.enumerate() {
        match args.format.format {
            Format::Text => {
                write!(out, "{}", "\n".repeat(at))?;
                table(&mut out, title, keys, records)?;
            }
            format => records.iter().try_for_each(|record| out.record(format, record))?,
        }
    }
    Ok(out.flush()?)
}
