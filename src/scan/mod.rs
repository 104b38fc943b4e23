//! Many laws on a stream of lattices: sources and a question go in, ordered records come out.

mod folder;
mod meter;

pub(crate) use folder::{Folder, FolderError};
pub(crate) use meter::{Meter, Status};
