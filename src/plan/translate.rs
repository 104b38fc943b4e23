//! From a law's syntax tree to the condition that a counterexample meets.

use smallvec::smallvec;

use super::TooManyVariables;
use super::terms::{Op, Ref, Terms};
use super::vars::Variable;
use crate::formula::{
    self, Connective, Law, Prop, PropId, Quantifier, Relation, Term, TermId, Var,
};
use crate::stack::deeper;

/// A law as a search: values of `outer` that make `goal` true are a witness.
#[derive(Clone)]
pub(super) struct Goal {
    pub(super) goal: Ref,
    pub(super) outer: Vec<Variable>,
    /// The name of each variable.
    pub(super) names: Vec<String>,
    /// The law's variable for each, from [`Variable::FIRST`] on.
    pub(super) origins: Vec<Var>,
    /// A further variable, for the node at which a conclusion is split.
    pub(super) point: Option<Variable>,
    /// Further variables for the pass `values`, as many as there is room for.
    pub(super) spare: Vec<Variable>,
}

impl Goal {
    /// The condition, for only those values of the outer variables that the caller admits.
    pub(super) fn restricted(&self, terms: &mut Terms, condition: Ref) -> Ref {
        let mut conditions = vec![condition];
        for (index, &var) in self.outer.iter().enumerate() {
            let value = terms.var(var);
            conditions.push(terms.intern(Op::Admitted(index as u32), smallvec![value]));
        }
        terms.meet(conditions)
    }
}

struct Translator<'a> {
    law: &'a Law,
    terms: &'a mut Terms,
    names: Vec<String>,
    origins: Vec<Var>,
    /// The loop variable of each of the law's variables, once its quantifier was reached.
    vars: Vec<Option<Variable>>,
    done: Vec<Option<Ref>>,
}

pub(super) fn translate(law: &Law, terms: &mut Terms) -> Result<Goal, TooManyVariables> {
    let mut translator = Translator {
        law,
        terms,
        names: vec![String::new(); Variable::FIRST],
        origins: Vec::new(),
        vars: vec![None; law.var_count()],
        done: vec![None; law.terms().len()],
    };
    let outer: Vec<Variable> =
        law.outer_vars().iter().map(|&var| translator.bind(var)).collect::<Result<_, _>>()?;
    let goal = !translator.prop(law.body())?;
    let Translator { mut names, origins, .. } = translator;
    let mut further = |name: &str| {
        (names.len() < Variable::LIMIT).then(|| {
            names.push(name.to_owned());
            Variable(names.len() as u16 - 1)
        })
    };
    let (point, spare) = (further("j"), ["m", "n"].into_iter().filter_map(further).collect());
    Ok(Goal { goal, outer, names, origins, point, spare })
}

impl Translator<'_> {
    /// Each quantifier that is reached gets a variable of its own, even where the tree shares
    /// it, so that it can later move outwards without capturing anything.
    fn bind(&mut self, var: Var) -> Result<Variable, TooManyVariables> {
        if self.names.len() == Variable::LIMIT {
            return Err(TooManyVariables(Variable::LIMIT - Variable::FIRST));
        }
        let fresh = Variable(self.names.len() as u16);
        self.names.push(self.law.var_name(var).to_owned());
        self.origins.push(var);
        if self.vars[var.index()].replace(fresh).is_some() {
            self.done.fill(None);
        }
        Ok(fresh)
    }

    fn term(&mut self, id: TermId) -> Ref {
        if let Some(known) = self.done[id.0 as usize] {
            return known;
        }
        let result = deeper(|| match self.law.term(id) {
            Term::Zero => Ref::ZERO,
            Term::One => Ref::ONE,
            Term::Var(var) => {
                self.terms.var(self.vars[var.index()].expect("a variable is used inside its scope"))
            }
            Term::Complement(a) => !self.term(a),
            Term::Op(op, a, b) => {
                let (a, b) = (self.term(a), self.term(b));
                expand(self.terms, op, a, b)
            }
        });
        self.done[id.0 as usize] = Some(result);
        result
    }

    fn prop(&mut self, id: PropId) -> Result<Ref, TooManyVariables> {
        deeper(|| {
            Ok(match self.law.prop(id) {
                Prop::Relation(relation, a, b) => {
                    let (a, b) = (self.term(a), self.term(b));
                    relate(self.terms, relation, a, b)
                }
                Prop::Not(p) => !self.prop(p)?,
                Prop::Connective(connective, p, q) => {
                    let (p, q) = (self.prop(p)?, self.prop(q)?);
                    match connective {
                        Connective::And => self.terms.meet([p, q]),
                        Connective::Or => self.terms.join([p, q]),
                        Connective::Implies => self.terms.join([!p, q]),
                        Connective::Iff => self.terms.equal(p, q),
                    }
                }
                Prop::Quantified(quantifier, var, p) => {
                    let (var, all) = (self.bind(var)?, quantifier == Quantifier::All);
                    let body = self.prop(p)?.negated_if(all);
                    self.terms.exists(var, body).negated_if(all)
                }
            })
        })
    }
}

/// The join of the meets of some pairs.
fn sum<const N: usize>(terms: &mut Terms, pairs: [[Ref; 2]; N]) -> Ref {
    let meets = pairs.map(|pair| terms.meet(pair));
    terms.join(meets)
}

pub(super) fn expand(terms: &mut Terms, op: formula::Op, a: Ref, b: Ref) -> Ref {
    use formula::Op::{Arrow0, Arrow1, Arrow2, Arrow3, Arrow4, Arrow5, Equiv, Join, Meet};
    match op {
        Meet => terms.meet([a, b]),
        Join => terms.join([a, b]),
        Equiv => sum(terms, [[a, b], [!a, !b]]),
        Arrow0 => terms.join([!a, b]),
        Arrow1 => sum(terms, [[!a, Ref::ONE], [a, b]]),
        Arrow2 => expand(terms, Arrow1, !b, !a),
        Arrow3 => {
            let classical = terms.join([!a, b]);
            sum(terms, [[!a, b], [!a, !b], [a, classical]])
        }
        Arrow4 => expand(terms, Arrow3, !b, !a),
        Arrow5 => sum(terms, [[a, b], [!a, b], [!a, !b]]),
    }
}

fn relate(terms: &mut Terms, relation: Relation, a: Ref, b: Ref) -> Ref {
    match relation {
        Relation::Equal => terms.equal(a, b),
        Relation::Unequal => !terms.equal(a, b),
        Relation::Below => terms.le(a, b),
        Relation::Above => terms.le(b, a),
        Relation::Orthogonal => terms.perp(a, b),
        Relation::Commutes => {
            let parts = sum(terms, [[a, b], [a, !b]]);
            terms.equal(a, parts)
        }
    }
}
