//! What `-p` says about a lattice, and `-v` about a failure.

use std::io::{self, Write};

use super::conjecture::{Conjecture, Writer};
use super::nodes::Nodes;
use crate::diagram::{Atom, Diagram};
use crate::formula::reference::Evaluator;
use crate::formula::{Law, Prop, PropId, Term, TermId};
use crate::lattice::{Lattice, Node};
use crate::stack::deeper;

/// The diagram with the gaps in its numbering closed.
pub(super) fn renumbered(diagram: &Diagram) -> Diagram {
    let mut closed = Diagram::default();
    diagram.blocks().for_each(|block| closed.push_block(block.iter().copied()));
    closed
}

pub(super) struct Details<'a> {
    lattice: &'a Lattice,
    nodes: &'a Nodes,
    written: &'a Diagram,
    closed: Diagram,
}

impl<'a> Details<'a> {
    pub(super) fn new(lattice: &'a Lattice, nodes: &'a Nodes, written: &'a Diagram) -> Self {
        Self { lattice, nodes, written, closed: renumbered(written) }
    }

    fn atoms(&self) -> impl Iterator<Item = Atom> + use<> {
        (0..self.written.atom_count()).map(|atom| Atom(atom as u16))
    }

    /// Which atom or coatom a node is, by its renumbered label and its written one.
    fn describe(&self, node: Node) -> String {
        let within = |atom: Atom| {
            let kind = match self.lattice.atom_node(atom) {
                own if own == node => "atom",
                own if own.complement() == node => "complement of atom",
                _ => return None,
            };
            Some(format!("{kind} {}", self.both(|diagram| diagram.label(atom).to_string())))
        };
        self.atoms().find_map(within).unwrap_or_else(|| match node {
            Node::ZERO => "bottom".into(),
            Node::ONE => "top".into(),
            _ => "join of two atoms".into(),
        })
    }

    /// A text in the renumbered labels, and in the written ones if they differ.
    fn both(&self, text: impl Fn(&Diagram) -> String) -> String {
        let (closed, written) = (text(&self.closed), text(self.written));
        if closed == written { closed } else { format!("{closed} (written {written})") }
    }

    pub(super) fn lattice(&self, out: &mut dyn Write) -> io::Result<()> {
        let (atoms, blocks) = (self.written.atom_count(), self.written.block_count());
        writeln!(out, "{} nodes, {atoms} atoms, {blocks} blocks", self.lattice.node_count())?;
        writeln!(out, "Diagram: {}", self.both(Diagram::to_string))?;
        writeln!(out, "A complement has the capital letter, or the next odd number.\n")?;
        let order = self.nodes.order();
        let meanings: Vec<String> = order.iter().map(|&node| self.describe(node)).collect();
        let width = meanings.iter().map(String::len).max().unwrap_or(0);
        writeln!(out, "  Node    {:width$}  Covers", "Meaning")?;
        for (&node, meaning) in order.iter().zip(meanings) {
            let strictly = |a: Node, b: Node| a != b && self.lattice.le(a, b);
            let below: Vec<Node> = order.iter().copied().filter(|&a| strictly(a, node)).collect();
            let covered = below.iter().filter(|&&a| !below.iter().any(|&b| strictly(a, b)));
            let covered: Vec<&str> = covered.map(|&node| self.nodes.name(node)).collect();
            let row =
                format!("  {:6}  {meaning:width$}  {}", self.nodes.name(node), covered.join(", "));
            writeln!(out, "{}", row.trim_end())?;
        }
        Ok(())
    }

