//! Whether this machine has a font that a presentation names.

use std::collections::BTreeSet;

use roxmltree::Node;

use super::deck::Loss;
use crate::base::emoji::is_emoji;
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

/// The Debian package of each twin that has one.
const PACKAGES: [(&str, &str); 4] = [
    ("Liberation", "fonts-liberation"),
    ("Carlito", "fonts-crosextra-carlito"),
    ("Caladea", "fonts-crosextra-caladea"),
    ("OpenSymbol", "fonts-opensymbol"),
];

pub fn missing(families: BTreeSet<&str>) -> BTreeSet<String> {
    families.into_iter().filter(|family| is_missing(family)).map(str::to_owned).collect()
}

pub fn is_missing(family: &str) -> bool {
    !is_installed(family) && !twin_of(family).is_some_and(is_installed)
}

pub fn package_with_a_twin_of(family: &str) -> Option<&'static str> {
    let twin = twin_of(family)?;
    PACKAGES.iter().find(|(name, _)| twin.starts_with(name)).map(|&(_, package)| package)
}

fn twin_of(family: &str) -> Option<&'static str> {
    TWINS.iter().find(|(original, _)| original.eq_ignore_ascii_case(family)).map(|&(_, twin)| twin)
}

pub fn emoji_among<'a>(mut nodes: impl Iterator<Item = Node<'a, 'a>>) -> Option<Loss> {
    nodes.any(|node| node.text().is_some_and(|text| text.chars().any(is_emoji))).then_some(Loss::Emoji)
}

/// LibreOffice puts emoji into a PDF as a font of type 3. Before version 7.5, it writes one whose glyphs are empty.
pub fn has_drawn_emoji(pdf: &[u8]) -> bool {
    const MARK: &[u8] = b"/Subtype/Type3";
    pdf.windows(MARK.len()).any(|bytes| bytes == MARK)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_family_leads_to_the_package_of_its_twin() {
        let packages = ["arial", "Calibri", "Gotham"].map(package_with_a_twin_of);
        assert_eq!(packages, [Some("fonts-liberation"), Some("fonts-crosextra-carlito"), None]);
    }
}
