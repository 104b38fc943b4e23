//! The densest diagrams.
