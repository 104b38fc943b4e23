//! What a LAW on the command line stands for.

use std::io::Write;
use std::path::Path;

use super::file::{self, has_relation};
use super::{Law, LawError, named};
use crate::input::{decode, read_text, similar_file};

/// The laws of a name, a formula or a file, tried in that order. There is at least one.
pub(crate) fn resolve(argument: &str) -> Result<Vec<Law>, LawError> {
    if let Some(law) = named::look_up(argument) {
        return Ok(vec![law?]);
    }
    let error = match argument.parse() {
        Ok(law) => return Ok(vec![law]),
        Err(error) => error,
    };
    let path = Path::new(argument);
    let (text, file) = match argument {
        "-" => (decode(std::io::stdin(), "<stdin>"), "<stdin>"),
        _ if path.exists() => (read_text(path), argument),
        _ if is_name_or_path(argument) => return Err(unknown(argument)),
        _ if file::has_statements(argument) => (Ok(argument.to_owned()), "<formula>"),
        _ => return Err(error),
    };
    let text = text.map_err(|error| LawError::new(error.to_string()))?;
    let read = file::read(&text).map_err(|error| error.in_file(file))?;
    for line in read.title {
        // With standard error gone there is nobody left to tell.
        let _ = writeln!(std::io::stderr(), "warning: {file}:{line}: skipped a title");
    }
    if read.laws.is_empty() {
        return Err(LawError::new("there is no law in it").in_file(file));
    }
    Ok(read.laws)
}

fn is_name_or_path(argument: &str) -> bool {
    let plain = |c: char| c.is_alphanumeric() || "-_.+,".contains(c);
    let misspelt = named::suggestion(argument).is_some();
    !argument.is_empty()
        && !has_relation(argument)
        && (misspelt || argument.chars().all(plain) || argument.contains('/'))
}

fn unknown(argument: &str) -> LawError {
    let hint = if argument.parse::<crate::Diagram>().is_ok()
        && argument.starts_with(char::is_numeric)
        && argument.ends_with('.')
    {
        "this is a diagram, and the law comes first".into()
    } else {
        match named::suggestion(argument).or_else(|| similar_file(Path::new(argument))) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "`greechie list` shows the names".into(),
        }
    };
    LawError::new(format!(
        "`{argument}` is no law's name, no file, and no formula with a relation such as `=`; {hint}"
    ))
}
