//! Fonts for an SVG's text. One that is not installed gives way to one of its kind.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use cosmic_text::fontdb::{Database, FaceInfo, Family, ID, Query, Source, Stretch, Style, Weight};
use cosmic_text::skrifa::instance::{LocationRef, Size};
use cosmic_text::skrifa::{FontRef, MetadataProvider};
use resvg::usvg::{Font, FontData, FontFamily, FontKey, FontResolver, FontStretch, FontStyle};

use super::rewrite::WordStyle;
use crate::media::fonts::add_installed;

pub const BUNDLED_FAMILY: &str = "DejaVu Sans";

// Each list begins with faces as wide as the one that drawings most often name, so that labels fit.
const SANS: &[&str] = &["Arial", "Liberation Sans", "Arimo", "Helvetica", "Nimbus Sans", BUNDLED_FAMILY];
const SERIF: &[&str] = &["Times New Roman", "Liberation Serif", "Tinos", "Noto Serif", "DejaVu Serif"];
const COURIER: &[&str] = &["Courier New", "Liberation Mono", "Cousine", "DejaVu Sans Mono"];

const FONTS_OF_SIGNS: [&str; 5] = ["symbol", "wingdings", "wingdings 2", "wingdings 3", "webdings"];

/// The fonts for SVG, which are loaded when a picture first has text.
pub type SvgFonts = LazyLock<FontIndex>;

pub static BUNDLED_FONTS: SvgFonts = LazyLock::new(|| FontIndex::new(|_| {}));
pub static ALL_FONTS: SvgFonts = LazyLock::new(|| FontIndex::new(add_installed));

pub struct FontIndex {
    database: Database,
    /// A font's key is its place here.
    ids: Vec<ID>,
    /// Each family's name, by that name in lower case.
    families: HashMap<String, String>,
}

impl FontIndex {
    fn new(add_more: fn(&mut Database)) -> FontIndex {
        use dejavu::sans::{bold, bold_oblique, oblique, regular};
        let mut database = Database::new();
        let sans = [regular(), bold(), oblique(), bold_oblique()];
        for face in sans.into_iter().chain([dejavu::sans_mono::regular(), dejavu::serif::regular()]) {
            database.load_font_source(Source::Binary(Arc::new(face)));
        }
        add_more(&mut database);
        let names = database.faces().flat_map(|face| &face.families);
        let families = names.map(|(name, _)| (name.to_lowercase(), name.clone())).collect();
        FontIndex { ids: database.faces().map(|face| face.id).collect(), families, database }
    }

    fn installed(&self, candidates: &[&str]) -> Option<&str> {
        candidates.iter().find_map(|name| self.families.get(&name.to_lowercase())).map(String::as_str)
    }

    fn select(&self, wanted: &[FontFamily], weight: Weight, style: Style, stretch: Stretch) -> Option<ID> {
        let exact = wanted.iter().find_map(|family| match family {
            FontFamily::Named(name) => self.installed(&[name]).or_else(|| self.installed(twins(name))),
            FontFamily::Serif => self.installed(SERIF),
            FontFamily::SansSerif => Some(BUNDLED_FAMILY),
            FontFamily::Monospace => Some("DejaVu Sans Mono"),
            FontFamily::Cursive | FontFamily::Fantasy => None,
        });
        let family = exact.or_else(|| match wanted.first() {
            Some(FontFamily::Named(name)) => self.installed(kin(name)),
            _ => self.installed(SANS),
        })?;
        self.database.query(&Query { families: &[Family::Name(family)], weight, style, stretch })
    }

    fn with_font<T>(&self, id: ID, read: impl FnOnce(FontRef) -> T) -> Option<T> {
        self.database.with_face_data(id, |data, index| FontRef::from_index(data, index).ok().map(read))?
    }

    fn key(&self, id: ID) -> Option<FontKey> {
        Some(FontKey(self.ids.iter().position(|&known| known == id)? as u64))
    }
}

/// Faces whose letters are as wide as those of `family`.
fn twins(family: &str) -> &'static [&'static str] {
    match &*family.to_lowercase() {
        "arial" | "arialmt" | "helvetica" | "helvetica neue" => SANS,
        "times" | "times new roman" => SERIF,
        "courier" | "courier new" => COURIER,
        "calibri" => &["Carlito"],
        "cambria" => &["Caladea"],
        _ => &[],
    }
}

/// Faces of the kind that the name of `family` suggests.
fn kin(family: &str) -> &'static [&'static str] {
    const FIXED: &str = "mono courier consol menlo monaco code typewriter cmtt";
    const WITH_SERIFS: &str = "serif times roman georgia cambria garamond palatino antiqua bookman \
        baskerville bodoni didot minion merriweather playfair slab stix cmr";
    let family = family.to_lowercase();
    let mentions = |parts: &str| parts.split(' ').any(|part| family.contains(part));
    if mentions(FIXED) && !mentions("unicode monotype") {
        COURIER
    } else if mentions(WITH_SERIFS) && !family.contains("sans") {
        SERIF
    } else {
        SANS
    }
}

