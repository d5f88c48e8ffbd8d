//! The bundled fonts, font files, and the system's fonts, each opened only when first needed.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cosmic_text::fontdb::{Database, FaceInfo, Family, ID, Query, Source};
use cosmic_text::{FontSystem, Stretch, Style, SwashCache, Weight};
use ratex_font::FontId;

use super::han::HanForms;
use crate::base::stage::Font;
use crate::media::MediaError;
use crate::media::fonts::add_installed;

const BUNDLED: &str = "DejaVu Sans";
const BUNDLED_MONO: &str = "DejaVu Sans Mono";
pub(super) const FOR_SLIDES: &str = "Inter";
pub(super) const FOR_CODE: &str = "JetBrains Mono";
/// The width of each letter of that font, in its size.
pub(super) const CODE_ADVANCE: f32 = 0.6;
pub(super) static INTER: &[u8] = include_bytes!("../../../fonts/Inter-Regular.otf");
/// The themes' typefaces. The shaper falls back on the Arabic one by its name.
static OF_THE_THEMES: [&[u8]; 7] = [
    INTER,
    include_bytes!("../../../fonts/Inter-Italic.otf"),
    include_bytes!("../../../fonts/Inter-Bold.otf"),
    include_bytes!("../../../fonts/Inter-BoldItalic.otf"),
    include_bytes!("../../../fonts/JetBrainsMono-Regular.ttf"),
    include_bytes!("../../../fonts/NotoSansArabic-Regular.ttf"),
    include_bytes!("../../../fonts/NotoSansArabic-Bold.ttf"),
];

#[derive(Clone)]
pub(super) struct Face {
    pub family: String,
    pub weight: Weight,
    pub style: Style,
    pub stretch: Stretch,
}

#[derive(Default)]
pub(super) struct Fonts {
    /// Without the system's fonts, and with them.
    sets: [Option<FontSet>; 2],
    files: HashMap<(PathBuf, bool), Face>,
}

/// Fonts that share one numbering, and the images of their glyphs.
pub(super) struct FontSet {
    pub system: FontSystem,
    pub images: SwashCache,
    for_formulas: HashMap<FontId, Option<ID>>,
}

impl Face {
    fn regular(family: &str) -> Face {
        let family = family.to_owned();
        Face { family, weight: Weight::NORMAL, style: Style::Normal, stretch: Stretch::Normal }
    }
}

impl FontSet {
    fn new(with_installed: bool) -> FontSet {
        use dejavu::sans::{bold, bold_oblique, oblique, regular};
        let mut database = Database::new();
        let plain = [regular(), bold(), oblique(), bold_oblique(), dejavu::sans_mono::regular()];
        for data in plain.into_iter().chain(OF_THE_THEMES) {
            database.load_font_source(Source::Binary(Arc::new(data)));
        }
        if with_installed {
            add_installed(&mut database);
        }
        let system =
            FontSystem::new_with_locale_and_db(HanForms::of_the_system().locale().to_owned(), database);
        FontSet { system, images: SwashCache::new(), for_formulas: HashMap::new() }
    }

    /// The shaper takes its locale only when it is made, so it is made again round the same fonts.
    pub fn prefer(&mut self, forms: HanForms) {
        if self.system.locale() != forms.locale() {
            let empty = FontSystem::new_with_locale_and_db(String::new(), Database::new());
            let (_, database) = std::mem::replace(&mut self.system, empty).into_locale_and_db();
            self.system = FontSystem::new_with_locale_and_db(forms.locale().to_owned(), database);
        }
    }

    /// One of KaTeX's fonts, which joins the set when a formula first needs it.
    pub fn for_formulas(&mut self, font: FontId) -> Option<ID> {
        *self.for_formulas.entry(font).or_insert_with(|| {
            let source = Source::Binary(Arc::new(formula_font(font)?));
            self.system.db_mut().load_font_source(source).first().copied()
        })
    }
}

pub(super) fn formula_font(font: FontId) -> Option<Cow<'static, [u8]>> {
    ratex_katex_fonts::ttf_bytes(&format!("KaTeX_{font}.ttf"))
}

