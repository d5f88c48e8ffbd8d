//! The fonts that a PDF names and does not hold.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use cosmic_text::fontdb::{FaceInfo, Family, ID, Query, Style, Weight};
use hayro::hayro_interpret::InterpreterSettings;
use hayro::hayro_interpret::font::{FallbackFontQuery, FontData, FontQuery};
use hayro::hayro_interpret::hayro_cmap::CidFamily;
use hayro::hayro_syntax::content::UntypedIter;
use hayro::hayro_syntax::object::{Array, Dict, Name, Object, ObjectIdentifier};
use hayro::hayro_syntax::page::{Page, Resources};

use crate::base::diagnostic::quoted;
use crate::media::Omission;
use crate::media::fonts::INSTALLED;

/// Every reader has these or their twins, so a PDF may leave them out.
const STANDARD: [&str; 7] = ["helvetica", "arial", "times", "courier", "symbol", "zapfdingbats", "dingbats"];
const DEEPEST_FORM: usize = 16;

/// hayro asks by name only for fonts with codes of two bytes. For the others it takes a standard font.
pub(super) fn settings() -> InterpreterSettings {
    let font_resolver = Arc::new(|query: &FontQuery| match query {
        FontQuery::Standard(font) => Some(font.get_font_data()),
        FontQuery::Fallback(wanted) => {
            let named = wanted.post_script_name.as_deref().and_then(installed);
            let found = named.or_else(|| for_its_script(wanted)).and_then(data_of);
            found.or_else(|| Some(wanted.pick_standard_font().get_font_data()))
        }
    });
    InterpreterSettings { font_resolver, ..InterpreterSettings::default() }
}

fn installed(name: &str) -> Option<ID> {
    let plain = |name: &str| name.replace([' ', '-', ','], "").to_lowercase();
    let is_regular = |face: &FaceInfo| face.weight == Weight::NORMAL && face.style == Style::Normal;
    let is_it = |face: &&FaceInfo| {
        plain(&face.post_script_name) == plain(name)
            || (is_regular(face) && face.families.iter().any(|(family, _)| plain(family) == plain(name)))
    };
    INSTALLED.faces().find(is_it).map(|face| face.id)
}

fn for_its_script(wanted: &FallbackFontQuery) -> Option<ID> {
    let families = match wanted.character_collection.as_ref()?.family {
        CidFamily::AdobeJapan1 => ["Noto Sans CJK JP", "Hiragino Sans", "Yu Gothic"],
        CidFamily::AdobeGB1 => ["Noto Sans CJK SC", "PingFang SC", "Microsoft YaHei"],
        CidFamily::AdobeCNS1 => ["Noto Sans CJK TC", "PingFang TC", "Microsoft JhengHei"],
        CidFamily::AdobeKorea1 => ["Noto Sans CJK KR", "Apple SD Gothic Neo", "Malgun Gothic"],
        _ => return None,
    };
    let weight = if wanted.is_bold { Weight::BOLD } else { Weight::NORMAL };
    INSTALLED.query(&Query { families: &families.map(Family::Name), weight, ..Query::default() })
}

fn data_of(face: ID) -> Option<(FontData, u32)> {
    INSTALLED.with_face_data(face, |data, index| (Arc::new(data.to_vec()) as FontData, index))
}

/// One for each font that the page writes with, and that another has to stand in for.
pub(super) fn omissions(page: &Page) -> impl Iterator<Item = Omission> + use<> {
    let mut search = FontSearch::default();
    search.look_through(page.page_stream().unwrap_or_default(), page.resources(), 0);
    search.missing.into_iter().map(|name| Omission {
        message: format!("the font {} is not in the file, and another stands in", quoted(&name)),
        hint: "export the PDF again, with its fonts embedded",
    })
}

#[derive(Default)]
struct FontSearch {
    missing: BTreeSet<String>,
    seen_forms: HashSet<ObjectIdentifier>,
}

impl FontSearch {
    fn look_through(&mut self, contents: &[u8], resources: &Resources, depth: usize) {
        let mut instructions = UntypedIter::new(contents);
        let mut unused_font = None;
        while let Some(instruction) = instructions.next() {
            let name = match instruction.operands().next() {
                Some(Object::Name(name)) => Some(name),
                _ => None,
            };
            match &**instruction.operator {
                b"Tf" => unused_font = name.and_then(|name| resources.get_font(name)),
                b"Tj" | b"TJ" | b"'" | b"\""
                    if unused_font.is_some() && instruction.operands().any(has_letters) =>
                {
                    self.missing.extend(unused_font.take().as_ref().and_then(missing_name));
                }
                b"Do" if depth < DEEPEST_FORM => {
                    if let Some(form) = name.and_then(|name| resources.get_x_object(name))
                        && form.dict().get::<Name>("Subtype").as_deref() == Some(b"Form")
                        && self.seen_forms.insert(form.obj_id())
                        && let Ok(contents) = form.decoded()
                    {
                        let own = form.dict().get::<Dict>("Resources").map(Resources::new);
                        self.look_through(&contents, own.as_ref().unwrap_or(resources), depth + 1);
                    }
                }
                _ => {}
            }
        }
    }
}

/// Office programs write blanks in fonts that they leave out. In two bytes, a blank is usually the third glyph.
fn has_letters(operand: &Object) -> bool {
    match operand {
        Object::String(codes) => codes.iter().any(|code| !matches!(code, b' ' | 0 | 3)),
        Object::Array(parts) => parts.iter::<Object>().any(|part| has_letters(&part)),
        _ => false,
    }
}

fn missing_name(font: &Dict) -> Option<String> {
    let name = font.get::<Name>("BaseFont")?;
    let name = String::from_utf8_lossy(&name);
    let name = name.rsplit('+').next()?;
    let descendant = font.get::<Array>("DescendantFonts").and_then(|fonts| fonts.iter::<Dict>().next());
    let descriptor = descendant.as_ref().unwrap_or(font).get::<Dict>("FontDescriptor").unwrap_or_default();
    let is_there = ["FontFile", "FontFile2", "FontFile3"].iter().any(|key| descriptor.contains_key(key))
        || font.contains_key("CharProcs")
        || STANDARD.iter().any(|family| name.to_lowercase().starts_with(family))
        || (descendant.is_some() && installed(name).is_some());
    (!is_there).then(|| name.to_owned())
}
