//! Lays a slide out. It gives a frame of placed marks, and knows nothing of pixels.
//!
//! The layout follows from the content: a title alone, a title and a body, text beside pictures, or pictures
//! alone. The title keeps its size from slide to slide, and the body takes the largest of a few sizes that fits.

mod backdrop;
mod caption;
mod column;
mod fit;
mod foot;
mod gallery;
mod mark;
mod tape;

pub use caption::caption;
pub use column::{Column, SPACING, Typography, direction_of, runs_leftward};
pub use mark::{Mark, Placed};
pub use tape::tape;

use self::foot::FOOTER_HEIGHT;
use self::gallery::GalleryPicture;
use self::mark::PictureShape;
use super::typeset::{HanForms, Typesetter};
use crate::base::stage::{Align, Rect, TextStyle};
use crate::base::theme::Theme;
use crate::language::markdown::{Block, BlockKind, Dialect, Markdown};

/// These lengths are in units, of which a slide of 16:9 has 1280 by 720.
const SIDE_MARGIN: f64 = 88.0;
const TOP_MARGIN: f64 = 58.0;
const BOTTOM_MARGIN: f64 = 56.0;
const GUTTER: f64 = 52.0;
/// Between words and a button.
const CLEARANCE: f64 = 20.0;
const STROKE: [f64; 2] = [64.0, 6.0];
const COVER_SIZES: [f64; 4] = [80.0, 68.0, 56.0, 46.0];
const TITLE_SIZES: [f64; 3] = [52.0, 44.0, 38.0];
const STATEMENT_SIZES: [f64; 2] = [52.0, 46.0];
const BODY_SIZES: [f64; 7] = [40.0, 36.0, 33.0, 30.0, 27.0, 25.0, 23.0];
/// A deck was written for smaller type than ours, so a full slide of one goes on to these.
const DECK_SIZES: [f64; 4] = [22.5, 21.0, 19.5, 18.5];
/// A paragraph of up to this many characters can be a cover's subtitle, or stand alone as a statement.
const SHORT: usize = 90;
/// The text's share of the width, beside pictures.
const TEXT_SHARE: f64 = 0.5;

/// A slide once it is laid out. Its marks count from the corner of the slide's box.
#[derive(Debug, Default)]
pub struct SlideLayout {
    pub marks: Vec<Placed>,
    /// Even at the smallest size, some of it does not fit.
    pub overflows: bool,
    /// It would fit but for these.
    pub crowded_by: Option<Crowding>,
    /// How much height is left under its words and pictures, down to the buttons or the footer.
    pub free_below: f64,
    /// The first character that no font has.
    pub missing: Option<char>,
    /// The band of the theme's footer, which subtitles stand above.
    pub footer: Option<Rect>,
}

#[derive(Clone, Copy, Debug)]
pub enum Crowding {
    Buttons,
    Subtitles,
}

#[derive(Clone, Copy)]
pub struct SlideBody<'a> {
    pub markdown: &'a Markdown,
    /// The size of each picture, in order. One that has none is left out.
    pub pictures: &'a [Option<[u32; 2]>],
    pub theme: &'a Theme,
    /// Those of the show's `language`, if that has any.
    pub han_forms: Option<HanForms>,
    /// That language runs from the right.
    pub prefers_leftward: bool,
    /// The size of the theme's logo, and the scene's number, if the theme shows them.
    pub logo: Option<[u32; 2]>,
    pub number: Option<usize>,
    pub size: [f64; 2],
    /// How much of its height to leave empty at the bottom for buttons, and above those for subtitles.
    pub for_buttons: f64,
    pub for_subtitles: f64,
    /// How much of its height to leave empty at the top, for the buttons of settings.
    pub for_settings: f64,
    /// The buttons in its top right corner, which its title keeps clear of.
    pub corner: Option<Rect>,
}

struct Layouter<'a> {
    typesetter: &'a mut Typesetter,
    typography: Typography<'a>,
    body_sizes: &'a [f64],
    /// What is still empty.
    room: Rect,
    frame: SlideLayout,
}

/// A slide's blocks, by where they go.
struct SortedBlocks<'a> {
    title: Option<&'a Block>,
    text: Vec<&'a Block>,
    gallery: Vec<GalleryPicture<'a>>,
    starts_with_a_picture: bool,
}

