//! Layouts and pictures.
