//! Diagrams as they stand in papers: behind words or a label without a colon, in brackets or
//! quotes, and with the spaces that TeX puts around `+`.

use std::borrow::Cow;

use super::line::{
    format_of, has_inner_space, is_atom_character, is_word_from, looks_like_covers,
    looks_like_lists, size,
};
use crate::diagram::{Diagram, plain};
use crate::format::InputFormat;
use crate::format::detector::Trust;
use crate::format::error::Flaw;
use crate::format::hasse::is_sign;
use crate::lattice::Named;

/// A line of a paper has fewer spaces than this, which bounds the search for a diagram's end.
const MAX_WORDS: usize = 200;

/// A line without the spaces around `+`, as in `12 + 1, +1 + 2 + 3.`, if it then is blocks.
/// A space only in front of `+` is left, since a comma may be missing there.
pub(super) fn without_spaces_at_plus(line: &str) -> Cow<'_, str> {
    let is_spaced = line.split('+').skip(1).any(|after| after.starts_with(char::is_whitespace));
    if !is_spaced || !line.contains([',', '.']) || looks_like_covers(line.trim(), false) {
        return line.into();
    }
    let mut pieces = line.split('+');
    let mut tight = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        // The space behind a comma, a label or a word is no part of a block.
        let before = tight.trim_end();
        let last = before.rsplit([' ', ',']).next().unwrap_or_default();
        if !last.is_empty() && !last.ends_with(':') && !is_plain_word(last) {
            tight.truncate(before.len());
        }
        tight.push('+');
        tight += piece.trim_start();
    }
    tight.into()
}

/// What stands in front of the data on a line that has no colon behind its label.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct LinePrefix<'a> {
    pub(super) label: Option<&'a str>,
    /// Where the data start.
    pub(super) start: usize,
    pub(super) trust: Trust,
}

impl Trust {
    /// Refuses the blocks in `text` if their start is in doubt.
    pub(super) fn check(self, text: &str) -> Result<(), Flaw> {
        let fits = || match Diagram::parse(text) {
            // The reader of the format has the better error.
            Err(_) => true,
            Ok(diagram) => {
                let first = diagram.block_text(0);
                diagram.is_connected()
                    && diagram.blocks().skip(1).any(|block| block.len() >= diagram.block(0).len())
                    && first.chars().all(|atom| atom.is_alphanumeric() || atom == '+')
                    && !(diagram.has_gaps() && is_letters_and_digits(&first))
                    && Named::find(&first).is_err()
            }
        };
        if self == Self::Sure || self == Self::IfFirstBlockFits && fits() {
            return Ok(());
        }
        let cause = "ambiguous: it is unclear where the diagram starts; put it on a line of its \
                     own, or behind a label with a colon";
        Err(Flaw::new(text.len() - text.trim_start().len(), cause))
    }
}

/// Whether the text is a word in small letters, or with one capital.
fn is_plain_word(text: &str) -> bool {
    let word = text.trim_matches(|character: char| !character.is_alphanumeric());
    let is_small = word.chars().skip(1).all(char::is_lowercase);
    is_small
        && (is_word_from(3, word) || ["for", "not", "now", "Now", "how", "any"].contains(&word))
}

/// Whether the text is like `L42` or `d1`.
fn is_letters_and_digits(text: &str) -> bool {
    let digits = text.trim_start_matches(char::is_alphabetic);
    digits.len() < text.len() && digits.starts_with(char::is_numeric)
}

fn could_be_block(text: &str) -> bool {
    size(text) >= 3 && text.chars().all(is_atom_character) && !is_plain_word(text)
}

/// Where the blocks start with which the text ends, if it does. The last may be cut short.
fn start_of_blocks(text: &str) -> Option<usize> {
    let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    let mut start = None;
    for (index, piece) in text.trim_end_matches(['.', ',', ' ']).rsplit(',').enumerate() {
        let last = piece.split_whitespace().next_back()?;
        let is_cut =
            index == 0 && !text.ends_with(['.', ',']) && last.chars().all(is_atom_character);
        if !could_be_block(last) && !is_cut {
            break;
        }
        start = Some(offset(last));
        if last.len() < piece.trim().len() {
            break;
        }
    }
    start
}

/// Whether the text has words, and nothing like two blocks in a row.
pub(super) fn has_words(text: &str) -> bool {
    let pieces = || text.split(',').map(str::trim);
    let is_pair = |(before, after): (&str, &str)| {
        let (last, first) = (before.rsplit(' ').next(), after.split([' ', '.']).next());
        last.is_some_and(could_be_block) && first.is_some_and(could_be_block)
    };
    text.split_whitespace().any(is_plain_word) && !pieces().zip(pieces().skip(1)).any(is_pair)
}

