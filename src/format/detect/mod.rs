//! Finds the format of each entry, in a source that may mix formats, titles and pasted text.
//!
//! `line` tells what a line is by itself, `pasted` finds diagrams in the text of a paper,
//! `wrapped` tells whether a line goes on with the one above, and `foreign` knows the formats
//! that are not read. Detection only decides where an entry is and in which format. Reading it is
//! left to that format's reader.

mod foreign;
mod line;
mod pasted;
mod wrapped;

use super::detector::{Detector, Trust};
use super::error::Flaw;
use super::reader::{ARGUMENT, OpenEntry, Reader, Ready};
use super::suggest::{MAX_NAME, similar_lattice};
use super::{Entry, InputFormat, Subject, counted, csv, diagram, json, label, latticeg, record};
use crate::lattice::{LatticeError, Named};
pub(super) use line::is_data_argument;
use wrapped::Grouping;

/// The most lines that a title may have.
const MAX_TITLES: usize = 50;

/// The fault of a line that is no data from `offset` on.
fn no_data(line: &str, offset: usize) -> Flaw {
    let cause = "expected a diagram such as 123,345., covers such as 0<a a<1, or a lattice's name";
    match (foreign::graph(line.trim()), similar_lattice(line[offset..].trim())) {
        (_, Some(meant)) => Flaw::new(offset, format!("{cause}; did you mean {meant}?")),
        (Some(cause), None) => Flaw::new(0, cause),
        (None, None) => Flaw::new(offset, cause),
    }
}

impl Reader {
    /// Takes a line that isn't blank.
    pub(super) fn detect(&mut self, line: &str) {
        let Detector { is_hasse, ref titles, .. } = self.detector;
        let is_between_entries = self.open.is_none()
            && self.label.is_none()
            && !is_hasse
            && !self.mace4.in_output
            && !self.table.as_ref().is_some_and(|table| table.has_tight_row(line));
        if is_between_entries
            && let Some(diagram) = line::clean_diagram(line.trim(), titles.is_some())
        {
            return self.emit(Ok(Subject::Diagram(diagram)), None, line, self.line_number());
        }
        if self.take_mace4(line) || self.take_record(line) {
            return;
        }
        if let Some(cause) = foreign::refusal(line.trim()) {
            // A list that is still open is the start of the same text.
            self.open.take_if(|open| open.format == InputFormat::Lists);
            self.close();
            return self.give_up(self.line_number(), cause);
        }
        let line = pasted::without_spaces_at_plus(line);
        let is_in_diagram =
            self.open.as_ref().is_some_and(|open| open.format == InputFormat::Diagram);
        match pasted::without_words_behind(&line, is_in_diagram) {
            Some(blocks) => {
                self.take_text(&blocks);
                self.warn(self.line_number(), "skipped the words behind the diagram");
                self.detector.is_in_prose = true;
            }
            None => self.take_text(&line),
        }
    }

    /// Takes a line that a person may have written.
    fn take_text(&mut self, line: &str) {
        let is_hasse = self.detector.is_hasse;
        if self.take_continuation(line) {
            return;
        }
        let text = line.trim();
        let indent = line.len() - line.trim_start().len();
        if text.starts_with('#') {
            match line::is_comment(text) {
                Ok(false) if !is_hasse => {}
                Err(flaw) if !is_hasse => return self.refuse(flaw.after(indent), line),
                _ => return,
            }
        }
        self.close();
        self.take_first_line(&line[..indent + label::without_comment(text).len()], indent);
    }

    /// Takes the line if a program wrote it as a record, or as the head of a table or an entry.
    fn take_record(&mut self, line: &str) -> bool {
        // An array or a record may start with a bracket on a line of its own.
        if let Some(open) = &mut self.open
            && open.format == InputFormat::Lists
            && open.text.len() < MAX_NAME
            && json::starts(&format!("{}{line}", open.text))
        {
            open.format = InputFormat::Jsonl;
            self.extend(line);
        } else if json::starts(line) {
            self.start(InputFormat::Jsonl, None, line, 0);
        } else if let Some(record) = latticeg::read(line).or_else(|| record::named(line)) {
            self.close();
            self.drop_label();
            self.emit_record(record, line, self.line_number());
        } else if csv::names_delimiter(line)
            || line.starts_with("```")
            || self.open.is_none() && csv::is_empty_row(line)
        {
            // Markdown's fence around pasted text holds no more than these lines of a spreadsheet.
            self.close();
        } else if !self.take_row(line) {
            let is_counted = counted::starts(line);
            is_counted.then(|| self.start(InputFormat::Counted, None, line, 0));
            return is_counted;
        }
        true
    }

