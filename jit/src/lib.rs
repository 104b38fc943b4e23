//! A loop-nest IR over lookup tables.
