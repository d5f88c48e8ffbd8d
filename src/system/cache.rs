//! The user's cache, which holds what takes long to make and can be made again.

use std::io;
use std::path::PathBuf;

use etcetera::BaseStrategy;

/// The folder for one kind of thing. It may not be there yet.
pub fn folder_for(kind: &str) -> io::Result<PathBuf> {
    Ok(etcetera::choose_base_strategy().map_err(io::Error::other)?.cache_dir().join("mpn").join(kind))
}
