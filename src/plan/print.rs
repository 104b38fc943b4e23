//! Terms of a plan as formulas in the input language, for `explain`.
//!
//! Long terms are kept short by `let` definitions, so the lines can be pasted into a law file.

use rustc_hash::FxHashMap;

use super::terms::{Op, Ref, Refs, Terms};
use super::vars::V;
use crate::stack::deeper;

/// A term gets a definition when its text is longer than this.
const LONG: usize = 44;

/// How tightly a text binds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Atom,
    Compound,
}

pub(super) struct Printer<'a> {
    terms: &'a mut Terms,
    names: Vec<String>,
    /// The name of each definition, by its body.
    defined: FxHashMap<Ref, String>,
    printed: FxHashMap<Ref, (String, Shape)>,
    /// The variables that definitions take as parameters.
    parameters: Vec<Ref>,
    pub(super) definitions: Vec<String>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(terms: &'a mut Terms, names: &[String]) -> Self {
        let mut printer = Self {
            terms,
            names: names.to_vec(),
            defined: FxHashMap::default(),
            printed: FxHashMap::default(),
            parameters: Vec::new(),
            definitions: Vec::new(),
        };
        // Quantifiers may bind one name twice, and the plan may bring both into one formula.
        for index in V::FIRST..names.len() {
            if names[V::FIRST..index].contains(&names[index]) {
                printer.names[index] = printer.fresh(&names[index][..1]);
            }
        }
        for (slot, stem) in [(V::ROW, "x"), (V::COLUMN, "y"), (V::RANGE, "p")] {
            printer.names[slot.index()] = printer.fresh(stem);
        }
        printer
    }

    fn fresh(&self, stem: &str) -> String {
        let numbered = (1..).map(|number| format!("{stem}_{number}"));
        let unused = |name: &String| {
            !self.names.contains(name) && !self.names.contains(&name.replace('_', ""))
        };
        std::iter::once(stem.to_owned()).chain(numbered).find(unused).unwrap_or_default()
    }

    pub(super) fn name(&self, var: V) -> &str {
        &self.names[var.index()]
    }

    pub(super) fn term(&mut self, term: Ref) -> String {
        self.shaped(term).0
    }

    /// Whether a condition reads better as the negation of its opposite.
    pub(super) fn is_refusal(&self, condition: Ref) -> bool {
        condition.is_negated() != (self.terms[condition].op == Op::Join)
    }

    /// A truth value, constants included.
    pub(super) fn condition(&mut self, condition: Ref) -> String {
        match condition {
            Ref::ZERO => "0 = 1".to_owned(),
            Ref::ONE => "0 = 0".to_owned(),
            _ => self.term(condition),
        }
    }

    /// The formula that defines a table of bounds.
    pub(super) fn sup(&mut self, index: u32) -> String {
        let sup = self.terms.sups[index as usize];
        let slots: Refs =
            [V::ROW, V::COLUMN][2 - sup.arity..].iter().map(|&slot| self.terms.var(slot)).collect();
        let head = self.terms.intern(Op::Sup(index), slots);
        let (head, body) = (self.term(head), self.term(sup.body));
        format!("{head} = the join over all {} of {body}", self.name(V::RANGE))
    }

    fn shaped(&mut self, term: Ref) -> (String, Shape) {
        if let Some(known) = self.printed.get(&term) {
            return known.clone();
        }
        let mut printed = deeper(|| self.spelled(term));
        if printed.0.len() > LONG && !self.terms[term].truth && printed.1 == Shape::Compound {
            printed = (self.call(term), Shape::Atom);
        }
        self.printed.insert(term, printed.clone());
        printed
    }

    fn enclosed(&mut self, term: Ref) -> String {
        match self.shaped(term) {
            (text, Shape::Atom) => text,
            (text, Shape::Compound) => format!("({text})"),
        }
    }

    fn chain(&mut self, parts: &[Ref], operator: &str) -> String {
        parts.iter().map(|&part| self.enclosed(part)).collect::<Vec<_>>().join(operator)
    }

    /// The term as a call of a definition, which terms alike up to renaming mostly share.
    fn call(&mut self, term: Ref) -> String {
        let vars: Vec<V> = self.terms[term].vars.iter().collect();
        let args: Vec<Ref> = vars.iter().map(|&var| self.terms.var(var)).collect();
        let mut scoped = false;
        self.terms.walk([term], |_, inner| {
            scoped |= matches!(inner.op, Op::Sup(_));
            true
        });
        let renamable = !scoped && args.len() <= 4 && self.names.len() + 4 <= V::LIMIT;
        while renamable && self.parameters.len() < args.len() {
            self.parameters.push(self.terms.var(V(self.names.len() as u16)));
            self.names.push(self.fresh(["r", "s", "t", "u"][self.parameters.len() - 1]));
        }
        let parameters =
            if renamable { self.parameters[..args.len()].to_vec() } else { args.clone() };
        // Of the ways to rename, take one that has a definition already.
        let mut ways = vec![args];
        for last in (1..parameters.len()).filter(|_| renamable) {
            let swap = |way: &Vec<Ref>, at: usize| {
                let mut way = way.clone();
                way.swap(at, last);
                way
            };
            ways =
                ways.iter().flat_map(|way| (0..=last).rev().map(move |at| swap(way, at))).collect();
        }
        let mut renamed = |way: Vec<Ref>| {
            let pairs: Vec<_> = way.iter().copied().zip(parameters.iter().copied()).collect();
            (self.terms.replace(term, &pairs), way)
        };
        let mut ways: Vec<(Ref, Vec<Ref>)> = ways.into_iter().map(&mut renamed).collect();
        let (body, args) = ways.swap_remove(
            ways.iter().position(|way| self.defined.contains_key(&way.0)).unwrap_or(0),
        );
        if !self.defined.contains_key(&body) {
            let (text, head) = (self.spelled(body).0, self.chain(&parameters, ", "));
            let name = format!("def{}", self.definitions.len() + 1);
            self.definitions.push(format!("let {name}({head}) = {text}"));
            self.defined.insert(body, name);
        }
        let args = self.chain(&args, ", ");
        format!("{}({args})", self.defined[&body])
    }

    /// `a` and `b`, if the join is `a' ∨ (a ∧ b)`.
    fn arrow(&mut self, args: &[Ref]) -> Option<(Ref, Ref)> {
        let &[first, second] = args else { return None };
        [(first, second), (second, first)].into_iter().find_map(|(not_a, both)| {
            let factors = self.terms.factors(both);
            let rest: Refs = factors.iter().copied().filter(|&factor| factor != !not_a).collect();
            (rest.len() < factors.len() && !rest.is_empty())
                .then(|| (!not_a, self.terms.meet(rest)))
        })
    }

    fn spelled(&mut self, term: Ref) -> (String, Shape) {
        let (op, args, negated) =
            (self.terms[term].op, self.terms[term].args.clone(), term.is_negated());
        let prime = if negated { "'" } else { "" };
        let truth = self.terms[term].truth;
        let text = match op {
            Op::Zero => return (u8::from(negated).to_string(), Shape::Atom),
            Op::Var(var) => return (format!("{}{prime}", self.name(var)), Shape::Atom),
            Op::Sup(sup) | Op::SupSoFar(sup) => {
                let scope = self.terms.sups[sup as usize]
                    .scope
                    .map(|scope| format!("[{}]", self.name(scope)));
                let args = self.chain(&args, ", ");
                return (
                    format!("T{}{}({args}){prime}", sup + 1, scope.unwrap_or_default()),
                    Shape::Atom,
                );
            }
            Op::Join | Op::Pair if truth && negated => {
                self.chain(&self.terms.factors(term), " and ")
            }
            Op::Join | Op::Pair if truth => self.chain(&args, " or "),
            Op::Join | Op::Pair => match self.arrow(&args) {
                Some(_) if negated => return (format!("{}'", self.enclosed(!term)), Shape::Atom),
                Some((a, b)) => self.chain(&[a, b], " ->1 "),
                None if negated => self.chain(&self.terms.factors(term), " ^ "),
                None => self.chain(&args, " v "),
            },
            Op::Perp if args[0] == Ref::ONE => {
                let (value, bound) = (args[1].plain(), u8::from(args[1].is_negated()));
                format!("{} {} {bound}", self.term(value), if negated { "!=" } else { "=" })
            }
            Op::Equal if self.terms[args[0]].truth => {
                self.chain(&[args[0], args[1].negated_if(negated)], " <=> ")
            }
            Op::Equal => format!(
                "{} {} {}",
                self.term(args[0]),
                if negated { "!=" } else { "=" },
                self.term(args[1])
            ),
            Op::Exists(var) => {
                let body = self.enclosed(args[0].negated_if(negated));
                format!("{} {} {body}", if negated { "forall" } else { "exists" }, self.name(var))
            }
            _ if negated => format!("not {}", self.enclosed(!term)),
            Op::Perp => {
                // Of a ≤ b' and b ≤ a', the one with a meet on the left reads like the law.
                let meet =
                    |side: Ref| (side.is_negated() == (self.terms[side].op == Op::Join), side.id());
                let (a, b) = if meet(args[0]) >= meet(args[1]) {
                    (args[0], args[1])
                } else {
                    (args[1], args[0])
                };
                format!("{} <= {}", self.term(a), self.term(!b))
            }
            Op::Admitted(_) => format!("{} is admitted", self.term(args[0])),
        };
        (text, Shape::Compound)
    }
}
