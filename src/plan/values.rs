//! Values: a bound that loops over the values of two terms, and not over a variable.
//!
//! A meet with a fixed factor x is some node below x, and few nodes are. Let the last variable
//! reach the conditions only through one or two such meets. A counterexample then gives values
//! below their fixed factors that meet the conditions. If there are none, the loop is skipped.
//! That question has only the fixed factors in it, so its answer is remembered for the lattice.
//!
//! `x ∧ y ≤ z` says the same as `x ∧ y ≤ x ∧ z`, which puts z into such a meet too. Terms are kept
//! as joins, so the code has the dual of all this.

use rustc_hash::FxHashMap;

use super::cost::Stage;
use super::memo;
use super::model::{Column, Model};
use super::policy::Policy;
use super::terms::{Op, Ref, Refs, Terms};
use super::vars::{Variable, Vars};
use crate::stack::deeper;

/// The fixed values that the question is tried on, and the share of them that it must rule out.
const SAMPLES: usize = 16;
const WORTHWHILE_SHARE: f64 = 0.25;

struct Relaxer<'a> {
    terms: &'a mut Terms,
    var: Variable,
    spare: &'a [Variable],
    meets: Vec<(Variable, Ref)>,
    done: FxHashMap<Ref, Option<Ref>>,
}

/// A condition that holds wherever the innermost loop has a counterexample.
pub(super) struct ValueBound {
    pub(super) condition: Ref,
    /// Its quantified variables, and the meet that each stands for.
    pub(super) meets: Vec<(Variable, Ref)>,
}

/// The bound on a loop, if its conditions have that form and it pays.
pub(super) fn bound(
    terms: &mut Terms,
    policy: &Policy,
    stage: &Stage,
    spare: &[Variable],
) -> Option<ValueBound> {
    let mut relaxer =
        Relaxer { terms, var: stage.var, spare, meets: Vec::new(), done: FxHashMap::default() };
    // A condition that is left out only weakens the bound.
    let mut conditions: Vec<Ref> =
        stage.required.iter().filter_map(|&condition| relaxer.relax(condition)).collect();
    if conditions.is_empty() {
        return None;
    }
    for (var, meet) in relaxer.meets.clone() {
        let (value, fixed) = (relaxer.terms.var(var), relaxer.fixed_part(!meet));
        conditions.push(relaxer.terms.le(value, !fixed));
    }
    let meets = relaxer.meets;
    let (body, fresh) = (terms.meet(conditions), &spare[..meets.len()]);
    let condition = fresh.iter().rev().fold(body, |body, &var| terms.exists(var, body));
    let fixed = terms[condition].vars;
    let recurs = memo::live_values(terms, &[body], &fixed).len() <= 2;
    let pays = recurs && ruled_out(terms, body, &fixed, fresh) >= WORTHWHILE_SHARE;
    policy.applies(pays).then_some(ValueBound { condition, meets })
}

/// The share of the `fixed` variables' values, in the model, for which no `fresh` ones meet `body`.
fn ruled_out(terms: &mut Terms, body: Ref, fixed: &Vars, fresh: &[Variable]) -> f64 {
    let mut model = Model::large(None);
    let nodes = model.nodes;
    let grid = nodes.pow(fresh.len() as u32);
    let digits = |place: usize| -> Column {
        let step = nodes.pow(place as u32);
        let round: Vec<u8> = (0..grid).map(|point| (point / step % nodes) as u8).collect();
        round.repeat(SAMPLES).into()
    };
    let sampled = |place: usize| -> Column {
        let values = model.random_nodes(place as u64, SAMPLES);
        values.iter().flat_map(|&value| std::iter::repeat_n(value, grid)).collect()
    };
    let fresh = fresh.iter().enumerate().map(|(place, &var)| (var, digits(place)));
    let columns = fresh.chain(fixed.iter().enumerate().map(|(place, var)| (var, sampled(place))));
    let columns: Vec<_> = columns.map(|(var, column)| (terms.var(var), column)).collect();
    model.assign(columns.into_iter());
    let mut met = vec![1; SAMPLES * grid];
    model.sift(terms, &[body], &mut met);
    met.chunks(grid).filter(|met| !met.contains(&1)).count() as f64 / SAMPLES as f64
}

impl Relaxer<'_> {
    /// The same term with spare variables for its meets, if the loop's variable is then gone.
    fn relax(&mut self, term: Ref) -> Option<Ref> {
        if !self.terms.has(term, self.var) {
            return Some(term);
        }
        let relaxed = self.done.get(&term.plain()).copied().unwrap_or_else(|| {
            let relaxed = deeper(|| self.relax_plain(term.plain()));
            self.done.insert(term.plain(), relaxed);
            relaxed
        });
        Some(relaxed?.negated_if(term.is_negated()))
    }

    fn relax_plain(&mut self, term: Ref) -> Option<Ref> {
        let (op, args) = (self.terms[term].op, self.terms[term].args.clone());
        match op {
            _ if self.terms[term].loops => None,
            Op::Join if self.is_cut(term) => {
                let var = *self.spare.get(self.meets.len())?;
                self.meets.push((var, !term));
                Some(!self.terms.var(var))
            }
            Op::Perp => [[0, 1], [1, 0]].into_iter().find_map(|[one, other]| {
                // Whatever is orthogonal to x ∧ y can be joined with x'.
                let fixed = self.fixed_part(!args[one]);
                let joined = self.terms.join([args[other], fixed]);
                let other = if self.is_cut(joined) { joined } else { args[other] };
                (!self.is_bare(other)).then_some(())?;
                let sides = [self.relax(args[one])?, self.relax(other)?];
                Some(self.terms.perp(sides[0], sides[1]))
            }),
            Op::Join | Op::Equal => {
                let args = args.iter().map(|&arg| self.relax(arg)).collect::<Option<Refs>>()?;
                Some(self.terms.apply(op, args))
            }
            _ => None,
        }
    }

    /// The join of the operands that don't have the loop's variable. It is 0 if the term is no join.
    fn fixed_part(&mut self, term: Ref) -> Ref {
        let mut operands = self.terms.joined(term).map(Refs::from_slice).unwrap_or_default();
        operands.retain(|operand| !self.terms.has(*operand, self.var));
        self.terms.join(operands)
    }

    /// Whether this is a join of nodes whose fixed operands have a variable that the others lack.
    fn is_cut(&self, term: Ref) -> bool {
        let varying = |operand: &&Ref| self.terms.has(**operand, self.var);
        let operands = self.terms.joined(term).unwrap_or_default().iter().filter(varying);
        let vars = operands.fold(Vars::default(), |vars, &part| vars.union(&self.terms[part].vars));
        !self.terms[term].truth && !vars.is_empty() && vars != self.terms[term].vars
    }

    /// Whether some way from a term down to the loop's variable passes no such join.
    fn is_bare(&self, term: Ref) -> bool {
        let mut bare = false;
        self.terms.walk([term], |id, term| {
            bare |= term.op == Op::Var(self.var);
            term.vars.contains(self.var) && !self.is_cut(id)
        });
        bare
    }
}
