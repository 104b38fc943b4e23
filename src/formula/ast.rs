//! The syntax tree of a law, kept in arenas so that its depth never burdens the stack.

use rustc_hash::FxHashMap;

/// A variable. Each quantifier binds a variable of its own, whatever its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Var(pub(crate) u32);

/// A term of a law. A term's operands have smaller ids than the term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TermId(pub(crate) u32);

/// A proposition of a law. Its parts have smaller ids than itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PropId(pub(crate) u32);

impl Var {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Meet,
    Join,
    Equiv,
    Arrow0,
    Arrow1,
    Arrow2,
    Arrow3,
    Arrow4,
    Arrow5,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Zero,
    One,
    Var(Var),
    Complement(TermId),
    Op(Op, TermId, TermId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    Equal,
    Unequal,
    Below,
    Above,
    Commutes,
    Orthogonal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Connective {
    And,
    Or,
    Implies,
    Iff,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Quantifier {
    All,
    Exists,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Prop {
    Relation(Relation, TermId, TermId),
    Not(PropId),
    Connective(Connective, PropId, PropId),
    Quantified(Quantifier, Var, PropId),
}

/// An equation, inference or quantified formula about the nodes of an ortholattice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Law {
    name: Option<String>,
    terms: Vec<Term>,
    props: Vec<Prop>,
    var_names: Vec<String>,
    root: PropId,
    outer: Vec<Var>,
    body: PropId,
}

impl Law {
    /// The name of a named law, or the one that a law file gives it.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    pub(crate) fn with_name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    pub(crate) fn term(&self, id: TermId) -> Term {
        self.terms[id.0 as usize]
    }

    pub(crate) fn prop(&self, id: PropId) -> Prop {
        self.props[id.0 as usize]
    }

    /// Every term, operands first.
    pub(crate) fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// Every proposition, parts first.
    pub(crate) fn props(&self) -> &[Prop] {
        &self.props
    }

    /// The whole formula as written.
    pub(crate) fn root(&self) -> PropId {
        self.root
    }

    /// The variables that a witness assigns: the free ones by first appearance,
    /// then those of the leading universal quantifiers.
    pub(crate) fn outer_vars(&self) -> &[Var] {
        &self.outer
    }

    /// The formula below the leading universal quantifiers.
    pub(crate) fn body(&self) -> PropId {
        self.body
    }

    /// The number of variables, bound ones included.
    pub(crate) fn var_count(&self) -> usize {
        self.var_names.len()
    }

    pub(crate) fn var_name(&self, var: Var) -> &str {
        &self.var_names[var.index()]
    }
}

/// Builds a [`Law`] from the leaves up. Equal terms share one id.
#[derive(Clone, Debug, Default)]
pub(crate) struct LawBuilder {
    terms: Vec<Term>,
    term_ids: FxHashMap<Term, TermId>,
    props: Vec<Prop>,
    var_names: Vec<String>,
}

impl LawBuilder {
    /// A new variable. Make the free ones in the order of their first appearance.
    pub(crate) fn var(&mut self, name: impl Into<String>) -> Var {
        self.var_names.push(name.into());
        Var(self.var_names.len() as u32 - 1)
    }

    pub(crate) fn term(&mut self, term: Term) -> TermId {
        *self.term_ids.entry(term).or_insert_with(|| {
            self.terms.push(term);
            TermId(self.terms.len() as u32 - 1)
        })
    }

    pub(crate) fn prop(&mut self, prop: Prop) -> PropId {
        self.props.push(prop);
        PropId(self.props.len() as u32 - 1)
    }

    /// Ends the law. Every variable that no quantifier binds is free.
    pub(crate) fn finish(self, root: PropId) -> Law {
        let mut free = vec![true; self.var_names.len()];
        for prop in &self.props {
            if let Prop::Quantified(_, var, _) = prop {
                free[var.index()] = false;
            }
        }
        let vars = (0..free.len() as u32).map(Var);
        let mut outer: Vec<Var> = vars.filter(|var| free[var.index()]).collect();
        let mut body = root;
        while let Prop::Quantified(Quantifier::All, var, inner) = self.props[body.0 as usize] {
            outer.push(var);
            body = inner;
        }
        Law {
            name: None,
            terms: self.terms,
            props: self.props,
            var_names: self.var_names,
            root,
            outer,
            body,
        }
    }
}