impl Fonts {
    pub fn set(&mut self, with_installed: bool) -> &mut FontSet {
        self.sets[usize::from(with_installed)].get_or_insert_with(|| FontSet::new(with_installed))
    }

    pub fn system(&mut self, with_installed: bool) -> &mut FontSystem {
        &mut self.set(with_installed).system
    }

    /// The bundled font stands in for one that cannot be had.
    pub fn face(&mut self, font: &Font, with_installed: bool) -> Face {
        let face = match font {
            Font::Bundled => None,
            Font::Slides => Some(Face::regular(FOR_SLIDES)),
            Font::Family(family) => self.installed(family).map(|family| Face::regular(&family)),
            Font::File(path) => self.file(path, with_installed),
        };
        face.unwrap_or_else(|| Face::regular(BUNDLED))
    }

    /// The exact name of a family that is there, in any letter case or by a generic name.
    pub fn installed(&mut self, family: &str) -> Option<String> {
        let candidates: &[&str] = match &*family.to_lowercase() {
            "serif" => &["DejaVu Serif", "Noto Serif", "Liberation Serif", "Times New Roman"],
            "sans" | "sans-serif" => return Some(BUNDLED.to_owned()),
            "mono" | "monospace" => return Some(BUNDLED_MONO.to_owned()),
            _ => &[family],
        };
        self.first_of(candidates)
    }

    /// Whether it must be looked for among the system's fonts.
    pub fn is_foreign(&mut self, font: &Font) -> bool {
        matches!(font, Font::Family(family) if self.installed(family).is_some_and(|name| name != BUNDLED && name != BUNDLED_MONO))
    }

    /// Whether the face itself has the character, with no other font's help.
    pub fn has(&mut self, face: &Face, character: char, with_installed: bool) -> bool {
        let Face { ref family, weight, style, stretch } = *face;
        let system = self.system(with_installed);
        let id = system.db().query(&Query { families: &[Family::Name(family)], weight, stretch, style });
        let font = id.and_then(|id| system.get_font(id, weight));
        font.is_some_and(|font| font.as_swash().charmap().map(character) != 0)
    }

    pub fn emoji_family(&mut self) -> Option<String> {
        self.first_of(&["Noto Color Emoji", "Apple Color Emoji", "Segoe UI Emoji"])
    }

    fn first_of(&mut self, candidates: &[&str]) -> Option<String> {
        let database = self.system(true).db();
        candidates.iter().find_map(|candidate| {
            let mut names = database.faces().flat_map(|face| &face.families).map(|(name, _)| name);
            names.find(|name| name.eq_ignore_ascii_case(candidate)).cloned()
        })
    }

    /// The file's first face, under a family name of its own so that no installed font is taken for it.
    fn file(&mut self, path: &Path, with_installed: bool) -> Option<Face> {
        let key = (path.to_owned(), with_installed);
        if !self.files.contains_key(&key) {
            let mut info = read_font(path).ok()?;
            let family = format!("file {}", self.files.len());
            info.families.truncate(1);
            info.families.first_mut()?.0 = family.clone();
            let face = Face { family, weight: info.weight, style: info.style, stretch: info.stretch };
            self.files.insert(key.clone(), face);
            self.system(with_installed).db_mut().push_face_info(info);
        }
        self.files.get(&key).cloned()
    }
}

pub fn probe_font(path: &Path) -> Result<(), MediaError> {
    read_font(path).map(drop)
}

fn read_font(path: &Path) -> Result<FaceInfo, MediaError> {
    const LARGEST: u64 = 256 << 20;
    let hint = "name a .ttf, .otf or .ttc file, or an installed family";
    let bad = |message: String| MediaError::bad(message).with_hint(hint);
    let not_a_font = || bad("this is not a TrueType or OpenType font".to_owned());
    if !path.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.len() <= LARGEST) {
        return Err(not_a_font());
    }
    let mut database = Database::new();
    database.load_font_data(std::fs::read(path).map_err(|error| bad(error.to_string()))?);
    database.faces().next().cloned().ok_or_else(not_a_font)
}
