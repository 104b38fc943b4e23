//! The ways to write each token: latticeg's, today's ASCII, Unicode and LaTeX.

use super::{Connective, Op, Quantifier, Relation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A variable, by its number among the text's names.
    Name(u32),
    /// A definition, with the parenthesis that opens its arguments if it has any.
    Call(u32),
    Zero,
    One,
    Minus,
    Prime,
    Op(Op),
    Relation(Relation),
    Not,
    Connective(Connective),
    Quantifier(Quantifier),
    Open,
    Close,
    /// `[`: a bracket before an operand, "commutes" after one.
    OpenSquare,
    /// `]`: "exists" before an operand, a bracket after one.
    CloseSquare,
    OpenBrace,
    CloseBrace,
    Comma,
    Period,
    End,
}

impl Kind {
    pub(super) fn starts_operand(self) -> bool {
        use Kind::*;
        matches!(self, Name(_) | Call(_) | Zero | One | Minus | Not | Quantifier(_))
            || matches!(self, Open | OpenSquare | OpenBrace)
    }

    pub(super) fn ends_operand(self) -> bool {
        use Kind::*;
        matches!(self, Name(_) | Call(_) | Zero | One | Prime | Close | CloseSquare | CloseBrace)
    }

    pub(super) fn is_infix(self) -> bool {
        matches!(self, Kind::Op(_) | Kind::Relation(_) | Kind::Connective(_) | Kind::Comma)
    }
}

pub(super) const ARROWS: [Op; 6] =
    [Op::Arrow0, Op::Arrow1, Op::Arrow2, Op::Arrow3, Op::Arrow4, Op::Arrow5];

pub(super) const WORDS: [(&str, Kind); 7] = [
    ("not", Kind::Not),
    ("and", Kind::Connective(Connective::And)),
    ("or", Kind::Connective(Connective::Or)),
    ("implies", Kind::Connective(Connective::Implies)),
    ("iff", Kind::Connective(Connective::Iff)),
    ("forall", Kind::Quantifier(Quantifier::All)),
    ("exists", Kind::Quantifier(Quantifier::Exists)),
];

/// Tokens of several signs. One that begins another comes after it.
pub(super) const SIGNS: [(&str, Kind); 8] = [
    ("<=>", Kind::Connective(Connective::Iff)),
    ("<=", Kind::Relation(Relation::Below)),
    (">=", Kind::Relation(Relation::Above)),
    ("=>", Kind::Connective(Connective::Implies)),
    ("==", Kind::Op(Op::Equiv)),
    ("!=", Kind::Relation(Relation::Unequal)),
    ("&&", Kind::Connective(Connective::And)),
    ("_|_", Kind::Relation(Relation::Orthogonal)),
];

/// The plain form of a character that a word processor or a PDF has dressed up.
pub(super) fn plain(c: char) -> char {
    let shifted = |from: char, to: u8| char::from(to + (c as u32 - from as u32) as u8);
    match c {
        '\0'..='\x7f' => c,
        '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{feff}' | '\u{ad}' => ' ',
        '𝑎'..='𝑧' => shifted('𝑎', b'a'),
        'ℎ' => 'h',
        '⟶' => '→',
        '⟂' => '⊥',
        _ => crate::diagram::plain(c),
    }
}

pub(super) fn lowered_digit(c: char) -> Option<char> {
    char::from_digit((c as u32).checked_sub('₀' as u32)?, 10)
}

/// The token of one plain character.
pub(super) fn character(c: char) -> Option<Kind> {
    Some(match c {
        '0' => Kind::Zero,
        '1' => Kind::One,
        '-' => Kind::Minus,
        '\'' => Kind::Prime,
        '^' | '∧' | '∩' | '⋀' | '⋂' => Kind::Op(Op::Meet),
        'v' | '∨' | '∪' | '⋁' | '⋃' => Kind::Op(Op::Join),
        '#' | '≡' => Kind::Op(Op::Equiv),
        'O' => Kind::Op(Op::Arrow0),
        'I' => Kind::Op(Op::Arrow1),
        '2'..='5' => Kind::Op(ARROWS[c as usize - '0' as usize]),
        '=' => Kind::Relation(Relation::Equal),
        '≠' => Kind::Relation(Relation::Unequal),
        '<' | '≤' | '⩽' | '≦' => Kind::Relation(Relation::Below),
        '>' | '≥' | '⩾' | '≧' => Kind::Relation(Relation::Above),
        'C' => Kind::Relation(Relation::Commutes),
        '⊥' => Kind::Relation(Relation::Orthogonal),
        '~' | '¬' => Kind::Not,
        '&' => Kind::Connective(Connective::And),
        'V' => Kind::Connective(Connective::Or),
        '}' | '⇒' | '⟹' => Kind::Connective(Connective::Implies),
        ':' | '⇔' | '⟺' => Kind::Connective(Connective::Iff),
        '@' | '∀' => Kind::Quantifier(Quantifier::All),
        '∃' => Kind::Quantifier(Quantifier::Exists),
        '(' => Kind::Open,
        ')' => Kind::Close,
        '[' => Kind::OpenSquare,
        ']' => Kind::CloseSquare,
        ',' => Kind::Comma,
        '.' | ';' => Kind::Period,
        _ => return None,
    })
}

/// Latin and Greek letters only: a Cyrillic `а` would be a second variable that looks like `a`.
pub(super) fn is_variable(c: char) -> bool {
    (c.is_ascii_alphabetic() || ('α'..='ω').contains(&c)) && character(c).is_none()
}

/// What a LaTeX command does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    /// It stands for this character.
    Sign(char),
    /// It only affects the layout.
    Layout,
    /// It only affects the layout, and so does its argument.
    Note,
    /// It only affects the look of its argument.
    Style,
}

pub(super) fn command(name: &str) -> Option<Command> {
    Some(Command::Sign(match name {
        "cap" | "wedge" | "land" => '∧',
        "cup" | "vee" | "lor" => '∨',
        "equiv" => '≡',
        "to" | "rightarrow" | "longrightarrow" => '→',
        "prime" => '\'',
        "overline" | "bar" => '-',
        "ne" | "neq" => '≠',
        "le" | "leq" | "leqslant" | "leqq" => '≤',
        "ge" | "geq" | "geqslant" | "geqq" => '≥',
        "perp" | "bot" => '⊥',
        "neg" | "lnot" | "sim" => '¬',
        "&" => '&',
        "Rightarrow" | "Longrightarrow" | "implies" => '⇒',
        "Leftrightarrow" | "Longleftrightarrow" | "iff" => '⇔',
        "forall" => '∀',
        "exists" => '∃',
        "{" => '(',
        "}" => ')',
        "alpha" => 'α',
        "beta" => 'β',
        "gamma" => 'γ',
        "delta" => 'δ',
        "" | " " | "\n" | "\r" | "\t" | "," | ";" | ":" | "!" | "\\" | "(" | ")" | "[" | "]"
        | "quad" | "qquad" | "nonumber" | "notag" | "displaystyle" | "left" | "right" | "big"
        | "Big" | "bigg" | "Bigg" | "bigl" | "bigr" | "Bigl" | "Bigr" | "biggl" | "biggr"
        | "rm" | "bf" => return Some(Command::Layout),
        "begin" | "end" | "label" | "tag" | "hspace" => return Some(Command::Note),
        "lefteqn" | "text" | "textrm" | "mbox" | "mathrm" | "mathbf" | "mathbin" | "mathrel" => {
            return Some(Command::Style);
        }
        _ => return None,
    }))
}
