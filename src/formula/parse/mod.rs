//! Reads tokens as a syntax tree.
//!
//! Terms and propositions share their parentheses, so one grammar reads both and checks the
//! sort of each operand. Where conventions of precedence differ, it asks for parentheses.

mod scope;

use std::ops::Range;

use super::error::Fault;
use super::lex::{Reading, Token, lex};
use super::limits::{self, MAX_DEPTH};
use super::spelling::Kind;
use super::syntax::{Definitions, Expr, Name, Sort, Syntax};
use super::{Connective, Op, Relation};
use crate::stack::deeper;
use scope::{Binder, quantifier};

/// What a text is to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    Law,
    TermOrLaw,
    /// The part of a definition behind its name: `(x, y) = body` or `= body`.
    Definition,
}

/// Reads `text[span]` with single letters if it can, and else with subscripts.
/// Returns the tree and the number of parameters.
pub(super) fn parse(
    text: &str,
    span: Range<usize>,
    goal: Goal,
    definitions: &Definitions,
) -> Result<(Syntax, usize), Fault> {
    let read = |reading| {
        let (tokens, names) = lex(text, span.clone(), reading, definitions)?;
        Parser::new(text, &tokens, definitions).whole(goal, names)
    };
    let digit_after_letter =
        |pair: &[u8]| pair[1].is_ascii_digit() && (pair[0].is_ascii_alphabetic() || pair[0] > 127);
    let has_subscripts = || text.as_bytes()[span.clone()].windows(2).any(digit_after_letter);
    let parsed = match read(Reading::Letters) {
        Ok(parsed) => match parsed.doubtful {
            Some(at) if read(Reading::Subscripts).is_ok() => {
                let cause = "this digit could be an arrow or part of a subscript: \
                             write the one as in `a ->2 1` and the other as in `a_21`";
                return Err(Fault::new(at, cause));
            }
            _ => parsed,
        },
        Err(fault) if !has_subscripts() => return Err(fault),
        // The reading that came further is the one that was meant.
        Err(first) => read(Reading::Subscripts)
            .map_err(|second| if first.at > second.at + 1 { first } else { second })?,
    };
    Ok((parsed.syntax, parsed.arity))
}

struct Parsed {
    syntax: Syntax,
    arity: usize,
    /// A digit taken for an arrow as in `a21`, without the parentheses that latticeg demands.
    doubtful: Option<usize>,
}

