//! A place for the files of another program that we run.

use std::fs;
use std::path::Path;

use super::error::{MediaError, Result};
use crate::system::output::{Draft, NO_INPUTS};

/// A folder outside the cache, which is removed when the work ends or is interrupted.
pub struct Scratch(Draft);

impl Scratch {
    pub fn new() -> Result<Scratch> {
        let unusable = |error| MediaError::bad(format!("no temporary folder can be made: {error}"));
        let name = std::env::temp_dir().join(format!("mpn-scratch-{}", std::process::id()));
        let draft = Draft::new(&name, NO_INPUTS).map_err(unusable)?;
        fs::create_dir(draft.path()).map_err(unusable)?;
        Ok(Scratch(draft))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }
}
