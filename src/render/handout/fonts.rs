//! The fonts of a PDF, each cut down to the glyphs that are used, with the characters that those stand for.

use std::collections::BTreeMap;

use cosmic_text::skrifa::{FontRef, MetadataProvider, Tag};
use indexmap::{IndexMap, IndexSet};
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Finish, Name, Ref, Str};
use subsetter::GlyphRemapper;
use xxhash_rust::xxh3::xxh3_64;

use super::objects::{Objects, deflated};
use crate::paint::typeset::{GlyphRun, Typeface};

/// A PDF measures glyphs in thousandths of the font's size.
pub(super) const GLYPH_UNITS: f32 = 1000.0;
/// The width of each character of the blank font, in its size.
pub(super) const BLANK_WIDTH: f32 = 0.5;
const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

#[derive(Default)]
pub(super) struct EmbeddedFonts {
    /// A font is known by its name and the length of its file. One that a PDF cannot hold has nothing here.
    subsets: IndexMap<(String, usize), Option<Subset>>,
    /// The font that draws nothing, and its characters in the order of their codes.
    blank: Option<(Ref, IndexSet<char>)>,
}

struct Subset {
    id: Ref,
    typeface: Typeface,
    codes: GlyphRemapper,
    /// The characters of each code.
    texts: BTreeMap<u16, String>,
}

/// What is written of one font.
struct Embedding<'a> {
    id: Ref,
    name: &'a str,
    file: &'a [u8],
    index: u32,
    glyphs: &'a GlyphRemapper,
    texts: &'a BTreeMap<u16, String>,
    /// The width of each code. Without these, the font is the blank one.
    widths: Option<Vec<f32>>,
}

impl EmbeddedFonts {
    /// The run's font and the code of each cluster, if each is one glyph that always stands for the same characters.
    pub fn encode(&mut self, run: &GlyphRun, objects: &mut Objects) -> Option<(Ref, Vec<u16>)> {
        let typeface = &run.typeface;
        let key = (typeface.postscript_name.clone(), typeface.font.data().len());
        let subset = self.subsets.entry(key).or_insert_with(|| Subset::of(typeface, objects)).as_mut()?;
        let mut codes = Vec::new();
        for cluster in &run.clusters {
            let [glyph] = &cluster.glyphs[..] else { return None };
            // Readers disagree on the order of the characters in a ligature that runs leftward.
            if glyph.id == 0 || (cluster.runs_leftward() && cluster.text.chars().count() > 1) {
                return None;
            }
            let code = subset.codes.remap(glyph.id);
            if *subset.texts.entry(code).or_insert_with(|| cluster.text.clone()) != cluster.text {
                return None;
            }
            codes.push(code);
        }
        Some((subset.id, codes))
    }

    /// The blank font, and the character's code in it. Those run out after 65,535 different characters.
    pub fn encode_unseen(&mut self, character: char, objects: &mut Objects) -> Option<(Ref, u16)> {
        let (id, characters) = self.blank.get_or_insert_with(|| (objects.reserve(), IndexSet::new()));
        Some((*id, u16::try_from(characters.insert_full(character).0 + 1).ok()?))
    }

    pub fn write(&self, objects: &mut Objects) -> Result<(), String> {
        let used = self.subsets.values().flatten().filter(|subset| !subset.texts.is_empty());
        for Subset { id, typeface, codes, texts } in used {
            let widths =
                Some(codes.remapped_gids().map(|glyph| GLYPH_UNITS * typeface.advance(glyph)).collect());
            let (name, file, index) = (&typeface.postscript_name, typeface.font.data(), typeface.index);
            Embedding { id: *id, name, file, index, glyphs: codes, texts, widths }.write(objects)?;
        }
        let Some((id, characters)) = &self.blank else { return Ok(()) };
        let texts = &(1..=u16::MAX).zip(characters.iter().map(char::to_string)).collect();
        let file = dejavu::sans::regular();
        let space = FontRef::new(file).ok().and_then(|font| font.charmap().map(' '));
        let glyphs =
            &GlyphRemapper::new_from_glyphs(&Vec::from_iter(space.map(|glyph| glyph.to_u32() as u16)));
        Embedding { id: *id, name: "Blank", file, index: 0, glyphs, texts, widths: None }.write(objects)
    }
}

impl Subset {
    /// A PDF has no fonts with colours or with variable weights.
    fn of(typeface: &Typeface, objects: &mut Objects) -> Option<Subset> {
        let (codes, is_plain) =
            (GlyphRemapper::new(), !typeface.has_colours() && !typeface.has_table(b"fvar"));
        let is_fit = is_plain && subsetter::subset(typeface.font.data(), typeface.index, &codes).is_ok();
        is_fit.then(|| Subset {
            id: objects.reserve(),
            typeface: typeface.clone(),
            codes,
            texts: BTreeMap::new(),
        })
    }
}

impl Embedding<'_> {
    fn write(self, objects: &mut Objects) -> Result<(), String> {
        let subset = subsetter::subset(self.file, self.index, self.glyphs)
            .map_err(|error| format!("the font {} cannot be put in a PDF: {error}", self.name))?;
        let postscript = FontRef::new(&subset).ok().and_then(|font| font.table_data(Tag::new(b"CFF ")));
        // Six capitals mark a font as a subset, and tell it from other subsets of the same font.
        let tag = String::from_iter(
            xxh3_64(&subset).to_le_bytes()[..6].iter().map(|byte| char::from(b'A' + byte % 26)),
        );
        let name = format!("{tag}+{}", self.name);
        let name = Name(name.as_bytes());
        let [glyphs, descriptor, file] = std::array::from_fn(|_| objects.reserve());

        let mut characters = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        self.texts.iter().for_each(|(&code, text)| characters.pair_with_multiple(code, text.chars()));
        let characters = objects.add_stream(&characters.finish());
        let all_the_space =
            self.widths.is_none().then(|| objects.add_stream(&[0, 1].repeat(self.texts.len() + 1)));
        let mut font = objects.pdf.type0_font(self.id);
        font.base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(glyphs)
            .to_unicode(characters);
        font.finish();

        let mut font = objects.pdf.cid_font(glyphs);
        font.subtype(if postscript.is_some() { CidFontType::Type0 } else { CidFontType::Type2 });
        font.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
        font.default_width(GLYPH_UNITS * BLANK_WIDTH);
        if let Some(widths) = self.widths {
            font.widths().consecutive(0, widths);
        }
        match all_the_space {
            Some(map) => _ = font.cid_to_gid_map_stream(map),
            None if postscript.is_none() => _ = font.cid_to_gid_map_predefined(Name(b"Identity")),
            None => {}
        }
        font.finish();

        // A reader takes the shapes from the file, and these measures only for the height of a selection.
        let mut description = objects.pdf.font_descriptor(descriptor);
        description.name(name).flags(FontFlags::SYMBOLIC).italic_angle(0.0).stem_v(80.0);
        description.bbox(pdf_writer::Rect::new(-1000.0, -2000.0, 3000.0, 2000.0));
        description.ascent(900.0).descent(-250.0).cap_height(700.0);
        match postscript {
            Some(_) => description.font_file3(file),
            None => description.font_file2(file),
        };
        description.finish();

        let outlines = deflated(postscript.map_or(&subset[..], |table| table.as_bytes()));
        let mut stream = objects.pdf.stream(file, &outlines);
        stream.filter(Filter::FlateDecode);
        match postscript {
            Some(_) => stream.pair(Name(b"Subtype"), Name(b"CIDFontType0C")),
            None => stream.pair(Name(b"Length1"), subset.len() as i32),
        };
        Ok(())
    }
}
