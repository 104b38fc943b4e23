//! The page.

use super::Report;

impl Report {
    /// The whole page.
    pub(crate) fn html(&self) -> String {
        let text = format!("{self:#?}").replace('&', "&amp;").replace('<', "&lt;");
        format!("<!DOCTYPE html>\n<meta charset=\"utf-8\">\n<pre>{text}</pre>\n")
    }
}
