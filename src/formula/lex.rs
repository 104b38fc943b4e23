//! Cuts a text into tokens.

use std::ops::Range;

use super::error::Fault;
use super::limits::{self, MAX_NAME, MAX_SYMBOLS, MAX_VARIABLES};
use super::spelling::{self, ARROWS, Command, Kind, SIGNS, WORDS, plain};
use super::syntax::{Definitions, Name};
use super::{Connective, Op};

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    /// Where the token starts and ends in the whole text.
    pub(super) at: usize,
    pub(super) end: usize,
}

/// What the digit in `a2` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reading {
    /// An arrow or a constant, as in latticeg.
    Letters,
    Subscripts,
}

/// The tokens of `text[span]`, the last of them [`Kind::End`], and the variables' names.
pub(super) fn lex(
    text: &str,
    span: Range<usize>,
    reading: Reading,
    definitions: &Definitions,
) -> Result<(Vec<Token>, Vec<Name>), Fault> {
    let mut lexer = Lexer {
        text: &text[..span.end],
        at: span.start,
        reading,
        definitions,
        tokens: Vec::new(),
        names: Vec::new(),
        braces: Vec::new(),
    };
    while let Some(c) = lexer.peek() {
        // Each symbol can bring a pair of parentheses.
        if lexer.tokens.len() > 3 * MAX_SYMBOLS {
            return Err(Fault::new(lexer.at, limits::too_large()));
        }
        lexer.token(c)?;
    }
    let Lexer { mut tokens, names, .. } = lexer;
    if text[span.clone()].contains('\\') {
        tokens = without_alignment(text, &tokens)?;
    }
    // The punctuation of the sentence that the formula was cut from.
    tokens.pop_if(|last| matches!(last.kind, Kind::Period | Kind::Comma));
    let end = tokens.last().map_or(span.start, |last| last.end);
    tokens.push(Token { kind: Kind::End, at: end, end });
    settle_arrows(text, &mut tokens);
    Ok((tokens, names))
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    reading: Reading,
    definitions: &'a Definitions,
    tokens: Vec<Token>,
    names: Vec<Name>,
    /// The open braces, and whether each groups. With none open, `}` is latticeg's "implies".
    braces: Vec<bool>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next().map(plain)
    }

    fn next_if(&mut self, wanted: impl FnOnce(char) -> Option<char>) -> Option<char> {
        let raw = self.rest().chars().next()?;
        let found = wanted(plain(raw))?;
        self.at += raw.len_utf8();
        Some(found)
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.next_if(|c| (c == wanted).then_some(c)).is_some()
    }

    fn eat_str(&mut self, wanted: &str) -> bool {
        let found = self.rest().starts_with(wanted);
        self.at += if found { wanted.len() } else { 0 };
        found
    }

    fn skip_spaces(&mut self) {
        while self.next_if(|c| c.is_whitespace().then_some(c)).is_some() {}
    }

    fn push(&mut self, kind: Kind, at: usize) {
        self.tokens.push(Token { kind, at, end: self.at });
    }

    fn token(&mut self, c: char) -> Result<(), Fault> {
        let start = self.at;
        let several: &[(&str, Kind)] = match c {
            'a' | 'e' | 'f' | 'i' | 'n' | 'o' => &WORDS,
            '<' | '>' | '=' | '!' | '&' | '_' => &SIGNS,
            _ => &[],
        };
        let primes = self.primes();
        if primes > 0 {
            (0..primes).for_each(|_| self.push(Kind::Prime, start));
        } else if let Some(call) = self.call() {
            self.push(call, start);
        } else if let Some(&(_, kind)) = several.iter().find(|(text, _)| self.eat_str(text)) {
            self.push(kind, start);
        } else {
            self.next_if(Some);
            return self.sign(c, start);
        }
        Ok(())
    }

    /// The token that begins with `c`, which has been read.
    fn sign(&mut self, c: char, start: usize) -> Result<(), Fault> {
        match c {
            '\\' => return self.command(start),
            '→' => return self.arrow(start),
            '-' if self.eat('>') => return self.arrow(start),
            '^' if self.peek() == Some('{') => {
                return Err(Fault::new(start, "expected \\perp or \\prime as the superscript"));
            }
            '%' => self.at += self.rest().find('\n').unwrap_or(self.rest().len()),
            '{' if self.eat('}') => {}
            '{' => {
                self.braces.push(true);
                self.push(Kind::OpenBrace, start);
            }
            '}' if !self.braces.is_empty() => {
                if self.braces.pop() == Some(true) {
                    self.push(Kind::CloseBrace, start);
                }
            }
            _ if c == '$' || c.is_whitespace() => {}
            _ if spelling::is_variable(c) => return self.variable(c, start),
            _ => match spelling::character(c) {
                Some(kind) => self.push(kind, start),
                None => return Err(Fault::new(start, stray(c))),
            },
        }
        Ok(())
    }

    /// Reads the primes or the superscript that stand here, and counts their complements.
    fn primes(&mut self) -> usize {
        if self.eat('\'') {
            return 1;
        } else if self.eat('"') {
            return 2;
        }
        let start = self.at;
        if self.eat('^') {
            let braced = self.eat('{');
            let mut count = 0;
            while count < MAX_NAME && (braced || count == 0) && self.raised_mark() {
                count += 1;
            }
            if count > 0 && (!braced || self.eat('}')) {
                return count;
            }
        }
        self.at = start;
        0
    }

    fn raised_mark(&mut self) -> bool {
        self.skip_spaces();
        let found = self.eat('⊥')
            || self.eat('\'')
            || ["\\perp", "\\bot", "\\prime"].iter().any(|mark| self.eat_str(mark));
        self.skip_spaces();
        found
    }

    /// Reads the longest name of a definition that stands here.
    fn call(&mut self) -> Option<Kind> {
        let bound = self.tokens.last().is_some_and(|last| matches!(last.kind, Kind::Quantifier(_)));
        let (number, length) = self.definitions.find(self.rest()).filter(|_| !bound)?;
        self.at += length;
        Some(Kind::Call(number))
    }

    fn command(&mut self, start: usize) -> Result<(), Fault> {
        let rest = self.rest();
        let length = match rest.bytes().take_while(u8::is_ascii_alphabetic).count() {
            0 => rest.chars().next().map_or(0, char::len_utf8),
            letters => letters,
        };
        let name = &rest[..length];
        self.at += length;
        match spelling::command(name) {
            Some(Command::Sign(c)) => match spelling::character(c) {
                Some(kind) => self.push(kind, start),
                None => return self.sign(c, start),
            },
            Some(Command::Layout) => {}
            Some(Command::Note) => match self.rest().find('}').filter(|_| self.eat('{')) {
                Some(close) => self.at += close,
                None => return Err(Fault::new(self.at, "expected an argument in braces")),
            },
            Some(Command::Style) => {
                self.skip_spaces();
                if self.eat('{') {
                    self.braces.push(false);
                }
            }
            None => {
                let name: String = name.chars().take(MAX_NAME).collect();
                return Err(Fault::new(start, format!("unknown LaTeX command `\\{name}`")));
            }
        }
        Ok(())
    }

    /// Reads an arrow's number, which is one digit.
    fn arrow(&mut self, start: usize) -> Result<(), Fault> {
        let marked = self.eat('_');
        let braced = marked && self.eat('{');
        let place = self.at;
        let digit = self
            .next_if(|c| spelling::lowered_digit(c).or_else(|| c.is_ascii_digit().then_some(c)));
        let op = match digit {
            Some(digit) => ARROWS.get(digit as usize - '0' as usize).copied(),
            None => (!marked).then_some(Op::Arrow1),
        };
        match op.filter(|_| !braced || self.eat('}')) {
            Some(op) => self.push(Kind::Op(op), start),
            None => return Err(Fault::new(place, "expected an arrow's number, from 0 to 5")),
        }
        Ok(())
    }

    fn variable(&mut self, letter: char, start: usize) -> Result<(), Fault> {
        // LaTeX and PDFs put a prime on either side of the subscript.
        let primes = self.primes();
        let marked = !self.rest().starts_with("_|") && self.eat('_');
        let subscript = self.subscript(marked, primes == 0)?;
        let name = Name { letter, subscript, marked };
        let kind = match self.definitions.of_variable(&name) {
            Some(number) => Kind::Call(number),
            None => {
                let number = self.names.iter().position(|known| *known == name);
                let number = number.unwrap_or(self.names.len());
                if number == MAX_VARIABLES {
                    return Err(Fault::new(start, limits::too_many_variables()));
                } else if number == self.names.len() {
                    self.names.push(name);
                }
                Kind::Name(number as u32)
            }
        };
        self.push(kind, start);
        (0..primes).for_each(|_| self.push(Kind::Prime, start));
        Ok(())
    }

    fn subscript(&mut self, marked: bool, beside_letter: bool) -> Result<String, Fault> {
        let start = self.at;
        let braced = marked && self.eat('{');
        let digits = marked || (beside_letter && self.reading == Reading::Subscripts);
        let mut subscript = String::new();
        while let Some(c) = self.next_if(|c| {
            let wanted = if braced { c.is_ascii_alphanumeric() } else { c.is_ascii_digit() };
            (digits && wanted).then_some(c).or_else(|| spelling::lowered_digit(c))
        }) {
            subscript.push(c);
            if subscript.len() > MAX_NAME {
                let cause = format!("a subscript has at most {MAX_NAME} characters");
                return Err(Fault::new(start, cause));
            }
        }
        if marked && subscript.is_empty() {
            subscript.extend(self.next_if(|c| c.is_ascii_alphabetic().then_some(c)));
        }
        if marked && subscript.is_empty() {
            Err(Fault::new(self.at, "expected a subscript"))
        } else if braced && !self.eat('}') {
            Err(Fault::new(self.at, "expected `}` to end the subscript"))
        } else {
            Ok(subscript)
        }
    }
}

