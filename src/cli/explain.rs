//! `greechie explain`.

use std::io::Write;

use serde_json::json;

use super::flags::{EngineFlags, Format, FormatFlag};
use super::output::Output;
use super::{Error, Result};
use crate::engine::Checker;
use crate::formula;
use crate::input::{self, Subject};
use crate::lattice::Lattice;

/// Show the plan for a law: order, stages, tables and estimated cost
#[derive(clap::Args)]
#[command(after_help = "Example:\n  greechie explain 4go l42")]
pub(super) struct Args {
    /// A formula, a name such as 4oa, or a law file
    law: String,
    /// The lattice to plan for, or the first of a file
    #[arg(default_value = "l42")]
    source: String,
    #[command(flatten)]
    format: FormatFlag,
    #[command(flatten)]
    engine: EngineFlags,
}

pub(super) fn run(args: Args) -> Result {
    let laws = formula::resolve(&args.law)?;
    let empty = || Error::new(format!("{} has no lattice", args.source));
    let entry = input::open(&args.source)?.next().ok_or_else(empty)??;
    let lattice = match &entry.subject {
        Subject::Diagram(diagram) => {
            Lattice::from_diagram(diagram).map_err(|cause| entry.error(cause))?
        }
        Subject::Lattice(lattice) => Lattice::clone(lattice),
    };
    let (mut out, format) = (Output::new(), args.format.format);
    let title = out.style(anstyle::Style::new().bold());
    for (index, law) in laws.iter().enumerate() {
        let mut sections = vec![("law", vec![law.to_string()])];
        sections.extend(Checker::with_options(law, args.engine.options()).explain(&lattice)?);
        if format == Format::Text && laws.len() > 1 {
            let gap = if index > 0 { "\n" } else { "" };
            writeln!(
                out,
                "{gap}# {}",
                law.name().map_or_else(|| (index + 1).to_string(), str::to_owned)
            )?;
        }
        for (section, lines) in sections {
            if format == Format::Text {
                writeln!(out, "{title}{section}{title:#}")?;
            }
            for line in lines {
                match format {
                    Format::Text => writeln!(out, "  {line}")?,
                    _ => out.record(format, &json!({"law": index + 1, "name": law.name(), "section": section, "line": line}))?,
                }
            }
        }
    }
    Ok(out.flush()?)
}
