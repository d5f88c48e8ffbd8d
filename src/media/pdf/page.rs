//! One page of a PDF: the part for the audience, and the part for the speaker.

use std::fmt;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::{Document, Film, Letter, Link, NotesAt, PageFacts, PageRegion, draw, is_double_wide, words};
use crate::base::stage::Rect;
use crate::media::error::Result;
use crate::media::{Info, Omission, Raster, View};

/// The part of a notes page that lies under its picture of the slide, in Impress's and PowerPoint's layouts.
const UNDER_THE_SLIDE: PageRegion = [0.0, 0.47, 1.0, 0.53];
/// Beamer puts a miniature of the slide beside its notes, in letters under this share of their half's height.
const SMALLEST_NOTE: f64 = 0.02;

pub struct Page {
    pub document: Arc<Document>,
    /// The index counts from 0.
    pub index: usize,
    pub notes_at: NotesAt,
    /// Nothing but the page's shape says that it has a speaker's half.
    pub is_halved_by_a_guess: bool,
    /// Steps beside it play its films, so those are not missing from it.
    pub has_steps_for_its_films: bool,
    /// The words on the speaker's half.
    words: OnceLock<String>,
    written_notes: OnceLock<Vec<String>>,
}

impl Page {
    /// The document must have that page. Without `notes_at`, the document tells, or else the page's shape.
    pub fn new(document: Arc<Document>, index: usize, notes_at: Option<NotesAt>) -> Page {
        let stated = notes_at.or(document.stated_side);
        let is_halved_by_a_guess =
            stated.is_none() && document.is_mostly_double_wide && is_double_wide(document.pages[index].size);
        let notes_at = stated.unwrap_or(if is_halved_by_a_guess { NotesAt::Right } else { NotesAt::None });
        let (words, written_notes) = (OnceLock::new(), OnceLock::new());
        Page {
            document,
            index,
            notes_at,
            is_halved_by_a_guess,
            has_steps_for_its_films: false,
            words,
            written_notes,
        }
    }

    /// The size in points of the audience's part, which the speaker's has too.
    pub fn size(&self) -> [u32; 2] {
        self.measured_in(1.0)
    }

    /// The page's proportions. In whole points, a small page of 16:9 would not quite fill a screen of 16:9.
    pub fn shape(&self) -> [u32; 2] {
        self.measured_in(0.001)
    }

    fn measured_in(&self, points: f64) -> [u32; 2] {
        let ([.., across, down], _) = self.notes_at.parts();
        let [width, height] = self.facts().size.map(f64::from);
        [width * across, height * down].map(|side| ((side / points).round() as u32).max(1))
    }

    pub fn info(&self) -> Info {
        Info { is_vector: true, ..Info::still(self.size(), true) }
    }

    /// Draws the audience's part, and says what is missing from it.
    pub fn draw(&self, view: View) -> Result<(Raster, Vec<Omission>)> {
        self.draw_paper(within(self.notes_at.parts().0, view), draw::IN_A_SHOW)
    }

    /// Draws the speaker's part, if there is one that can be drawn.
    pub fn draw_notes(&self, size: [u32; 2]) -> Option<Raster> {
        let view = View { size, crop: self.notes_at.parts().1? };
        Some(self.draw_paper(view, draw::IN_A_SHOW).ok()?.0)
    }

    /// Says what would be missing, by drawing the page small.
    pub fn examine(&self) -> Result<Vec<Omission>> {
        let view = within(self.notes_at.parts().0, View::whole([480, 360]));
        Ok(self.draw_paper(view, draw::IN_A_CHECK)?.1)
    }

    /// `view` is of the whole sheet, the speaker's part included.
    fn draw_paper(&self, view: View, patience: Duration) -> Result<(Raster, Vec<Omission>)> {
        let (raster, mut omissions) =
            draw::draw(&self.document.source, self.index, self.facts().size, view, patience)?;
        omissions.extend(self.films().next().filter(|_| !self.has_steps_for_its_films).map(|film| Omission {
            message: format!("the {} in it does not play", film.noun()),
            hint: "show the page with a `pdf` step under `controls: talk`, or add a `video` or an `audio` step",
        }));
        Ok((raster, omissions))
    }

    /// The films and sounds of the audience's part, with their areas in fractions of that.
    pub fn films(&self) -> impl Iterator<Item = Film> {
        let ([x, y, width, height], _) = self.notes_at.parts();
        let part = Rect { x, y, width, height };
        let on_it = move |area: &Rect| area.intersection(&part).map(|_| area.mapped(&part, &Rect::UNIT));
        self.facts().films.iter().filter_map(move |film| {
            let (area, buttons) =
                (film.area.as_ref().and_then(on_it), Vec::from_iter(film.buttons.iter().filter_map(on_it)));
            let is_for_the_speaker =
                film.area.is_some_and(|area| area.width * area.height > 0.0) && area.is_none();
            let can_start = film.starts_with_the_page || !buttons.is_empty();
            (can_start && !is_for_the_speaker).then(|| Film { area, buttons, ..film.clone() })
        })
    }

    /// The link at a point of the audience's part, which is given in fractions of that.
    pub fn link_at(&self, [x, y]: [f64; 2]) -> Option<Link> {
        let ([left, top, across, down], _) = self.notes_at.parts();
        let on_the_sheet = [left + x * across, top + y * down];
        self.facts().links.iter().rfind(|(area, _)| area.contains(on_the_sheet)).map(|&(_, link)| link)
    }

    /// The title of the section that the outline puts it in.
    pub fn section(&self) -> Option<&str> {
        self.document.sections.range(..=self.index).next_back().map(|(_, title)| title.as_str())
    }

    /// Whether drawing it has been given up on.
    pub fn is_slow(&self) -> bool {
        self.document.source.is_slow(self.index)
    }

    /// The notes from the `.pdfpc` file, from annotations, and from the page's notes page.
    pub fn written_notes(&self) -> &[String] {
        self.written_notes.get_or_init(|| {
            let notes_page = self.document.slide_pages + self.index;
            let words = self.words_on(notes_page, UNDER_THE_SLIDE, 0.0).filter(|words| !words.is_empty());
            self.facts().notes.iter().cloned().chain(words).collect()
        })
    }

    /// The words on the speaker's part, which are read when they are first asked for.
    pub fn printed_notes(&self) -> &str {
        let read = || self.words_on(self.index, self.notes_at.parts().1?, SMALLEST_NOTE);
        self.words.get_or_init(|| read().unwrap_or_default())
    }

    /// The letters on the audience's part, in points from its corner.
    pub fn letters(&self) -> Vec<Letter> {
        let read = || {
            words::letters(&*self.document.source.parsed().ok()?, self.index, self.notes_at.parts().0, 0.0)
        };
        read().unwrap_or_default()
    }

    /// Gives nothing if the document has no page of that index.
    fn words_on(&self, index: usize, part: PageRegion, smallest: f64) -> Option<String> {
        self.document.pages.get(index)?;
        words::within(&*self.document.source.parsed().ok()?, index, part, smallest)
    }

    fn facts(&self) -> &PageFacts {
        &self.document.pages[self.index]
    }
}

/// A view of a part, as a view of the whole page.
fn within([left, top, across, down]: PageRegion, view: View) -> View {
    let [x, y, width, height] = view.crop;
    View { crop: [left + x * across, top + y * down, width * across, height * down], ..view }
}

impl fmt::Debug for Page {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Page").field("index", &self.index).finish_non_exhaustive()
    }
}
