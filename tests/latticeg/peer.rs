//! Seeded random runs, beside the original.

use std::path::PathBuf;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::{ours, run_in};

const LABELS: &str = r##"123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!"#$%&'()*-/:;<=>?@[\]^_`{|}~"##;

const DIAGRAMS: [&str; 13] = [
    "123",
    "1234",
    "123,345",
    "123,456",
    "1234,4567",
    "123,345,567",
    "1234,456,678",
    "123,145,167,789",
    "123,345,567,789,9A1",
    "1234,456,678,89A,AB1",
    "123,345,567,789,9AB,BC1,6DC",
    "123,345,567,789,9AB,BC1,2E8,4FA,6DC,DEF",
    "1234,4567,789A,ABCD,DEFG,GH1",
];

/// Laws that hold in some of the diagrams, or fail late, so that the witness is not the first try.
const SHARP: [&str; 5] = [
    "(Av(B^(AvC)))=((AvB)^(AvC))",
    "(A^(BvC))=((A^B)v(A^C))",
    "(((AIB)^(BIC))^(CIA))<(AIC)",
    "((AIC)^(((AIC)^(BIC))v((-AIC)^(-BIC))))<(BIC)",
    "(Av(-A^(AvB)))=(AvB)",
];

struct Dice {
    rng: Pcg64,
    variables: Vec<char>,
}

impl Dice {
    fn pick(&mut self, among: &str) -> char {
        *among.chars().collect::<Vec<_>>().choose(&mut self.rng).unwrap()
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.random_ratio(percent, 100)
    }

    fn term(&mut self, depth: u32) -> String {
        match self.rng.random_range(0..20) {
            0 => self.pick("01").into(),
            1..4 => format!("-{}", self.term(depth)),
            8.. if depth > 0 => {
                let (left, right) = (self.term(depth - 1), self.term(depth - 1));
                format!("({left}{}{right})", self.pick("^^vv#OI2345"))
            }
            _ => self.variables.choose(&mut self.rng).unwrap().to_string(),
        }
    }

    /// A formula without its outer parentheses.
    fn formula(&mut self, depth: u32) -> String {
        match self.rng.random_range(0..10) {
            0 => format!("~({})", self.formula(depth)),
            1..4 if depth > 0 => {
                let (left, right) = (self.formula(depth - 1), self.formula(depth - 1));
                format!("({left}){}({right})", self.pick("&V}:"))
            }
            _ => format!("{}{}{}", self.term(depth + 1), self.pick("=<<>["), self.term(depth + 1)),
        }
    }

    fn formulas(&mut self) -> Vec<String> {
        let mut conclusion = self.formula(1);
        if self.chance(40) {
            conclusion = SHARP.choose(&mut self.rng).unwrap().to_string();
            for (index, letter) in "ABC".chars().enumerate() {
                let own = self.variables.get(index).copied().filter(|_| self.chance(80));
                let term = own.map_or_else(|| self.term(1), String::from);
                conclusion = conclusion.replace(letter, &term);
            }
        }
        if self.chance(25) {
            let mut bound = self.variables.clone();
            bound.shuffle(&mut self.rng);
            bound.truncate(self.rng.random_range(1..=bound.len()));
            let prefix: String = bound.iter().flat_map(|&name| [self.pick("@]"), name]).collect();
            return vec![prefix + &conclusion];
        }
        let hypotheses = if self.chance(40) { self.rng.random_range(1..4) } else { 0 };
        let mut formulas: Vec<String> = (0..hypotheses).map(|_| self.formula(0)).collect();
        formulas.push(if self.chance(10) { format!("( {conclusion} )") } else { conclusion });
        if self.chance(6) {
            let last = formulas.last_mut().unwrap();
            let at = self.rng.random_range(0..last.len());
            last.replace_range(at..=at, &self.pick("()-~^=&a2 ").to_string());
        }
        formulas
    }