fn stray(c: char) -> String {
    let hint = match c {
        '0'..='9' => ": the constants are 0 and 1, and the arrows are numbered 0 to 5",
        '|' | '+' => ": a join is `v`, and the word `or` joins relations",
        '*' | '·' => ": a meet is `^`",
        '!' => ": a complement is `a'`, and a negation is `not`",
        _ => "",
    };
    if c.is_ascii_graphic() {
        format!("unexpected `{c}`{hint}")
    } else {
        format!("unexpected `{}` (U+{:04X}){hint}", c.escape_debug(), c as u32)
    }
}

/// Drops LaTeX's `&` and `~` where they can only align and space.
fn without_alignment(text: &str, tokens: &[Token]) -> Result<Vec<Token>, Fault> {
    let layout = |token: &Token| matches!(text.as_bytes()[token.at], b'&' | b'~');
    let mut kept: Vec<Token> = Vec::new();
    let mut gap = 0;
    for (index, token) in tokens.iter().enumerate().filter(|(_, token)| !layout(token)) {
        let between = &tokens[std::mem::replace(&mut gap, index + 1)..index];
        let before = kept.last().map(|token| token.kind);
        if token.kind.starts_operand() {
            let and = between.iter().find(|token| token.kind == Kind::Connective(Connective::And));
            let and = and.filter(|_| before.is_some_and(Kind::ends_operand));
            let may_negate = and.is_some()
                || matches!(before, None | Some(Kind::Connective(_) | Kind::Open | Kind::Not));
            if let Some(tilde) = between.last().filter(|last| may_negate && last.kind == Kind::Not)
            {
                let cause = "in LaTeX `~` could be a space or a negation: delete it or write \\neg";
                return Err(Fault::new(tilde.at, cause));
            }
            kept.extend(and);
        }
        kept.push(*token);
    }
    Ok(kept)
}

