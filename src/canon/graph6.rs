//! The incidence graph in nauty's graph6 format.

use crate::diagram::Diagram;

/// A character of graph6 holds six bits above this offset.
const OFFSET: u8 = 63;

impl Diagram {
    /// Appends the incidence graph, without a newline. Its vertices are the atoms, then the blocks.
    pub(crate) fn write_graph6(&self, out: &mut Vec<u8>) {
        let vertices = self.atom_count() + self.block_count();
        let (marks, digits) = match vertices {
            0..=62 => (0, 1),
            63..=258_047 => (1, 3),
            _ => (2, 6),
        };
        out.extend(std::iter::repeat_n(b'~', marks));
        out.extend((0..digits).rev().map(|digit| OFFSET + (vertices >> (6 * digit) & 63) as u8));

        // The upper triangle of the adjacency matrix, column by column.
        let before_column = |column: usize| column * column.saturating_sub(1) / 2;
        let start = out.len();
        out.resize(start + before_column(vertices).div_ceil(6), OFFSET);
        for (index, block) in self.blocks().enumerate() {
            for atom in block {
                let bit = before_column(self.atom_count() + index) + atom.index();
                out[start + bit / 6] += 32 >> (bit % 6);
            }
        }
    }
}
