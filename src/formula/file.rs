//! Law files: comments, definitions and laws go in, the laws come out.

use std::ops::Range;

use super::error::Fault;
use super::expand::expand;
use super::lex::{Reading, lex};
use super::limits::MAX_FILE_SYMBOLS;
use super::parse::{Goal, parse};
use super::spelling::{self, Kind, WORDS, plain};
use super::syntax::{Definition, Definitions, identifier};
use super::{Law, LawError, named};

/// The laws of a file, and the lines of its title, numbered from 1.
#[derive(Debug, Default)]
pub(super) struct LawFile {
    pub(super) laws: Vec<Law>,
    pub(super) title: Vec<usize>,
}

pub(super) fn read(text: &str) -> Result<LawFile, LawError> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let (code, hashes) = without_comments(&text);
    let mut reader = Reader { code: &code, hashes, ..Reader::default() };
    reader.all().map_err(|fault| fault.locate(&text))?;
    Ok(reader.file)
}

fn is_space(c: char) -> bool {
    plain(c).is_whitespace()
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

/// Whether the text has a word that no formula could hold.
fn is_prose(text: &str) -> bool {
    text.split(|c: char| !c.is_alphabetic() && c != '\\').any(|word| {
        let letters = || word.chars().map(|c| spelling::character(c).is_none());
        !word.contains('\\')
            && WORDS.iter().all(|(known, _)| word != *known)
            && letters().zip(letters().skip(1)).any(|(first, second)| first && second)
    })
}

/// Whether the text starts as only a law file can: with a comment, a definition or a label.
pub(super) fn has_statements(text: &str) -> bool {
    let line = text.trim_start().lines().next().unwrap_or_default();
    line.starts_with("# ")
        || Reader { code: line, ..Reader::default() }.head(0..line.len()).is_some()
}

/// Whether the text has a sign that only a formula would have.
pub(super) fn has_relation(text: &str) -> bool {
    text.contains("_|_")
        || text.contains(|c| {
            c != 'C' && matches!(spelling::character(plain(c)), Some(Kind::Relation(_)))
        })
}

/// What a line's ends and parentheses say about whether it stands alone.
#[derive(Clone, Copy, Default)]
struct Shape {
    is_empty: bool,
    opened: isize,
    starts_midway: bool,
    ends_midway: bool,
}

#[derive(Default)]
struct Reader<'a> {
    code: &'a str,
    hashes: Vec<usize>,
    definitions: Definitions,
    symbols: usize,
    file: LawFile,
}

impl<'a> Reader<'a> {
    fn all(&mut self) -> Result<(), Fault> {
        let code = self.code;
        let mut next = 0;
        let lines = code.split_inclusive('\n').zip(1..).filter_map(|(line, number)| {
            next += line.len();
            let start = next - line.trim_start_matches(is_space).len();
            let span = start..start + line.trim_matches(is_space).len();
            (!span.is_empty()).then_some((span, number))
        });
        let mut lines = lines.peekable();
        while let Some((first, number)) = lines.next() {
            if self.symbols == 0 && self.is_title(first.clone()) {
                self.file.title.push(number);
                continue;
            }
            let mut shape = self.shape(first.clone());
            if shape.is_empty && self.head(first.clone()).is_none() {
                continue;
            }
            let mut spans = vec![first];
            while let Some((line, _)) = lines.peek().filter(|l| self.head(l.0.clone()).is_none()) {
                let more = self.shape(line.clone());
                let unfinished = shape.is_empty || shape.opened > 0 || shape.ends_midway;
                if !(unfinished || more.starts_midway || more.is_empty) {
                    break;
                } else if !more.is_empty {
                    shape = Shape { opened: shape.opened + more.opened, ..more };
                }
                spans.extend(lines.next().map(|line| line.0));
            }
            self.statement(&spans)?;
        }
        Ok(())
    }

    fn is_title(&self, line: Range<usize>) -> bool {
        let text = match self.head(line.clone()) {
            Some(Head::Let(_)) => return false,
            Some(Head::Label(_, rest)) => self.code[rest..line.end].trim(),
            None => &self.code[line],
        };
        let underline = text.len() > 3 && text.bytes().all(|byte| b"=-*_".contains(&byte));
        let words = is_prose(text) && !has_relation(text) && !text.contains(['^', '\\']);
        underline || (words && named::suggestion(text).is_none())
    }

