//! Lines to entries.

use super::error::Flaw;
use super::text::{Bytes, Lines};
use super::{Entry, InputError, Place, Subject};
use crate::diagram::Diagram;

#[derive(Default)]
pub(super) struct Output {
    pub(super) warnings: Vec<String>,
}

pub(super) struct Reader {
    lines: Option<Lines>,
    file: std::sync::Arc<str>,
    pub(super) out: Output,
}

impl Reader {
    pub(super) fn new(bytes: Bytes, file: &str) -> Self {
        Self { lines: Some(Lines::new(bytes)), file: file.into(), out: Output::default() }
    }

    pub(super) fn next(&mut self) -> Option<Result<Entry, InputError>> {
        let mut lines = self.lines.take()?;
        let mut line = String::new();
        while line.trim().is_empty() || line.starts_with("# ") {
            line.clear();
            match lines.read(&mut line) {
                Ok(more) => more.then_some(())?,
                Err(error) => {
                    return Some(Err(InputError::unreadable(
                        &self.file,
                        Some(lines.number),
                        error,
                    )));
                }
            }
        }
        let place = Place { file: self.file.clone(), line: Some(lines.number) };
        self.lines = Some(lines);
        Some(match Diagram::parse(&line) {
            Ok(diagram) => {
                Ok(Entry { subject: Subject::Diagram(diagram), label: None, class: None, place })
            }
            Err(fault) => Err(Flaw::from(fault).within(&line, &place)),
        })
    }
}
