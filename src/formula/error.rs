//! Why a text is no law, and where.

use std::fmt;

/// A cause, at a byte offset of the text that is being read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Fault {
    pub(super) at: usize,
    pub(super) cause: String,
}

impl Fault {
    pub(super) fn new(at: usize, cause: impl Into<String>) -> Self {
        Self { at, cause: cause.into() }
    }

    /// Turns the offset into a line and a column of `text`.
    pub(super) fn locate(self, text: &str) -> LawError {
        const CONTEXT: usize = 50;
        let (before, after) = text.split_at(self.at);
        let line = before.matches('\n').count() + 1;
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.lines().next().unwrap_or_default();
        let column = before.chars().count() + 1;
        let visible = |c: char| if c.is_control() { ' ' } else { c };
        let mut excerpt = String::from(if column > CONTEXT + 1 { "..." } else { "" });
        excerpt.extend(before.chars().skip(column.saturating_sub(CONTEXT + 1)).map(visible));
        let caret = excerpt.chars().count();
        excerpt.extend(after.chars().take(CONTEXT).map(visible));
        if after.chars().nth(CONTEXT).is_some() {
            excerpt.push_str("...");
        }
        let place = Some(Box::new(Place { line, column, excerpt, caret }));
        LawError { file: None, place, cause: self.cause }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    excerpt: String,
    /// The characters of the excerpt before the fault.
    caret: usize,
}

/// Why a formula, a name or a file gives no [`Law`](super::Law).
///
/// It displays as the place and the cause, then the text with a mark under the fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct LawError {
    file: Option<String>,
    place: Option<Box<Place>>,
    cause: String,
}

impl LawError {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self { file: None, place: None, cause: cause.into() }
    }

    pub(super) fn in_file(self, file: &str) -> Self {
        Self { file: Some(file.into()), ..self }
    }

    /// What is wrong, without the place.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// The line of the fault, from 1. An unknown name has none.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.line)
    }

    /// The column of the fault, in characters from 1. An unknown name has none.
    pub fn column(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.column)
    }
}

impl fmt::Display for LawError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = &self.cause;
        let Some(Place { line, column, excerpt, caret }) = self.place.as_deref() else {
            return match &self.file {
                Some(file) => write!(f, "{file}: {cause}"),
                None => f.write_str(cause),
            };
        };
        let file = self.file.as_deref().unwrap_or("<formula>");
        write!(f, "{file}:{line}:{column}: {cause}\n  {excerpt}\n  {:caret$}^", "")
    }
}
