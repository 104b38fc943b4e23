//! Bounds: from the conditions with a variable p, weaker ones without it.
//!
//! Joins and meets are monotone and the complement reverses order. So if each part of a term
//! is replaced by an upper bound over all p, or under a complement by a lower bound, the result
//! bounds the term for every p. Applied to a condition, it gives one that every counterexample
//! meets: where that is false, the loop over p can't find anything and is skipped.
//!
//! A counterexample's p also meets all the other conditions, so a bound needs to cover only those
//! p that meet some of them. These are its *guard*.

use rustc_hash::FxHashMap;

use super::model::Model;
use super::strategy::Strength;
use super::suprema;
use super::terms::{Op, Ref, Refs, Terms};
use super::vars::{Variable, Vars};
use crate::stack::deeper;

/// The conditions on p that a bound may assume.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Guards {
    /// Those that have no other variable but the first.
    own: Ref,
    /// The same and those that tie p to its nearest neighbours. They bound p itself.
    with_neighbours: Ref,
}

impl Guards {
    const NONE: Self = Self { own: Ref::ONE, with_neighbours: Ref::ONE };
}

pub(super) struct Bounder {
    strength: Strength,
    guards: Guards,
    /// The bounds of p and p' under the guards.
    extremes: [Ref; 2],
    done: FxHashMap<(Ref, Variable, Guards), Ref>,
}

/// Terms with p, and their other variables apart from the first.
type Bucket = (Vars, Refs);

/// Adds a term to the first bucket whose variables still fit with it, or to a new one.
fn place(buckets: &mut Vec<Bucket>, term: Ref, vars: Vars, fits: impl Fn(&Vars) -> bool) {
    match buckets.iter_mut().find(|bucket| fits(&bucket.0.union(&vars))) {
        Some(bucket) => {
            bucket.0 = bucket.0.union(&vars);
            bucket.1.push(term);
        }
        None => buckets.push((vars, Refs::from_slice(&[term]))),
    }
}

/// Whether p pulls all these terms one way, so that its extreme value is the exact bound.
fn is_monotone(terms: &mut Terms, parts: &[Ref], p: Variable) -> bool {
    let side = terms.var(p);
    [side, !side].into_iter().any(|side| terms.grow_with(parts.iter().copied(), side))
}

/// The conditions `p ≠ 0` and `p ≠ 1`, each if that value makes one of `conditions` plainly false.
pub(super) fn extremes(terms: &mut Terms, conditions: &[Ref], p: Variable) -> Refs {
    let value = terms.var(p);
    let excluded = |extreme: Ref| {
        let mut replacer = terms.replacer(&[(value, extreme)]);
        let fails = conditions.iter().any(|&part| replacer.apply(terms, part) == Ref::ZERO);
        fails.then(|| !terms.equal(value, extreme)).filter(|new| !conditions.contains(new))
    };
    [Ref::ZERO, Ref::ONE].into_iter().filter_map(excluded).collect()
}

impl Bounder {
    pub(super) fn new(strength: Strength) -> Self {
        Self { strength, guards: Guards::NONE, extremes: [Ref::ONE; 2], done: FxHashMap::default() }
    }

    /// Conditions on the `others` that are true wherever some `p` meets all `conditions`.
    pub(super) fn eliminate(
        &mut self,
        terms: &mut Terms,
        model: &mut Model,
        conditions: &[Ref],
        p: Variable,
        others: &Vars,
    ) -> Refs {
        // A table of the last variable but one would take as long to fill as the loop that it saves.
        if self.strength.scope().is_some_and(|scope| others.without(scope).len() <= 1) {
            return Self::new(Strength::Cheap).uppers(terms, Refs::from_slice(conditions), p);
        }
        let Strength::Guarded(scope) = self.strength else {
            return self.uppers(terms, Refs::from_slice(conditions), p);
        };
        let neighbours =
            |terms: &Terms, condition: Ref| terms[condition].vars.without(p).without(scope);
        // The same goes for a relation of all the other variables, unless it is a product of two,
        // which is filled without a branch for each pair.
        let is_product = conditions.iter().all(|&part| neighbours(terms, part).len() <= 1);
        let others = others.without(scope);
        let fits = |vars: &Vars| vars.len() <= 2 && (is_product || *vars != others);
        let mut conditions = conditions.to_vec();
        conditions.sort_by_key(|&condition| neighbours(terms, condition).len());
        let (mut own, mut buckets, mut wide) = (Refs::new(), Vec::new(), Refs::new());
        for condition in conditions {
            match neighbours(terms, condition) {
                _ if terms[condition].loops => wide.push(condition),
                vars if vars.is_empty() => own.push(condition),
                vars if fits(&vars) => place(&mut buckets, condition, vars, fits),
                _ => wide.push(condition),
            }
        }
        if buckets.is_empty() {
            buckets.push(Bucket::default());
        }
        buckets.iter_mut().for_each(|bucket| bucket.1.extend_from_slice(&own));

        // A table that is 1 throughout the model is unlikely to be worth its filling.
        let mut table = |terms: &mut Terms, body: Ref, guard: Ref| {
            let table = suprema::tabulate(terms, body, guard, p, scope);
            if model.is_always_one(terms, table) { Ref::ONE } else { table }
        };
        let mut derived = Refs::new();
        for (_, bucket) in &buckets {
            let guard = terms.meet(bucket.iter().copied());
            let exact = is_monotone(terms, bucket, p);
            let relation = if exact { Ref::ONE } else { table(terms, Ref::ONE, guard) };
            // Where there is a relation, the bounds add only what has fewer variables.
            let bounds = Self::new(Strength::Cheap).uppers(terms, bucket.clone(), p);
            let adds =
                |&bound: &Ref| relation == Ref::ONE || terms[bound].vars != terms[relation].vars;
            derived.extend(bounds.into_iter().filter(adds).chain([relation]));
        }
        if !wide.is_empty() {
            let with_neighbours = terms.meet(buckets[0].1.iter().copied());
            self.guards = Guards { own: terms.meet(own), with_neighbours };
            let value = terms.var(p);
            self.extremes = [value, !value].map(|side| {
                let free = terms.grow_with([with_neighbours].into_iter(), side);
                let needed = !terms.grow_with(wide.iter().copied(), !side);
                if free || !needed { Ref::ONE } else { table(terms, side, with_neighbours) }
            });
            derived.extend(self.uppers(terms, wide, p));
        }
        derived
    }

