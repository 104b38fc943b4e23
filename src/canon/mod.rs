//! Canonical forms and automorphisms of diagrams.