/// The line up to the end of its diagram, with a period, if a sentence goes on behind that.
/// `is_in_diagram` says that the diagram began in a line above.
pub(super) fn without_words_behind(line: &str, is_in_diagram: bool) -> Option<String> {
    if line.trim_start().starts_with('#') || !line.contains(',') && !is_in_diagram {
        return None;
    }
    // The diagram ends at a space that no comma is beside.
    let ends = line.match_indices(' ').map(|(at, _)| line.split_at(at)).take(MAX_WORDS);
    let mut ends = ends.filter(|(before, after)| {
        let word = after.split_whitespace().next().unwrap_or_default();
        let is_end = before.ends_with('.') && word.starts_with(char::is_alphabetic)
            || is_plain_word(word) && after.split_whitespace().count() > 1;
        is_end && !before.ends_with([',', ' '])
    });
    let (before, after) = ends.find(|(before, _)| {
        let has_period = before.ends_with('.');
        let before = format!("{}.", before.trim_end_matches('.'));
        let Some(start) = start_of_blocks(&before) else { return false };
        let is_whole = |read: Diagram| {
            read.block_count() > 1 && read.is_connected() || read.block_count() > 2 && has_period
        };
        // The line may start with the rest of a block that was broken.
        is_in_diagram && !has_inner_space(&before[..start]) && !is_plain_word(&before[..start])
            || Diagram::parse(&before[start..]).is_ok_and(is_whole)
    })?;
    let is_comment = after.contains('#') || after.contains('\t');
    (has_words(after) && !is_comment).then(|| format!("{}.", before.trim_end_matches('.')))
}

/// Whether a short text in front of `blocks` is surely their label, surely not, or may be a
/// first block that lacks its comma.
fn is_label(front: &str, blocks: &str) -> Option<bool> {
    let has_punctuation =
        |text: &str| text.contains(|c: char| !c.is_alphanumeric() && !"+,. ".contains(c));
    let mut sizes = blocks.split(',').map(size);
    let first = sizes.next().unwrap_or(0);
    let reads_as_block = || Diagram::parse(&format!("{front},{blocks}")).is_ok();
    match front {
        _ if front.contains(',') || size(front) == 0 && front.chars().count() > 1 => Some(false),
        _ if is_plain_word(front) || Named::find(front).is_ok() => Some(true),
        _ if has_punctuation(front) && !has_punctuation(blocks) => Some(true),
        _ if front.contains('0') || front.ends_with('.') && size(front) < 3 => Some(true),
        // It may be the start of the first block, with a stray space behind it.
        _ if size(front) < 3 => Some(sizes.all(|other| other <= first)),
        _ if is_letters_and_digits(front) => {
            (!reads_as_block() && blocks.ends_with('.') || size(front) > first).then_some(true)
        }
        _ => Some(false),
    }
}

/// A label in brackets such as `(5-2)`, or a name that is assigned a list as in `L=[[1,2,3]]`.
fn marked_label(text: &str) -> Option<LinePrefix<'_>> {
    let closer = [('(', ')'), ('[', ']')].into_iter().find(|pair| text.starts_with(pair.0));
    let (label, rest) = match closer {
        Some((_, closer)) => text.split_at(text.find(closer)? + 1),
        None => text.split_once('=').filter(|(_, rest)| looks_like_lists(rest))?,
    };
    let is_apart = closer.is_none() || rest.starts_with(char::is_whitespace);
    let rest = rest.trim_start();
    let is_data = !rest.starts_with([',', '.']) && format_of(rest, false, false).is_some();
    (is_apart && is_data && !label.contains(',')).then(|| LinePrefix {
        label: Some(label.trim_matches([' ', ':', '$'])),
        start: text.len() - rest.len(),
        trust: Trust::Sure,
    })
}

/// Finds the data of a trimmed line behind words, or behind a label that has no colon.
pub(super) fn line_prefix(text: &str) -> Option<LinePrefix<'_>> {
    if let Some(prefix) = marked_label(text) {
        return Some(prefix);
    }
    let (front, rest) = text.split_once(char::is_whitespace)?;
    let rest = rest.trim_start();
    let is_whole =
        format_of(text, false, false).is_some_and(|format| format != InputFormat::Diagram);
    if is_whole || !has_inner_space(text) && !front.ends_with('.') {
        return None;
    }
    let is_covers = looks_like_covers(rest, false) && rest.matches(is_sign).count() > 1;
    if (is_covers || looks_like_lists(rest)) && !front.contains(',') {
        return Some(LinePrefix {
            label: Some(front),
            start: text.len() - rest.len(),
            trust: Trust::Sure,
        });
    }
    prefix_of_blocks(text)
}