    /// The `let` or the label that starts a line.
    fn head(&self, line: Range<usize>) -> Option<Head<'a>> {
        let text = &self.code[line.clone()];
        if let Some(rest) = text.strip_prefix("let").filter(|rest| rest.starts_with(is_space)) {
            return Some(Head::Let(line.end - rest.trim_start_matches(is_space).len()));
        }
        let (label, rest) = text.split_once(':')?;
        let quantified = label.contains(['∀', '∃', '@', ']', '\\'])
            || label.split(|c: char| !c.is_alphabetic()).any(|w| w == "forall" || w == "exists");
        let is_formula = |text: &str| {
            let span = line.start..line.start + text.len();
            parse(self.code, span, Goal::Law, &self.definitions).is_ok()
        };
        let is_label = !label.is_empty()
            && !has_relation(label)
            && !(quantified && label.contains([' ', '∀', '∃', '@', ']', '\\']))
            && !is_formula(text);
        is_label.then(|| Head::Label(label.trim_matches(is_space), line.end - rest.len()))
    }

    fn shape(&self, line: Range<usize>) -> Shape {
        let start = match self.head(line.clone()) {
            Some(Head::Let(name)) => name + identifier(&self.code[name..]).len(),
            Some(Head::Label(_, rest)) => rest,
            None => line.start,
        };
        let text = &self.code[start..line.end];
        let lexed = lex(self.code, start..line.end, Reading::Subscripts, &self.definitions);
        let (Ok((tokens, _)), None) = (lexed, named::suggestion(text.trim())) else {
            return Shape::default();
        };
        let [.., last, _] = tokens[..] else { return Shape { is_empty: true, ..Shape::default() } };
        let count = |signs: [char; 2]| text.matches(signs).count() as isize;
        Shape {
            is_empty: false,
            opened: count(['(', '{'])
                - count([')', '}']).min(count([')', ')']) + count(['{', '{'])),
            starts_midway: tokens[0].kind.is_infix() && !text.starts_with(char::is_numeric),
            ends_midway: !last.kind.ends_operand(),
        }
    }

    /// Reads the law or the definition on these lines.
    fn statement(&mut self, lines: &[Range<usize>]) -> Result<(), Fault> {
        let span = |count: usize| lines[0].start..lines[count - 1].end;
        let whole = span(lines.len());
        let hash = self.hashes.get(self.hashes.partition_point(|&at| at < whole.start));
        if let Some(&at) = hash.filter(|at| whole.contains(at)) {
            let cause = "inside a law, this line could be a comment or go on with the \
                         operation `#`: write that as `==`, or move the comment";
            return Err(Fault::new(at, cause));
        }
        let head = self.head(lines[0].clone());
        let Err(fault) = self.add(head, whole) else { return Ok(()) };
        // An unfinished line takes in the next law, but the fault is its own.
        let is_law = |line: &Range<usize>| {
            line.start <= fault.at
                && parse(self.code, line.clone(), Goal::Law, &self.definitions).is_ok()
        };
        match lines.iter().skip(1).position(is_law) {
            Some(index) => self.add(head, span(index + 1)).and(Err(fault)),
            None => Err(fault),
        }
    }

    fn add(&mut self, head: Option<Head<'_>>, span: Range<usize>) -> Result<(), Fault> {
        match head {
            Some(Head::Let(name)) => self.define(name..span.end)?,
            Some(Head::Label(label, rest)) => {
                let law = self.law(rest..span.end)?;
                self.file.laws.push(law.with_name(label));
            }
            None => {
                let law = self.law(span.clone())?;
                self.file.laws.push(law);
            }
        }
        if self.symbols > MAX_FILE_SYMBOLS {
            let cause = format!(
                "written out, the file has more than {MAX_FILE_SYMBOLS} symbols, which is the limit"
            );
            return Err(Fault::new(span.start, cause));
        }
        Ok(())
    }

    fn law(&mut self, span: Range<usize>) -> Result<Law, Fault> {
        let text = self.code[span.clone()].trim_start_matches(is_space);
        let at = span.end - text.len();
        if let Some(law) = named::look_up(text).filter(|_| !self.definitions.contains(text)) {
            let law = law.map_err(|error| Fault::new(at, error.cause()))?;
            self.symbols += law.symbols();
            return Ok(law);
        }
        let parsed = parse(self.code, span, Goal::Law, &self.definitions);
        let (syntax, _) = parsed.map_err(|mut fault| {
            if let Some(near) = named::suggestion(text) {
                return Fault::new(at, format!("no law is named `{text}`; did you mean `{near}`?"));
            } else if self.code[at..fault.at].rsplit_once('#').is_some() && is_prose(text) {
                fault.cause += "; `#` starts a comment only at the start of a line";
            }
            fault
        })?;
        let (law, symbols) = expand(&syntax, &self.definitions)?;
        self.symbols += symbols;
        Ok(law)
    }

    fn define(&mut self, span: Range<usize>) -> Result<(), Fault> {
        let name = identifier(&self.code[span.clone()]);
        let reserved = WORDS.iter().any(|(word, _)| name == *word)
            || name.parse().is_ok_and(|c| spelling::character(c).is_some());
        if name.is_empty() {
            return Err(Fault::new(span.start, "expected the name of the definition"));
        } else if reserved {
            return Err(Fault::new(span.start, format!("`{name}` is an operator already")));
        } else if self.definitions.contains(name) {
            return Err(Fault::new(span.start, format!("`{name}` is defined already")));
        }
        let rest = span.start + name.len()..span.end;
        let (body, arity) = parse(self.code, rest, Goal::Definition, &self.definitions)?;
        if arity == 0 && body.names.iter().any(|other| other.to_string() == name) {
            return Err(Fault::new(body.at, format!("`{name}` is defined in terms of itself")));
        }
        self.symbols += body.exprs.len();
        self.definitions.add(Definition { name: name.into(), arity, body });
        Ok(())
    }
}

#[derive(Clone, Copy)]
enum Head<'a> {
    /// `let`, and where the name starts.
    Let(usize),
    /// A law's name, and where its formula starts.
    Label(&'a str, usize),
}