/// An expression that has been read.
#[derive(Clone, Copy)]
struct Item {
    expr: u32,
    sort: Sort,
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    definitions: &'a Definitions,
    next: usize,
    depth: usize,
    exprs: Vec<Expr>,
    binders: Vec<Binder>,
    doubtful: Option<usize>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, tokens: &'a [Token], definitions: &'a Definitions) -> Self {
        let (exprs, binders) = (Vec::new(), Vec::new());
        Self { text, tokens, definitions, next: 0, depth: 0, exprs, binders, doubtful: None }
    }

    fn whole(mut self, goal: Goal, names: Vec<Name>) -> Result<Parsed, Fault> {
        let arity = if goal == Goal::Definition { self.parameters()? } else { 0 };
        let at = self.peek().at;
        let item = self.formula()?;
        if goal == Goal::Law {
            self.require_prop(item)?;
        }
        if self.peek().kind != Kind::End {
            return Err(self.expected("an operator or the end of the formula"));
        }
        let syntax = Syntax { exprs: self.exprs, names, sort: item.sort, at };
        Ok(Parsed { syntax, arity, doubtful: self.doubtful })
    }

    fn parameters(&mut self) -> Result<usize, Fault> {
        let mut arity = 0;
        if self.eat(Kind::Open) && !self.eat(Kind::Close) {
            loop {
                if !self.eat(Kind::Name(arity)) {
                    return Err(self.expected("a new variable as a parameter"));
                }
                arity += 1;
                if self.eat(Kind::Close) {
                    break;
                } else if !self.eat(Kind::Comma) {
                    return Err(self.expected("`,` or `)`"));
                }
            }
        }
        self.eat_spelt(":");
        if self.eat(Kind::Relation(Relation::Equal)) {
            Ok(arity as usize)
        } else {
            Err(self.expected("`=`"))
        }
    }

    fn peek(&self) -> Token {
        self.ahead(0)
    }

    fn ahead(&self, count: usize) -> Token {
        self.tokens[(self.next + count).min(self.tokens.len() - 1)]
    }

    fn advance(&mut self) -> Token {
        self.next += 1;
        self.tokens[self.next - 1]
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek().kind == kind;
        self.next += usize::from(found);
        found
    }

    fn eat_spelt(&mut self, spelling: &str) -> bool {
        self.spelt(self.peek()) == spelling && self.eat(self.peek().kind)
    }

    fn spelt(&self, token: Token) -> &'a str {
        self.text[token.at..token.end].trim_end()
    }

    fn add(&mut self, expr: Expr, sort: Sort) -> Item {
        self.exprs.push(expr);
        Item { expr: self.exprs.len() as u32 - 1, sort }
    }

    fn expected(&self, what: &str) -> Fault {
        let found = self.peek();
        let before = self.tokens[self.next.saturating_sub(1)];
        let cause = match (before.kind, found.kind) {
            (_, Kind::End) => format!("expected {what}, found the end of the formula"),
            (Kind::Name(_), Kind::Open) if self.next > 0 => format!(
                "expected {what}, found `(`: no definition named `{}` comes before this",
                self.word_ending_at(before.end)
            ),
            (Kind::Name(_), Kind::Name(_)) if before.end == found.at => format!(
                "expected {what}, found `{}`: a variable is one letter with an optional \
                 subscript, and a longer name needs a `let` before its use",
                self.spelt(found)
            ),
            _ => format!("expected {what}, found `{}`", self.spelt(found)),
        };
        Fault::new(found.at, cause)
    }

    fn word_ending_at(&self, end: usize) -> &'a str {
        let start = self.text[..end].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
        &self.text[start.len()..end]
    }

    /// Call it right behind the item, where its relation is missing.
    fn require_prop(&self, item: Item) -> Result<u32, Fault> {
        if item.sort == Sort::Prop {
            return Ok(item.expr);
        }
        let mut fault = self.expected("an operator or a relation such as `=` or `<=`");
        if matches!(self.exprs[item.expr as usize], Expr::Op(Op::Equiv, ..)) {
            fault.cause += "; `==`, `≡` and `#` are the operation (a^b)v(a'^b'), and `=` is equals";
        }
        Err(fault)
    }

    fn require_term(&self, item: Item, operator: Token) -> Result<u32, Fault> {
        if item.sort == Sort::Term {
            return Ok(item.expr);
        }
        let cause = format!(
            "`{}` expects a term, not a relation; relations take `not`, `&`, `or`, `=>` and `<=>`",
            self.spelt(operator)
        );
        Err(Fault::new(operator.at, cause))
    }

    fn ambiguous(&self, first: Token) -> Fault {
        let second = self.peek();
        let cause = format!(
            "`{}` after `{}` is ambiguous: expected parentheses around one of them",
            self.spelt(second),
            self.spelt(first)
        );
        Fault::new(second.at, cause)
    }

    fn nested(
        &mut self,
        level: impl FnOnce(&mut Self) -> Result<Item, Fault>,
    ) -> Result<Item, Fault> {
        if self.depth == MAX_DEPTH {
            return Err(Fault::new(self.tokens[self.next - 1].at, limits::too_deep()));
        }
        self.depth += 1;
        let item = deeper(|| level(self));
        self.depth -= 1;
        item
    }

    /// `p => q` or `p <=> q`, which bind loosest.
    fn formula(&mut self) -> Result<Item, Fault> {
        let outer = self.binders.len();
        let connective = |parser: &Self| match parser.peek().kind {
            Kind::Connective(found @ (Connective::Implies | Connective::Iff)) => Some(found),
            _ => None,
        };
        let mut item = self.junction()?;
        if let Some(found) = connective(self) {
            let left = self.require_prop(item)?;
            let token = self.advance();
            let right = self.junction()?;
            let right = self.require_prop(right)?;
            if connective(self).is_some() {
                return Err(self.ambiguous(token));
            }
            item = self.add(Expr::Connective(found, left, right), Sort::Prop);
        }
        self.binders.truncate(outer);
        Ok(item)
    }

    /// A chain of `and`, or a chain of `or`.
    fn junction(&mut self) -> Result<Item, Fault> {
        let mut item = self.negation()?;
        let mut first: Option<(Connective, Token)> = None;
        loop {
            let found = match self.peek().kind {
                Kind::Connective(found @ (Connective::And | Connective::Or)) => found,
                Kind::Comma if item.sort == Sort::Prop => Connective::And,
                _ => return Ok(item),
            };
            let left = self.require_prop(item)?;
            let (same, token) = *first.get_or_insert((found, self.peek()));
            if same != found {
                return Err(self.ambiguous(token));
            }
            self.advance();
            let right = self.negation()?;
            let right = self.require_prop(right)?;
            item = self.add(Expr::Connective(found, left, right), Sort::Prop);
        }
    }

    fn negation(&mut self) -> Result<Item, Fault> {
        if self.eat(Kind::Not) {
            let item = self.nested(Self::negation)?;
            let inner = self.require_prop(item)?;
            Ok(self.add(Expr::Not(inner), Sort::Prop))
        } else if let Some(quantifier) = quantifier(self.peek().kind) {
            self.advance();
            self.nested(|parser| parser.quantified(quantifier))
        } else {
            self.relation()
        }
    }

    fn relation(&mut self) -> Result<Item, Fault> {
        let relation = |parser: &Self| match parser.peek().kind {
            Kind::Relation(relation) => Some(relation),
            Kind::OpenSquare => Some(Relation::Commutes),
            _ => None,
        };
        let left = self.term()?;
        let Some(found) = relation(self) else { return Ok(left) };
        let token = self.advance();
        let left = self.require_term(left, token)?;
        let right = self.term()?;
        let right = self.require_term(right, token)?;
        if relation(self).is_some() {
            let mut fault = self.expected("a connective or the end of the formula");
            fault.cause += ": join two relations with `&`, as in `a <= b & b <= c`";
            return Err(fault);
        }
        Ok(self.add(Expr::Relation(found, left, right), Sort::Prop))
    }

    /// One operation, or a chain of meets, or a chain of joins.
    fn term(&mut self) -> Result<Item, Fault> {
        let opened = self.next > 0 && self.tokens[self.next - 1].kind == Kind::Open;
        let mut item = self.operand()?;
        let first = self.peek();
        let mut chained = false;
        while let Kind::Op(op) = self.peek().kind {
            if chained && !(self.peek().kind == first.kind && matches!(op, Op::Meet | Op::Join)) {
                return Err(self.ambiguous(first));
            }
            chained = true;
            let before = self.tokens[self.next - 1];
            let token = self.advance();
            let left = self.require_term(item, token)?;
            let glued = matches!(before.kind, Kind::Name(_)) && before.end == token.at;
            let right = self.operand()?;
            let right = self.require_term(right, token)?;
            let enclosed = opened && self.peek().kind == Kind::Close;
            if glued && !enclosed && self.text.as_bytes()[token.at].is_ascii_digit() {
                self.doubtful.get_or_insert(token.at);
            }
            item = self.add(Expr::Op(op, left, right), Sort::Term);
        }
        Ok(item)
    }

    fn operand(&mut self) -> Result<Item, Fault> {
        let token = self.peek();
        if !token.kind.starts_operand() || matches!(token.kind, Kind::Not | Kind::Quantifier(_)) {
            let mut fault = self.expected("a variable, `0`, `1`, `-` or `(`");
            match self.spelt(token) {
                "v" | "V" | "I" | "O" | "C" => fault.cause += ", which is an operator",
                _ if token.kind == Kind::Not => fault.cause += ": a complement is `a'` or `-a`",
                _ => {}
            }
            return Err(fault);
        }
        self.advance();
        let mut item = match token.kind {
            Kind::Zero => self.add(Expr::Zero, Sort::Term),
            Kind::One => self.add(Expr::One, Sort::Term),
            Kind::Name(name) => self.variable(name, token)?,
            Kind::Call(number) => self.nested(|parser| parser.call(number, token))?,
            Kind::Minus => {
                let inner = self.nested(Self::operand)?;
                self.complement(inner, token)?
            }
            _ => self.nested(|parser| parser.group(token))?,
        };
        while self.peek().kind == Kind::Prime {
            let prime = self.advance();
            item = self.complement(item, prime)?;
        }
        Ok(item)
    }

    fn complement(&mut self, item: Item, sign: Token) -> Result<Item, Fault> {
        let inner = self.require_term(item, sign)?;
        Ok(self.add(Expr::Complement(inner), Sort::Term))
    }

    fn group(&mut self, open: Token) -> Result<Item, Fault> {
        let (close, spelling) = match open.kind {
            Kind::OpenSquare => (Kind::CloseSquare, ']'),
            Kind::OpenBrace => (Kind::CloseBrace, '}'),
            _ => (Kind::Close, ')'),
        };
        let item = self.formula()?;
        if self.eat(close) {
            Ok(item)
        } else {
            Err(self.expected(&format!("an operator or `{spelling}`")))
        }
    }

    fn call(&mut self, number: u32, token: Token) -> Result<Item, Fault> {
        let definition = self.definitions.get(number);
        let (name, arity) = (&definition.name, definition.arity);
        let mut arguments = Vec::new();
        for position in 1..=arity {
            let argument = self.term()?;
            arguments.push(self.require_term(argument, token)?);
            let (end, sign) =
                if position < arity { (Kind::Comma, ',') } else { (Kind::Close, ')') };
            if !self.eat(end) {
                let mut fault = self.expected(&format!("an operator or `{sign}`"));
                let plural = if arity == 1 { "" } else { "s" };
                fault.cause += &format!(": `{name}` takes {arity} argument{plural}");
                return Err(fault);
            }
        }
        Ok(self.add(Expr::Call(number, arguments.into()), definition.body.sort))
    }
}
