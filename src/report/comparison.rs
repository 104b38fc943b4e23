//! The part of a page that compares laws.