    /// Takes the line if it belongs to the open entry.
    fn take_continuation(&mut self, line: &str) -> bool {
        let Some(open) = &self.open else { return false };
        let data = label::without_comment(line);
        let text = data.trim_start();
        let blocks = diagram::split_coordinates(text).0;
        let goes_on = match open.format {
            _ if label::split(blocks).0.is_some() => Some(false),
            InputFormat::Diagram => wrapped::continues_blocks(&open.text, blocks),
            InputFormat::Lists => Some(wrapped::continues_lists(text, open.depth)),
            InputFormat::Hasse => Some(wrapped::continues_covers(text, self.detector.is_hasse)),
            InputFormat::Numbers => Some(wrapped::continues_numbers(&open.text, text)),
            _ => Some(false),
        };
        match goes_on {
            Some(true) => self.extend(data),
            Some(false) => return false,
            None => {
                let cause = "ambiguous: the next line may be more blocks or another diagram; \
                             end this one with a comma or a period";
                if let Some(open) = self.open.take() {
                    let flaw = Flaw::new(open.text.len(), cause);
                    self.emit(Err(flaw), None, &open.text, open.first_line);
                }
                return false;
            }
        }
        true
    }

    /// Takes a line that starts an entry, or is a label or a title. It has no comment.
    fn take_first_line(&mut self, line: &str, indent: usize) {
        let is_hasse = self.detector.is_hasse;
        let text = diagram::split_coordinates(&line[indent..]).0;
        let (mut label, mut start) = label::split(text);
        // Behind a label, and on the command line, a short text is no title.
        let mut is_announced = label.is_some() || self.label.is_some() || &*self.file == ARGUMENT;
        self.detector.trust = Trust::Sure;
        if let Some(prefix) = pasted::line_prefix(&text[start..]) {
            if prefix.label.is_none() && prefix.trust != Trust::Doubtful && prefix.start > 4 {
                self.warn(self.line_number(), "skipped the words in front of the diagram");
            }
            (label, start) = (prefix.label.or(label), start + prefix.start);
            (is_announced, self.detector.trust) = (true, prefix.trust);
        }
        let data = &text[start..];
        let format = match line::format_of(data, is_hasse, is_announced) {
            None if self.detector.trust != Trust::Sure => Some(InputFormat::Diagram),
            format => format,
        };
        let is_bare_blocks = format == Some(InputFormat::Diagram) && label.is_none();
        if is_bare_blocks && !is_announced && line::may_be_title(text) {
            let cause = "ambiguous: the line may be a title or blocks; put `# ` in front of a \
                         title, or a label such as `d1: ` in front of a diagram";
            self.refuse(Flaw::new(indent, cause), line);
        } else if is_bare_blocks
            && self.label.is_none()
            && let Err(flaw) = line::check_for_tight_label(data)
        {
            self.refuse(flaw.after(indent + start), line);
        } else if let Some(format) = format {
            self.start(format, label, line, indent + start);
        } else {
            self.drop_label();
            match line::lone_label(text, is_hasse || self.detector.titles.is_none()) {
                Some(label) => self.label = Some((label.into(), self.line_number())),
                None if self.take_name(text, line) => {}
                None => self.take_stray(self.line_number(), indent + start, line),
            }
        }
    }

    /// Takes the line if its `text` is a lattice's name. In a file of covers that is a heading.
    fn take_name(&mut self, text: &str, line: &str) -> bool {
        let (number, is_first) = (self.line_number(), self.detector.titles.is_some());
        match Named::find(text) {
            _ if self.detector.is_hasse => return false,
            Err(LatticeError::UnknownName { .. }) => return false,
            // Punctuation doesn't count in a name, but `3636` is a count and not `36-36`.
            Ok(named) if named.name.starts_with(char::is_numeric) && text != named.name => {
                return false;
            }
            // This stays a title for now. It counts as a name unless other data follow.
            Ok(named) if is_first && !named.is_reserved => return false,
            Ok(named) => {
                self.emit_named(named, number);
                self.detector.first_name = is_first.then_some(number);
            }
            Err(error) => self.refuse(Flaw::new(0, error.to_string()), line),
        }
        true
    }

