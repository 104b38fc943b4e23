//! The paper's main result: a lattice where 4OA holds and 5OA fails. L46 has 22 atoms and 13
//! blocks, so this searches that size, on all cores.

use greechie::{Checker, Diagram, Generator, Lattice, Law};
use rayon::iter::{ParallelBridge, ParallelIterator};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

fn separators() -> Result<Vec<Diagram>> {
    let (weak, strong) = (Checker::new(&Law::named("4oa")?), Checker::new(&Law::named("5oa")?));
    let separates = |diagram: Diagram| -> Result<Option<Diagram>> {
        let lattice = Lattice::from_diagram(&diagram)?;
        Ok((weak.check(&lattice)?.holds() && !strong.check(&lattice)?.holds()).then_some(diagram))
    };
    let diagrams = Generator::new().atoms(22..=22).blocks(13..=13).no_feet(true).diagrams()?;
    diagrams.par_bridge().map(separates).filter_map(Result::transpose).collect()
}

fn main() -> Result<()> {
    for diagram in separators()? {
        println!("{diagram}");
    }
    Ok(())
}

#[test]
fn two_lattices_of_46_nodes_separate_the_laws() {
    let nodes = |diagram| Lattice::from_diagram(diagram).unwrap().node_count();
    assert_eq!(separators().unwrap().iter().map(nodes).collect::<Vec<_>>(), [46, 46]);
}
