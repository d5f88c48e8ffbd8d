//! PDF files: their pages, which of those are one slide, their links and films, and the speaker's notes.

mod amend;
mod annotations;
mod destinations;
mod draw;
mod dry_run;
mod film_source;
mod films;
mod fonts;
mod labels;
mod layers;
mod links;
mod origin;
mod outline;
mod page;
mod side;
mod sidecar;
mod source;
mod strings;
mod trees;
mod words;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use amend::with_outline;
pub use film_source::FilmSource;
pub use films::Film;
pub use links::Link;
pub use page::Page;
pub use side::NotesAt;
pub use source::is_pdf;
pub use words::Letter;

use self::destinations::Destinations;
use self::origin::Producer;
use self::sidecar::Sidecar;
use self::source::PdfFile;
use super::error::{MediaError, Result, guard};
use super::linked;
use crate::base::stage::Rect;

/// Two pages of 5:4 side by side are a little wider than this, and a cinema's screen is a little narrower.
const DOUBLE_WIDE: f32 = 2.45;

/// Left, top, width and height, as fractions of a page.
type PageRegion = [f64; 4];

pub struct Document {
    source: PdfFile,
    pub pages: Vec<PageFacts>,
    /// The number of pages before Impress's notes pages, or of all pages if there are none.
    pub slide_pages: usize,
    /// Where the `.pdfpc` file or the PDF itself says that the notes are.
    pub stated_side: Option<NotesAt>,
    /// One panorama among ordinary pages has no notes on it.
    is_mostly_double_wide: bool,
    /// Why the `.pdfpc` file was left unread.
    pub sidecar_fault: Option<MediaError>,
    /// The titles of the outline, by the index of the page on which each section begins.
    sections: BTreeMap<usize, String>,
}

/// What is known of a page without drawing it.
#[derive(Clone, Debug, Default)]
pub struct PageFacts {
    /// In points, as displayed.
    size: [f32; 2],
    /// The overlays of one slide share this number, which counts from 0.
    pub slide: usize,
    /// The speaker has taken it out of the talk, or it is a notes page.
    pub is_hidden: bool,
    notes: Vec<String>,
    links: Vec<(Rect, Link)>,
    films: Vec<Film>,
}

/// Where pdfpc keeps the notes and overlays of the PDF at `path`.
pub fn sidecar_of(path: &Path) -> PathBuf {
    path.with_extension("pdfpc")
}

impl Document {
    pub fn open(path: &Path) -> Result<Document> {
        guard(|| {
            let source = PdfFile::open(path)?;
            let pdf = source.parsed()?;
            let (sidecar, sidecar_fault) = match Sidecar::read(&sidecar_of(path)) {
                Ok(sidecar) => (sidecar, None),
                Err(fault) => (Sidecar::default(), Some(fault)),
            };
            let (maker, stated_side) =
                (origin::maker(&pdf), sidecar.notes_at.or_else(|| origin::stated_side(&pdf)));
            let sizes: Vec<[f32; 2]> =
                pdf.pages().iter().map(|page| page.render_dimensions().into()).collect();
            let is_mostly_double_wide =
                2 * sizes.iter().filter(|&&size| is_double_wide(size)).count() >= sizes.len();
            let slide_pages =
                if maker == Producer::Impress { before_notes_pages(&sizes) } else { sizes.len() };
            let labels =
                labels::of(&pdf, stated_side.map_or(is_mostly_double_wide, |side| side != NotesAt::None));
            let destinations = Destinations::of(&pdf);
            let mut pages: Vec<PageFacts> = Vec::new();
            for (index, (page, marks)) in pdf.pages().iter().zip(sidecar.marks(&labels)).enumerate() {
                let is_overlay = marks.is_overlay
                    || (index > 0 && labels::mark_one_slide([&labels[index - 1], &labels[index]], maker));
                let slide = pages.last().map_or(0, |before| before.slide + usize::from(!is_overlay));
                let mut notes = marks.notes;
                notes.extend(sidecar.slide_notes.get(&slide).cloned());
                notes.extend(annotations::notes(page, maker));
                let is_hidden = marks.is_hidden || index >= slide_pages;
                let links = links::on(page, &destinations, slide_pages - 1);
                pages.push(PageFacts {
                    size: sizes[index],
                    slide,
                    is_hidden,
                    notes,
                    links,
                    films: films::on(page),
                });
            }
            let sections = outline::sections(&pdf, &destinations);
            Ok(Document {
                source,
                pages,
                slide_pages,
                stated_side,
                is_mostly_double_wide,
                sidecar_fault,
                sections,
            })
        })
    }

    pub fn path(&self) -> &Path {
        &self.source.path
    }

    /// The path from the PDF's folder that a film is linked by, if it is linked, and to nothing outside that.
    pub fn link_of(&self, film: &Film) -> Option<PathBuf> {
        let FilmSource::Linked(link) = &film.source else { return None };
        linked::path_from(self.path().parent()?, link)
    }

    /// The real path of a film. One that is embedded is unpacked, if it has not been before.
    pub fn file_of(&self, film: &Film) -> Result<PathBuf> {
        match &film.source {
            FilmSource::Linked(link) => linked::real_path(&self.path().with_file_name(""), link)?
                .ok_or_else(|| MediaError::bad("it is not in the PDF's own folder or below")),
            FilmSource::Embedded(id) => guard(|| film_source::unpacked(&*self.source.parsed()?, *id)),
            FilmSource::Unknown => Err(MediaError::bad("the PDF names no file for it")),
        }
    }

    /// The width, as a multiple of the height, of the stage on which a wide screen shows each page largest.
    pub fn best_shape(self: &Arc<Document>) -> f64 {
        const WIDE_SCREEN: f64 = 16.0 / 9.0;
        let shape = |index: usize| {
            let [width, height] = Page::new(self.clone(), index, None).shape().map(f64::from);
            width / height
        };
        let shown = (0..self.pages.len()).filter(|&index| !self.pages[index].is_hidden).map(shape);
        let range = shown.clone().reduce(f64::min).zip(shown.reduce(f64::max));
        range.map_or(WIDE_SCREEN, |(narrowest, widest)| WIDE_SCREEN.max(narrowest).min(widest))
    }
}

fn is_double_wide([width, height]: [f32; 2]) -> bool {
    width >= DOUBLE_WIDE * height
}

/// Impress gives all slides one size. If asked to, it adds a notes page for each after the last, on other paper.
fn before_notes_pages(sizes: &[[f32; 2]]) -> usize {
    match Vec::from_iter(sizes.chunk_by(|one, next| one == next))[..] {
        [slides, notes] if slides.len() == notes.len() => slides.len(),
        _ => sizes.len(),
    }
}
