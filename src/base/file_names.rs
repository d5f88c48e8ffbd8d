//! What a file's name says: its extension, its spelling, and whether a system or a server left the file behind.

use std::ffi::OsStr;
use std::path::Path;

/// The lists in this file part their names with a slash, which no name can hold.
const NAMES: &str = "$recycle.bin/system volume information/lost+found/@eadir/.ds_store/\
    .localized/.appledouble/.directory/__macosx/icon\r/desktop.ini/thumbs.db/thumbs.db:encryptable/\
    ehthumbs.db/ehthumbs_vista.db/albumartsmall.jpg";

/// Whether nobody chose to have the file or folder of this name, and nobody would miss it.
pub fn is_litter(name: &OsStr) -> bool {
    let name = name.to_string_lossy().to_lowercase();
    // A resource fork, an open document's lock, and Windows Media Player's copy of a cover.
    let prefixes = ["._", "~$", "albumart_{"];
    NAMES.split('/').any(|litter| litter == name)
        || prefixes.iter().any(|prefix| name.starts_with(prefix))
        || name.ends_with("zone.identifier")
}

/// Whether it is a folder in which a NAS or a system keeps deleted files, old versions or thumbnails. Those are not
/// to be shown, but unlike litter they may be missed.
pub fn is_kept_by_a_file_server(name: &OsStr) -> bool {
    const FOLDERS: &str = "#recycle/#snapshot/@recycle/@recycle.bin/@recently-snapshot/@sharesnap/\
        @__thumb/@transcode/@tmp/~snapshot/recycler/trashbox/network trash folder/temporary items/\
        lost.dir";
    FOLDERS.split('/').any(|folder| name.eq_ignore_ascii_case(folder))
}

/// A path's extension, in lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// A file's name as text. A byte that is not Unicode is written as in a URL, so that different names stay apart.
pub fn spelling(name: &OsStr) -> String {
    let mut text = String::new();
    for chunk in name.as_encoded_bytes().utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|byte| format!("%{byte:02X}")));
    }
    text
}