pub fn lay_out(slide: &SlideBody, typesetter: &mut Typesetter) -> SlideLayout {
    let ([width, height], markdown) = (slide.size, slide.markdown);
    let unit = (width * height / (1280.0 * 720.0)).sqrt().min(width / 760.0).min(height / 560.0);
    let sized = markdown.pictures.iter().zip(slide.pictures);
    let shapes =
        Vec::from_iter(sized.map(|(link, &pixels)| Some(PictureShape { pixels: pixels?, asked: link.size })));
    // A line that is all in Han letters takes the forms that kana or Hangul elsewhere on the slide call for.
    let of_its_words = || markdown.all_blocks().iter().find_map(|block| HanForms::of_text(&block.text));
    let typography = Typography {
        theme: slide.theme,
        han_forms: slide.han_forms.or_else(of_its_words),
        prefers_leftward: slide.prefers_leftward,
        pictures: &shapes,
        code_gives_way: markdown.dialect == Dialect::Deck || has_columns(markdown),
        unit,
    };
    let smaller = if markdown.dialect == Dialect::Deck { &DECK_SIZES[..] } else { &[] };
    let body_sizes = &[&BODY_SIZES, smaller].concat();
    let whole = Rect { x: 0.0, y: 0.0, width, height };
    let mut layouter =
        Layouter { typesetter, typography, body_sizes, room: whole, frame: SlideLayout::default() };
    let page = layouter.backdrops(&markdown.pictures, whole);
    let first_on_the_page = layouter.frame.marks.len();

    let content = SortedBlocks::of(markdown, &typography);
    let is_a_cover = content.is_a_cover(markdown);
    let has_a_footer = slide.has_a_footer() && !is_a_cover;
    let foot =
        slide.for_buttons.max(if has_a_footer { FOOTER_HEIGHT * unit } else { 0.0 }) + slide.for_subtitles;
    let side = (SIDE_MARGIN * unit).min(0.08 * page.rect.width);
    let top = (TOP_MARGIN * unit).max(slide.for_settings + CLEARANCE * unit);
    let bottom = (BOTTOM_MARGIN * unit).max(foot + CLEARANCE * unit);
    let [width, height] = [page.rect.width - 2.0 * side, (height - top - bottom).max(1.0)];
    layouter.room = Rect { x: page.rect.x + side, y: top, width, height };

    layouter.footnotes(&markdown.footnotes);
    let SortedBlocks { title, text, gallery, starts_with_a_picture } = content;
    match title {
        Some(title) if is_a_cover => layouter.cover(title, &text),
        None if gallery.is_empty() => layouter.statement(&text),
        _ => {
            title.into_iter().for_each(|title| layouter.title(title, slide.corner));
            let direction = |block| direction_of(block, slide.prefers_leftward);
            let is_leftward = title.into_iter().chain(text.iter().copied()).find_map(direction) == Some(true);
            let stand = if title.is_some() { Align::Start } else { Align::Middle };
            layouter.body(&text, &gallery, starts_with_a_picture != is_leftward, stand);
        }
    }
    let lowest = layouter.frame.marks[first_on_the_page..].iter().map(Placed::foot).fold(0.0, f64::max);
    layouter.frame.free_below = whole.height - (foot - slide.for_subtitles) - lowest;
    if page.is_on_a_picture {
        layouter.lay_a_card_under(first_on_the_page, page.rect);
    }
    if has_a_footer {
        layouter.footer(slide, &page);
    }
    layouter.frame
}

impl<'a> SortedBlocks<'a> {
    /// A picture stays among the text if it has a size of its own, or if the author has laid the slide out in columns.
    fn of(markdown: &'a Markdown, typography: &Typography) -> SortedBlocks<'a> {
        let has_columns = has_columns(markdown);
        let mut content =
            SortedBlocks { title: None, text: Vec::new(), gallery: Vec::new(), starts_with_a_picture: false };
        for block in &markdown.blocks {
            let is_the_first_text = content.title.is_none() && content.text.is_empty();
            match block.kind {
                BlockKind::Heading(_) if is_the_first_text && is_plain(block) => content.title = Some(block),
                BlockKind::Picture(index) => match typography.picture(index) {
                    Some(shape) if has_columns || shape.asked.is_given() => content.text.push(block),
                    Some(shape) => {
                        content.starts_with_a_picture |=
                            content.text.is_empty() && content.gallery.is_empty() && is_plain(block);
                        content.gallery.push(GalleryPicture { block, index, size: shape.pixels });
                    }
                    None => {}
                },
                _ => content.text.push(block),
            }
        }
        content
    }

    /// In a deck, a lesser heading over a short sentence is an ordinary slide.
    fn is_a_cover(&self, markdown: &Markdown) -> bool {
        let has_pictures = markdown.blocks.iter().any(|block| matches!(block.kind, BlockKind::Picture(_)));
        let Some(title) = self.title.filter(|_| !has_pictures) else { return false };
        let may_have_lines = markdown.dialect != Dialect::Deck || title.kind == BlockKind::Heading(1);
        let is_a_subtitle = |block: &&Block| {
            (may_have_lines && is_short(block))
                || (matches!(block.kind, BlockKind::Heading(_)) && is_plain(block))
        };
        self.text.len() <= 2 && self.text.iter().all(is_a_subtitle)
    }
}

fn has_columns(markdown: &Markdown) -> bool {
    markdown.blocks.iter().any(|block| matches!(block.kind, BlockKind::Columns(_)))
}

/// Whether it stands outside all lists and quotations.
fn is_plain(block: &Block) -> bool {
    block.depth == 0 && !block.is_quoted
}

fn is_short(block: &Block) -> bool {
    block.kind == BlockKind::Paragraph && is_plain(block) && block.as_seen().chars().count() <= SHORT
}

fn without_the_top(room: Rect, taken: f64) -> Rect {
    Rect { y: room.y + taken, height: (room.height - taken).max(1.0), ..room }
}

impl Layouter<'_> {
    fn cover(&mut self, title: &Block, subtitles: &[&Block]) {
        let (unit, muted) = (self.typography.unit, self.typography.theme.muted());
        self.fit(self.room, Align::Middle, &COVER_SIZES, |column, size| {
            let style = TextStyle { align: Align::Middle, ..column.heading_style(size) };
            let lines = column.add_line(title, style, 1.14);
            column.height += 0.36 * size;
            column.add_stroke(STROKE.map(|side| 1.3 * side * unit), Align::Middle);
            column.height += 0.22 * size;
            for subtitle in subtitles {
                let small = (0.44 * size).max(27.0 * unit);
                column.height += 0.45 * small;
                let style = TextStyle { color: muted, align: Align::Middle, ..column.style(small) };
                column.add_line(subtitle, style, SPACING);
            }
            lines <= 2
        });
    }

