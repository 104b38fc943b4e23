//! Loops of blocks, found as cycles of the incidence graph.

use super::Diagram;

impl Diagram {
    /// For each atom, the blocks that hold it.
    pub(crate) fn blocks_by_atom(&self) -> Vec<Vec<usize>> {
        let mut holders = vec![Vec::new(); self.atom_count()];
        for (index, block) in self.blocks().enumerate() {
            for atom in block {
                holders[atom.index()].push(index);
            }
        }
        holders
    }

    /// The blocks of a shortest loop, in their order around it.
    pub(crate) fn shortest_loop(&self) -> Option<Vec<usize>> {
        self.shortest_loop_below(usize::MAX)
    }

    /// The blocks of a shortest loop, if its order is less than `order`.
    pub(crate) fn shortest_loop_below(&self, mut order: usize) -> Option<Vec<usize>> {
        const UNSEEN: usize = usize::MAX;
        let holders = self.blocks_by_atom();
        // The vertices are the blocks, then the atoms.
        let blocks = self.block_count();
        let mut parent = vec![UNSEEN; blocks + self.atom_count()];
        let mut queue: Vec<(usize, usize)> = Vec::new();
        let mut neighbours = Vec::new();
        let mut best = None;
        for root in 0..blocks {
            for (vertex, _) in queue.drain(..) {
                parent[vertex] = UNSEEN;
            }
            parent[root] = root;
            queue.push((root, 0));
            let mut head = 0;
            // Two paths that meet at distance d close a loop of order d at most.
            while let Some(&(vertex, distance)) =
                queue.get(head).filter(|entry| entry.1 + 1 < order)
            {
                head += 1;
                neighbours.clear();
                match vertex.checked_sub(blocks) {
                    Some(atom) => {
                        neighbours.extend(holders[atom].iter().filter(|&&block| block > root))
                    }
                    None => neighbours
                        .extend(self.block(vertex).iter().map(|atom| blocks + atom.index())),
                }
                for &next in &neighbours {
                    if parent[next] == UNSEEN {
                        parent[next] = vertex;
                        queue.push((next, distance + 1));
                    } else if next != parent[vertex] {
                        let up = |from| {
                            std::iter::successors(Some(from), |&at| {
                                (at != root).then(|| parent[at])
                            })
                        };
                        let mut around: Vec<usize> = up(vertex).collect();
                        around.reverse();
                        around.extend(up(next).filter(|&at| at != root));
                        around.retain(|&at| at < blocks);
                        order = distance + 1;
                        best = Some(around);
                        break;
                    }
                }
            }
        }
        best
    }
}
