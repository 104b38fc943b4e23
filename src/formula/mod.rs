//! Laws: their syntax tree, and the plain evaluator that defines their meaning.

mod ast;
pub(crate) mod reference;

pub use ast::Law;
pub(crate) use ast::{
    Connective, LawBuilder, Op, Prop, PropId, Quantifier, Relation, Term, TermId, Var,
};
