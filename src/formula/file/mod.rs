//! Law files: comments, definitions and laws go in, the laws come out.

mod comment;
mod line;
#[cfg(test)]
mod tests;

use std::iter::Peekable;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::error::Fault;
use super::expand::expand;
use super::limits::{MAX_FILE_SYMBOLS, MAX_STATEMENTS, MAX_TITLE};
use super::parse::{Goal, parse};
use super::spelling::{self, WORDS};
use super::syntax::{Definition, Definitions, Name, Syntax};
use super::{Law, LawError, named};
pub(super) use line::has_relation;
use line::{Head, Line, is_prose, is_space, lines};

/// The laws of a file, and the lines of its title, numbered from 1.
#[derive(Debug, Default)]
pub(super) struct LawFile {
    pub(super) laws: Vec<Law>,
    pub(super) title: Vec<usize>,
}

pub(super) fn read(text: &str) -> Result<LawFile, LawError> {
    let (code, hashes) = without_comments(text);
    let mut reader = Reader { code: &code, hashes, ..Reader::default() };
    reader.all().map_err(|fault| fault.locate(text))?;
    Ok(reader.file)
}

/// Whether the text starts as only a law file can: with a comment, a definition or a label.
pub(super) fn has_statements(text: &str) -> bool {
    lines(text).next().is_some_and(|line| line.head.is_some() || line.text().starts_with("# "))
}

/// Blanks the comment lines, so that offsets stay. Also returns where those start that might
/// be the rest of a formula, wrapped before its operator `#`.
fn without_comments(text: &str) -> (String, Vec<usize>) {
    let mut code = String::with_capacity(text.len());
    let mut hashes = Vec::new();
    for line in text.split_inclusive('\n') {
        let content = line.trim_end_matches('\n');
        let Some(comment) = content.trim_start_matches(is_space).strip_prefix('#') else {
            code.push_str(line);
            continue;
        };
        if comment.contains(char::is_alphanumeric) && !is_prose(comment) {
            hashes.push(code.len() + content.len() - comment.len() - 1);
        }
        code.extend(std::iter::repeat_n(' ', content.len()));
        code.push_str(&line[content.len()..]);
    }
    (code, hashes)
}

#[derive(Default)]
struct Reader<'a> {
    code: &'a str,
    hashes: Vec<usize>,
    definitions: Definitions,
    labels: FxHashSet<&'a str>,
    /// The letter and subscript of every variable so far, other than parameters.
    variables: FxHashSet<String>,
    statements: usize,
    symbols: usize,
    file: LawFile,
}

impl<'a> Reader<'a> {
    fn all(&mut self) -> Result<(), Fault> {
        let mut lines = lines(self.code).peekable();
        while let Some(first) = lines.next() {
            let is_at_top = self.statements == 0 && self.file.title.len() < MAX_TITLE;
            if is_at_top && first.is_title(lines.peek()) {
                self.file.title.push(first.number);
            } else if let Some(ends) = self.extent(&first, &mut lines)? {
                self.statement(&first, &ends)?;
            }
        }
        Ok(())
    }

    /// Takes the lines that go on with `first`, and gives the spans of all.
    fn extent(
        &self,
        first: &Line<'a>,
        lines: &mut Peekable<impl Iterator<Item = Line<'a>>>,
    ) -> Result<Option<Vec<Range<usize>>>, Fault> {
        let mut shape = first.shape(&self.definitions);
        if shape.is_empty && first.head.is_none() {
            return Ok(None);
        }
        let mut last = first.clone();
        let mut spans = vec![first.span.clone()];
        while let Some(line) = lines.peek().filter(|line| line.head.is_none()) {
            let more = line.shape(&self.definitions);
            let goes_on = (shape.is_empty || shape.opened > 0 || shape.ends_midway)
                || (more.is_empty || more.starts_midway)
                || (line.text().starts_with('&') && !last.ends_row());
            if !goes_on && last.text().ends_with(',') {
                let cause = "this comma could join two lines or part two laws: \
                             write `&` or delete it";
                return Err(Fault::new(last.span.end - 1, cause));
            } else if !goes_on {
                break;
            } else if !more.is_empty {
                shape.is_empty = false;
                shape.opened += more.opened;
                shape.ends_midway = more.ends_midway;
            }
            last = line.clone();
            spans.extend(lines.next().map(|line| line.span));
        }
        Ok(Some(spans))
    }

