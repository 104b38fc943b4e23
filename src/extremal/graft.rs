//! Every way to put a piece onto a diagram.
//!
//! A result is kept only if the new piece has the least colour among the pieces of its kind. If
//! it alone has, the result can come from no other diagram, and only this one can repeat it.

use super::MIN_LOOP;
use super::list::Row;
use super::reduction::{Pattern, Piece};
use crate::canon::Labeller;
use crate::generate::{Colours, Draft, Set};

/// The most atoms of a piece, and the most ports.
const ATOMS: usize = 11;
const PORTS: usize = 8;

/// How often colours spread before pieces count as tied.
const ROUNDS: usize = 4;

/// A new diagram, in a form that is equal for isomorphic ones.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Graft {
    pub(super) blocks: Vec<Row>,
    /// Whether another diagram may give it too.
    pub(super) tied: bool,
}

/// Puts one kind of piece onto one diagram after another.
pub(super) struct Grafter {
    piece: Piece,
    pattern: Pattern,
    /// The atoms before the piece's inner ones. Those that the diagram lacks must be ports.
    outer_atoms: usize,
    /// For two ports, the greatest distance in the diagram that would close a short loop.
    too_near: [[usize; PORTS]; PORTS],
    /// The atoms within each distance of each atom.
    balls: Vec<[Set; MIN_LOOP - 1]>,
    /// The atom of the new diagram for each atom of the pattern.
    places: [usize; ATOMS],
    draft: Draft,
    colours: Colours,
    labeller: Labeller,
    pieces: Vec<Set>,
}

impl Grafter {
    pub(super) fn new(piece: Piece, goal_atoms: usize) -> Self {
        let pattern = piece.pattern();
        let (ports, outer_atoms) = (pattern.port_ranks.len(), goal_atoms - pattern.inner_atoms);
        let mut alone = Draft::default();
        pattern.blocks.iter().for_each(|block| alone.push(block.iter().copied().collect()));
        let distance = |one, other| {
            (1..MIN_LOOP).find(|&radius| alone.ball(Set::of(one), radius).contains(other))
        };
        let too_near = std::array::from_fn(|one| {
            std::array::from_fn(|other| distance(one, other).map_or(0, |far| MIN_LOOP - 1 - far))
        });
        Self {
            piece,
            pattern,
            outer_atoms,
            too_near,
            balls: vec![Default::default(); outer_atoms],
            places: std::array::from_fn(|atom| outer_atoms + atom.saturating_sub(ports)),
            draft: Draft::default(),
            colours: Colours::default(),
            labeller: Labeller::default(),
            pieces: Vec::new(),
        }
    }

    /// Appends the results for one diagram, with repeats.
    pub(super) fn graft(&mut self, blocks: &[Row], out: &mut Vec<Graft>) {
        self.draft.truncate(0);
        for block in blocks {
            self.draft.push(block.iter().map(|&atom| usize::from(atom)).collect());
        }
        let below_rank =
            |rank| Set::below(self.outer_atoms).filtered(|a| self.draft.rank(a) < rank);
        let below: [Set; 4] = std::array::from_fn(below_rank);
        let ranks = self.pattern.port_ranks;
        let needy = below[self.pattern.min_rank];
        if needy.count() > ranks.len() {
            return;
        }
        for (atom, balls) in self.balls.iter_mut().enumerate() {
            balls[0] = Set::of(atom);
            balls[1] = self.draft.ball(balls[0], 1);
        }
        for radius in 2..MIN_LOOP - 1 {
            for atom in 0..self.outer_atoms {
                let ball = self.balls[atom][1].union_of(|near| self.balls[near][radius - 1]);
                self.balls[atom][radius] = ball;
            }
        }
        // Two ports in one block must be far apart, which few atoms of a dense diagram are.
        let all = Set::below(self.outer_atoms);
        let outlying = all.filtered(|atom| self.balls[atom][MIN_LOOP - 2] != all);
        let mut options = [Set::EMPTY; PORTS];
        for (port, rank) in ranks.iter().enumerate() {
            let paired = (0..ranks.len())
                .any(|other| other != port && self.too_near[port][other] == MIN_LOOP - 2);
            options[port] = if paired { outlying } else { all } - below[rank - 1];
        }
        self.place(0, &options, needy, out);
    }

