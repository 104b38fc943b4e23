//! Writes laws in today's ASCII, so that they read back as the same tree.

use std::fmt::{self, Display, Formatter};

use super::{Connective, Law, Op, Prop, PropId, Quantifier, Relation, Term, TermId, Var};
use crate::stack::deeper;

impl Op {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Meet => "^",
            Self::Join => "v",
            Self::Equiv => "==",
            Self::Arrow0 => "->0",
            Self::Arrow1 => "->1",
            Self::Arrow2 => "->2",
            Self::Arrow3 => "->3",
            Self::Arrow4 => "->4",
            Self::Arrow5 => "->5",
        }
    }
}

impl Relation {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::Unequal => "!=",
            Self::Below => "<=",
            Self::Above => ">=",
            Self::Commutes => "C",
            Self::Orthogonal => "_|_",
        }
    }
}

impl Connective {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::And => "&",
            Self::Or => "or",
            Self::Implies => "=>",
            Self::Iff => "<=>",
        }
    }

    fn is_associative(self) -> bool {
        matches!(self, Self::And | Self::Or)
    }
}

impl Display for Law {
    /// Writes the formula, without the law's name.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write_prop(f, self.root(), false)
    }
}

impl Law {
    /// One of the law's terms, as text.
    pub(crate) fn term_text(&self, id: TermId) -> String {
        fmt::from_fn(|f| self.write_term(f, id, false)).to_string()
    }

    fn write_var(&self, f: &mut Formatter<'_>, var: Var) -> fmt::Result {
        match self.var_name(var).split_at_checked(self.var_name(var).len().saturating_sub(2)) {
            // `a21` could also be read as `a ->2 1`.
            Some((letter, digits))
                if letter.chars().count() == 1
                    && matches!(digits.as_bytes(), [b'2'..=b'5', b'0' | b'1']) =>
            {
                write!(f, "{letter}_{digits}")
            }
            _ => f.write_str(self.var_name(var)),
        }
    }

    /// With `enclose`, a binary operation gets parentheses.
    fn write_term(&self, f: &mut Formatter<'_>, id: TermId, enclose: bool) -> fmt::Result {
        deeper(|| match self.term(id) {
            Term::Zero => f.write_str("0"),
            Term::One => f.write_str("1"),
            Term::Var(var) => self.write_var(f, var),
            Term::Complement(a) => {
                self.write_term(f, a, true)?;
                f.write_str("'")
            }
            Term::Op(op, a, b) => enclosed(f, enclose, |f| {
                let chain = matches!(op, Op::Meet | Op::Join)
                    && matches!(self.term(a), Term::Op(inner, ..) if inner == op);
                self.write_term(f, a, !chain)?;
                write!(f, " {} ", op.symbol())?;
                self.write_term(f, b, true)
            }),
        })
    }

    fn write_prop(&self, f: &mut Formatter<'_>, id: PropId, enclose: bool) -> fmt::Result {
        deeper(|| {
            enclosed(f, enclose, |f| match self.prop(id) {
                Prop::Relation(relation, a, b) => {
                    self.write_term(f, a, false)?;
                    write!(f, " {} ", relation.symbol())?;
                    self.write_term(f, b, false)
                }
                Prop::Not(p) => {
                    f.write_str("not ")?;
                    self.write_prop(f, p, true)
                }
                Prop::Connective(connective, p, q) => {
                    let needs_parentheses = |part, left| match self.prop(part) {
                        Prop::Connective(inner, ..) if connective.is_associative() => {
                            !(left && inner == connective)
                        }
                        Prop::Connective(inner, ..) => !inner.is_associative(),
                        Prop::Quantified(..) => true,
                        Prop::Relation(..) | Prop::Not(_) => false,
                    };
                    self.write_prop(f, p, needs_parentheses(p, true))?;
                    write!(f, " {} ", connective.symbol())?;
                    self.write_prop(f, q, needs_parentheses(q, false))
                }
                Prop::Quantified(quantifier, var, p) => {
                    f.write_str(match quantifier {
                        Quantifier::All => "forall ",
                        Quantifier::Exists => "exists ",
                    })?;
                    self.write_var(f, var)?;
                    f.write_str(" ")?;
                    self.write_prop(f, p, !matches!(self.prop(p), Prop::Quantified(..)))
                }
            })
        })
    }
}

fn enclosed(
    f: &mut Formatter<'_>,
    enclose: bool,
    write: impl FnOnce(&mut Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    let (open, close) = if enclose { ("(", ")") } else { ("", "") };
    f.write_str(open)?;
    write(f)?;
    f.write_str(close)
}
