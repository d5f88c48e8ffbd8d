//! A show on paper: a PDF with a page for each scene.
//!
//! `moment` picks the instant that stands for a scene. `items` draws its display list on a `page`, with `lettering` for the words.
//! `fonts` and `images` keep what pages share, and `document` binds them.

mod document;
mod fonts;
mod images;
mod items;
mod lettering;
mod moment;
mod notes;
mod objects;
mod page;

use self::document::HandoutFile;
use self::notes::{NotesPage, spoken_in};
use self::page::HandoutPage;
use super::offline::{FrameMaker, Unrenderable};
use crate::base::stage::{Color, Rect};
use crate::base::terminal::warn;
use crate::show::Playthrough;
use crate::show::scenes::{self, Scene};

/// The longer side of a page without notes, in points. Presentation programs give a wide slide the same.
const LONGER_SIDE: f64 = 960.0;

pub struct Handout {
    plan: Playthrough,
    has_notes: bool,
    maker: FrameMaker,
    document: HandoutFile,
}

impl Handout {
    /// A picture that fills the stage gets up to `size` pixels.
    pub fn new(plan: Playthrough, size: [u32; 2], started: jiff::Timestamp, has_notes: bool) -> Handout {
        Handout {
            maker: FrameMaker::new(plan.clone(), size, started),
            plan,
            has_notes,
            document: HandoutFile::default(),
        }
    }

    pub fn add_page(&mut self, scene: &Scene, title: String) -> Result<(), Unrenderable> {
        let script = &self.plan.show().script;
        let items = self.maker.flattened(moment::fullest(&self.plan, scene))?;
        let stage = script.stage.rect();
        let notes = self.has_notes.then(|| {
            let notes = scenes::notes(script, scene.step).unwrap_or_default();
            NotesPage::new(
                &spoken_in(script, scene.step),
                &notes,
                script,
                &mut self.document.shared.typesetter,
            )
        });
        if notes.as_ref().is_some_and(|notes| notes.is_cut_short) {
            warn(&format!("the notes of `{title}` are too long for a page, so their end is left out"));
        }
        let scale = LONGER_SIDE / stage.width.max(stage.height);
        let bare = Rect { width: scale * stage.width, height: scale * stage.height, ..stage };
        let (paper, slide) = notes.as_ref().map_or((bare, bare), |notes| (notes.paper, notes.slide));

        let mut page = HandoutPage::new(paper, &mut self.document.shared);
        notes.iter().flat_map(|notes| &notes.items).for_each(|item| page.draw(item));
        page.move_onto(stage, slide);
        let background = script.stage.background;
        page.fill(
            stage,
            Color::BLACK.towards(background.with_alpha(255), f64::from(background.0[3]) / 255.0),
        );
        for flat in &items {
            page.draw_flat(flat, script);
        }
        let page = page.finish();
        self.document.add(page, title);
        Ok(())
    }

    /// The bytes of the file.
    pub fn finish(self) -> Result<Vec<u8>, Unrenderable> {
        let show = self.plan.show();
        self.document.finish(&show.title(), show.script.language.as_deref()).map_err(Unrenderable)
    }
}