    /// Reads the law or the definition on these lines.
    fn statement(&mut self, first: &Line<'a>, spans: &[Range<usize>]) -> Result<(), Fault> {
        let whole = first.body..spans[spans.len() - 1].end;
        let hash = self.hashes.get(self.hashes.partition_point(|&at| at < whole.start));
        if let Some(&at) = hash.filter(|at| whole.contains(at)) {
            let cause = "inside a law, this line could be a comment or go on with the \
                         operation `#`: write that as `==`, or move the comment";
            return Err(Fault::new(at, cause));
        }
        if let Err(fault) = self.add(first, whole) {
            // An unfinished line takes in the next law, but the fault is its own.
            let is_law = |span: &Range<usize>| {
                span.start <= fault.at
                    && parse(self.code, span.clone(), Goal::Law, &self.definitions).is_ok()
            };
            if let Some(before) = spans[1..].iter().position(is_law) {
                self.add(first, first.body..spans[before].end)?;
            }
            return Err(fault);
        }
        self.statements += 1;
        let excess = if self.statements > MAX_STATEMENTS {
            format!("{MAX_STATEMENTS} laws and definitions")
        } else if self.symbols > MAX_FILE_SYMBOLS {
            format!("{MAX_FILE_SYMBOLS} symbols when written out")
        } else {
            return Ok(());
        };
        let cause = format!("the file has more than {excess}, which is the limit");
        Err(Fault::new(first.span.start, cause))
    }

    fn add(&mut self, first: &Line<'a>, body: Range<usize>) -> Result<(), Fault> {
        let law = match first.head {
            Some(Head::Let(name)) => return self.define(name, body),
            Some(Head::Label(label)) if self.labels.contains(label) => {
                return Err(Fault::new(first.span.start, "an earlier law has this name"));
            }
            Some(Head::Label(label)) => {
                let law = self.law(body)?.with_name(label);
                self.labels.insert(label);
                law
            }
            None => self.law(body)?,
        };
        self.file.laws.push(law);
        Ok(())
    }

    /// Parses a law or a definition, unless it may have a comment behind it.
    fn parse(&self, span: Range<usize>, goal: Goal) -> Result<(Syntax, usize), Fault> {
        let parsed = parse(self.code, span.clone(), goal, &self.definitions)
            .map_err(|fault| comment::explain(fault, self.code, span.clone()))?;
        comment::check(self.code, span, &parsed.0, &self.definitions)?;
        Ok(parsed)
    }

    fn law(&mut self, span: Range<usize>) -> Result<Law, Fault> {
        let text = self.code[span.clone()].trim_start_matches(is_space);
        let at = span.end - text.len();
        if let Some(law) = named::look_up(text).filter(|_| !self.definitions.contains(text)) {
            let law = law.map_err(|error| Fault::new(at, error.cause()))?;
            self.symbols += law.symbols();
            return Ok(law);
        }
        let (syntax, _) = self.parse(span, Goal::Law).map_err(|fault| {
            let near = named::suggestion(text).filter(|_| !text.contains('#'));
            near.map_or(fault, |near| {
                Fault::new(at, format!("no law is named `{text}`; did you mean `{near}`?"))
            })
        })?;
        let (law, symbols) = expand(&syntax, &self.definitions)?;
        self.symbols += symbols;
        self.variables.extend(syntax.names.iter().map(Name::key));
        Ok(law)
    }

    fn define(&mut self, name: &str, span: Range<usize>) -> Result<(), Fault> {
        let refuse = |cause: String| Err(Fault::new(span.start - name.len(), cause));
        let is_operator = WORDS.iter().any(|(word, _)| name == *word)
            || name.parse().is_ok_and(|c| spelling::character(c).is_some());
        if name.is_empty() {
            return refuse("expected the name of the definition".into());
        } else if is_operator {
            return refuse(format!("`{name}` is an operator already"));
        } else if self.definitions.contains(name) {
            return refuse(format!("`{name}` is defined already"));
        }
        let (body, arity) = self.parse(span.clone(), Goal::Definition)?;
        self.variables.extend(body.names[arity..].iter().map(Name::key));
        if arity == 0 && self.variables.contains(&name.replace('_', "")) {
            return refuse(format!("`{name}` is used as a variable before this definition ends"));
        }
        self.symbols += body.exprs.len();
        self.definitions.add(Definition { name: name.into(), arity, body });
        Ok(())
    }
}
