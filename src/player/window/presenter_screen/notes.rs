//! The speaker's notes as one picture of their pane.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};

use super::palette::{CARD, EDGE, QUIET};
use crate::base::stage::{Fit, Rect, TextStyle};
use crate::base::theme::Theme;
use crate::language::markdown::{Block, Dialect, Markdown};
use crate::media::Raster;
use crate::media::pdf::NotesAt;
use crate::model::engine::Snapshot;
use crate::model::net::StepId;
use crate::paint::canvas::{Area, Canvas};
use crate::paint::slide::{Column, Mark, Placed, SPACING, Typography};
use crate::paint::typeset::Typesetter;
use crate::player::prompter::Preview;
use crate::render::picture::buttons::ACCENT;
use crate::show::{Show, scenes};
use crate::system::parallel::Waker;

/// The first of these sizes at which the notes fit is taken, since a remote cannot scroll. They are in units.
const SIZES: [f64; 4] = [30.0, 27.0, 24.0, 21.0];
const PADDING: f64 = 20.0;

/// Whose notes they are, and where they go.
#[derive(Clone, Copy, PartialEq)]
pub struct Topic {
    scene: StepId,
    /// The step that shows a page with a half for the speaker.
    page: Option<StepId>,
    size: [u32; 2],
    unit: f64,
}

/// The notes of one topic.
pub struct Notes {
    pub topic: Topic,
    text: SetNotes,
    /// Where the speaker's half of the page goes, with its pixels once they have come.
    half: Option<(Rect, Option<Raster>)>,
    coming_half: Receiver<Raster>,
    /// How far the notes are scrolled, in pixels.
    offset: f64,
    /// The core's count of scrolled lines, as it was last seen.
    scrolled: f64,
    picture: Option<Preview>,
}

/// Notes once they are set. Their marks count from the pane's corner.
struct SetNotes {
    /// The size of the plain text, in pixels.
    size: f64,
    marks: Vec<Placed>,
    bottom: f64,
}

impl Topic {
    pub fn new(show: &Show, scene: StepId, snapshot: &Snapshot, pane: Area, unit: f64) -> Topic {
        let has_a_half =
            |&step: &StepId| show.script.page(step).is_some_and(|page| page.notes_at != NotesAt::None);
        let page = snapshot.playing.iter().map(|playing| playing.step).rfind(has_a_half);
        Topic { scene, page, size: [pane.width.max(1), pane.height.max(1)], unit }
    }

    fn inside(&self) -> Rect {
        let ([width, height], padding) = (self.size.map(f64::from), PADDING * self.unit);
        Rect { x: padding, y: padding, width: width - 2.0 * padding, height: height - 2.0 * padding }
    }
}

impl Notes {
    pub fn new(
        show: &Arc<Show>,
        topic: Topic,
        scrolled: f64,
        typesetter: &mut Typesetter,
        waker: &Waker,
    ) -> Notes {
        let written = scenes::written_notes(&show.script, topic.scene).unwrap_or_default();
        let blocks = Markdown::read(&written, Dialect::Notes).blocks;
        let inside = topic.inside();
        let page = topic.page.and_then(|step| show.script.page(step));
        let shape = page.map(|page| inside.fit(page.shape(), Fit::Contain));
        let room = inside.bottom() - shape.map_or(0.0, |shape| shape.height + inside.y);
        let mut text = SetNotes::set(&blocks, SIZES[0] * topic.unit, inside, typesetter);
        for size in &SIZES[1..] {
            if text.bottom > room {
                text = SetNotes::set(&blocks, size * topic.unit, inside, typesetter);
            }
        }
        if blocks.is_empty() && shape.is_none() {
            text = SetNotes::remark("No notes for this scene", 18.0 * topic.unit, inside, typesetter);
        }
        let top = if blocks.is_empty() { inside.y } else { text.bottom + inside.y };
        let half = shape.map(|shape| Rect { y: top, ..shape });
        let (sender, coming_half) = channel();
        if let Some((step, area)) = topic.page.zip(half.map(Area::rounded)) {
            let (show, waker) = (show.clone(), waker.clone());
            std::thread::spawn(move || {
                sender.send(show.script.page(step)?.draw_notes([area.width, area.height])?).ok()?;
                waker();
                Some(())
            });
        }
        let half = half.map(|rect| (rect, None));
        Notes { topic, text, half, coming_half, offset: 0.0, scrolled, picture: None }
    }

