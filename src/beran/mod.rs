//! Two-variable terms and laws: one goes in, its place in the free orthomodular lattice comes out.
//!
//! The free lattice on x and y is 2^4 × MO2, and Beran numbers its 96 elements. Every
//! orthomodular lattice with two generators is a product of some of these five factors.

mod forms;
mod free;

pub(crate) use forms::Forms;
pub(crate) use free::Element;

use crate::formula::reference::Evaluator;
use crate::formula::{Law, Prop, TermId};
use free::{ALL_FACTORS, Quotient};

/// Why a text has no place in the free lattice.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum BeranError {
    #[error("Beran's numbers are for at most two variables, and this has {count}: {names}")]
    TooManyVariables { count: usize, names: String },
    #[error("the free lattice decides only laws whose variables are all universal")]
    Quantified,
}

/// A lattice in which a law fails, and the values of x and y there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Counterexample {
    pub(crate) lattice: String,
    pub(crate) values: [String; 2],
}

/// A law whose variables stand for the generators x and y.
pub(crate) struct Generated<'a> {
    law: &'a Law,
    /// Whether the law's first variable is y.
    swapped: bool,
}

impl<'a> Generated<'a> {
    /// The first variable stands for x and the second for y, unless the first is named `y`.
    pub(crate) fn new(law: &'a Law) -> Result<Self, BeranError> {
        let names: Vec<&str> = law.outer_vars().iter().map(|&var| law.var_name(var)).collect();
        if law.var_count() > names.len() {
            Err(BeranError::Quantified)
        } else if names.len() > 2 {
            Err(BeranError::TooManyVariables { count: names.len(), names: names.join(", ") })
        } else {
            Ok(Self { law, swapped: names.first() == Some(&"y") })
        }
    }

    /// The names of the law's variables that stand for x and y.
    pub(crate) fn names(&self) -> [Option<&'a str>; 2] {
        let name = |place| self.law.outer_vars().get(place).map(|&var| self.law.var_name(var));
        self.ordered([name(0), name(1)])
    }

    fn ordered<T>(&self, [first, second]: [T; 2]) -> [T; 2] {
        if self.swapped { [second, first] } else { [first, second] }
    }

    fn at_generators<'q>(&self, quotient: &'q Quotient) -> Evaluator<'q>
    where
        'a: 'q,
    {
        let mut evaluator = Evaluator::new(self.law, &quotient.lattice, &|| false);
        evaluator.assign(&self.ordered([Element::X, Element::Y]).map(|x| quotient.node(x)));
        evaluator
    }

    /// The element that one of the law's terms equals.
    pub(crate) fn element(&self, term: TermId) -> Element {
        let free = Quotient::new(ALL_FACTORS);
        free.element(self.at_generators(&free).term(term))
    }

    /// The elements on either side, if the law is a single relation.
    pub(crate) fn sides(&self) -> Option<[Element; 2]> {
        let Prop::Relation(_, left, right) = self.law.prop(self.law.body()) else { return None };
        Some([self.element(left), self.element(right)])
    }

    /// A smallest orthomodular lattice in which the law fails, or `None` if it holds in all.
    ///
    /// Any two nodes of an orthomodular lattice generate a quotient of the free one, so it is
    /// enough to try the generators of each quotient. That covers hypotheses and negation too.
    pub(crate) fn counterexample(&self) -> Option<Counterexample> {
        let mut quotients: Vec<Quotient> = (1..=ALL_FACTORS).map(Quotient::new).collect();
        quotients.sort_by_key(|quotient| quotient.lattice.node_count());
        let fails =
            |quotient: &&Quotient| self.at_generators(quotient).prop(self.law.body()) == Ok(false);
        quotients.iter().find(fails).map(|quotient| Counterexample {
            lattice: quotient.name(),
            values: [Element::X, Element::Y].map(|x| quotient.lattice.node_name(quotient.node(x))),
        })
    }
}