    /// Text with no title. A few words of it are set large.
    fn statement(&mut self, text: &[&Block]) {
        let is_brief = text.iter().map(|block| block.as_seen().chars().count()).sum::<usize>() <= 2 * SHORT
            && text.iter().all(|block| block.kind == BlockKind::Paragraph && block.depth == 0);
        let sizes = [if is_brief { &STATEMENT_SIZES[..] } else { &[] }, self.body_sizes].concat();
        self.fit(self.room, Align::Middle, &sizes, |column, size| {
            match text {
                [only] if is_short(only) => {
                    let style = TextStyle { align: Align::Middle, ..column.style(size) };
                    column.add_line(only, style, SPACING);
                }
                _ => column.add_all(text, size),
            }
            true
        });
    }

    fn title(&mut self, title: &Block, corner: Option<Rect>) {
        let (unit, mut width) = (self.typography.unit, self.room.width);
        if let Some(corner) = corner.filter(|corner| corner.intersection(&self.room).is_some()) {
            let beside = corner.x - CLEARANCE * unit - self.room.x;
            if beside >= TEXT_SHARE * width {
                width = beside;
            } else {
                self.room = without_the_top(self.room, corner.bottom() + CLEARANCE * unit - self.room.y);
            }
        }
        let height = self.fit(Rect { width, ..self.room }, Align::Start, &TITLE_SIZES, |column, size| {
            let lines = column.add_line(title, column.heading_style(size), 1.16);
            column.height += 14.0 * unit;
            column.add_stroke(STROKE.map(|side| side * unit), Align::Start);
            lines == 1
        });
        self.room = without_the_top(self.room, height + 36.0 * unit);
    }

    /// On a slide that is taller than wide, the pictures go under the text.
    fn body(&mut self, text: &[&Block], pictures: &[GalleryPicture], are_on_the_left: bool, stand: Align) {
        let (room, gutter) = (self.room, GUTTER * self.typography.unit);
        let flow = |column: &mut Column, size| {
            column.add_all(text, size);
            true
        };
        if pictures.is_empty() {
            self.fit(room, stand, self.body_sizes, flow);
        } else if text.is_empty() {
            self.gallery(pictures, room, Align::Middle);
        } else if room.height > room.width {
            let for_text = Rect { height: TEXT_SHARE * room.height, ..room };
            let taken = gutter + self.fit(for_text, Align::Start, self.body_sizes, flow);
            self.gallery(pictures, without_the_top(room, taken), Align::Start);
        } else {
            let [wide, narrow] = [TEXT_SHARE, 1.0 - TEXT_SHARE].map(|share| share * (room.width - gutter));
            let [text_x, pictures_x] =
                if are_on_the_left { [room.right() - wide, room.x] } else { [room.x, room.right() - narrow] };
            self.fit(Rect { x: text_x, width: wide, ..room }, stand, &self.body_sizes[1..], flow);
            // The letters of a first line begin a little below the top of their line.
            let lower = if stand == Align::Start { 8.0 * self.typography.unit } else { 0.0 };
            let beside = Rect { x: pictures_x, width: narrow, ..room };
            self.gallery(pictures, without_the_top(beside, lower), stand);
        }
    }
}