fn prefix_of_blocks(text: &str) -> Option<LinePrefix<'_>> {
    let start = start_of_blocks(text).filter(|&start| start > 0)?;
    let (front, blocks) = (text[..start].trim_end(), &text[start..]);
    let count = blocks.trim_end_matches(',').split(',').count();
    // A title may end with a number such as `123,456`, a year or a name.
    let is_diagram = match count {
        1 => {
            let is_year = size(blocks) == 4 && blocks.starts_with("19");
            blocks.ends_with(',') && !blocks.ends_with(",,") && !is_year
        }
        2 if !blocks.ends_with(',') => {
            let is_cut = size(blocks.rsplit(',').next().unwrap_or_default()) < 3;
            is_cut && !blocks.ends_with('.')
                || Diagram::parse(blocks).is_ok_and(|read| read.is_connected())
        }
        _ => true,
    };
    if !is_diagram {
        return None;
    }
    let words: Vec<&str> = front.split_whitespace().collect();
    let trust = if count > 1 { Trust::Sure } else { Trust::IfFirstBlockFits };
    match words[..] {
        [bullet] if !bullet.contains(char::is_alphanumeric) && bullet.chars().count() == 1 => {
            is_label(bullet, blocks)?;
            Some(LinePrefix { label: None, start, trust: Trust::IfFirstBlockFits })
        }
        [word] if !word.ends_with(',') => match is_label(word, blocks) {
            Some(true) => {
                Some(LinePrefix { label: Some(word.trim_end_matches('.')), start, trust })
            }
            Some(false) => None,
            None => Some(LinePrefix { label: None, start, trust: Trust::Doubtful }),
        },
        // Such as `Fig. 3` or `Example 2a`.
        [word, number]
            if is_plain_word(word)
                && number.starts_with(char::is_numeric)
                && !could_be_block(number)
                && !front.contains(',') =>
        {
            Some(LinePrefix { label: Some(front), start, trust })
        }
        [.., last] if words.iter().any(|word| is_plain_word(word)) => {
            let has_blocks = words
                .iter()
                .any(|word| word.split_once(',').is_some_and(|(first, _)| could_be_block(first)))
                || could_be_block(last) && is_label(last, blocks) != Some(true);
            let trust = match has_blocks {
                true => Trust::Doubtful,
                // A word would have a space behind its comma.
                false if count > 2 && !blocks.contains(' ') => Trust::Sure,
                false => Trust::IfFirstBlockFits,
            };
            Some(LinePrefix { label: None, start, trust })
        }
        _ => None,
    }
}

const OPENERS: &str = "([{<\"'`$*|";
const CLOSERS: &str = ")]}>\"'`$*|\\";

/// The text with spaces for the brackets or quotes around it, or `None` if it has none.
///
/// All of these are atoms too. They count as atoms unless the blocks are whole without them.
///
/// # Errors
///
/// If the blocks are whole without a bracket that has no partner, as in `123,345).`
pub(super) fn without_brackets(text: &str) -> Result<Option<String>, Flaw> {
    let (is_opener, is_closer) = (|c| OPENERS.contains(plain(c)), |c| CLOSERS.contains(plain(c)));
    let whole = text.trim();
    let (blocks, behind) = whole.split_once('.').unwrap_or((whole, ""));
    let commands = ["\\texttt", "\\verb", "\\tt"];
    let opened = commands.iter().find_map(|command| blocks.strip_prefix(command)).unwrap_or(blocks);
    let opened = opened.trim_start_matches(is_opener);
    // Behind the period the closing brackets are no atoms, and those before it are.
    let inner = if behind.is_empty() { opened.trim_end_matches(is_closer) } else { opened };
    let (has_opener, has_closer) = (opened.len() < blocks.len(), inner.len() < opened.len());
    if !has_opener && !has_closer && behind.is_empty()
        || !behind.chars().all(|c| is_closer(c) || ",;. ".contains(c))
        || !behind.is_empty() && !behind.contains(is_closer)
    {
        return Ok(None);
    }
    let Ok(diagram) = Diagram::parse(inner) else { return Ok(None) };
    let sizes: Vec<usize> = diagram.blocks().map(<[_]>::len).collect();
    let is_plain =
        !inner.contains(|c: char| is_atom_character(c) && !c.is_alphanumeric() && c != '+');
    let is_regular = sizes.len() > 2 && sizes.iter().all(|&size| size == sizes[0] && size > 2);
    let start = text.len() - text.trim_start().len() + blocks.len() - opened.len();
    let (offset, end_block) = if has_opener {
        (text.len() - text.trim_start().len(), sizes[0])
    } else {
        (start + inner.len(), sizes[sizes.len() - 1])
    };
    if !is_plain && !is_regular {
        Ok(None)
    } else if has_opener && has_closer || !behind.is_empty() {
        Ok(Some(" ".repeat(text[..start].chars().count()) + inner))
    } else if end_block > 2 && sizes.len() > 1 {
        let cause = "ambiguous: this character may be an atom or a stray bracket or quote; delete \
                     it, or give --input-format diagram if it is an atom";
        Err(Flaw::new(offset, cause))
    } else {
        Ok(None)
    }
}
