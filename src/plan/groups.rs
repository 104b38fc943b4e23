//! Which variables of a split search to eliminate first, judging by the conditions that tie them.

use super::hypotheses::Search;
use super::terms::{Ref, Terms};
use super::vars::{Variable, Vars};

/// An order of elimination in which no variable is tied to more than two others, if one is found.
/// Tables of relations are then exact, and no loop that is entered comes back empty.
///
/// The last three variables are left out, as any order of them will do.
pub(super) fn exact_order(terms: &Terms, search: &Search) -> Option<Vec<Variable>> {
    let mut left = search.vars.without(search.point());
    let conclusion = terms[search.split?.right].vars;
    // Each relation's variables, and how many conditions went into it.
    let mut relations = Vec::new();
    for &condition in &search.conditions {
        let vars = terms[condition].vars.without(search.point());
        (vars.len() <= 2 && !terms[condition].loops).then(|| relations.push((vars, 1)))?;
    }
    let mut order = Vec::new();
    while left.len() > 3 {
        let mut ties = vec![(Vars::default(), 0); Variable::LIMIT];
        for (vars, weight) in &relations {
            for var in vars.iter() {
                let (neighbours, sum) = &mut ties[var.index()];
                (*neighbours, *sum) = (neighbours.union(vars).without(var), *sum + weight);
            }
        }
        // Light relations first make a balanced tree, whose equal branches share their tables.
        let rank = |var: &Variable| (conclusion.contains(*var), ties[var.index()].1);
        let next = left.iter().filter(|var| ties[var.index()].0.len() <= 2).min_by_key(rank)?;
        relations.retain(|(vars, _)| !vars.contains(next));
        relations.push(ties[next.index()]);
        left = left.without(next);
        order.push(next);
    }
    Some(order)
}

/// The variables that hypotheses tie to a single other one, their leader, and that pull the other
/// conditions one way. The best value that its leader leaves such a variable is one table, so the
/// pair costs as much as the leader alone.
pub(super) fn followers(terms: &mut Terms, search: &Search) -> Vec<Variable> {
    let mut followers = Vec::new();
    let mut leaders = Vars::default();
    loop {
        let free = search.vars.without(search.point());
        let free = free.iter().filter(|&var| !leaders.contains(var) && !followers.contains(&var));
        let pairs: Vec<_> =
            free.filter_map(|var| Some((var, leader(terms, search, var)?))).collect();
        // Pairs that all take the same side as their follower give terms that are alike.
        let chosen: Vars = followers.iter().copied().collect();
        let likeness = |&&(var, _): &&(Variable, Variable)| {
            let mut shared = 0;
            terms.walk(search.conditions.iter().copied(), |_, term| {
                shared += usize::from(
                    term.vars.len() == 2 && term.vars.contains(var) && term.vars.meets(&chosen),
                );
                term.vars.contains(var)
            });
            shared
        };
        let possible = pairs.iter().filter(|pair| !chosen.contains(pair.1));
        let Some(&(var, leader)) = possible.max_by_key(likeness) else { return followers };
        followers.push(var);
        leaders = leaders.with(leader);
    }
}

fn leader(terms: &mut Terms, search: &Search, var: Variable) -> Option<Variable> {
    let value = terms.var(var);
    let others = |condition: &Ref| terms[*condition].vars.without(search.point()).without(var);
    let own = search.conditions.iter().copied().filter(|&condition| terms.has(condition, var));
    let (narrow, wide): (Vec<Ref>, Vec<Ref>) =
        own.partition(|condition| others(condition).len() <= 1);
    let tied =
        narrow.iter().fold(Vars::default(), |tied, condition| tied.union(&others(condition)));
    let monotone =
        [value, !value].into_iter().any(|side| terms.grow_with(wide.iter().copied(), side));
    tied.iter().next().filter(|_| tied.len() == 1 && monotone)
}
