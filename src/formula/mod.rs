//! Laws: a formula, a name or a law file goes in, a [`Law`] comes out.
//!
//! `lex` cuts a text into tokens, `parse` reads them as a syntax tree, and `expand` resolves
//! that tree's variables and definitions. `print` writes a law back as text, and `reference`
//! is the plain evaluator that defines its meaning.

mod ast;
mod error;
mod expand;
mod file;
mod lex;
mod limits;
mod named;
mod parse;
mod print;
pub(crate) mod reference;
mod resolve;
mod spelling;
mod syntax;

pub use ast::Law;
pub(crate) use ast::{
    Connective, LawBuilder, Op, Prop, PropId, Quantifier, Relation, Term, TermId, Var,
};
pub use error::LawError;
pub(crate) use expand::parse_term_or_law;
pub(crate) use named::catalogue;
pub(crate) use resolve::resolve;
