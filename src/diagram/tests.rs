//! The conditions, loops and feet against their definitions.

use std::ops::RangeInclusive;

use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

use super::{Diagram, Label};

fn random_block(random: &mut Pcg32, atoms: usize, sizes: RangeInclusive<usize>) -> Vec<Label> {
    let size = random.random_range(sizes);
    sample(random, atoms, size).into_iter().map(|label| Label(label as u32)).collect()
}

/// A Greechie diagram of those random blocks that keep the conditions.
pub(crate) fn random_diagram(random: &mut Pcg32, sizes: RangeInclusive<usize>) -> Diagram {
    let atoms = random.random_range(8..70);
    let mut blocks = Vec::new();
    for _ in 0..random.random_range(1..30) {
        blocks.push(random_block(random, atoms, sizes.clone()));
        if Diagram::from_labelled_blocks(&blocks).check_conditions().is_err() {
            blocks.pop();
        }
    }
    Diagram::from_labelled_blocks(&blocks)
}

/// Whether `path`, entered at `atoms[0]`, goes on to a loop of the order.
fn closes(
    diagram: &Diagram,
    path: &mut Vec<usize>,
    atoms: &mut Vec<super::Atom>,
    order: usize,
) -> bool {
    let last = diagram.block(path[path.len() - 1]);
    if path.len() == order {
        return last.contains(&atoms[0]);
    }
    last.iter().any(|atom| {
        (0..diagram.block_count()).any(|next| {
            if atoms.contains(atom) || path.contains(&next) || !diagram.block(next).contains(atom) {
                return false;
            }
            path.push(next);
            atoms.push(*atom);
            let found = closes(diagram, path, atoms, order);
            path.pop();
            atoms.pop();
            found
        })
    })
}

fn has_loop(diagram: &Diagram, order: usize) -> bool {
    diagram.blocks().enumerate().any(|(first, block)| {
        block.iter().any(|&atom| closes(diagram, &mut vec![first], &mut vec![atom], order))
    })
}

#[test]
fn a_diagram_is_accepted_exactly_when_it_meets_the_conditions() {
    let mut random = Pcg32::seed_from_u64(5);
    let mut accepted = 0;
    for case in 0..6000 {
        let (atoms, count) = (random.random_range(6..25), random.random_range(1..7));
        let mut blocks: Vec<_> =
            (0..count).map(|_| random_block(&mut random, atoms, 1 + case % 3..=4)).collect();
        if case % 4 == 0 {
            // Separate blocks of lower labels push the others over a word's end.
            blocks.iter_mut().flatten().for_each(|label| label.0 += 60);
            blocks.extend((0..3).map(|at| (20 * at..20 * at + 20).map(Label).collect()));
        }
        let diagram = Diagram::from_labelled_blocks(&blocks);
        let ranks = diagram.ranks();
        let is_valid = diagram.blocks().all(|block| {
            let meets = block.iter().any(|atom| ranks[atom.index()] > 1);
            (block.len() > 1 || diagram.atom_count() == 1) && (block.len() > 2 || !meets)
        }) && !has_loop(&diagram, 2)
            && !has_loop(&diagram, 3);
        let read = diagram.to_string().parse::<Diagram>();
        assert_eq!(read.ok(), is_valid.then(|| diagram.clone()), "{diagram}");
        accepted += usize::from(is_valid);
    }
    assert!((1000..5000).contains(&accepted), "{accepted}");
}

#[test]
fn the_shortest_loop_is_a_loop_and_none_is_shorter() {
    let mut random = Pcg32::seed_from_u64(7);
    let mut orders = std::collections::BTreeSet::new();
    for case in 0..3000 {
        let atoms = random.random_range(8..40);
        let diagram = if case % 2 == 0 {
            random_diagram(&mut random, 3..=3)
        } else {
            let blocks: Vec<_> = (0..6).map(|_| random_block(&mut random, atoms, 2..=4)).collect();
            Diagram::from_labelled_blocks(&blocks)
        };
        let least = (2..=diagram.block_count()).find(|&order| has_loop(&diagram, order));
        let found = diagram.shortest_loop();
        assert_eq!(found.as_ref().map(Vec::len), least, "{diagram}");
        assert_eq!(
            diagram.shortest_loop_below(5).map(|l| l.len()),
            least.filter(|&order| order < 5)
        );
        if let Some(blocks) = found {
            assert!(has_loop(&diagram.with_blocks(blocks.iter().copied()), blocks.len()));
            for (&block, &next) in blocks.iter().zip(blocks.iter().cycle().skip(1)) {
                assert!(diagram.block(block).iter().any(|atom| diagram.block(next).contains(atom)));
            }
        }
        orders.insert(least);
    }
    assert!(orders.len() >= 7, "{orders:?}");
}

#[test]
fn errors_name_the_column_and_the_blocks() {
    for (text, message) in [
        ("", "column 1: expected a block of atoms"),
        ("123,,345.", "column 5: expected a block of atoms"),
        ("123,34+.", "column 8: expected an atom after `+`"),
        ("123,343.", "column 5: block 343 has atom 3 twice"),
        ("123,4.", "column 5: block 4 has one atom"),
        ("12,234.", "column 1: block 12 has two atoms and meets block 234"),
        ("123,456,324.", "column 9: blocks 123 and 324 share more than one atom"),
        ("123,123.", "column 5: blocks 123 and 123 share more than one atom"),
        ("12+3,789,+345,561.", "column 15: blocks 12+3, +345, 561 form a loop of order 3"),
    ] {
        let error = text.parse::<Diagram>().unwrap_err().to_string();
        assert!(error.starts_with(message), "{text}: {error}");
    }
}

#[test]
fn feet_are_stripped_and_labels_stay() {
    let diagram = |text: &str| text.parse::<Diagram>().unwrap();
    let legs = diagram("xyz,123,345,567,789,9A1,2Bx,CD.");
    assert_eq!((legs.feet(), legs.components().len()), (vec![0], 2));
    assert_eq!(legs.without_feet(), diagram("123,345,567,789,9A1,CD."));
    assert_eq!(diagram("123,345,567.").without_feet(), diagram("345."));
    assert_eq!(diagram("123,3456,378.").without_feet(), diagram("3456."));
    assert_eq!(diagram("123,345,567.").with_blocks([0, 2]), diagram("123,567."));
}
