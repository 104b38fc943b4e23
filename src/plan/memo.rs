//! Remembered states: the values on which the rest of a search depends.
//!
//! Once some variables are fixed, the conditions still to be tested see them only through their
//! largest fixed subterms. Two assignments that agree on those have the same outcome, so a state
//! whose loops found nothing is skipped when it comes again. Derived stages don't count here:
//! they only skip what has no counterexample.

use rustc_hash::FxHashMap;

use super::terms::{Op, Ref, Refs, Terms};
use super::vars::{Variable, Vars};
use crate::stack::deeper;

/// The largest subterms of the unsettled conditions that have only `fixed` variables.
pub(super) fn live_values(terms: &mut Terms, conditions: &[Ref], fixed: &Vars) -> Vec<Ref> {
    let mut live = Vec::new();
    let mut groups = Vec::new();
    let mut scopes = Vec::new();
    let is_fixed = |term: Ref| terms[term].vars.is_subset(fixed);
    terms.walk(conditions.iter().copied(), |id, term| {
        if is_fixed(id) {
            return false;
        }
        // A table that is filled for the first variable has that as a hidden argument.
        if let Op::Supremum(index) = term.op {
            scopes.extend(terms.suprema[index as usize].scope);
        }
        let args: Refs = term.args.iter().copied().filter(|&arg| is_fixed(arg)).collect();
        // A join needs only the join of its fixed operands.
        if term.op == Op::Join && args.len() > 1 {
            groups.push(args)
        } else {
            live.extend(args)
        }
        true
    });
    live.extend(scopes.into_iter().map(|scope| terms.var(scope)));
    live.extend(groups.into_iter().map(|group| terms.join(group)));
    let mut live: Vec<Ref> =
        live.into_iter().map(Ref::plain).filter(|&value| value != Ref::ZERO).collect();
    live.sort_unstable();
    live.dedup();
    live
}

/// Few values that determine all `live` ones, given the variable `known`.
pub(super) fn state(terms: &mut Terms, live: &[Ref], known: Option<Variable>) -> Vec<Ref> {
    let values = underivable(terms, live, known);
    let vars = values
        .iter()
        .fold(Vars::default(), |vars, &value| vars.union(&terms[value].vars))
        .without(known);
    if vars.len() < values.len() { vars.iter().map(|var| terms.var(var)).collect() } else { values }
}

/// The same if they are two and neither is a variable. Such a pair is quick to look up, and may
/// come again even where one variable fixes both.
pub(super) fn pair(terms: &Terms, live: &[Ref], known: Option<Variable>) -> Option<Vec<Ref>> {
    let values = underivable(terms, live, known);
    let compound = values.iter().all(|&value| terms[value].op == Op::Join);
    (values.len() == 2 && compound).then_some(values)
}

/// The live values that the others don't determine.
fn underivable(terms: &Terms, live: &[Ref], known: Option<Variable>) -> Vec<Ref> {
    let mut derivable = Derivable { terms, live, known, done: FxHashMap::default() };
    live.iter().copied().filter(|&value| !derivable.by_operands(value)).collect()
}

struct Derivable<'a> {
    terms: &'a Terms,
    live: &'a [Ref],
    known: Option<Variable>,
    done: FxHashMap<Ref, bool>,
}

impl Derivable<'_> {
    /// Whether the live values below a term determine it. Going only downwards rules out cycles.
    fn by_operands(&mut self, term: Ref) -> bool {
        let terms = self.terms;
        if terms[term].vars.without(self.known).is_empty() {
            return true;
        }
        if !matches!(terms[term].op, Op::Join | Op::Perp | Op::Equal) {
            return false;
        }
        if let Some(&known) = self.done.get(&term) {
            return known;
        }
        let mut given = |arg: &Ref| {
            self.live.binary_search(&arg.plain()).is_ok() || self.by_operands(arg.plain())
        };
        let derivable = deeper(|| terms[term].args.iter().all(&mut given));
        self.done.insert(term, derivable);
        derivable
    }
}
