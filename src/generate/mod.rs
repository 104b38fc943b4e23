//! Isomorph-free generation of diagrams.
