//! A picture with a narration, or with a press for each item, as the plain steps that it stands for.

use super::fields::Fields;
use super::reveal::{Reveal, reveals_by_presses};
use super::script::Clip;
use super::utterance::Utterance;
use super::{Body, Context, FileId, Origin, Parts, Reader, Role, Step};
use crate::base::diagnostic::{Code, Diagnostic, Span};
use crate::base::time::Time;
use crate::language::keys::{Key, step};
use crate::model::net::{Limit, Repeat, StepId, Strategy, Waiting};

/// A sound that goes with a picture. Without subtitles of its own, it takes the step's.
pub(super) struct Narration {
    pub role: Role,
    pub file: Option<FileId>,
    pub subtitles: Option<FileId>,
    pub span: Span,
    /// The words of a narration that is spoken, and so has no file yet.
    pub spoken: Option<Utterance>,
}

impl Reader<'_> {
    /// The `narration` or the `say` of a picture of this kind. Its own comes before the other from `each`.
    fn narration(&mut self, kind: &Key, fields: &mut Fields, context: &Context) -> Option<Narration> {
        let can_speak = step::STILLS.contains(&kind);
        let (own_sound, own_words) = (fields.peek_own(step::NARRATION), fields.peek_own(step::SAY));
        let words = if can_speak { fields.take(step::SAY) } else { None };
        let sound = fields.take(step::NARRATION);
        if let Some((words, sound)) = words.zip(sound).filter(|_| own_sound.is_some() == own_words.is_some())
        {
            let message = "`say` and `narration` both give this picture its sound";
            let clash = Diagnostic::new(Code::BadValue, words.key_span, message, "remove one of them");
            self.report(clash.with_note(sound.key_span, "and so does this"));
        }
        if let Some(words) = words.filter(|_| own_sound.is_none() || own_words.is_some()) {
            let spoken = Some(self.utterance(words, fields, context));
            return Some(Narration {
                role: Role::Audio,
                file: None,
                subtitles: None,
                span: words.span(),
                spoken,
            });
        }
        let sound = sound?;
        let file = self.file(sound.node, Role::Audio, context);
        Some(Narration { role: Role::Audio, file, subtitles: None, span: sound.span(), spoken: None })
    }

    /// Adds the step of this kind whose body `read` gives, in a shorthand if it is narrated or revealed by presses.
    pub(super) fn plain_or_shorthand(
        &mut self,
        kind: &Key,
        span: Span,
        fields: &mut Fields,
        context: &Context,
        read: impl FnOnce(&mut Reader, &mut Fields, &Context) -> Body,
    ) -> StepId {
        let narration =
            if step::PICTURES.contains(&kind) { self.narration(kind, fields, context) } else { None };
        if narration.is_some() || (kind == step::SLIDE && reveals_by_presses(fields)) {
            self.shorthand(span, narration, fields, context, read)
        } else {
            self.enclose(span, context, |reader, inside| read(reader, fields, inside))
        }
    }

    /// Adds a `together` of the picture that `read` gives, its narration and its waits. It takes all the keys but
    /// those that time the whole.
    fn shorthand(
        &mut self,
        span: Span,
        narration: Option<Narration>,
        fields: &mut Fields,
        context: &Context,
        read: impl FnOnce(&mut Reader, &mut Fields, &Context) -> Body,
    ) -> StepId {
        // The sound takes its keys first, or a video would.
        let sound = narration.map(|narration| (self.narrating_clip(&narration, fields, context), narration));
        self.enclose(span, context, |reader, inside| {
            let picture = reader.enclose(span, inside, |reader, inside| read(reader, fields, inside));
            reader.appearance(picture, sound.is_some(), fields, context);
            let presses = match &reader.script.steps[picture].body {
                Body::Slide(slide) if slide.reveal == Some(Reveal::ByPresses) => slide.markdown.items + 1,
                _ => 0,
            };
            let mut parts = Parts { picture, narration: None, presses: None };
            if let Some((mut clip, Narration { span, spoken, .. })) = sound {
                // A video has taken its `from` and `to` by now, and those from `each` are not meant for a narration.
                let trim =
                    [step::FROM, step::TO].into_iter().filter_map(|key| fields.take_own(key)).collect();
                (clip.from, clip.to, clip.trim_span) = reader.trim(&mut Fields::inheriting(trim), span);
                reader.count_step(span);
                let sound = reader.enclose(span, inside, |_, _| Body::Clip(Box::new(clip)));
                reader.script.steps[sound].asynchronous = presses > 0;
                reader.give_the_sound_its_part(picture, sound);
                parts.narration = Some(sound);
                if let Some(words) = spoken {
                    reader.add_speech(words, picture, sound);
                }
            }
            if presses > 0 {
                let until = fields.take(step::UNTIL).map(|until| reader.until(until)).unwrap_or_default();
                let waiting = Waiting { until, ..reader.waiting(fields) };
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

    fn narrating_clip(&mut self, narration: &Narration, fields: &mut Fields, context: &Context) -> Clip {
        let Narration { role, file, subtitles, span, .. } = *narration;
        let own = [step::VOLUME, step::SUBTITLES, step::CHANNELS];
        let keys = own.into_iter().filter_map(|key| fields.take(key)).collect();
        fields.inherited.retain(|field| !own.contains(&field.key));
        let clip = self.clip(role, file, span, &mut Fields::inheriting(keys), context);
        Clip { subtitles: subtitles.or(clip.subtitles), ..clip }
    }

    /// A narration has the keyframes of `volume`, and its subtitles go on the picture's box. A video's own sound goes
    /// to the same outputs.
    fn give_the_sound_its_part(&mut self, picture: StepId, sound: StepId) {
        let steps = &mut self.script.steps;
        steps[sound].look.area = steps[picture].look.area;
        let outputs = steps[sound].body.outputs().cloned();
        if let Body::Clip(video) = &mut steps[picture].body {
            video.outputs = outputs;
        }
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
        kind: &Key,
        span: Span,
        narration: Option<Narration>,
        context: &Context,
        read: impl FnOnce(&mut Reader, &mut Fields, &Context) -> Body,
    ) -> StepId {
        let mut fields = Fields::inheriting(context.each.keys());
        if narration.is_none() {
            return self.picture_step(kind, span, fields, context, read);
        }
        self.count_step(span);
        let id = self.shorthand(span, narration, &mut fields, context, read);
        self.finish_picture_step(id, kind, fields, context)
    }

    /// Adds a picture of this kind that is no step of a scenario file, such as a slide of a deck, with all its keys.
    pub(super) fn picture_step(
        &mut self,
        kind: &Key,
        span: Span,
        mut fields: Fields,
        context: &Context,
        read: impl FnOnce(&mut Reader, &mut Fields, &Context) -> Body,
    ) -> StepId {
        self.count_step(span);
        let id = self.plain_or_shorthand(kind, span, &mut fields, context, read);
        self.finish_picture_step(id, kind, fields, context)
    }

    fn finish_picture_step(
        &mut self,
        id: StepId,
        kind: &Key,
        mut fields: Fields,
        context: &Context,
    ) -> StepId {
        self.script.steps[id].id = fields.take(step::ID).and_then(|name| self.name(name.node));
        self.timing(id, &mut fields);
        self.exit(id, &mut fields, context);
        self.appearance(id, false, &mut fields, context);
        self.misplaced(fields, kind.name);
        id
    }
}