    /// Tries each option for a port. The atoms `needy` must still become ports to gain a rank.
    fn place(&mut self, port: usize, options: &[Set; PORTS], needy: Set, out: &mut Vec<Graft>) {
        let ports = self.pattern.port_ranks.len();
        if port == ports {
            return out.extend(self.finish());
        }
        'atoms: for atom in options[port] {
            let (mut narrowed, mut uncovered) = (*options, needy - Set::of(atom));
            for (later, options) in narrowed[..ports].iter_mut().enumerate().skip(port + 1) {
                *options -= self.balls[atom][self.too_near[port][later]];
                if self.pattern.ascending.contains(&(port, later)) {
                    *options -= Set::below(atom);
                }
                if options.is_empty() {
                    continue 'atoms;
                }
                uncovered -= *options;
            }
            if uncovered.is_empty() {
                self.places[port] = atom;
                self.place(port + 1, &narrowed, needy - Set::of(atom), out);
            }
        }
    }

    fn finish(&mut self) -> Option<Graft> {
        let (before, places) = (self.draft.block_count(), self.places);
        let blocks =
            self.pattern.blocks.iter().map(|block| block.iter().map(|&a| places[a]).collect());
        blocks.clone().for_each(|block| self.draft.push(block));
        let graft = self.least_piece(self.draft.blocks() - Set::below(before)).and_then(|tied| {
            // The distances between ports say nothing of a loop that enters the piece twice.
            self.draft.truncate(before);
            for block in blocks {
                let close = |atom| self.draft.ball(Set::of(atom), MIN_LOOP - 2) & block;
                if { block }.any(|atom| close(atom) != Set::of(atom)) {
                    return None;
                }
                self.draft.push(block);
            }
            Some(Graft { blocks: self.form(), tied })
        });
        self.draft.truncate(before);
        graft
    }

    /// If no piece has a lesser colour than the one with these blocks, whether one has the same.
    fn least_piece(&mut self, own: Set) -> Option<bool> {
        let Self { pieces, colours, draft, .. } = self;
        self.piece.find(draft, pieces);
        pieces.swap_remove(pieces.iter().position(|&piece| piece == own)?);
        colours.start(draft);
        for _ in 0..=ROUNDS {
            let colour = colours.of_all(own);
            if pieces.iter().any(|&piece| colours.of_all(piece) < colour) {
                return None;
            }
            pieces.retain(|&piece| colours.of_all(piece) == colour);
            if pieces.is_empty() {
                return Some(false);
            }
            colours.spread(draft);
        }
        Some(true)
    }

    /// The draft with its blocks in a canonical order, and its atoms named as they come.
    fn form(&mut self) -> Vec<Row> {
        let Self { colours, draft, labeller, .. } = self;
        colours.start(draft);
        (0..ROUNDS).for_each(|_| colours.spread(draft));
        let mut order: Vec<usize> = draft.blocks().collect();
        order.sort_unstable_by_key(|&block| colours.of(block));
        if order.windows(2).any(|pair| colours.of(pair[0]) == colours.of(pair[1])) {
            draft.label(labeller);
            order = labeller.order().collect();
        }
        // An atom is known by the last block in that order that holds it.
        let mut last = [0; Set::CAPACITY];
        for (place, &block) in order.iter().enumerate() {
            draft.members(block).for_each(|atom| last[atom] = place);
        }
        let (mut names, mut named) = ([None; Set::CAPACITY], 0);
        let row = |&block: &usize| {
            let mut members = draft.members(block);
            let mut atoms: [usize; 3] = std::array::from_fn(|_| members.next().unwrap_or(0));
            atoms.sort_unstable_by_key(|&atom| last[atom]);
            let mut row = atoms.map(|atom| {
                *names[atom].get_or_insert_with(|| {
                    named += 1;
                    named - 1
                })
            });
            row.sort_unstable();
            row
        };
        let mut rows: Vec<Row> = order.iter().map(row).collect();
        rows.sort_unstable();
        rows
    }
}
