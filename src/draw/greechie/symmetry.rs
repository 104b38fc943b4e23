//! Automorphisms of a piece, and those groups of them that a picture can show.

use rustc_hash::FxHashSet;

use super::piece::Piece;
use crate::canon::Labeller;
use crate::draw::geometry::Point;

/// The most automorphisms that are listed.
const MAX_ELEMENTS: usize = 1500;

/// The images of a piece's atoms, then of its blocks, which are numbered after the atoms.
pub(super) type Permutation = Vec<usize>;

fn compose(first: &[usize], then: &[usize]) -> Permutation {
    first.iter().map(|&vertex| then[vertex]).collect()
}

/// Automorphisms, starting with the identity. None only swaps atoms of rank 1 within a block.
pub(super) fn automorphisms(piece: &Piece) -> Vec<Permutation> {
    let atoms = piece.atoms.len();
    let mut colours = vec![1; atoms];
    colours.resize(atoms + piece.blocks.len(), 0);
    for block in &piece.blocks {
        for (colour, &atom) in (2..).zip(block.iter().filter(|&&atom| !piece.is_shared(atom))) {
            colours[atom] = colour;
        }
    }
    let edges = (atoms..)
        .zip(&piece.blocks)
        .flat_map(|(at, block)| block.iter().map(move |&atom| (at, atom)));
    let mut labeller = Labeller::default();
    labeller.run(&colours, edges);
    let generators: Vec<Permutation> = labeller
        .generators()
        .map(|images| images.iter().map(|&to| to as usize).collect())
        .collect();
    let mut elements: Vec<Permutation> = vec![(0..colours.len()).collect()];
    let mut seen: FxHashSet<Permutation> = elements.iter().cloned().collect();
    let mut next = 0;
    while next < elements.len() && elements.len() < MAX_ELEMENTS {
        for generator in &generators {
            let product = compose(&elements[next], generator);
            if seen.insert(product.clone()) {
                elements.push(product);
            }
        }
        next += 1;
    }
    elements
}

/// An automorphism with the rotation or reflection that shows it.
#[derive(Clone, Debug)]
pub(super) struct Symmetry {
    pub(super) images: Permutation,
    /// Whether points are mirrored in the x axis before they are turned.
    pub(super) mirrors: bool,
    pub(super) turn: Point,
}

impl Symmetry {
    pub(super) fn apply(&self, point: Point) -> Point {
        if self.mirrors { point.mirrored() } else { point }.turned(self.turn)
    }

    /// The ways to show an automorphism, given the places of some atoms around the origin.
    pub(super) fn showing(images: &Permutation, places: &[Option<Point>]) -> Option<Self> {
        let pairs = || (0..places.len()).filter_map(|at| Some((places[at]?, places[images[at]])));
        let (from, to) = pairs().next()?;
        let to = to?;
        [false, true].into_iter().find_map(|mirrors| {
            let turn = to.unit().turned(if mirrors { from } else { from.mirrored() }.unit());
            let motion = Self { images: Vec::new(), mirrors, turn };
            let fits = pairs()
                .all(|(from, to)| to.is_some_and(|to| motion.apply(from).distance(to) < 1e-6));
            fits.then(|| Self { images: images.clone(), ..motion })
        })
    }

    fn then(&self, next: &Self) -> Self {
        let images = compose(&self.images, &next.images);
        Self { images, mirrors: self.mirrors != next.mirrors, turn: next.apply(self.turn) }
    }
}

/// The group that these generate, unless two of its automorphisms would be one motion.
fn generate(identity: &Symmetry, generators: [&Symmetry; 2]) -> Option<Vec<Symmetry>> {
    let mut group = vec![identity.clone()];
    let mut next = 0;
    while next < group.len() {
        for generator in generators {
            let product = group[next].then(generator);
            let is_same_motion = |other: &&Symmetry| {
                other.mirrors == product.mirrors && other.turn.distance(product.turn) < 1e-6
            };
            match group.iter().find(is_same_motion) {
                Some(twin) if twin.images != product.images => return None,
                Some(_) => {}
                None => group.push(product),
            }
        }
        next += 1;
    }
    Some(group)
}

/// Groups of each kind that these symmetries have, of which the first is the identity.
pub(super) fn groups(symmetries: &[Symmetry]) -> Vec<Vec<Symmetry>> {
    let some = &symmetries[..symmetries.len().min(12)];
    let pairs =
        (0..some.len()).flat_map(|one| (0..=one).map(move |other| [&some[one], &some[other]]));
    let mut kinds = FxHashSet::default();
    let kind = |group: &Vec<Symmetry>| {
        let fixed =
            |symmetry: &Symmetry| (0..).zip(&symmetry.images).filter(|(at, to)| at == *to).count();
        let mirrors = group.iter().any(|symmetry| symmetry.mirrors);
        (group.len(), mirrors, group.iter().map(fixed).sum::<usize>())
    };
    pairs
        .filter_map(|pair| generate(&some[0], pair))
        .filter(|group| kinds.insert(kind(group)))
        .collect()
}
