//! The choice among the ways to search for a counterexample.
//!
//! A law is planned as it stands, with and without tables of bounds. If that looks dear and its
//! conclusion can be split, the split cases are planned too, and samples decide between them.

use super::forms::Form;
use super::hypotheses::{self, Search};
use super::model::{First, Model};
use super::order::{self, Nest};
use super::policy::Policy;
use super::strategy::{Strategy, Strength};
use super::terms::{Ref, Terms};
use super::translate::{self, Goal};
use super::values::ValueBound;
use super::vars::{Variable, Vars};
use super::{Settings, TooManyVariables, bounds, groups, minimal, sampling, split, values};
use crate::formula::Law;

/// Below this many cycles, neither tables of bounds nor a split are considered.
const WORTH_TABLES: f64 = 2e5;
/// With more variables, a split is planned only if its tables are exact.
const MOST_VARIABLES_SAMPLED: usize = 40;
/// A split that is this many times quicker than the plainest nest needs no other rival.
const CLEAR_GAIN: f64 = 10.0;

/// One case of a law, with its nest chosen.
pub(super) struct Draft {
    pub(super) terms: Terms,
    pub(super) policy: Policy,
    pub(super) goal: Goal,
    /// The place of the case that this is, or is split from, among those of the law as it stands.
    pub(super) origin: usize,
    /// See [`super::Plan::has_exact_tables`].
    pub(super) has_exact_tables: bool,
    pub(super) values: Option<ValueBound>,
    pub(super) choice: Choice,
}

/// A search as loops, and the model that they were rated in.
#[derive(Clone)]
pub(super) struct Choice {
    pub(super) search: Search,
    pub(super) nest: Nest,
    pub(super) model: Model,
    pub(super) strategy: Strategy,
}

struct Planner<'a> {
    terms: Terms,
    policy: &'a Policy,
    settings: &'a Settings,
}

impl Draft {
    pub(super) fn all(law: &Law, settings: &Settings) -> Result<Vec<Self>, TooManyVariables> {
        let mut terms = Terms::new();
        let goal = translate::translate(law, &mut terms)?;
        let (policy, mut drafts) = (Policy::new(settings.forced), Vec::new());
        for (origin, case) in hypotheses::cases(&mut terms, goal.goal).into_iter().enumerate() {
            let mut planner = Planner { terms: terms.clone(), policy: &policy, settings };
            for mut choice in planner.case(&goal, case) {
                let values =
                    settings.tables.then(|| planner.add_bounds(&goal, &mut choice)).flatten();
                let has_exact_tables =
                    !settings.tables && planner.has_exact_tables(&goal, &choice.search);
                let (terms, policy, goal) = (planner.terms.clone(), policy.clone(), goal.clone());
                drafts.push(Self { terms, policy, goal, origin, has_exact_tables, values, choice });
            }
        }
        Ok(drafts)
    }
}

fn cycles(choices: &[Choice]) -> f64 {
    choices.iter().map(|choice| choice.nest.cycles).sum()
}

