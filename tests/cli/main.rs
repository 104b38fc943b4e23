//! The scanning commands and `show`, as users run them.

mod check;
mod classify;
mod compare;
mod program;
mod rings;
mod search;
mod show;
mod shrink;
mod streams;

/// A law that holds, and that the reference evaluator needs years for on `peres`.
const ENDLESS: &str = "'a ^ b ^ c ^ d ^ e ^ f ^ g ^ h <= a'";