    /// Takes a line that is no data. That is a title above the data, and a fault below.
    fn take_stray(&mut self, number: u64, offset: usize, line: &str) {
        match &mut self.detector.titles {
            Some(titles) if titles.len() < MAX_TITLES && self.format.is_none() => {
                titles.push((number, line[..line.floor_char_boundary(1000)].into()));
            }
            _ if self.detector.is_in_prose && pasted::has_words(line) => {
                self.warn(number, "skipped as text")
            }
            _ => self.emit(Err(no_data(line, offset)), None, line, number),
        }
    }

    /// Reports a label that no data followed.
    pub(super) fn drop_label(&mut self) {
        if let Some((_, number)) = self.label.take() {
            self.take_stray(number, 0, "");
        }
    }

    /// Settles what the lines above the first item were, now that the item has come.
    pub(super) fn before_item(&mut self, item: &Ready) {
        let is_named = matches!(item, Ready::Read(Ok(Entry { class: Some(_), .. })));
        self.settle_titles(is_named);
        self.detector.is_in_prose = false;
        if let Some(name) = self.detector.first_name.take()
            && matches!(item, Ready::Read(Ok(Entry { label: None, .. })))
        {
            self.warn(name, "read as a named lattice; end it with a colon if it labels the next");
        }
    }

    /// Warns of each line of the title, but with `read_names` reads those that name a lattice.
    fn settle_titles(&mut self, read_names: bool) {
        for (number, title) in self.detector.titles.take().unwrap_or_default() {
            match self.name_in_title(&title).filter(|_| read_names) {
                Some(named) => self.emit_named(named, number),
                None => self.warn(number, "skipped as a title"),
            }
        }
    }

    fn name_in_title(&self, title: &str) -> Option<Named> {
        let named = Named::find(title.trim()).ok().filter(|_| !self.detector.is_hasse)?;
        (named.name.starts_with(char::is_alphabetic) || named.name == title.trim()).then_some(named)
    }

    /// Ends a source. If it had no data, then what seemed to be its title is a fault.
    pub(super) fn end_titles(&mut self) {
        let titles = self.detector.titles.as_deref().unwrap_or_default();
        if titles.iter().any(|(_, title)| self.name_in_title(title).is_some()) {
            self.settle_titles(true);
        } else if let Some((number, line)) = self.detector.titles.take().unwrap_or_default().first()
        {
            self.emit(Err(no_data(line, 0)), None, line, *number);
        }
    }

    /// Has an entry read, unless its whole text shows that detection can't be sure of it.
    pub(super) fn close_detected(&mut self, mut open: OpenEntry) {
        let doubt = match open.format {
            InputFormat::Diagram => pasted::without_brackets(&open.text).and_then(|bare| {
                open.text = bare.unwrap_or(std::mem::take(&mut open.text));
                line::check_ending(&open.text)?;
                self.detector.trust.check(&open.text)
            }),
            InputFormat::Numbers if let Some(end) = open.text.find('\n') => Err(Flaw::new(
                end,
                "ambiguous: the next line may be more blocks or another diagram; write a diagram \
                 of numbers on one line, or give each a label such as `d1: `",
            )),
            InputFormat::Counted if !counted::has_data(&open.text) => {
                for (number, line) in (open.first_line..).zip(open.text.lines()) {
                    if !line.trim().is_empty() {
                        self.take_stray(number, 0, line);
                    }
                }
                return;
            }
            InputFormat::Hasse => return self.close_covers(open),
            _ => Ok(()),
        };
        match doubt {
            Ok(()) => self.read(open),
            Err(flaw) => self.emit(Err(flaw), None, &open.text, open.first_line),
        }
    }

    fn close_covers(&mut self, mut open: OpenEntry) {
        let grouping = wrapped::grouping(&open.text);
        if let Some(warning) = grouping.warning() {
            self.warn(open.first_line, warning);
        }
        if grouping != Grouping::OneALine {
            return self.read(open);
        }
        for (number, line) in (open.first_line..).zip(open.text.lines()) {
            if !line.trim().is_empty() {
                self.push(Ready::Covers(line.into(), open.label.take(), self.place(number)));
            }
        }
    }
}