impl Planner<'_> {
    fn case(&mut self, goal: &Goal, mut case: Ref) -> Vec<Choice> {
        let settings = self.settings;
        if settings.restricted {
            case = goal.restricted(&mut self.terms, case);
        }
        let mut search = Search::new(&mut self.terms, goal.outer.iter().copied().collect(), case);
        if settings.bounds {
            search.drop_implied(&mut self.terms);
        }
        let splits =
            settings.split && settings.tables && search.vars.len() > 2 && self.policy.applies(true);
        let cases = goal
            .point
            .filter(|_| splits)
            .and_then(|point| split::cases(&mut self.terms, &search, point));
        if let Some(exact) = cases.as_deref().and_then(|cases| self.exact(cases)) {
            return exact;
        }

        let plain = self.plain(&search);
        let sampled = self.policy.keeps_everything()
            || (4..=MOST_VARIABLES_SAMPLED).contains(&search.vars.len());
        let Some(cases) =
            cases.filter(|_| sampled && self.policy.applies(plain.nest.cycles > WORTH_TABLES))
        else {
            return vec![self.with_tables(plain)];
        };
        let split: Vec<Choice> = cases.iter().map(|case| self.split(case)).collect();
        let cost = self.policy.cost(cycles(&split));
        if cost * CLEAR_GAIN < self.measured(plain.clone()).nest.cycles {
            return split;
        }
        let whole = self.with_tables(plain);
        if cost < self.measured(whole.clone()).nest.cycles { split } else { vec![whole] }
    }

    /// Adds the bounds that play no part in the choice of a nest: those on the first variable, and
    /// the one that is returned.
    fn add_bounds(&mut self, goal: &Goal, choice: &mut Choice) -> Option<ValueBound> {
        let Choice { search, nest, strategy, .. } = choice;
        let is_whole = search.split.is_none();
        if let Some(first) = nest.stages.first_mut().filter(|_| self.settings.bounds && is_whole) {
            let known = [search.conditions.as_slice(), &first.derived].concat();
            first.derived.extend(bounds::extremes(&mut self.terms, &known, first.var));
        }
        let [.., _, outer, inner] = &mut nest.stages[..] else { return None };
        let wanted = self.settings.values && self.policy.applies(is_whole && strategy.memo);
        let bound =
            wanted.then(|| values::bound(&mut self.terms, self.policy, inner, &goal.spare))??;
        outer.derived.push(bound.condition);
        Some(bound)
    }

    /// Orders a search, with the `innermost` variables as its innermost loops.
    fn order(&mut self, search: &Search, strategy: Strategy, innermost: &[Variable]) -> Choice {
        let mut model = Model::small(strategy.modelled());
        let nest = order::choose(
            &mut self.terms,
            &mut model,
            self.policy,
            search,
            (Vars::default(), innermost),
            strategy,
        );
        Choice { search: search.clone(), nest, model, strategy }
    }

    fn measured(&mut self, choice: Choice) -> Choice {
        let mut model = Model::large(choice.strategy.modelled());
        let nest = sampling::measured(&mut self.terms, &mut model, &choice.nest, &choice.strategy);
        Choice { nest, ..choice }
    }

    fn plain(&mut self, search: &Search) -> Choice {
        let strategy = self.settings.strategy();
        // An attempt in the full plan's order may be left to that plan, which matters most where
        // that takes little longer than the attempt.
        let ordering = match search.vars.len() {
            ..=4 => Settings { tables: true, ..*self.settings }.strategy(),
            _ => strategy,
        };
        Choice { strategy, ..self.order(search, ordering, &[]) }
    }

    /// The better of a plain nest and one with tables of bounds.
    fn with_tables(&mut self, mut best: Choice) -> Choice {
        let (settings, search) = (self.settings, best.search.clone());
        let heavy = self.policy.applies(best.nest.cycles > WORTH_TABLES);
        if !(settings.bounds && settings.tables && heavy && search.vars.len() > 2) {
            return best;
        }
        // Bounds are sharpest, and tables reach furthest, when the variable that most terms have
        // is the first. The sampled costs underrate this, so that order wins even if it looks
        // 30% slower.
        let ranked = order::by_frequency(&self.terms, &search.conditions, &search.vars);
        let first = self.policy.shuffled(ranked.iter().copied()).unwrap_or(ranked)[0];
        let strategy = Strategy { first: Some(first), width: 2, ..settings.strategy() };
        if best.nest.stages[0].var != first {
            let other = self.order(&search, strategy, &[]);
            if other.nest.cycles < 1.3 * best.nest.cycles {
                best = other;
            }
        }
        let other =
            self.order(&search, Strategy { strength: Strength::Tables(first), ..strategy }, &[]);
        if self.policy.cost(other.nest.cycles) < best.nest.cycles { other } else { best }
    }

    /// The strategy for a split search, with guarded tables if they are wanted and allowed.
    fn after_split(&self, point: Variable, guarded: bool) -> Strategy {
        let strategy = Strategy {
            first: Some(point),
            point: Some(point),
            width: 2,
            ..self.settings.strategy()
        };
        let guarded = guarded && self.settings.bounds && self.settings.groups;
        Strategy {
            strength: if guarded { Strength::Guarded(point) } else { strategy.strength },
            ..strategy
        }
    }

    fn has_exact_tables(&self, goal: &Goal, search: &Search) -> bool {
        let Settings { split, groups, bounds, .. } = *self.settings;
        let possible =
            split && groups && bounds && (3..=MOST_VARIABLES_SAMPLED).contains(&search.vars.len());
        let terms = &mut self.terms.clone();
        let cases =
            goal.point.filter(|_| possible).and_then(|point| split::cases(terms, search, point));
        cases.is_some_and(|cases| {
            cases.iter().all(|case| groups::exact_order(terms, case).is_some())
        })
    }

    /// The nests of cases whose tables of relations are all exact, which no other nest beats by much.
    fn exact(&mut self, cases: &[Search]) -> Option<Vec<Choice>> {
        let allowed = self.settings.bounds && self.settings.groups && self.policy.applies(true);
        let order = |case| groups::exact_order(&self.terms, case).filter(|_| allowed);
        let orders: Vec<_> = cases.iter().map(order).collect::<Option<_>>()?;
        let nest = |(case, order): (&Search, Vec<Variable>)| {
            let strategy =
                Strategy { memo: false, width: 3, ..self.after_split(case.point()?, true) };
            Some(self.order(case, strategy, &order))
        };
        cases.iter().zip(orders).map(nest).collect()
    }

    /// The best nest for one case of a split, with its cycles measured.
    fn split(&mut self, search: &Search) -> Choice {
        let Some(point) = search.point() else {
            let plain = self.plain(search);
            let whole = self.with_tables(plain);
            return self.measured(whole);
        };
        let mut choices = Vec::new();
        let (guarded, n) = (self.after_split(point, true), self.settings.n);
        let followers = groups::followers(&mut self.terms, search);
        if guarded.strength == Strength::Guarded(point)
            && self.policy.applies(!followers.is_empty())
        {
            let grouped = self.order(search, guarded, &followers);
            choices.push(self.measured(grouped));
        }
        // Tables that leave no more work than a few products take are not beaten by enumerating.
        let settled = choices.first().is_some_and(|choice| choice.nest.cycles < 20.0 * n.powi(4));
        if choices.is_empty() || self.policy.applies(!settled) {
            // Ties are many, and are broken alike for all spellings.
            let variables = Form::of(&self.terms, search).map(|(_, variables)| variables);
            let variables = variables
                .filter(|all| all.len() == search.vars.len())
                .unwrap_or_else(|| search.vars.iter().collect());
            let minimal =
                self.settings.minimal.then(|| minimal::restrict(&mut self.terms, search)).flatten();
            let search = minimal.as_ref().unwrap_or(search);
            let mut model = Model::large(Some(First::Irreducible(point)));
            // Each attempt takes longer to plan, so it is made only if the last leaves much to gain.
            for (width, worth) in [(2, 0.0), (8, 2e7), (32, 2e8)] {
                if self.policy.applies(choices.iter().all(|choice| choice.nest.cycles > worth))
                    || choices.is_empty()
                {
                    let order = sampling::narrowest_order(
                        &mut self.terms,
                        &mut model,
                        (search, &variables),
                        n,
                        width,
                    );
                    let strategy = self.after_split(point, self.policy.applies(false));
                    let choice = self.order(search, strategy, &order);
                    let nest =
                        sampling::measured(&mut self.terms, &mut model, &choice.nest, &strategy);
                    choices.push(Choice { nest, ..choice });
                }
            }
        }
        let ranked =
            choices.into_iter().map(|choice| (self.policy.cost(choice.nest.cycles), choice));
        ranked.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there is always a choice").1
    }
}
