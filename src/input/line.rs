//! What a line is.

/// Whether an argument that is no name and no file was meant as a diagram or as covers.
pub(super) fn is_data_argument(text: &str) -> bool {
    text.trim_end().ends_with('.') || text.contains(',')
}
