//! Whether this machine has a font that a presentation names.

use std::collections::BTreeSet;

use super::deck::Loss;
use crate::media::fonts::INSTALLED;

/// LibreOffice draws the first of each pair with the second, whose letters have the same widths.
const TWINS: [(&str, &str); 12] = [
    ("Arial", "Liberation Sans"),
    ("Arial Narrow", "Liberation Sans Narrow"),
    ("Helvetica", "Liberation Sans"),
    ("Times New Roman", "Liberation Serif"),
    ("Times", "Liberation Serif"),
    ("Courier New", "Liberation Mono"),
    ("Courier", "Liberation Mono"),
    ("Calibri", "Carlito"),
    ("Cambria", "Caladea"),
    ("Georgia", "Gelasio"),
    ("Symbol", "OpenSymbol"),
    ("Wingdings", "OpenSymbol"),
];

pub fn missing(families: BTreeSet<&str>) -> BTreeSet<Loss> {
    families
        .into_iter()
        .filter(|family| is_missing(family))
        .map(|family| Loss::Font(family.to_owned()))
        .collect()
}

pub fn is_missing(family: &str) -> bool {
    let twin = TWINS.iter().find(|(original, _)| original.eq_ignore_ascii_case(family));
    !is_installed(family) && !twin.is_some_and(|(_, twin)| is_installed(twin))
}

/// Office names a weight as a family of its own, such as `Lato Light`, which only the face's full name has.
fn is_installed(family: &str) -> bool {
    let letters = |name: &str| name.replace([' ', '-'], "").to_lowercase();
    let wanted = letters(family);
    INSTALLED.faces().any(|face| {
        let mut names = face.families.iter().map(|(name, _)| name).chain([&face.post_script_name]);
        names.any(|name| letters(name) == wanted)
    })
}