    pub(super) fn failure(
        &self,
        conjecture: &Conjecture,
        values: &[Node],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let law = &conjecture.matrix;
        writeln!(out, "\nThe failing assignment:")?;
        for (&var, &node) in law.outer_vars().iter().zip(values) {
            let name = self.nodes.name(node);
            writeln!(out, "  {} is node {name}: {}", law.var_name(var), self.describe(node))?;
        }
        let mut evaluator = Evaluator::new(law, self.lattice, &|| false);
        evaluator.assign(values);
        let mut trace = Trace {
            law,
            nodes: self.nodes,
            evaluator,
            writer: Writer::new(law, &self.nodes.names(values), out),
            visited: vec![false; self.lattice.node_count()],
            shown: vec![false; law.terms().len()],
        };
        for (number, &part) in (1..).zip(&conjecture.parts) {
            let heading = if number == conjecture.parts.len() {
                "\nValues in the conclusion:\n".into()
            } else {
                format!("\nValues in hypothesis {number}:\n")
            };
            trace.writer.text(&heading)?;
            trace.shown.fill(false);
            trace.prop(part)?;
        }
        let visited = trace.visited;
        self.unvisited(&visited, out)
    }

    fn unvisited(&self, visited: &[bool], out: &mut dyn Write) -> io::Result<()> {
        let list =
            |items: Vec<String>| if items.is_empty() { "none".into() } else { items.join(" ") };
        let nodes = self.nodes.order().iter().filter(|node| !visited[node.index()]);
        let nodes = nodes.map(|&node| self.nodes.name(node).to_owned());
        writeln!(out, "\nNodes never visited: {}", list(nodes.collect()))?;
        let is_visited = |atom: Atom| {
            let node = self.lattice.atom_node(atom);
            visited[node.index()] || visited[node.complement().index()]
        };
        let atoms = self.both(|diagram| {
            let atoms = self.atoms().filter(|&atom| !is_visited(atom));
            list(atoms.map(|atom| diagram.label(atom).to_string()).collect())
        });
        writeln!(out, "Atoms never visited, nor their complements: {atoms}")?;
        for (most, words) in [(0, "no"), (1, "at most one")] {
            let blocks = self.both(|diagram| {
                let visits =
                    |block| diagram.block(block).iter().filter(|&&a| is_visited(a)).count();
                let blocks = (0..diagram.block_count()).filter(|&block| visits(block) <= most);
                list(blocks.map(|block| diagram.block_text(block)).collect())
            });
            writeln!(out, "Blocks with {words} visited atom: {blocks}")?;
        }
        if self.written.blocks().any(|block| block.len() == 4) {
            writeln!(out, "A visit to the join of two atoms counts for no atom and no block.")?;
        }
        Ok(())
    }
}

/// Prints the value of each subterm, operands first, and notes the nodes that they visit.
struct Trace<'a> {
    law: &'a Law,
    nodes: &'a Nodes,
    evaluator: Evaluator<'a>,
    writer: Writer<'a>,
    visited: Vec<bool>,
    shown: Vec<bool>,
}

impl Trace<'_> {
    fn term(&mut self, id: TermId) -> io::Result<()> {
        if std::mem::replace(&mut self.shown[id.0 as usize], true) {
            return Ok(());
        }
        let node = self.evaluator.term(id);
        self.visited[node.index()] = true;
        match self.law.term(id) {
            Term::Zero | Term::One | Term::Var(_) => return Ok(()),
            Term::Complement(a) => deeper(|| self.term(a))?,
            Term::Op(_, a, b) => deeper(|| self.term(a).and_then(|()| self.term(b)))?,
        }
        self.writer.text(&format!("  {} = ", self.nodes.name(node)))?;
        self.writer.term(id)?;
        self.writer.text("\n")
    }

    fn prop(&mut self, id: PropId) -> io::Result<()> {
        deeper(|| match self.law.prop(id) {
            Prop::Relation(_, a, b) => self.term(a).and_then(|()| self.term(b)),
            Prop::Not(p) | Prop::Quantified(_, _, p) => self.prop(p),
            Prop::Connective(_, p, q) => self.prop(p).and_then(|()| self.prop(q)),
        })?;
        let holds = self.evaluator.prop(id) == Ok(true);
        self.writer.text(&format!("  {holds}: "))?;
        self.writer.prop(id, false)?;
        self.writer.text("\n")
    }
}
