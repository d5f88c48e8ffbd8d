//! Where on the stage a step's picture goes.

use std::collections::HashMap;

use crate::base::stage::Rect;
use crate::language::scenario::{Body, FileId, Step};
use crate::media::Info;
use crate::media::pdf::Page;
use crate::model::net::StepId;
use crate::paint::typeset::Paragraph;
use crate::show::Show;

/// A show's pictures as their files are now.
#[derive(Clone, Copy)]
pub(super) struct Placement<'a> {
    pub show: &'a Show,
    /// The files that have been replaced since the show was checked.
    pub replaced: &'a HashMap<FileId, Info>,
}

impl<'a> Placement<'a> {
    pub fn info(self, id: StepId) -> Option<&'a Info> {
        let file = self.show.script.steps[id].body.file()?;
        self.replaced.get(&file).or(self.show.info(id))
    }

    /// Where the whole picture lands: on its box, or fitted to that.
    pub fn whole(self, id: StepId) -> Rect {
        let look = &self.show.script.steps[id].look;
        let of_a_page = self.show.script.page(id).map(Page::shape);
        match of_a_page.or_else(|| self.info(id)?.size) {
            Some(size) => look.area.fit(size, look.fit),
            None => look.area,
        }
    }

    /// The part of its box that is on the stage.
    pub fn clip(self, id: StepId) -> Rect {
        let look = &self.show.script.steps[id].look;
        look.area.clipped_to(&look.clip)
    }

    pub fn visible(self, id: StepId) -> Option<Rect> {
        self.whole(id).intersection(&self.clip(id))
    }

    pub fn is_opaque(self, id: StepId) -> bool {
        let step = &self.show.script.steps[id];
        let is_solid = match &step.body {
            Body::Color(color) => color.is_opaque(),
            Body::Text(_, style) => style.background.is_opaque(),
            body => body.is_picture() && self.info(id).is_some_and(|info| info.opaque),
        };
        is_solid && step.look.opacity == 1.0
    }
}

/// Where on the stage a picture's pixels go: its box, or the part that a contained image takes.
pub fn placed(show: &Show, id: StepId) -> Option<Rect> {
    Placement { show, replaced: &HashMap::new() }.visible(id)
}

/// Whether nothing shows through where it is placed, fades apart.
pub fn is_opaque(show: &Show, id: StepId) -> bool {
    Placement { show, replaced: &HashMap::new() }.is_opaque(id)
}

pub fn paragraph(step: &Step) -> Option<Paragraph> {
    let Body::Text(text, style) = &step.body else { return None };
    let size = [step.look.area.width as f32, step.look.area.height as f32];
    Some(Paragraph::new(text.clone(), (**style).clone(), size))
}
