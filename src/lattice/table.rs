//! A square table of nodes, in bytes where they fit.

use super::Node;

/// The entries of a table, row after row.
#[derive(Clone, Debug)]
pub(crate) enum Cells {
    Bytes(Vec<u8>),
    Words(Vec<u16>),
}

/// A binary operation. Rows are a power of two apart, as compiled kernels expect.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(super) stride: usize,
    pub(super) cells: Cells,
}

impl Default for Table {
    fn default() -> Self {
        Self { stride: 0, cells: Cells::Bytes(Vec::new()) }
    }
}

impl Table {
    /// The distance between rows for a lattice of this size.
    pub(crate) fn stride_for(node_count: usize) -> usize {
        node_count.next_power_of_two().max(64)
    }

    pub(crate) fn cells(&self) -> &Cells {
        &self.cells
    }

    /// Sizes the table and gives every entry one value, in the old buffer if it can.
    pub(super) fn reset(&mut self, node_count: usize, value: Node) {
        self.stride = Self::stride_for(node_count);
        let len = node_count * self.stride;
        match (&mut self.cells, self.stride <= 256) {
            (Cells::Bytes(cells), true) => {
                cells.clear();
                cells.resize(len, value.0 as u8);
            }
            (cells, true) => *cells = Cells::Bytes(vec![value.0 as u8; len]),
            (cells, false) => *cells = Cells::Words(vec![value.0; len]),
        }
    }

    /// Makes this the table of `(a' ∘ b')'`, where ∘ is the other table's operation.
    pub(super) fn become_dual_of(&mut self, other: &Self) {
        let (stride, old) = (other.stride, std::mem::take(self).cells);
        let cells = match &other.cells {
            Cells::Bytes(cells) => {
                let buffer = if let Cells::Bytes(buffer) = old { buffer } else { Vec::new() };
                // As one word, a pair of bytes is turned by vector code.
                let turn = |pair| (u16::from_le_bytes(pair) ^ 0x0101).to_be_bytes();
                Cells::Bytes(dual(cells, stride, buffer, turn))
            }
            Cells::Words(cells) => {
                Cells::Words(dual(cells, stride, Vec::new(), |[a, b]| [b ^ 1, a ^ 1]))
            }
        };
        *self = Self { stride, cells };
    }

    pub(super) fn get(&self, a: Node, b: Node) -> Node {
        let at = a.index() * self.stride + b.index();
        Node(match &self.cells {
            Cells::Bytes(cells) => u16::from(cells[at]),
            Cells::Words(cells) => cells[at],
        })
    }

    pub(super) fn set(&mut self, a: Node, b: Node, value: Node) {
        let at = a.index() * self.stride + b.index();
        match &mut self.cells {
            Cells::Bytes(cells) => cells[at] = value.0 as u8,
            Cells::Words(cells) => cells[at] = value.0,
        }
    }
}

/// Exchanges each row with its complement's, and has `turn` do so with each pair of columns and
/// complement their entries.
fn dual<C: Copy + Default>(
    cells: &[C],
    stride: usize,
    mut buffer: Vec<C>,
    turn: impl Fn([C; 2]) -> [C; 2],
) -> Vec<C> {
    buffer.resize(cells.len(), C::default());
    for (row, target) in buffer.chunks_exact_mut(stride).enumerate() {
        let source = cells[(row ^ 1) * stride..][..stride].as_chunks().0;
        target.as_chunks_mut().0.iter_mut().zip(source).for_each(|(to, &from)| *to = turn(from));
    }
    buffer
}
