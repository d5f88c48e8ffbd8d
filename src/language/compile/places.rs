//! One step as one place, and a net that the author wrote as such.

use super::Compiler;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::time::Time;
use crate::language::scenario::{Answer, Body, Clip, FormPlace, NetForm, Origin, Question, Role, SOME_TIME};
use crate::model::net::{
    Branch, Choice, Exit, Idle, Landmark, Limit, Medium, Net, Place, Repeat, StepId, Waiting,
};

impl Compiler<'_> {
    pub(super) fn place(&mut self, id: StepId) -> Place {
        let step = &self.script.steps[id];
        let has_pass = self.lengths.has_pass(id);
        let medium = match &step.body {
            body if body.is_still() => Medium::Bitmap,
            Body::Wait(length) => Medium::Time(*length),
            Body::Clip(clip) if clip.role == Role::Video => Medium::Video(self.trimmed(clip)),
            Body::Clip(clip) if clip.role == Role::Midi => Medium::Midi(self.trimmed(clip)),
            Body::Clip(clip) => Medium::Wave(self.trimmed(clip)),
            Body::Choose(question) if step.limit.is_none() && step.repeat == Repeat::ONCE => {
                self.choice(id, question)
            }
            _ if has_pass => Medium::Net(self.net(id, step.limit.is_some())),
            _ => Medium::Backdrop(self.net(id, true)),
        };
        let mut limit = step.limit.clone().or(self.lengths.is_forgotten(id).then_some(Limit::For(SOME_TIME)));
        if let Some(Limit::Until(waiting)) = &mut limit {
            waiting.idle = self.idles[id].map(|idle| Idle { narration: self.narration_beside(id), ..idle });
        }
        Place {
            step: id,
            medium,
            asynchronous: step.asynchronous,
            holds: self.lengths.holds(id),
            delay: step.delay,
            repeat: if has_pass { step.repeat } else { Repeat::ONCE },
            limit,
            keeps_picture: self.keeps_picture(id),
            exits: step.exits.iter().map(|exit| Exit { key: exit.button.key.clone(), to: exit.to }).collect(),
            idles: self.idles[id].is_some_and(|idle| idle.step == id),
            is_written_async: self.script.as_written(id) == id && step.asynchronous,
            sends: step.sends.is_some(),
        }
    }

    /// For one of the waits of a slide that reveals, the slide's narration, unless the slide is `async`.
    fn narration_beside(&self, wait: StepId) -> Option<StepId> {
        let Origin::Press { slide, .. } = self.script.steps[wait].origin else { return None };
        let is_async = self.script.steps[self.script.as_written(slide)].asynchronous;
        self.script.parts(slide).filter(|_| !is_async)?.narration
    }

    pub(super) fn keeps_picture(&self, id: StepId) -> bool {
        let step = &self.script.steps[id];
        let group = step.parent.map(|group| &self.script.steps[group].body);
        matches!(&step.body, Body::Clip(clip) if clip.role == Role::Video && clip.hold)
            && matches!(group, Some(Body::Together { .. } | Body::Net(_)))
            && step.limit.is_none()
            && self.lengths.holds(id)
    }

    fn trimmed(&mut self, clip: &Clip) -> Time {
        let Some(whole) = clip.file.and_then(|file| self.file_lengths[file]) else { return SOME_TIME };
        let end = clip.to.map_or(whole, |to| to.min(whole));
        if clip.from < end {
            return end - clip.from;
        }
        let message = format!("nothing is left to play between {} and {end}", clip.from);
        let hint = "`from` and `to` are positions in the file: make `to` later than `from`";
        self.diagnostics.push(Diagnostic::new(Code::BadMedia, clip.trim_span, message, hint));
        SOME_TIME
    }

    pub(super) fn choice(&mut self, id: StepId, question: &Question) -> Medium {
        let show = question.show.map(|show| self.net(show, true));
        let branches = question.answers.iter().map(|answer| {
            let (net, place_with_exits) = self.option(id, answer.play);
            let &Answer { is_offered, again, chance, .. } = answer;
            Branch { key: answer.button.key.clone(), is_offered, net, place_with_exits, again, chance }
        });
        let branches = branches.collect();
        Medium::Choice(Box::new(Choice {
            waiting: Waiting { idle: self.idles[id], ..question.waiting.clone() },
            show,
            branches,
            planned: question.planned,
            on_timeout: question.on_timeout,
        }))
    }

    /// Places and transitions keep the numbers that they have in `form`.
    pub(super) fn written_net(&mut self, step: StepId, form: &NetForm) -> Net {
        let places = form.places.iter().map(|(_, place)| match *place {
            FormPlace::Start => Place::new(step, Medium::Start),
            FormPlace::End => Place::new(step, Medium::End),
            FormPlace::Step(step) => self.place(step),
        });
        let places = places.collect();
        let mut net = Net {
            step,
            places,
            transitions: form.transitions.iter().map(|(_, transition)| transition.clone()).collect(),
            ..Net::default()
        };
        for &(_, span) in form.masters.iter().filter(|&&(master, _)| !net.places[master].holds) {
            let message = "this master does not hold, so it cannot decide when the transition fires";
            let hint = "name an input that has a length and is not `async`";
            self.diagnostics.push(Diagnostic::new(Code::BadReference, span, message, hint));
        }
        if self.script.steps[step].parent.is_none() {
            net.landmarks = scenes_of(&net);
            self.output.chapters = net.landmarks.iter().map(|scene| scene.from).collect();
        }
        net
    }
}

/// In a net that the author wrote, each place that holds starts a scene as it is filled.
fn scenes_of(net: &Net) -> Vec<Landmark> {
    let mut takers = net.per_place(None);
    for (id, transition) in net.transitions.iter_enumerated() {
        transition.inputs.iter().for_each(|&place| takers[place] = Some(id));
    }
    let mut scenes = Vec::new();
    for (from, transition) in net.transitions.iter_enumerated() {
        for &place in transition.outputs.iter().filter(|&&place| net.places[place].holds) {
            scenes.extend(takers[place].map(|to| Landmark {
                step: net.places[place].step,
                from,
                delay: Time::ZERO,
                to,
            }));
        }
    }
    scenes
}
