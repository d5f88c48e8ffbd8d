//! Where on the stage a step's picture goes.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use super::pose::{Pose, Poses};
use crate::base::stage::{Fit, Rect, TextStyle};
use crate::base::theme::Theme;
use crate::base::time::Time;
use crate::language::scenario::{Body, FileId, Script};
use crate::media::Info;
use crate::media::pdf::Page;
use crate::model::engine::Playing;
use crate::model::net::StepId;
use crate::paint::slide::Typography;
use crate::paint::typeset::{HanForms, Paragraph};
use crate::show::{Score, Show};

/// A step, and the score if it shows one.
pub(super) type LayoutKey = (StepId, Option<Score>);

/// A show's pictures as their files are now.
#[derive(Clone, Copy)]
pub(super) struct Placement<'a> {
    pub show: &'a Show,
    /// The files that have been replaced since the show was checked.
    pub replaced: &'a HashMap<FileId, Info>,
    /// Given this list, a slide that is not laid out yet is added to it, and is left out of the picture.
    pub missed_layouts: Option<&'a RefCell<Vec<LayoutKey>>>,
}

impl<'a> Placement<'a> {
    /// With the files as they were when the show was checked, and with layouts made on the spot.
    pub fn as_checked(show: &'a Show) -> Placement<'a> {
        static NONE: LazyLock<HashMap<FileId, Info>> = LazyLock::new(HashMap::new);
        Placement { show, replaced: &NONE, missed_layouts: None }
    }

    pub fn info(self, id: StepId) -> Option<&'a Info> {
        let file = self.show.script.steps[id].body.file()?;
        self.replaced.get(&file).or(self.show.info(id))
    }

    /// The proportions of an image or a video.
    pub fn shape(self, id: StepId) -> Option<[f64; 2]> {
        let of_a_page = self.show.script.page(id).map(Page::shape);
        of_a_page.or_else(|| self.info(id)?.size).map(|size| size.map(f64::from))
    }

    /// Where the whole picture lands in a pose, and the rectangle outside which none of it is seen.
    pub fn posed(self, id: StepId, pose: Pose) -> [Rect; 2] {
        let step = &self.show.script.steps[id];
        let (own_box, in_the_box) = (step.look.area, pose.area.clipped_to(&step.look.clip));
        match self.shape(id) {
            Some(shape) if step.treatment.is_none() => {
                [pose.area.fit_shape(shape, step.look.fit), in_the_box]
            }
            Some([width, height]) => {
                let fitted =
                    pose.area.fit_shape([width * pose.crop.width, height * pose.crop.height], step.look.fit);
                let frame = fitted.clipped_to(&pose.area);
                let whole = Rect::UNIT.mapped(&pose.crop, &fitted);
                let window = pose.window.mapped(&Rect::UNIT, &frame);
                [whole.mapped(&window, &frame), frame.clipped_to(&step.look.clip)]
            }
            None if pose.area == own_box || matches!(step.body, Body::Color(_)) => [pose.area, in_the_box],
            // Words keep their line breaks and their proportions, and grow with their box.
            None => [pose.area.fit_shape([own_box.width, own_box.height], Fit::Contain), in_the_box],
        }
    }

    /// What it covers in a pose, with any blur.
    pub fn covered(self, id: StepId, pose: Pose) -> Option<Rect> {
        let [whole, clip] = self.posed(id, pose);
        let look = &self.show.script.steps[id].look;
        if look.fit == Fit::Blur { pose.area.intersection(&look.clip) } else { whole.intersection(&clip) }
    }

    /// What it covers throughout, if that never changes.
    pub fn settled(self, id: StepId) -> Option<Rect> {
        let step = &self.show.script.steps[id];
        let treatment = step.treatment.as_ref();
        let changes =
            treatment.is_some_and(|treatment| treatment.travels() || !treatment.keyframes.crop.is_empty());
        self.covered(id, Pose::of(step)).filter(|_| !changes)
    }

    pub fn is_opaque(self, id: StepId) -> bool {
        let step = &self.show.script.steps[id];
        let is_solid = match &step.body {
            Body::Color(color) => color.is_opaque(),
            body if body.style().is_some_and(|style| style.background.is_opaque()) => true,
            Body::Slide(_) => self.show.script.theme(id).background.is_opaque(),
            body => body.is_picture() && self.info(id).is_some_and(|info| info.opaque),
        };
        let fades = step.treatment.as_ref().is_some_and(|treatment| !treatment.keyframes.opacity.is_empty());
        is_solid && step.look.opacity == 1.0 && !fades
    }
}

/// Where on the stage a picture's pixels go: its box, or the part that a contained image takes. One that travels has
/// no such place.
pub fn placed(show: &Show, id: StepId) -> Option<Rect> {
    Placement::as_checked(show).settled(id)
}

/// The point of a page or of another solid picture that is at a point of the stage, in fractions of the whole picture.
pub fn point_in_the_picture(show: &Show, playing: &Playing, at: Time, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
    let id = Some(playing.step).filter(|&id| show.script.page(id).is_some() || is_opaque(show, id))?;
    let moved = Poses::of(show, id).map(|poses| poses.at(at - playing.start));
    let [whole, clip] =
        Placement::as_checked(show).posed(id, moved.unwrap_or(Pose::of(&show.script.steps[id])));
    let is_on_it = whole.contains([x, y]) && clip.contains([x, y]);
    is_on_it.then(|| [(x - whole.x) / whole.width, (y - whole.y) / whole.height])
}

/// Whether nothing shows through where it is placed, fades apart.
pub fn is_opaque(show: &Show, id: StepId) -> bool {
    Placement::as_checked(show).is_opaque(id)
}

/// The words of a `text`. Only one that shows the score asks for it.
pub fn paragraph(script: &Script, id: StepId, score: impl FnOnce() -> Score) -> Option<Paragraph> {
    let Body::Text(text, style) = &script.steps[id].body else { return None };
    let text = text.filled(script.has_holes(id).then(|| score().values()).as_ref());
    Some(in_its_box(script, id, text, style))
}

pub(super) fn in_its_box(script: &Script, id: StepId, text: Arc<str>, style: &TextStyle) -> Paragraph {
    let area = script.steps[id].look.area;
    let size = [area.width as f32, area.height as f32];
    in_the_language(script, Paragraph::new(text, style.clone(), size))
}

pub(super) fn in_the_language(script: &Script, paragraph: Paragraph) -> Paragraph {
    Paragraph { han_forms: han_forms(script), prefers_leftward: script.runs_leftward(), ..paragraph }
}

/// For captions and notes in the show's `language`.
pub fn typography<'a>(script: &Script, theme: &'a Theme) -> Typography<'a> {
    Typography {
        han_forms: han_forms(script),
        prefers_leftward: script.runs_leftward(),
        ..Typography::of(theme)
    }
}

/// The forms of Han letters that the show's `language` asks for.
pub(super) fn han_forms(script: &Script) -> Option<HanForms> {
    HanForms::of_language(script.language.as_deref()?)
}