fn style_of(font: &Font) -> Style {
    match font.style() {
        FontStyle::Normal => Style::Normal,
        FontStyle::Italic => Style::Italic,
        FontStyle::Oblique => Style::Oblique,
    }
}

fn stretch_of(font: &Font) -> Stretch {
    match font.stretch() {
        FontStretch::UltraCondensed => Stretch::UltraCondensed,
        FontStretch::ExtraCondensed => Stretch::ExtraCondensed,
        FontStretch::Condensed => Stretch::Condensed,
        FontStretch::SemiCondensed => Stretch::SemiCondensed,
        FontStretch::Normal => Stretch::Normal,
        FontStretch::SemiExpanded => Stretch::SemiExpanded,
        FontStretch::Expanded => Stretch::Expanded,
        FontStretch::ExtraExpanded => Stretch::ExtraExpanded,
        FontStretch::UltraExpanded => Stretch::UltraExpanded,
    }
}

/// A character, and the fonts that were tried for it.
type FallbackKey = (char, Vec<FontKey>);

/// Fonts for one drawing, which note a character that none of them has.
pub struct DrawingFonts {
    fonts: &'static SvgFonts,
    missing: OnceLock<char>,
    absent_signs: OnceLock<String>,
    /// Looking through every font is slow, and a text asks for the same characters again and again.
    fallbacks: Mutex<HashMap<FallbackKey, Option<FontKey>>>,
}

impl DrawingFonts {
    pub fn new(fonts: &'static SvgFonts) -> DrawingFonts {
        let (missing, absent_signs, fallbacks) = Default::default();
        DrawingFonts { fonts, missing, absent_signs, fallbacks }
    }

    pub fn first_missing(&self) -> Option<char> {
        self.missing.get().copied()
    }

    /// A font that was asked for and is not here, and that draws signs for Latin letters.
    pub fn absent_signs(&self) -> Option<&str> {
        self.absent_signs.get().map(String::as_str)
    }

    /// Without kerning. A character from another font is taken to be square.
    pub fn width(&self, text: &str, lettering: &WordStyle) -> f64 {
        let fonts = self.fonts;
        let families = svgtypes::parse_font_families(&lettering.family).unwrap_or_default();
        let weight = if lettering.bold { Weight::BOLD } else { Weight::NORMAL };
        let style = if lettering.italic { Style::Italic } else { Style::Normal };
        let ems = fonts.select(&families, weight, style, Stretch::Normal).and_then(|id| {
            fonts.with_font(id, |font| {
                let (glyphs, metrics) =
                    (font.charmap(), font.glyph_metrics(Size::new(1000.0), LocationRef::default()));
                let advance = |character| metrics.advance_width(glyphs.map(character)?);
                text.chars().map(|character| advance(character).unwrap_or(1000.0) / 1000.0).sum::<f32>()
            })
        });
        f64::from(ems.unwrap_or_default()) * lettering.size
    }

    /// The face that has the character and is most like the first of those `used`.
    fn fallback(&self, character: char, used: &[FontKey]) -> Option<FontKey> {
        let fonts = self.fonts;
        let first = fonts.database.face(*fonts.ids.get(used.first()?.0 as usize)?)?;
        let mut faces: Vec<(FontKey, &FaceInfo)> = (0..).map(FontKey).zip(fonts.database.faces()).collect();
        faces.sort_by_key(|(_, face)| {
            let differs_in_slant = (face.style == Style::Normal) != (first.style == Style::Normal);
            (differs_in_slant, face.weight.0.abs_diff(first.weight.0))
        });
        let has_it = |face: &FaceInfo| {
            fonts.with_font(face.id, |font| font.charmap().map(character)).flatten().is_some()
        };
        faces.into_iter().find(|(key, face)| !used.contains(key) && has_it(face)).map(|(key, _)| key)
    }
}

impl FontResolver for DrawingFonts {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        let fonts = self.fonts;
        if let Some(FontFamily::Named(name)) = font.families().first()
            && FONTS_OF_SIGNS.contains(&&*name.to_lowercase())
            && fonts.installed(&[name]).is_none()
        {
            self.absent_signs.get_or_init(|| name.clone());
        }
        fonts.key(fonts.select(font.families(), Weight(font.weight()), style_of(font), stretch_of(font))?)
    }

    fn select_fallback(&self, character: char, _: &Font, used: &[FontKey]) -> Option<FontKey> {
        let mut known = self.fallbacks.lock().unwrap_or_else(PoisonError::into_inner);
        let found =
            *known.entry((character, used.to_vec())).or_insert_with(|| self.fallback(character, used));
        if found.is_none() && !character.is_whitespace() && !character.is_control() {
            self.missing.get_or_init(|| character);
        }
        found
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        let database = &self.fonts.database;
        let id = *self.fonts.ids.get(key.0 as usize)?;
        match database.face_source(id)? {
            (Source::Binary(data), index) => Some(FontData { data, index }),
            _ => database.with_face_data(id, |data, index| FontData::new(data.to_vec(), index)),
        }
    }
}
