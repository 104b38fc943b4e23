//! The named lattices: three tables of data, and the families MOn, 2^n and the rings.
//!
//! A name is looked up in the tables' text, so a run pays only for the lattices that it uses.

use super::{Lattice, LatticeError, MAX_NODES, ring};
use crate::diagram::{Atom, Diagram};

const DIAGRAMS: &str = include_str!("../../data/diagrams.tsv");
const MORE_DIAGRAMS: &str = include_str!("../../data/more-diagrams.tsv");
const ORTHOLATTICES: &str = include_str!("../../data/ortholattices.tsv");

/// A lattice as it is given: by a diagram, or by tables that were built from covers.
#[derive(Clone, Debug)]
pub(crate) enum Subject {
    Diagram(Diagram),
    Lattice(std::sync::Arc<Lattice>),
}

/// What a named lattice is built from.
#[derive(Clone, Copy, Debug)]
enum Definition {
    Diagram(&'static str),
    Covers(&'static str),
    /// So many separate blocks of so many atoms.
    Blocks(usize, usize),
    Ring(usize),
}

/// A named lattice, which [`Self::subject`] builds.
#[derive(Clone, Debug)]
pub(crate) struct Named {
    pub(crate) name: String,
    /// Its name in the literature, where that differs.
    pub(crate) title: Option<&'static str>,
    pub(crate) nodes: usize,
    /// The laws that it is known for satisfying and violating, such as `WOM, non-OM`.
    pub(crate) class: &'static str,
    pub(crate) source: &'static str,
    /// Whether the name wins over a file of that name. Only the names of the first release do,
    /// so that a new name never changes what a command means.
    pub(crate) is_reserved: bool,
    definition: Definition,
}

/// The fields of each row below a table's header.
fn rows<const N: usize>(table: &'static str) -> impl Iterator<Item = [&'static str; N]> {
    table.lines().skip(1).map(|row| {
        let mut fields = row.splitn(N, '\t');
        std::array::from_fn(|_| fields.next().unwrap_or_default())
    })
}

/// What is left of a name when letter case, spaces and punctuation don't count.
fn key(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|character| !" -_.".contains(*character)).flat_map(char::to_lowercase)
}

impl Named {
    /// The name, class, description and source of each family.
    pub(crate) const FAMILIES: [(&str, &str, &str, &str); 3] = [
        ("moN", "modular", "N blocks of 2 atoms", "standard"),
        ("booleanN", "Boolean", "one block of N atoms", "standard"),
        ("ringN", "OM", "a ring that violates Noa, from N = 4", "this project"),
    ];

    /// Every row of the tables. A lattice that is in two of them comes first with its diagram.
    fn rows() -> impl Iterator<Item = Self> {
        let row = |name: &str, title, nodes: &str, class, source, definition| Self {
            name: name.into(),
            title,
            nodes: nodes.parse().unwrap_or_default(),
            class,
            source,
            is_reserved: true,
            definition,
        };
        let diagrams = move |table, is_reserved| {
            rows(table).map(move |[name, _, _, nodes, source, class, diagram]| Self {
                is_reserved,
                ..row(name, None, nodes, class, source, Definition::Diagram(diagram))
            })
        };
        let collected = rows(ORTHOLATTICES).map(move |[name, title, class, nodes, covers]| {
            let definition = match Self::of_family(name) {
                Some(Ok(member)) => member.definition,
                _ => Definition::Covers(covers),
            };
            let title = Some(title).filter(|title| !title.eq_ignore_ascii_case(name));
            row(name, title, nodes, class, "collected by Megill", definition)
        });
        diagrams(DIAGRAMS, true).chain(collected).chain(diagrams(MORE_DIAGRAMS, false))
    }

    fn of_family(name: &str) -> Option<Result<Self, LatticeError>> {
        let name = name.to_ascii_lowercase();
        let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
        let digits = Some(&name[stem.len()..]).filter(|digits| !digits.is_empty())?;
        let n = digits.parse().unwrap_or(usize::MAX).min(MAX_NODES);
        let separate = |blocks: usize, size: usize| {
            (2 + blocks * ((1 << size.min(16)) - 2), Definition::Blocks(blocks, size))
        };
        let [mo, boolean, rings] = Self::FAMILIES;
        let ((pattern, class, _, source), (nodes, definition)) = match stem {
            _ if n == 0 => return None,
            "mo" => (mo, separate(n, 2)),
            "boolean" | "bool" | "2^" => (boolean, separate(1, n)),
            "ring" if n >= ring::FIRST => {
                (rings, (2 + 2 * ring::atom_count(n), Definition::Ring(n)))
            }
            _ => return None,
        };
        let class = if matches!(definition, Definition::Blocks(1, _)) { "Boolean" } else { class };
        let (name, is_reserved) = (pattern.replace('N', &n.to_string()), stem != "ring");
        let member = Self { name, title: None, nodes, class, source, is_reserved, definition };
        Some(if nodes > MAX_NODES { Err(LatticeError::TooLarge) } else { Ok(member) })
    }

    /// The lattices that `builtin` stands for, smallest first.
    pub(crate) fn all() -> Vec<Self> {
        let mut all: Vec<Self> = Vec::new();
        for named in Self::rows() {
            if all.iter().all(|earlier| earlier.name != named.name) {
                all.push(named);
            }
        }
        all.sort_by_key(|named| named.nodes);
        all
    }

    /// Looks a name up, in any letter case.
    pub(crate) fn find(name: &str) -> Result<Self, LatticeError> {
        let unknown = || LatticeError::UnknownName { name: name.into() };
        // `L36.` is a diagram of one block.
        if name.ends_with('.') {
            return Err(unknown());
        }
        let is_it = |known: &str| key(known).eq(key(name));
        match Self::rows().find(|named| is_it(&named.name) || named.title.is_some_and(is_it)) {
            Some(named) => Ok(named),
            None => Self::of_family(name).ok_or_else(unknown)?,
        }
    }

    pub(crate) fn subject(&self) -> Subject {
        const TESTED: &str = "the tests build every named lattice";
        match self.definition {
            Definition::Diagram(text) => Subject::Diagram(text.parse().expect(TESTED)),
            Definition::Covers(text) => {
                Subject::Lattice(Lattice::from_covers(text).expect(TESTED).into())
            }
            Definition::Ring(n) => Subject::Diagram(ring::diagram(n)),
            Definition::Blocks(blocks, size) => {
                let mut diagram = Diagram::default();
                for block in 0..blocks {
                    diagram.push_block((0..size).map(|at| Atom((block * size + at) as u16)));
                }
                Subject::Diagram(diagram)
            }
        }
    }
}

impl Lattice {
    /// A lattice by its name in any letter case: one that `greechie list` shows, `moN`, `ringN`,
    /// or `booleanN` for the Boolean algebra with N atoms.
    ///
    /// ```
    /// assert_eq!(greechie::Lattice::named("O6").unwrap().node_count(), 6);
    /// assert_eq!(greechie::Lattice::named("boolean4").unwrap().node_count(), 16);
    /// ```
    ///
    /// # Errors
    ///
    /// If no lattice has the name, or a family's member has more than 8,192 nodes.
    pub fn named(name: &str) -> Result<Self, LatticeError> {
        match Named::find(name)?.subject() {
            Subject::Diagram(diagram) => Self::from_diagram(&diagram),
            Subject::Lattice(lattice) => Ok(std::sync::Arc::unwrap_or_clone(lattice)),
        }
    }
}
