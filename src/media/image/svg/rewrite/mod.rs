//! Rewrites an SVG's text, from what editors write for browsers to what resvg draws.

mod arithmetic;
mod cascade;
mod colours;
mod css;
mod labels;
mod losses;
mod paragraphs;
mod selectors;
mod unread;

use std::collections::BTreeSet;
use std::ops::Range;

use roxmltree::{Document, ParsingOptions};

pub use paragraphs::WordStyle;

use self::cascade::Cascade;

/// A document that nests deeper is left as it is.
const DEEPEST_NESTING: usize = 256;

pub struct Rewritten {
    pub text: String,
    /// Visible content that will still be missing.
    pub losses: BTreeSet<String>,
}

/// What to put in place of a part of the text.
type Replacement = (Range<usize>, String);

/// How wide some text is.
type Ruler<'a> = &'a dyn Fn(&str, &WordStyle) -> f64;

/// Text that is not XML is left as it is, for resvg to say why.
pub fn for_resvg(text: &str, ruler: Ruler) -> Rewritten {
    let mut losses = BTreeSet::new();
    let Some(original) = parse(text) else { return Rewritten { text: text.to_owned(), losses } };
    let css_edits = css::edits(&original);
    let restyled = (!css_edits.is_empty()).then(|| edited(text, css_edits));
    let document = restyled.as_deref().and_then(parse).unwrap_or(original);
    let sheets = cascade::sheets(&document);
    let cascade = Cascade::new(&sheets);
    losses::find(&document, &cascade, &mut losses);
    let label_edits = labels::edits(&document, &cascade, ruler, &mut losses);
    Rewritten { text: edited(document.input_text(), label_edits), losses }
}

fn parse(text: &str) -> Option<Document<'_>> {
    let document =
        Document::parse_with_options(text, ParsingOptions { allow_dtd: true, ..Default::default() }).ok()?;
    let is_shallow = document.descendants().all(|node| node.ancestors().nth(DEEPEST_NESTING).is_none());
    is_shallow.then_some(document)
}

fn edited(text: &str, mut edits: Vec<Replacement>) -> String {
    edits.sort_by_key(|(range, _)| range.start);
    let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
    for (range, replacement) in edits {
        // An entity can bring one element in twice.
        if let Some(before) = text.get(copied..range.start).filter(|_| text.get(range.clone()).is_some()) {
            result.extend([before, &replacement]);
            copied = range.end;
        }
    }
    result + &text[copied..]
}