    pub fn picture(&mut self, scrolled: f64, typesetter: &mut Typesetter) -> Preview {
        let lines = scrolled - std::mem::replace(&mut self.scrolled, scrolled);
        let offset = (self.offset + lines * SPACING * self.text.size).clamp(0.0, self.overflow());
        if std::mem::replace(&mut self.offset, offset) != offset {
            self.picture = None;
        }
        if let Some(((_, pixels), raster)) = self.half.as_mut().zip(self.coming_half.try_recv().ok()) {
            *pixels = Some(raster);
            self.picture = None;
        }
        let picture = self.picture.take().unwrap_or_else(|| Preview::new(self.paint(typesetter)));
        self.picture.insert(picture).clone()
    }

    /// How much does not fit in the pane.
    fn overflow(&self) -> f64 {
        let bottom = self.half.as_ref().map_or(self.text.bottom, |(rect, _)| rect.bottom());
        (bottom - self.topic.inside().bottom()).floor().max(0.0)
    }

    fn paint(&self, typesetter: &mut Typesetter) -> Raster {
        let Topic { size, unit, .. } = self.topic;
        let mut pixels = vec![0; size[0] as usize * size[1] as usize];
        let mut canvas = Canvas::new(&mut pixels, size);
        let pane = canvas.area();
        canvas.rounded(pane.rect(), 8.0 * unit, CARD, None);
        self.text.draw(&mut canvas, typesetter, self.offset);
        if let Some((rect, Some(raster))) = &self.half {
            let area = Area::rounded(rect.moved(0.0, -self.offset));
            canvas.draw(raster, [area.x, area.y], pane, 1.0);
        }
        if self.overflow() > 0.0 {
            let track =
                Rect { x: pane.rect().right() - 11.0 * unit, width: 5.0 * unit, ..self.topic.inside() };
            let scale = track.height / (track.height + self.overflow());
            let thumb = Rect { y: track.y + scale * self.offset, height: scale * track.height, ..track };
            canvas.rounded(track, 2.5 * unit, EDGE, None);
            canvas.rounded(thumb, 2.5 * unit, ACCENT, None);
        }
        Raster { size, pixels, opaque: false }
    }
}

impl SetNotes {
    fn set(blocks: &[Block], size: f64, inside: Rect, typesetter: &mut Typesetter) -> SetNotes {
        let theme = Theme { background: CARD, ..Theme::DARK };
        let mut column = Column::new(typesetter, Typography::of(&theme), inside.width);
        column.add_all(&Vec::from_iter(blocks), size);
        if column.is_cut_short() {
            let remark = Block::plain("The rest is too long to show.");
            column.add_line(&remark, TextStyle { color: QUIET, ..column.style(size) }, SPACING);
        }
        SetNotes::of(column, size, inside)
    }

    fn remark(text: &str, size: f64, inside: Rect, typesetter: &mut Typesetter) -> SetNotes {
        let theme = Theme { color: QUIET, ..Theme::DARK };
        let mut column = Column::new(typesetter, Typography::of(&theme), inside.width);
        column.add_all(&[&Block::plain(text)], size);
        SetNotes::of(column, size, inside)
    }

    fn of(column: Column, size: f64, inside: Rect) -> SetNotes {
        let moved = |placed: Placed| Placed { rect: placed.rect.moved(inside.x, inside.y), ..placed };
        SetNotes {
            size,
            bottom: inside.y + column.height,
            marks: column.marks.into_iter().map(moved).collect(),
        }
    }

    /// Draws the notes, scrolled up by `offset` pixels.
    fn draw(&self, canvas: &mut Canvas, typesetter: &mut Typesetter, offset: f64) {
        let pane = canvas.area();
        for Placed { mark, rect, .. } in &self.marks {
            let area = Area::rounded(rect.moved(0.0, -offset));
            match mark {
                Mark::Fill(color) => canvas.fill(area, color.premultiplied()),
                Mark::Text(paragraph) if area.intersection(pane).is_some() => {
                    let patch = typesetter.draw(paragraph, 1.0, pane.moved([-area.x, -area.y]).edges());
                    let corner = [area.x + patch.offset[0], area.y + patch.offset[1]];
                    canvas.draw(&patch.raster, corner, pane, 1.0);
                }
                Mark::Text(_) | Mark::Picture(_) | Mark::Backdrop(..) | Mark::Logo => {}
            }
        }
    }
}
