//! Many laws on a stream of lattices.
