//! Lays a slide out. It gives a frame of placed marks, and knows nothing of pixels.
//!
//! The layout follows from the content: a title alone, a title and a body, text beside pictures, or pictures
//! alone. The title keeps its size from slide to slide, and the body takes the largest of a few sizes that fits.

mod caption;
mod column;
mod gallery;

pub use caption::caption;
pub use column::{Column, Mark, Placed, SPACING, runs_leftward};

use self::gallery::GalleryPicture;
use super::typeset::Typesetter;
use crate::base::stage::{Align, Rect, TextStyle};
use crate::base::theme::Theme;
use crate::language::markdown::{Block, BlockKind};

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
    /// The first character that no font has.
    pub missing: Option<char>,
}

pub struct SlideBody<'a> {
    pub blocks: &'a [Block],
    /// The size of each picture, in order.
    pub pictures: &'a [[u32; 2]],
    pub theme: &'a Theme,
    pub size: [f64; 2],
    /// How much of its height to leave empty at the bottom, for buttons or subtitles.
    pub foot: f64,
    /// The buttons in its top right corner, which its title keeps clear of.
    pub corner: Option<Rect>,
}

struct Layouter<'a> {
    typesetter: &'a mut Typesetter,
    theme: &'a Theme,
    unit: f64,
    /// What is still empty.
    room: Rect,
    frame: SlideLayout,
}

pub fn lay_out(slide: &SlideBody, typesetter: &mut Typesetter) -> SlideLayout {
    let [width, height] = slide.size;
    let unit = (width * height / (1280.0 * 720.0)).sqrt().min(width / 760.0).min(height / 560.0);
    let (shown, mut text): (Vec<&Block>, Vec<&Block>) =
        slide.blocks.iter().partition(|block| matches!(block.kind, BlockKind::Picture(_)));
    let sized = shown.into_iter().zip(slide.pictures);
    let pictures = Vec::from_iter(sized.map(|(block, &size)| GalleryPicture { block, size }));
    let has_a_title =
        text.first().is_some_and(|first| matches!(first.kind, BlockKind::Heading(_)) && is_plain(first));
    let title = has_a_title.then(|| text.remove(0));

    let (side, top) = ((SIDE_MARGIN * unit).min(0.08 * width), TOP_MARGIN * unit);
    let bottom = (BOTTOM_MARGIN * unit).max(slide.foot + CLEARANCE * unit);
    let room = Rect { x: side, y: top, width: width - 2.0 * side, height: (height - top - bottom).max(1.0) };
    let mut layouter = Layouter { typesetter, theme: slide.theme, unit, room, frame: SlideLayout::default() };
    let is_a_subtitle =
        |block: &&Block| is_short(block) || (matches!(block.kind, BlockKind::Heading(_)) && is_plain(block));
    match title {
        Some(title) if pictures.is_empty() && text.len() <= 2 && text.iter().all(is_a_subtitle) => {
            layouter.cover(title, &text)
        }
        None if pictures.is_empty() => layouter.statement(&text),
        _ => {
            title.into_iter().for_each(|title| layouter.title(title, slide.corner));
            let is_body = |block: &&Block| title.is_none_or(|title| !std::ptr::eq(title, *block));
            let is_a_picture = |block: &Block| matches!(block.kind, BlockKind::Picture(_)) && is_plain(block);
            let starts_with_a_picture = slide.blocks.iter().find(is_body).is_some_and(is_a_picture);
            let is_leftward =
                title.into_iter().chain(text.iter().copied()).find_map(runs_leftward) == Some(true);
            let stand = if title.is_some() { Align::Start } else { Align::Middle };
            layouter.body(&text, &pictures, starts_with_a_picture != is_leftward, stand);
        }
    }
    layouter.frame
}

/// Whether it stands outside all lists and quotations.
fn is_plain(block: &Block) -> bool {
    block.depth == 0 && !block.is_quoted
}

fn is_short(block: &Block) -> bool {
    block.kind == BlockKind::Paragraph && is_plain(block) && block.text.chars().count() <= SHORT
}

fn without_the_top(room: Rect, taken: f64) -> Rect {
    Rect { y: room.y + taken, height: (room.height - taken).max(1.0), ..room }
}

impl Layouter<'_> {
    fn cover(&mut self, title: &Block, subtitles: &[&Block]) {
        let (unit, muted) = (self.unit, self.theme.muted());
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
        let is_brief = text.iter().map(|block| block.text.chars().count()).sum::<usize>() <= 2 * SHORT
            && text.iter().all(|block| block.kind == BlockKind::Paragraph && block.depth == 0);
        let sizes = [if is_brief { &STATEMENT_SIZES[..] } else { &[] }, &BODY_SIZES].concat();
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
        let (unit, mut width) = (self.unit, self.room.width);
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
        let (room, gutter) = (self.room, GUTTER * self.unit);
        let flow = |column: &mut Column, size| {
            column.add_all(text, size);
            true
        };
        if pictures.is_empty() {
            self.fit(room, stand, &BODY_SIZES, flow);
        } else if text.is_empty() {
            self.gallery(pictures, room, Align::Middle);
        } else if room.height > room.width {
            let for_text = Rect { height: TEXT_SHARE * room.height, ..room };
            let taken = gutter + self.fit(for_text, Align::Start, &BODY_SIZES, flow);
            self.gallery(pictures, without_the_top(room, taken), Align::Start);
        } else {
            let [wide, narrow] = [TEXT_SHARE, 1.0 - TEXT_SHARE].map(|share| share * (room.width - gutter));
            let [text_x, pictures_x] =
                if are_on_the_left { [room.right() - wide, room.x] } else { [room.x, room.right() - narrow] };
            self.fit(Rect { x: text_x, width: wide, ..room }, stand, &BODY_SIZES[1..], flow);
            // The letters of a first line begin a little below the top of their line.
            let lower = if stand == Align::Start { 8.0 * self.unit } else { 0.0 };
            let beside = Rect { x: pictures_x, width: narrow, ..room };
            self.gallery(pictures, without_the_top(beside, lower), stand);
        }
    }

    /// Sets a column in `room` at the first of `sizes` with which it fits and `fill` is content, or else at the last.
    /// Gives its height.
    fn fit(
        &mut self,
        room: Rect,
        stand: Align,
        sizes: &[f64],
        fill: impl Fn(&mut Column, f64) -> bool,
    ) -> f64 {
        // If something must be broken at any size, that is no reason to shrink the rest.
        let tries =
            [false, true].into_iter().flat_map(|may_break| sizes.iter().map(move |size| (may_break, size)));
        for (index, (may_break, size)) in tries.enumerate() {
            let mut column = Column::new(self.typesetter, self.theme, room.width);
            let is_content = fill(&mut column, size * self.unit) && (may_break || !column.is_cramped);
            let fits = column.height <= room.height + 0.5 && !column.is_cut_short();
            let is_the_last = (index + 1).is_multiple_of(sizes.len()) && (may_break || !column.is_cramped);
            if (fits && is_content) || is_the_last {
                let spare = (room.height - column.height).max(0.0);
                let top = room.y + if stand == Align::Middle { spare / 2.0 } else { 0.0 };
                self.frame.marks.extend(column.marks.into_iter().map(|placed| placed.moved(room.x, top)));
                self.frame.overflows |= !fits;
                self.frame.missing = self.frame.missing.or(column.missing);
                return column.height;
            }
        }
        0.0
    }
}
