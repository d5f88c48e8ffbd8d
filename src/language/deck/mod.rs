//! A Markdown deck, as Marp, Slidev, reveal-md, presenterm or pandoc would read it, turned into slides in our own
//! Markdown.
//!
//! The text goes through three passes. `scan` finds its blocks and the pieces of each line, so that nothing
//! later mistakes code or a formula for markup. `split` says which lines make a slide. `rewrite` then writes each slide
//! anew, and remembers where every byte came from.

mod comment;
mod document;
mod front_matter;
mod macros;
mod rewrite;
mod scan;
mod split;
mod tag;
#[cfg(test)]
mod tests;
mod text;

use std::ops::Range;

use self::comment::Comment;
use self::document::{Line, LineKind};
use self::front_matter::{FrontMatter, Tool};
use self::macros::Macros;
use self::rewrite::{Definitions, Rewriter, RewrittenSlide};

pub const LARGEST_DECK: usize = 4 << 20;
const MOST_LINES: usize = 200_000;
const MOST_SLIDES: usize = 10_000;
/// Definitions are copied to each slide that uses them, so the slides can be larger than the deck.
const MOST_REWRITTEN_BYTES: usize = 20_000_000;

pub struct Deck {
    pub title: Option<String>,
    /// The `lang` of the front matter.
    pub language: Option<String>,
    /// Hidden slides are left out.
    pub slides: Vec<DeckSlide>,
    /// What was opened and never closed.
    pub doubts: Vec<Remark>,
}

#[derive(Default)]
pub struct DeckSlide {
    /// The slide's first line with something on it. Like every range here, it counts bytes of the deck.
    pub first_line: Range<usize>,
    pub markdown: RewrittenSlide,
    pub has_pauses: bool,
    pub notes: Option<String>,
    /// The words of its `say` comments, and the first of those comments.
    pub say: Option<(String, Range<usize>)>,
    /// The YAML of its `mpn` comments.
    pub keys: Vec<Range<usize>>,
    /// What is not drawn as its own tool would draw it. Losses of one kind have the same message.
    pub losses: Vec<Remark>,
}

#[derive(Clone, Debug)]
pub struct Remark {
    pub bytes: Range<usize>,
    pub message: String,
    pub hint: &'static str,
}

/// Reads a text of at most [`LARGEST_DECK`] bytes, whose lines end in `\n`. It refuses only a deck that is past a limit.
pub fn read(text: &str) -> Result<Deck, Remark> {
    let too_large = |bytes, message: &str| Remark {
        bytes,
        message: message.to_owned(),
        hint: "split the deck into several",
    };
    if text.lines().count() > MOST_LINES {
        return Err(too_large(0..0, "the deck has more than 200,000 lines"));
    }
    let document = scan::read(text)?;
    let parts = split::slides(text, &document);
    if parts.len() > MOST_SLIDES {
        return Err(too_large(0..0, "the deck has more than 10,000 slides"));
    }
    let definitions = Definitions::of(text, &document.lines);
    let mut macros = Macros::default();
    if let Some(preamble) = document.head.get("header-includes") {
        macros.learn(text, preamble.value.clone());
    }
    let (mut slides, mut room) = (Vec::new(), MOST_REWRITTEN_BYTES);
    for part in parts {
        let rewriter = Rewriter::new(text, &document, &mut macros, &mut room);
        let (slide, is_hidden) = rewriter.slide(part, &definitions);
        if room == 0 {
            return Err(too_large(slide.first_line, "the slides have more than 20 MB of text in all"));
        }
        if !is_hidden {
            slides.push(slide);
        }
    }
    // Each slide has these losses, so that they are told whichever slides are picked.
    let backgrounds = lost_backgrounds(text, &document.head);
    slides.iter_mut().for_each(|slide| slide.losses.extend_from_slice(&backgrounds));
    let [title, language] = ["title", "lang"].map(|key| document.head.words(text, key));
    Ok(Deck { title, language, slides, doubts: document.doubts })
}

/// Whether the text has something that only a deck has. Headings alone can make one, but any Markdown has those.
pub fn is_plainly_one(text: &str) -> bool {
    let Some(Ok(document)) = (text.len() <= LARGEST_DECK).then(|| scan::read(text)) else { return false };
    let is_for_a_slide = |comment| matches!(comment, Comment::Keys(_) | Comment::Say(_) | Comment::Pause);
    let tells =
        |line: &Line| matches!(line.kind, LineKind::Pause) || split::comments(text, line).any(is_for_a_slide);
    // Slidev's keys say little, since a blog's posts have a `layout` too.
    let names_a_tool = !matches!(document.tool, Tool::Unknown | Tool::Slidev);
    // Other writing has rules too, but far apart.
    const MOST_LINES_OF_A_SLIDE: usize = 30;
    let slides = split::slides(text, &document).len();
    let has_short_parts = document.has_rules && document.lines.len() <= MOST_LINES_OF_A_SLIDE * slides;
    names_a_tool || has_short_parts || document.has_slide_ends || document.lines.iter().any(tells)
}

/// Marp's backgrounds for the whole deck, which may stand in its front matter or in a comment.
fn lost_backgrounds(text: &str, head: &FrontMatter) -> Vec<Remark> {
    let lost = |(key, hint): (&str, &'static str)| {
        head.words(text, key).filter(|value| value != "none")?;
        let bytes = text::trimmed(text, head.get(key)?.value.clone());
        Some(Remark { bytes, message: format!("Marp's `{key}` is passed over"), hint })
    };
    let color = ("backgroundColor", "play the deck from a scenario that has `theme: {background: ...}`");
    let image = ("backgroundImage", "write `![bg](file)` on each slide that is to have it");
    [color, image].into_iter().filter_map(lost).collect()
}
