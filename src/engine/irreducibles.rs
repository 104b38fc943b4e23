//! Nodes as sets of the join-irreducible nodes below them, for the kernels that fill products.

use greechie_jit::{PIECE_BITS, Run};

use crate::lattice::{Cells, Lattice, Node, Table};
use crate::plan::Encoding;

/// Gives a kernel the nodes as sets of irreducibles, and the way back.
pub(super) fn load_encoding(lattice: &Lattice, encoding: Encoding, run: &mut Run<'_>) {
    let (points, stride) =
        (lattice.irreducibles().collect::<Vec<_>>(), Table::stride_for(lattice.node_count()));
    let Cells::Bytes(cells) = lattice.join_table().cells() else {
        unreachable!("only a kernel for up to 256 nodes has masks")
    };
    let pages = points.chunks(encoding.pieces * PIECE_BITS);
    let starts = (0..pages.len()).map(|page| page * Encoding::PAGE_STEP);
    run.load_set(encoding.pages, 0, starts.clone());
    let mut joins = vec![0; pages.len() * Encoding::PAGE_STEP * stride];
    for (start, page) in starts.zip(pages) {
        let mut masks = vec![0; lattice.node_count()];
        for (bit, &point) in page.iter().enumerate() {
            let row = cells[point.index() * stride..].iter().zip(0_u32..);
            for (mask, (&join, node)) in masks.iter_mut().zip(row) {
                *mask |= u32::from(u32::from(join) == node) << bit;
            }
        }
        run.load_masks(encoding.masks, start, masks);
        for (piece, row) in page.chunks(PIECE_BITS).zip(joins.chunks_mut(stride).skip(start)) {
            for bits in 1..1_usize << piece.len() {
                row[bits] = lattice
                    .join(Node(row[bits & (bits - 1)]), piece[bits.trailing_zeros() as usize])
                    .0;
            }
        }
    }
    run.load_table(encoding.joins, &joins);
    run.load_masks(encoding.masks, Encoding::ZEROS, std::iter::repeat(0));
}
