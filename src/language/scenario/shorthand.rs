//! A picture with a narration, or with a press for each item, as the plain steps that it stands for.

use super::fields::Fields;
use super::script::{Clip, Reveal};
use super::{Body, Context, FileId, Origin, Parts, Reader, Role, Step};
use crate::base::diagnostic::Span;
use crate::base::time::Time;
use crate::language::keys::step;
use crate::model::net::{Limit, Repeat, StepId, Strategy, Waiting};

/// A sound that goes with a picture. Without subtitles of its own, it takes the step's.
pub(super) struct Narration {
    pub role: Role,
    pub file: Option<FileId>,
    pub subtitles: Option<FileId>,
    pub span: Span,
}

impl Reader<'_> {
    /// The step's `narration`, if it has one.
    pub(super) fn narration(&mut self, fields: &mut Fields, context: &Context) -> Option<Narration> {
        let field = fields.take(step::NARRATION)?;
        let file = self.file(field.node, Role::Audio, context);
        Some(Narration { role: Role::Audio, file, subtitles: None, span: field.span() })
    }

    /// Adds a `together` of the picture that `read` gives, its narration and its waits. It takes all the keys but
    /// those that time the whole.
    pub(super) fn shorthand(
        &mut self,
        span: Span,
        narration: Option<Narration>,
        fields: &mut Fields,
        context: &Context,
        read: impl FnOnce(&mut Reader, &mut Fields, &Context) -> Body,
    ) -> StepId {
        // The sound takes its keys first, or a video would.
        let sound =
            narration.map(|narration| (narration.span, self.narrating_clip(narration, fields, context)));
        self.enclose(span, context, |reader, inside| {
            let picture = reader.enclose(span, inside, |reader, inside| read(reader, fields, inside));
            reader.appearance(picture, sound.is_some(), fields, context);
            let presses = match &reader.script.steps[picture].body {
                Body::Slide(slide) if slide.reveal == Some(Reveal::ByPresses) => slide.markdown.items + 1,
                _ => 0,
            };
            let mut parts = Parts { picture, narration: None, presses: None };
            if let Some((span, clip)) = sound {
                reader.count_step(span);
                let sound = reader.enclose(span, inside, |_, _| Body::Clip(Box::new(clip)));
                reader.script.steps[sound].asynchronous = presses > 0;
                reader.give_the_sound_its_part(picture, sound);
                parts.narration = Some(sound);
            }
            if presses > 0 {
                if let Some(until) = fields.take(step::UNTIL) {
                    reader.until_next(until);
                }
                let waiting = reader.waiting(fields);
                parts.presses = Some(reader.presses(picture, presses, &waiting, span, inside));
            }
            let whole = inside.parent.expect("the group encloses its parts");
            let members =
                Vec::from_iter([Some(picture), parts.narration, parts.presses].into_iter().flatten());
            members.iter().for_each(|&member| reader.script.steps[member].origin = Origin::PartOf(whole));
            reader.script.steps[whole].origin = Origin::Shorthand(parts);
            Body::Together { members, strategy: Strategy::All, grace: Time::ZERO }
        })
    }

    /// A question that is read aloud must still be there to be answered, unless the author has timed what it shows.
    pub(super) fn let_stills_outlast_their_narration(&mut self, shown: &[StepId]) {
        let steps = &mut self.script.steps;
        let Some(&first) = shown.first() else { return };
        let may_take_over =
            |step: &Step| !step.after.is_empty() || (step.body.is_picture() && step.delay > Time::ZERO);
        if steps[first..].iter().any(may_take_over) {
            return;
        }
        for &member in shown {
            let step = &steps[member];
            let is_untimed = step.limit.is_none() && step.repeat == Repeat::ONCE;
            if let Origin::Shorthand(Parts { picture, narration: Some(sound), presses: None }) = step.origin
                && is_untimed
                && steps[picture].body.is_still()
            {
                steps[sound].asynchronous = true;
            }
        }
    }

    fn narrating_clip(&mut self, narration: Narration, fields: &mut Fields, context: &Context) -> Clip {
        let Narration { role, file, subtitles, span } = narration;
        let keys = [step::VOLUME, step::SUBTITLES].into_iter().filter_map(|key| fields.take(key)).collect();
        fields.inherited.retain(|field| field.key != step::VOLUME && field.key != step::SUBTITLES);
        let clip = self.clip(role, file, span, &mut Fields::inheriting(keys), context);
        Clip { subtitles: subtitles.or(clip.subtitles), ..clip }
    }

    /// A narration has the keyframes of `volume`, and its subtitles go on the picture's box.
    fn give_the_sound_its_part(&mut self, picture: StepId, sound: StepId) {
        let steps = &mut self.script.steps;
        steps[sound].look.area = steps[picture].look.area;
        if let Some(treatment) = &mut steps[picture].treatment {
            let volume = std::mem::take(&mut treatment.keyframes.volume);
            steps[sound].treatment.get_or_insert_default().keyframes.volume = volume;
        }
    }

    fn presses(
        &mut self,
        slide: StepId,
        count: usize,
        waiting: &Waiting,
        span: Span,
        context: &Context,
    ) -> StepId {
        self.enclose(span, context, |reader, inside| {
            let mut members = Vec::new();
            while members.len() < count && !reader.complaints.gave_up {
                reader.count_step(span);
                let wait = reader.enclose(span, inside, |_, _| Body::Wait(Waiting::UNKNOWN));
                reader.script.steps[wait].limit = Some(Limit::Until(Box::new(waiting.clone())));
                reader.script.steps[wait].origin = Origin::Press { slide, shown: members.len() };
                members.push(wait);
            }
            Body::Sequence { members, transition: None }
        })
    }

    /// Adds a step for a page or a file that the author did not write out. Its keys are those of `each`.
    pub(super) fn found_step(
        &mut self,
        span: Span,
        narration: Option<Narration>,
        context: &Context,
        read: impl FnOnce(&mut Reader, &mut Fields, &Context) -> Body,
    ) -> StepId {
        self.count_step(span);
        let mut fields = Fields::inheriting(context.each.keys());
        let id = match narration.or_else(|| self.narration(&mut fields, context)) {
            None => self.enclose(span, context, |reader, inside| read(reader, &mut fields, inside)),
            narration => self.shorthand(span, narration, &mut fields, context, read),
        };
        self.timing(id, &mut fields);
        self.exit(id, &mut fields, context);
        self.appearance(id, false, &mut fields, context);
        id
    }
}