    /// A term without `p` that is at least `term`, for every `p` that meets the guards.
    pub(super) fn upper(&mut self, terms: &mut Terms, term: Ref, p: Variable) -> Ref {
        if !terms.has(term, p) {
            return term;
        }
        if self.strength == Strength::None {
            return Ref::ONE;
        }
        if terms[term].op == Op::Var(p) {
            return self.extremes[usize::from(term.is_negated())];
        }
        if let Some(&known) = self.done.get(&(term, p, self.guards)) {
            return known;
        }
        let bound = deeper(|| self.derive(terms, term, p));
        self.done.insert((term, p, self.guards), bound);
        bound
    }

    fn lower(&mut self, terms: &mut Terms, term: Ref, p: Variable) -> Ref {
        !self.upper(terms, !term, p)
    }

    fn uppers(&mut self, terms: &mut Terms, parts: Refs, p: Variable) -> Refs {
        parts.into_iter().map(|part| self.upper(terms, part, p)).collect()
    }

    fn derive(&mut self, terms: &mut Terms, term: Ref, p: Variable) -> Ref {
        let (op, args) = (terms[term].op, terms[term].args.clone());
        let scope = self.strength.scope().filter(|_| !terms[term].truth);
        match (op, term.is_negated(), scope) {
            (Op::Join | Op::Pair, false, _) => {
                let bounds = self.uppers(terms, args, p);
                let join = terms.join(bounds);
                scope.map_or(join, |_| suprema::fold_into_table(terms, join))
            }
            (Op::Join | Op::Pair, true, Some(scope)) => self.buckets(terms, term, p, scope),
            (Op::Join | Op::Pair, true, None) => {
                let bounds = self.uppers(terms, terms.factors(term), p);
                terms.meet(bounds)
            }
            // Smaller nodes are orthogonal more often.
            (Op::Perp, false, _) => {
                let (a, b) = (self.lower(terms, args[0], p), self.lower(terms, args[1], p));
                terms.perp(a, b)
            }
            (Op::Perp, true, _) => {
                let (a, b) = (self.upper(terms, args[0], p), self.upper(terms, args[1], p));
                !terms.perp(a, b)
            }
            (Op::Equal, negated, _) => {
                let halves = [terms.le(args[0], args[1]), terms.le(args[1], args[0])];
                let both = terms.meet(halves);
                self.upper(terms, both.negated_if(negated), p)
            }
            (Op::Supremum(_), _, Some(scope)) => {
                suprema::tabulate(terms, term, self.guards.own, p, scope)
            }
            _ => Ref::ONE,
        }
    }

    /// Mini-bucket elimination: the factors with `p` are grouped as far as a table's arguments
    /// allow, and each group is bounded by itself.
    fn buckets(&mut self, terms: &mut Terms, meet: Ref, p: Variable, scope: Variable) -> Ref {
        let (mut buckets, mut bounds) = (Vec::new(), Refs::new());
        for factor in terms.factors(meet) {
            let vars = terms[factor].vars.without(p).without(scope);
            if !terms.has(factor, p) || vars.len() > 2 {
                bounds.push(self.upper(terms, factor, p));
            } else {
                place(&mut buckets, factor, vars, |vars| vars.len() <= 2);
            }
        }
        for (_, factors) in buckets {
            if factors.len() == 1 || is_monotone(terms, &factors, p) {
                bounds.extend(self.uppers(terms, factors, p));
            } else {
                let bucket = terms.meet(factors);
                bounds.push(suprema::tabulate(terms, bucket, self.guards.own, p, scope));
            }
        }
        terms.meet(bounds)
    }
}
