//! `gen`, `canon`, the original generator's command line, and the library's `Generator`.

mod canon;
mod counts;
mod nauty;
mod random;
mod streams;
mod support;
