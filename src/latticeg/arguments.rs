//! The command line, with its `$x` arguments filled in from standard input.

use std::ffi::OsString;
use std::io::{self, BufRead, Read, Write};
use std::path::PathBuf;

use super::{Result, Stop};

/// The most bytes of a line that continues an argument.
const MAX_LINE: u64 = 16 << 20;

/// The file of `-o` or `--o`.
pub(super) struct Log {
    pub(super) path: PathBuf,
    pub(super) append: bool,
}

/// `-sn` and `-sp`, or `-ssn` and `-ssp`.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    pub(super) first: Option<usize>,
    pub(super) count: Option<usize>,
}

#[derive(Default)]
pub(super) struct Arguments {
    pub(super) help: bool,
    pub(super) file: Option<PathBuf>,
    pub(super) stdin: bool,
    pub(super) log: Option<Log>,
    /// `-p`, whose number is in `only`.
    pub(super) print: bool,
    pub(super) only: Option<usize>,
    pub(super) start: Option<usize>,
    pub(super) end: Option<usize>,
    pub(super) all_lattices: bool,
    pub(super) all_failures: bool,
    pub(super) verbose: bool,
    pub(super) one_line: bool,
    pub(super) skip_legs: bool,
    /// For the first variable and the second.
    pub(super) spans: [Span; 2],
    /// The hypotheses and then the conclusion, without spaces and quotes.
    pub(super) formulas: Vec<String>,
}

impl Arguments {
    pub(super) fn has_spans(&self) -> bool {
        self.spans.iter().any(|span| span.first.is_some() || span.count.is_some())
    }

    pub(super) fn read(
        words: impl Iterator<Item = OsString>,
        out: &mut impl Write,
    ) -> Result<Self> {
        let words: Vec<OsString> = words.map(|word| continued(word, out)).collect::<Result<_>>()?;
        let mut this = Self { help: words.is_empty(), ..Self::default() };
        let mut words = words.into_iter();
        let mut checks = false;
        while let Some(word) = words.next() {
            let word = word.to_string_lossy();
            checks |= !matches!(&*word, "-i" | "-o" | "--o" | "-p");
            match &*word {
                "--help" => return Ok(Self { help: true, ..this }),
                "-i" => this.file = Some(path(&word, words.next())?),
                "--i" => this.stdin = true,
                "-o" | "--o" if this.log.is_some() => {
                    return Err(Stop::error("Only one output file may be given"));
                }
                "-o" | "--o" => {
                    this.log =
                        Some(Log { path: path(&word, words.next())?, append: word == "--o" });
                }
                "-p" => (this.print, this.only) = (true, number(&word, words.next())?),
                "-n" => this.only = number(&word, words.next())?,
                "-s" => this.start = number(&word, words.next())?,
                "-e" => this.end = number(&word, words.next())?,
                "-sn" => this.spans[0].first = number(&word, words.next())?,
                "-sp" => this.spans[0].count = number(&word, words.next())?,
                "-ssn" => this.spans[1].first = number(&word, words.next())?,
                "-ssp" => this.spans[1].count = number(&word, words.next())?,
                "-a" => (this.all_lattices, this.only) = (true, None),
                "-f" => this.all_failures = true,
                "-v" => this.verbose = true,
                "-1" => this.one_line = true,
                "-l" => this.skip_legs = true,
                _ => {
                    this.formulas.push(bare(&word));
                    this.formulas.extend(words.by_ref().map(|word| bare(&word.to_string_lossy())));
                }
            }
        }
        if this.stdin && this.file.is_some() {
            Err(Stop::error("Give either -i or --i, not both"))
        } else if this.print && checks {
            Err(Stop::error("-p goes only with -i, -o and --o"))
        } else if this.formulas.is_empty() && !this.print && !this.help {
            Err(Stop::error("Expected a conclusion after the options; see latticeg --help"))
        } else {
            Ok(this)
        }
    }
}

fn path(option: &str, word: Option<OsString>) -> Result<PathBuf> {
    word.map(PathBuf::from).ok_or_else(|| Stop::error(format!("Expected a file after {option}")))
}

fn number(option: &str, word: Option<OsString>) -> Result<Option<usize>> {
    match word.and_then(|word| word.to_str()?.parse().ok()) {
        None | Some(0) => Err(Stop::error(format!("Expected positive integer after {option}"))),
        number => Ok(number),
    }
}

fn bare(formula: &str) -> String {
    let quotes = ['"', '\''];
    let formula: String = formula.split_whitespace().collect();
    let Some(inside) = formula.strip_prefix(quotes) else { return formula };
    inside.strip_suffix(quotes).unwrap_or(inside).into()
}

/// Replaces each `$x` at the start of a word by a line of standard input.
fn continued(word: OsString, out: &mut impl Write) -> Result<OsString> {
    let Some(mut rest) = word.to_str().filter(|word| word.starts_with('$')) else {
        return Ok(word);
    };
    let mut text = String::new();
    while let Some(name) = rest.strip_prefix('$').and_then(|after| after.chars().next()) {
        rest = &rest[1 + name.len_utf8()..];
        write!(out, "${name}> ")?;
        out.flush()?;
        let mut line = String::new();
        match io::stdin().lock().take(MAX_LINE).read_line(&mut line)? as u64 {
            0 => {
                return Err(Stop::error(format!(
                    "Standard input ended before the line for ${name}"
                )));
            }
            MAX_LINE => {
                let limit = MAX_LINE >> 20;
                return Err(Stop::error(format!(
                    "The line for ${name} is over the limit of {limit} MiB"
                )));
            }
            _ => text.push_str(line.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n'])),
        }
    }
    Ok((text + rest).into())
}
