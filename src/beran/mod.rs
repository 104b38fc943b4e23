//! Two-variable terms in the free orthomodular lattice.
