//! Random laws as text. Plain random formulas mostly fail at once, which tests little, so most
//! of these are made from laws that hold or barely fail.

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_pcg::Pcg64Mcg;

const OPERATIONS: [&str; 13] =
    ["^", "^", "^", "v", "v", "v", "==", "->0", "->1", "->2", "->3", "->4", "->5"];
const RELATIONS: [&str; 8] = ["=", "<=", "<=", "<=", ">=", "!=", "C", "_|_"];

/// Laws that are true in some small lattices and false in others. Capitals stand for terms.
const SHARP: [&str; 14] = [
    "( P v ( P ' ^ ( P v Q ) ) ) = ( P v Q )",
    "( P v ( Q ^ ( P v R ) ) ) = ( ( P v Q ) ^ ( P v R ) )",
    "( P ^ ( Q v R ) ) = ( ( P ^ Q ) v ( P ^ R ) )",
    "( ( P ' ^ ( P v Q ) ) v ( Q ' v ( P ^ Q ) ) ) = 1",
    "( ( P ->1 Q ) ^ ( Q ->1 R ) ^ ( R ->1 P ) ) <= ( P ->1 R )",
    "( ( P ->1 Q ) ^ ( Q ->1 R ) ^ ( R ->1 S ) ^ ( S ->1 P ) ) = ( ( Q ->1 P ) ^ ( R ->1 Q ) ^ ( S ->1 R ) ^ ( P ->1 S ) )",
    "( ( P ->1 R ) ^ <PQ> ) <= ( Q ->1 R )",
    "( ( P ->1 R ) ^ ( <PQ> v ( <PS> ^ <QS> ) ) ) <= ( Q ->1 R )",
    "( ( P ->1 R ) ^ ( <PQ> v ( <PS> ^ <QS> ) v ( ( <PT> v ( <PS> ^ <TS> ) ) ^ ( <QT> v ( <QS> ^ <TS> ) ) ) ) ) <= ( Q ->1 R )",
    "P _|_ Q & R _|_ S => ( ( P v Q ) ^ ( R v S ) ) <= ( Q v ( P ^ ( R v ( ( P v R ) ^ ( Q v S ) ) ) ) )",
    "P C Q & P C R => ( P ^ ( Q v R ) ) = ( ( P ^ Q ) v ( P ^ R ) )",
    "( ( P == Q ) ^ ( Q == R ) ^ ( R == S ) ) <= ( P == S )",
    "P <= Q & ( Q ^ P ' ) <= ( R ^ S ) => Q <= ( P v R )",
    "( ( P v Q ) ^ ( P v R ) ^ ( S v T ) ) <= ( P v ( ( P v Q ) ^ R ) v ( S ^ T ) )",
];

pub(super) struct Laws<'a> {
    pub(super) random: &'a mut Pcg64Mcg,
    /// The number of variables that a law may have.
    pub(super) vars: usize,
}

fn meet_of_joins(blocks: &[Vec<&str>]) -> String {
    let joins: Vec<String> =
        blocks.iter().map(|block| format!("( {} )", block.join(" v "))).collect();
    format!("( {} )", joins.join(" ^ "))
}

