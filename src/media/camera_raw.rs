//! The raw files of cameras, which mpn does not develop.

use std::path::Path;

use crate::base::file_names::extension;

/// Most raw photos are TIFF files with no mark of their own, so the name has to tell.
const EXTENSIONS: [&str; 26] = [
    "3fr", "arw", "cr2", "cr3", "crw", "dcr", "dng", "erf", "fff", "gpr", "iiq", "kdc", "mef", "mos", "mrw",
    "nef", "nrw", "orf", "pef", "raf", "raw", "rw2", "rwl", "sr2", "srw", "x3f",
];

pub const DEVELOP: &str = "export it as a JPEG from the camera's program, or from darktable or RawTherapee";

pub fn is_named_as_raw(path: &Path) -> bool {
    EXTENSIONS.contains(&&*extension(path))
}