    /// A diagram with its blocks, atoms and labels shuffled, perhaps with gaps or as numbers.
    fn diagram(&mut self) -> String {
        let diagram = DIAGRAMS.choose(&mut self.rng).unwrap();
        let mut blocks: Vec<Vec<usize>> = diagram
            .split(',')
            .map(|block| block.chars().map(|atom| LABELS.find(atom).unwrap()).collect())
            .collect();
        let atoms = blocks.iter().flatten().max().unwrap() + 1;
        let mut labels: Vec<usize> = (0..if self.chance(25) { 200 } else { atoms }).collect();
        labels.shuffle(&mut self.rng);
        blocks.shuffle(&mut self.rng);
        blocks.iter_mut().for_each(|block| block.shuffle(&mut self.rng));
        let as_numbers = blocks.iter().all(|block| block.len() == 3) && self.chance(15);
        let (inner, outer, end) = match as_numbers {
            // `123,345,567` is read as a diagram here, and as one block by the original.
            true if labels[..atoms].iter().any(|&label| label > 99) || self.chance(50) => {
                (" ", "  ", "\n")
            }
            true => (",", ",", "\n"),
            false => ("", ",", ".\n"),
        };
        let atom = |&atom: &usize| match labels[atom] {
            label if as_numbers => (label + 1).to_string(),
            label => "+".repeat(label / 90) + &LABELS[label % 90..][..1],
        };
        let block = |block: &Vec<usize>| block.iter().map(atom).collect::<Vec<_>>().join(inner);
        blocks.iter().map(block).collect::<Vec<_>>().join(outer) + end
    }

    fn options(&mut self) -> Vec<String> {
        let mut options: Vec<String> = Vec::new();
        for (flag, percent) in [("-a", 65), ("-1", 25), ("-l", 20), ("-f", 12)] {
            options.extend(self.chance(percent).then(|| flag.into()));
        }
        for flag in ["-n", "-s", "-e"] {
            let number = self.rng.random_range(1..6);
            options.extend(self.chance(12).then(|| format!("{flag} {number}")));
        }
        if self.chance(20) {
            let [a, b, c, d] = [9, 5, 9, 6].map(|end| self.rng.random_range(1..end));
            let both = self.chance(50);
            options.push(format!("-sn {a} -sp {}", if both { 1 } else { b }));
            options.extend(both.then(|| format!("-ssn {c} -ssp {d}")));
        }
        options.extend(
            [None, Some("--i"), Some("-i in"), Some("-i in"), Some("-i in")]
                .choose(&mut self.rng)
                .unwrap()
                .map(String::from),
        );
        options.shuffle(&mut self.rng);
        options.iter().flat_map(|option| option.split(' ')).map(String::from).collect()
    }
}

#[test]
#[ignore = "needs Megill's latticeg in the folder GREECHIE_PEERS"]
fn peer_agrees_on_random_runs() {
    let peers = std::env::var_os("GREECHIE_PEERS").expect("GREECHIE_PEERS names the peers' folder");
    let peer = PathBuf::from(peers).canonicalize().unwrap().join("latticeg");
    let folder = tempfile::tempdir().unwrap();
    let (mut lines, mut errors, mut differing) = (0, 0, Vec::new());
    for seed in 0..4000 {
        let mut rng = Pcg64::seed_from_u64(seed);
        let letters: Vec<char> = "abcdefghjklmnpqrstuwxyz".chars().collect();
        let count = rng.random_range(1..4);
        let variables = letters.choose_multiple(&mut rng, count).copied().collect();
        let mut dice = Dice { rng, variables };
        let file: String = (0..4).map(|_| dice.diagram()).collect();
        std::fs::write(folder.path().join("in"), &file).unwrap();
        let arguments = [dice.options(), dice.formulas()].concat();
        let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
        let [theirs, own] = [&*peer, ours()]
            .map(|program| run_in(folder.path(), program, &arguments, file.as_bytes()));
        // Errors are worded differently, but must come at the same place.
        let [theirs, own] = [&theirs.out, &own.out]
            .map(|out| out.split_once("?Error:").map_or((&**out, false), |parts| (parts.0, true)));
        lines += theirs.0.lines().count();
        errors += usize::from(theirs.1);
        if theirs != own {
            let pairs = theirs.0.lines().zip(own.0.lines().chain(["(no line)"]));
            let first = pairs.into_iter().find(|(a, b)| a != b);
            differing
                .push(format!("{seed} {arguments:?} {file:?} {first:?} {} {}", theirs.1, own.1));
        }
    }
    println!("compared {lines} lines, and {errors} runs that end in an error");
    assert!(differing.is_empty(), "{} differ:\n{}", differing.len(), differing.join("\n"));
}