/// In `a->0 = a'` no operand follows the digit, so it is a constant behind a bare arrow.
fn settle_arrows(text: &str, tokens: &mut Vec<Token>) {
    let constant = |before: &Token, arrow: &Token, after: &Token| {
        let spelt = &text[arrow.at..arrow.end];
        let kind = match arrow.kind {
            Kind::Op(Op::Arrow0) if spelt.ends_with('0') => Kind::Zero,
            Kind::Op(Op::Arrow1) if spelt.ends_with('1') => Kind::One,
            _ => return None,
        };
        let glued = before.end == arrow.at && !spelt.contains('_');
        (glued && !after.kind.starts_operand()).then_some(Token { kind, ..*arrow })
    };
    let found = tokens.windows(3).enumerate();
    let found = found.filter_map(|(at, t)| Some((at + 1, constant(&t[0], &t[1], &t[2])?)));
    let mut found = found.collect::<Vec<_>>().into_iter().peekable();
    if found.peek().is_none() {
        return;
    }
    for (index, token) in std::mem::take(tokens).into_iter().enumerate() {
        match found.next_if(|&(at, _)| at == index) {
            Some((_, constant)) => {
                tokens.extend([Token { kind: Kind::Op(Op::Arrow1), ..token }, constant]);
            }
            None => tokens.push(token),
        }
    }
}
