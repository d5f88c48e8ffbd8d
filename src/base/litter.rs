//! What macOS, Windows and office programs leave in a folder unasked.

use std::ffi::OsStr;

const NAMES: [&str; 16] = [
    "$recycle.bin",
    "system volume information",
    "lost+found",
    "@eadir",
    ".ds_store",
    ".localized",
    ".appledouble",
    ".directory",
    "__macosx",
    "icon\r",
    "desktop.ini",
    "thumbs.db",
    "thumbs.db:encryptable",
    "ehthumbs.db",
    "ehthumbs_vista.db",
    "albumartsmall.jpg",
];

/// Whether nobody chose to have the file or folder of this name, and nobody would miss it.
pub fn is_litter(name: &OsStr) -> bool {
    let name = name.to_string_lossy().to_lowercase();
    // A resource fork, an open document's lock, and Windows Media Player's copy of a cover.
    let prefixes = ["._", "~$", "albumart_{"];
    NAMES.contains(&&*name)
        || prefixes.iter().any(|prefix| name.starts_with(prefix))
        || name.ends_with("zone.identifier")
}

/// Whether it is a folder in which a NAS or a system keeps deleted files, old versions or thumbnails. Those are not
/// to be shown, but unlike litter they may be missed.
pub fn is_kept_by_a_file_server(name: &OsStr) -> bool {
    const FOLDERS: [&str; 15] = [
        "#recycle",
        "#snapshot",
        "@recycle",
        "@recycle.bin",
        "@recently-snapshot",
        "@sharesnap",
        "@__thumb",
        "@transcode",
        "@tmp",
        "~snapshot",
        "recycler",
        "trashbox",
        "network trash folder",
        "temporary items",
        "lost.dir",
    ];
    FOLDERS.iter().any(|folder| name.eq_ignore_ascii_case(folder))
}
