//! The free orthomodular lattice on two generators, and its quotients.

use crate::lattice::{Lattice, Node};

/// A set of factors: a bit for each of x∧y, x∧y', x'∧y and x'∧y', and one for MO2.
pub(super) type Factors = u8;

const BOOLEAN: Factors = 0b1111;
const MO2: Factors = 0b1_0000;
pub(super) const ALL_FACTORS: Factors = BOOLEAN | MO2;

/// The Boolean parts in Beran's order: by size, then alphabetically.
const BOOLEAN_PARTS: [u8; 16] = [0, 1, 2, 4, 8, 3, 5, 9, 6, 10, 12, 7, 11, 13, 14, 15];

/// The parts in MO2, in Beran's order 0, x, y, y', x', 1, as nodes of the diagram `12,34.`
const MO2_NAMES: [&str; 6] = ["0", "[1]", "[3]", "[4]", "[2]", "1"];

/// An element of 2^4 × MO2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Element {
    boolean: u8,
    mo2: u8,
}

impl Element {
    pub(super) const X: Self = Self { boolean: 0b0011, mo2: 1 };
    pub(super) const Y: Self = Self { boolean: 0b0101, mo2: 2 };

    /// All 96, by number.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..6).flat_map(|mo2| BOOLEAN_PARTS.map(|boolean| Self { boolean, mo2 }))
    }

    /// Beran's number, from 1 to 96.
    pub(crate) fn number(self) -> usize {
        let before = BOOLEAN_PARTS.iter().take_while(|&&part| part != self.boolean).count();
        16 * usize::from(self.mo2) + before + 1
    }

    fn complement(self) -> Self {
        Self { boolean: self.boolean ^ BOOLEAN, mo2: 5 - self.mo2 }
    }

    fn join(self, other: Self) -> Self {
        let mo2 = match (self.mo2, other.mo2) {
            (0, only) | (only, 0) => only,
            (a, b) if a == b => a,
            _ => 5,
        };
        Self { boolean: self.boolean | other.boolean, mo2 }
    }

    /// The element with 0 in all other factors.
    fn within(self, factors: Factors) -> Self {
        Self { boolean: self.boolean & factors, mo2: if factors & MO2 == 0 { 0 } else { self.mo2 } }
    }

    /// The coordinates in the factors, such as `[1]` or `(1,0,[3])`.
    fn name(self, factors: Factors) -> String {
        let bits = (0..4).filter(|bit| factors >> bit & 1 == 1);
        let mut parts: Vec<&str> =
            bits.map(|bit| if self.boolean >> bit & 1 == 1 { "1" } else { "0" }).collect();
        parts.extend((factors & MO2 != 0).then_some(MO2_NAMES[usize::from(self.mo2)]));
        if let [only] = parts[..] { only.into() } else { format!("({})", parts.join(",")) }
    }

    fn index(self) -> usize {
        usize::from(16 * self.mo2 + self.boolean)
    }
}

/// The product of some of the factors.
pub(super) struct Quotient {
    pub(super) lattice: Lattice,
    factors: Factors,
    elements: Vec<Element>,
    nodes: [Node; 96],
}

impl Quotient {
    pub(super) fn new(factors: Factors) -> Self {
        let mut elements = Vec::new();
        for element in Element::all().map(|element| element.within(factors)) {
            if !elements.contains(&element) {
                elements.extend([element, element.complement().within(factors)]);
            }
        }
        let mut nodes = [Node::ZERO; 96];
        for (number, element) in (0..).zip(&elements) {
            nodes[element.index()] = Node(number);
        }
        let names = elements.iter().map(|element| element.name(factors)).collect();
        let join = |a: Node, b: Node| nodes[elements[a.index()].join(elements[b.index()]).index()];
        Self { lattice: Lattice::from_joins(names, join), factors, elements, nodes }
    }

    pub(super) fn node(&self, element: Element) -> Node {
        self.nodes[element.within(self.factors).index()]
    }

    pub(super) fn element(&self, node: Node) -> Element {
        self.elements[node.index()]
    }

    pub(super) fn name(&self) -> String {
        match ((self.factors & BOOLEAN).count_ones(), self.factors & MO2 != 0) {
            (0, _) => "MO2".into(),
            (twos, false) => format!("2^{twos}"),
            (twos, true) => format!("2^{twos} x MO2"),
        }
    }
}