impl Laws<'_> {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices.choose(self.random).unwrap()
    }

    fn names(&self) -> &'static [&'static str] {
        &["a", "b", "c", "d", "e", "f", "g", "h", "k", "m"][..self.vars]
    }

    fn primed(&mut self, term: &str) -> String {
        if self.random.random_ratio(1, 4) { format!("{term} '") } else { term.to_owned() }
    }

    fn term(&mut self, depth: u32) -> String {
        let term = match self.random.random_range(0..40) {
            0 => self.pick(&["0", "1"]).to_owned(),
            chance if depth == 0 || chance < 8 => self.pick(self.names()).to_owned(),
            _ => format!(
                "( {} {} {} )",
                self.term(depth - 1),
                self.pick(&OPERATIONS),
                self.term(depth - 1)
            ),
        };
        self.primed(&term)
    }

    fn relation(&mut self, depth: u32) -> String {
        format!("{} {} {}", self.term(depth), self.pick(&RELATIONS), self.term(depth))
    }

    fn formula(&mut self, depth: u32) -> String {
        match self.random.random_range(0..8) {
            chance if depth == 0 || chance < 2 => self.relation(1 + chance % 2),
            2 => format!("not ( {} )", self.formula(depth - 1)),
            _ => {
                let connective = self.pick(&["&", "or", "or", "=>", "=>", "<=>"]);
                format!(
                    "( {} ) {connective} ( {} )",
                    self.formula(depth - 1),
                    self.formula(depth - 1)
                )
            }
        }
    }

    /// A sharp law with terms for its capitals, mostly distinct variables.
    fn instance(&mut self) -> String {
        let law = self.pick(&SHARP);
        self.instance_of(law, 1)
    }

    /// A sharp law in few capitals, with large terms for all of them.
    pub(super) fn large_instance(&mut self) -> String {
        let has_few = |law: &&&str| !law.contains('S') && (self.vars > 3 || !law.contains('R'));
        let laws: Vec<&'static str> = SHARP.iter().filter(has_few).copied().collect();
        let law = self.pick(&laws);
        self.instance_of(law, 2)
    }

    fn instance_of(&mut self, law: &str, depth: u32) -> String {
        let mut law = law.to_owned();
        while let Some(at) =
            law.as_bytes().windows(2).position(|pair| pair[0] == b'<' && pair[1] != b'=')
        {
            let (x, y) = (&law[at + 1..at + 2], &law[at + 2..at + 3]);
            let like = format!(
                "( ( ( {x} ->1 R ) ^ ( {y} ->1 R ) ) v ( ( {x} ' ->1 R ) ^ ( {y} ' ->1 R ) ) )"
            );
            law.replace_range(at..at + 4, &like);
        }
        let mut names = self.names().to_vec();
        names.shuffle(self.random);
        for (index, capital) in ["P", "Q", "R", "S", "T"].into_iter().enumerate() {
            let term = match names.get(index) {
                Some(name) if depth == 1 && self.random.random_ratio(3, 4) => self.primed(name),
                _ => self.term(depth),
            };
            law = law.replace(capital, &term);
        }
        law
    }

    /// Variables linked in a row or ring, where states repeat.
    fn chain(&mut self) -> String {
        let (link, glue) = (self.pick(&OPERATIONS[3..]), self.pick(&[" ^ ", " ^ ", " v "]));
        let names = self.names();
        let links = names.len() - usize::from(names.len() > 1 && self.random.random());
        let link =
            |at: usize| format!("( {} {link} {} )", names[at], names[(at + 1) % names.len()]);
        let chain = (0..links).map(link).collect::<Vec<_>>().join(glue);
        let ends =
            format!("( {} {} {} )", names[0], self.pick(&OPERATIONS), names[names.len() - 1]);
        let relation = if glue == " ^ " { "<=" } else { ">=" };
        // A stage written by hand, which may or may not follow from the conclusion's failure.
        let limit = if self.random.random() { ends.clone() } else { self.term(1) };
        let stage = format!("not ( {} {relation} {limit} ) => ", link(links - 1));
        let stage = if self.random.random_ratio(1, 3) { &stage } else { "" };
        format!("{stage}( {chain} ) {relation} {ends}")
    }

    /// A ring of operations against a row of others, as an equation or an inequality.
    fn cycle(&mut self) -> String {
        let names = self.names();
        let [left, right] = [names.len(), self.random.random_range(1..=names.len())].map(|count| {
            let link = self.pick(&OPERATIONS[6..]);
            let link =
                |at: usize| format!("( {} {link} {} )", names[at], names[(at + 1) % names.len()]);
            (0..count).map(link).collect::<Vec<_>>().join(" ^ ")
        });
        format!("( {left} ) {} ( {right} )", self.pick(&["=", "<=", "<="]))
    }

    /// The variables in sets of one to three, in a random order.
    fn blocks(&mut self, sizes: &[usize]) -> Vec<Vec<&'static str>> {
        let mut names = self.names().to_vec();
        names.shuffle(self.random);
        let mut blocks = Vec::new();
        while !names.is_empty() {
            let size = *sizes.choose(self.random).unwrap();
            blocks.push(names.split_off(names.len().saturating_sub(size)));
        }
        blocks
    }

    /// The hypotheses that each set is orthogonal, but for a pair now and then.
    fn orthogonal(&mut self, blocks: &[Vec<&str>]) -> String {
        let mut hypotheses = vec!["0 = 0".to_owned()];
        for block in blocks {
            for (at, x) in block.iter().enumerate() {
                let kept = block[..at].iter().filter(|_| self.random.random_ratio(19, 20));
                hypotheses.extend(kept.map(|y| format!("{x} _|_ {y}")));
            }
        }
        hypotheses.join(" & ")
    }

    /// A state equation: the variables are cut into orthogonal pairs and triples in two ways.
    pub(super) fn state_equation(&mut self) -> String {
        let [left, right] = [(); 2].map(|()| self.blocks(&[2, 2, 3]));
        let hypotheses = self.orthogonal(&[left.as_slice(), &right].concat());
        let kept = if self.random.random() { right.len() } else { 1 };
        let relation = if kept > 1 { self.pick(&["=", "<="]) } else { "<=" };
        format!(
            "{hypotheses} => {} {relation} {}",
            meet_of_joins(&left),
            meet_of_joins(&right[..kept])
        )
    }

    /// Orthogonal pairs against a term in all their members, as in the orthoarguesian laws.
    pub(super) fn pairs(&mut self) -> String {
        fn line(x: &[&str], y: &[&str], further: &[Vec<&str>]) -> String {
            let Some((p, rest)) = further.split_last() else {
                return format!(
                    "( ( {} v {} ) ^ ( {} v {} ) )",
                    x[0],
                    y[0],
                    x[x.len() - 1],
                    y[y.len() - 1]
                );
            };
            format!("( {} ^ ( {} v {} ) )", line(x, y, rest), line(x, p, rest), line(y, p, rest))
        }
        let blocks = self.blocks(&[2]);
        let (x, y) = (&blocks[0], &blocks[1]);
        let limit = match self.random.random_range(0..4) {
            0 => self.term(3),
            _ => {
                format!("( {} v ( {} ^ ( {} v {} ) ) )", x[1], x[0], y[0], line(x, y, &blocks[2..]))
            }
        };
        format!("{} => {} <= {limit}", self.orthogonal(&blocks), meet_of_joins(&blocks))
    }

    /// A law in the first variables, and a closed one in the others.
    fn with_closed_part(&mut self) -> String {
        let bound = (self.vars - 1).min(3);
        let [mut closed, mut open] = [bound, self.vars - bound].map(|vars| {
            let mut laws = Laws { random: self.random, vars };
            (laws.instance(), laws.names())
        });
        for name in closed.1 {
            closed.0 =
                format!("{} {name} ( {} )", self.pick(&["forall", "forall", "exists"]), closed.0);
        }
        if self.random.random() {
            std::mem::swap(&mut closed, &mut open);
        }
        format!("( {} ) {} ( {} )", closed.0, self.pick(&["=>", "=>", "or", "&", "<=>"]), open.0)
    }

    /// Paths from a to b and back through d. Its table of bounds is read both ways, and is exact,
    /// so an entry that is too small loses a witness.
    pub(super) fn paths(&mut self) -> String {
        let [there, back] = [(); 2].map(|()| self.pick(&OPERATIONS[6..]));
        let scoped = if self.random.random() { "( d v c )" } else { "d" };
        let path = |x: &str, y: &str| {
            format!("( ( {x} {there} d ) ^ ( {scoped} {back} {y} ) ^ ( d == {y} ) )")
        };
        format!("{} <= c or {} <= {}", path("a", "b"), path("b", "a"), self.primed("c"))
    }

    /// A law that sees a only through two terms in a and c, which take the same values for many a
    /// and c. It also has c by itself.
    pub(super) fn through_two_terms(&mut self) -> String {
        let [x, y] = ["a", "a '"].map(|a| format!("( {a} {} c )", self.pick(&OPERATIONS)));
        let [p, q, r] = [(); 3].map(|()| {
            let b = self.primed("b");
            format!("( {b} {} c )", self.pick(&OPERATIONS))
        });
        let [inner, outer] = [(); 2].map(|()| self.pick(&["^", "v"]));
        let r = if self.random.random() { &p } else { &r };
        format!("( {x} ^ ( ( {x} {inner} {p} ) {outer} ( {y} {inner} {q} ) ) ) <= {r}")
    }

    /// The law with one variable, operation or relation changed.
    pub(super) fn mutated(&mut self, law: &str) -> String {
        let mut symbols: Vec<&str> = law.split(' ').collect();
        let at = self.random.random_range(0..symbols.len());
        for at in (at..symbols.len()).chain(0..at) {
            // A chain of one operation takes no other.
            let chained = symbols[at] == "^" || symbols[at] == "v";
            let kinds: [&[&'static str]; 3] = [self.names(), &OPERATIONS, &RELATIONS];
            if let Some(kind) = kinds.into_iter().find(|kind| kind.contains(&symbols[at])) {
                let old = std::mem::replace(&mut symbols[at], self.pick(kind));
                if !chained || symbols.join(" ").parse::<crate::Law>().is_ok() {
                    break;
                }
                symbols[at] = old;
            }
        }
        symbols.join(" ")
    }

    fn quantified(&mut self, formula: &str) -> String {
        let mut names = self.names().to_vec();
        names.shuffle(self.random);
        let count = self.random.random_range(1..=names.len());
        let quantify = |inner: String, name: &&str| {
            format!("{} {name} ( {inner} )", self.pick(&["forall", "forall", "exists"]))
        };
        names[..count].iter().fold(formula.to_owned(), quantify)
    }

    pub(super) fn law(&mut self) -> String {
        let mut law = match self.random.random_range(0..19) {
            0 => self.relation(3),
            1 => self.formula(2),
            2 | 3 => self.chain(),
            4 if self.vars >= 4 => self.paths(),
            5 | 6 if self.vars >= 3 => self.large_instance(),
            7 | 8 => self.cycle(),
            9 | 10 if self.vars >= 4 => self.state_equation(),
            11 | 12 if self.vars >= 4 => self.pairs(),
            13 | 14 if self.vars >= 3 => self.with_closed_part(),
            _ => self.instance(),
        };
        if self.random.random() {
            law = self.mutated(&law);
        }
        if self.random.random_ratio(1, 6) {
            law = self.quantified(&law);
        }
        for _ in 0..self.random.random_range(0..3) {
            law = match self.random.random_range(0..12) {
                0 | 1 => format!("{} = {} => ( {law} )", self.pick(self.names()), self.term(2)),
                2..=4 => format!("{} => ( {law} )", self.relation(0)),
                5 => format!("{} => ( {law} )", self.relation(1)),
                6 => format!("( {} ) or ( {law} )", self.formula(1)),
                7 => {
                    let side = self.formula(1);
                    format!(
                        "( {} ) {} ( {law} )",
                        self.quantified(&side),
                        self.pick(&["=>", "or", "&", "<=>"])
                    )
                }
                8 => format!("( {} ) & ( {law} )", self.instance()),
                _ => law,
            };
        }
        law
    }
}
