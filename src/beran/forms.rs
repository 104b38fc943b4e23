//! A shortest term for each of the 96 elements, found by search.

use super::free::{ALL_FACTORS, Element, Quotient};
use crate::formula::reference::apply;
use crate::formula::{Law, LawBuilder, Op, Prop, Relation, Term, TermId};
use crate::lattice::Node;

/// Binary operations, then complements. The fewest of the first is the fewest variables too.
type Cost = (u32, u32);

/// A term whose operands are the chosen terms of other nodes.
#[derive(Clone, Copy)]
enum Step {
    Constant(Term),
    Generator(usize),
    Complement(Node),
    Op(Op, Node, Node),
}

/// One term for each element. Of equally short ones, it is the first in a fixed order.
pub(crate) struct Forms {
    free: Quotient,
    best: Vec<Option<(Cost, Step)>>,
}

impl Forms {
    /// In meets and joins of x, y and their complements.
    pub(crate) fn canonical() -> Self {
        Self::search(&[Op::Meet, Op::Join], false)
    }

    /// In all operations.
    pub(crate) fn shortest() -> Self {
        use Op::*;
        Self::search(&[Meet, Join, Equiv, Arrow0, Arrow1, Arrow2, Arrow3, Arrow4, Arrow5], true)
    }

    /// Dijkstra's algorithm: a term costs more than its operands, so the cheapest open node is
    /// final.
    fn search(ops: &[Op], complement_any: bool) -> Self {
        let free = Quotient::new(ALL_FACTORS);
        let mut best: Vec<Option<(Cost, Step)>> = vec![None; free.lattice.node_count()];
        let mut done: Vec<(Node, Cost)> = Vec::new();
        let mut open: Vec<Node> = Element::all().map(|element| free.node(element)).collect();
        let generators = [Element::X, Element::Y].map(|element| free.node(element));
        best[Node::ZERO.index()] = Some(((0, 0), Step::Constant(Term::Zero)));
        best[Node::ONE.index()] = Some(((0, 0), Step::Constant(Term::One)));
        for (which, node) in generators.iter().enumerate() {
            best[node.index()] = Some(((0, 0), Step::Generator(which)));
        }
        while let Some((cost, place)) =
            (0..open.len()).filter_map(|place| Some((best[open[place].index()]?.0, place))).min()
        {
            let node = open.remove(place);
            done.push((node, cost));
            let mut offer = |node: Node, cost: Cost, step: Step| {
                if best[node.index()].is_none_or(|(known, _)| cost < known) {
                    best[node.index()] = Some((cost, step));
                }
            };
            if complement_any || generators.contains(&node) {
                offer(node.complement(), (cost.0, cost.1 + 1), Step::Complement(node));
            }
            for &op in ops {
                for &(other, other_cost) in &done {
                    let sum = (cost.0 + other_cost.0 + 1, cost.1 + other_cost.1);
                    // Where the order is free, x comes before y and a variable before a term.
                    let in_order = cost.0 > 0 || (other.0 | 1) != (generators[1].0 | 1);
                    let (a, b) = if in_order { (other, node) } else { (node, other) };
                    offer(apply(&free.lattice, op, a, b), sum, Step::Op(op, a, b));
                    offer(apply(&free.lattice, op, b, a), sum, Step::Op(op, b, a));
                }
            }
        }
        Self { free, best }
    }

    /// The element's term, with these names for x and y.
    pub(crate) fn text(&self, element: Element, names: [&str; 2]) -> String {
        let mut builder = LawBuilder::default();
        let generators = names.map(|name| Term::Var(builder.var(name)));
        let term = self.build(self.free.node(element), generators, &mut builder);
        let root = builder.prop(Prop::Relation(Relation::Equal, term, term));
        Law::term_text(&builder.finish(root), term)
    }

    /// The operands of a chain of meets or of joins.
    fn chain(&self, op: Op, node: Node) -> Vec<Node> {
        match self.best[node.index()] {
            Some((_, Step::Op(own, a, b))) if own == op => {
                [self.chain(op, a), self.chain(op, b)].concat()
            }
            _ => vec![node],
        }
    }

    fn build(&self, node: Node, generators: [Term; 2], builder: &mut LawBuilder) -> TermId {
        let (_, step) = self.best[node.index()].expect("x and y generate the free lattice");
        let mut part = |node| self.build(node, generators, builder);
        let term = match step {
            Step::Constant(term) => term,
            Step::Generator(which) => generators[which],
            Step::Complement(a) => Term::Complement(part(a)),
            Step::Op(op @ (Op::Meet | Op::Join), ..) => {
                let parts: Vec<TermId> = self.chain(op, node).into_iter().map(part).collect();
                let chain = |left, &right| builder.term(Term::Op(op, left, right));
                return parts[1..].iter().fold(parts[0], chain);
            }
            Step::Op(op, a, b) => Term::Op(op, part(a), part(b)),
        };
        builder.term(term)
    }
}
