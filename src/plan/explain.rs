//! A plan in words and formulas, so that a reader can verify each step.

use super::cost::Stage;
use super::draft::{Choice, Draft};
use super::emit::{self, Content, LoopNotes};
use super::hypotheses::{Search, Split};
use super::print::Printer;
use super::terms::Op;
use super::values::ValueBound;
use super::{Settings, TooManyVariables};
use crate::formula::Law;

/// A title and its lines.
pub(crate) type Section = (&'static str, Vec<String>);

/// Describes the plan of each case, on a lattice of `node_count` nodes.
pub(crate) fn explain(
    law: &Law,
    settings: &Settings,
    node_count: usize,
) -> Result<Vec<Vec<Section>>, TooManyVariables> {
    let drafts = Draft::all(law, settings)?;
    Ok(drafts.into_iter().map(|draft| explain_case(draft, settings, node_count)).collect())
}

fn explain_case(mut draft: Draft, settings: &Settings, node_count: usize) -> Vec<Section> {
    let emitted = emit::emit(&mut draft, settings);
    let Draft { mut terms, goal, values, choice: Choice { search, nest, .. }, .. } = draft;
    let relation = |content: &Content| match *content {
        Content::Term(body) if terms.is_relation(body) => match terms[body].op {
            Op::Supremum(index) => Some(index),
            _ => None,
        },
        _ => None,
    };
    let relations: Vec<Option<u32>> = emitted.sets.iter().map(relation).collect();
    let mut printer = Printer::new(&mut terms, &goal.names);

    let order: Vec<&str> = nest.stages.iter().map(|stage| printer.name(stage.var)).collect();
    let mut variables =
        vec![if order.is_empty() { "no loops".to_owned() } else { order.join(", ") }];
    for &(var, value) in &search.defined {
        let value = printer.term(value);
        variables.push(format!("{} = {value}, without a loop", printer.name(var)));
    }

    let split = search.split.map(|Split { point, left, right }| {
        let (j, left, right) = (printer.name(point).to_owned(), printer.as_meet(left), printer.term(right));
        vec![
            format!("L = {left}"),
            format!("R = {right}"),
            format!("L <= R fails exactly if a join-irreducible node {j} is below each factor of L, and not below R"),
        ]
    });

    let mut stages = Vec::new();
    for &condition in &nest.required {
        stages.push(format!("go on only if {}", printer.condition(condition)));
    }
    for (stage, notes) in nest.stages.iter().zip(&emitted.notes) {
        stages.push(format!("for each {}", printer.name(stage.var)));
        stages.extend(
            describe(&mut printer, (&search, values.as_ref()), stage, notes)
                .into_iter()
                .map(|line| format!("  {line}")),
        );
    }
    stages.push("an assignment that gets this far is a witness".to_owned());

    let mut tables = Vec::new();
    let first =
        nest.stages.first().map_or(String::new(), |stage| printer.name(stage.var).to_owned());
    for content in &emitted.tables {
        match *content {
            Content::Supremum(sup) => tables.push(format!("bound: {}", printer.supremum(sup))),
            Content::Term(body) => {
                tables.push(format!("lookup: {}", printer.up_to_complement(body)))
            }
            Content::Input => {}
        }
    }
    for (content, relation) in emitted.sets.iter().zip(relations) {
        let line = match (*content, relation) {
            (_, Some(index)) => format!("relation: {}", printer.supremum(index)),
            (Content::Term(body), None) => format!("candidates: {}", printer.condition(body)),
            _ => continue,
        };
        if !tables.contains(&line) {
            tables.push(line);
        }
    }
    if !emitted.program.routines[super::ENTER].is_empty() {
        tables.push(format!("a table that has {first} is filled anew for each {first}"));
    }

    let n = node_count as f64;
    let cost = vec![
        format!("all assignments: {:.1e}", n.powi(goal.origins.len() as i32)),
        format!(
            "estimate where the law holds: {:.0e} cycles, before symmetry",
            emitted.plan.cycles(node_count)
        ),
    ];
    let sections = [
        ("order", variables),
        ("definitions", printer.definitions),
        ("split", split.unwrap_or_default()),
        ("stages", stages),
        ("tables", tables),
        ("cost", cost),
    ];
    sections.into_iter().filter(|(_, lines)| !lines.is_empty()).collect()
}

fn describe(
    printer: &mut Printer<'_>,
    (search, values): (&Search, Option<&ValueBound>),
    stage: &Stage,
    notes: &LoopNotes,
) -> Vec<String> {
    let (required, mut lines) = (&stage.required, Vec::new());
    if notes.derived.len() < stage.derived.len() {
        lines.push("bound: left out, since its tables need more --memory".to_owned());
    }
    if let Some((state, outer)) = &notes.state {
        let values: Vec<String> =
            state.iter().map(|&value| printer.up_to_complement(value)).collect();
        let lasting = if *outer { " with this first variable" } else { "" };
        lines.push(format!(
            "memo: skip the loop if [{}] has been here before{lasting}",
            values.join("; ")
        ));
    }
    if let Some(once) = notes.once {
        lines.push(format!("absorb: one value is enough if {}", printer.condition(once)));
    }
    if let Some(filter) = &notes.filter {
        let exact = filter.iter().all(|condition| required.contains(condition));
        let tests: Vec<String> =
            filter.iter().map(|&condition| printer.condition(condition)).collect();
        let tests = if exact { "the tests below".to_owned() } else { tests.join(" and ") };
        lines.push(format!("simd: 16 values at a time, for {tests}"));
    }
    for (conditions, kind) in [(required, "law"), (&notes.derived, "bound")] {
        for &condition in conditions {
            let own = values.filter(|values| values.condition == condition);
            for &(var, meet) in own.iter().flat_map(|values| &values.meets) {
                let meet = printer.term(meet);
                lines.push(format!("values: {} stands for {meet}", printer.name(var)));
            }
            let kind = if own.is_some() { "values" } else { kind };
            let kind = if search.minimal.contains(&condition) { "minimal" } else { kind };
            let listed = if notes.candidates.contains(&condition) { " (precomputed)" } else { "" };
            lines.push(match printer.is_refusal(condition) {
                true => format!("{kind}: skip if {}{listed}", printer.condition(!condition)),
                false => format!("{kind}: go on only if {}{listed}", printer.condition(condition)),
            });
        }
    }
    lines
}
