//! Follows the author to the step that an edit changed, or that the editor names.

use std::ops::Range;
use std::sync::Arc;

use super::{Desk, Grip};
use crate::base::diagnostic::{SourceFile, Sources};
use crate::base::time::Time;
use crate::language::scenario::{Body, Script};
use crate::model::net::StepId;
use crate::player::core::Core;
use crate::player::preview::messages::{Reading, TextPlace};
use crate::render::picture::reveal_times;
use crate::show::{Playthrough, Show, written};

/// A way to find the steps at a byte of a file.
type FindSteps = fn(&Script, &SourceFile, usize) -> Vec<StepId>;

impl Desk {
    pub(super) fn follow_a_reading(&mut self, core: &mut Core, Reading { sources, outcome }: Reading) {
        self.error = outcome.as_ref().err().cloned();
        let Ok(lineup) = outcome else {
            if self.lineup.is_none() {
                self.sources = sources;
            }
            return;
        };
        let change = first_change(&self.sources, &sources);
        let steps_before = core.playhead().show().script.steps.len();
        let entry = self.entry.min(lineup.shows().len() - 1);
        if self.lineup.is_none() || entry != self.entry {
            core.handle_entry(&lineup.variants_of(entry));
        }
        core.handle_reload(Ok(lineup.variants_of(entry)));
        // The watcher has a drag's own write read once more, which must not end the next drag.
        let has_the_same_boxes =
            change.is_none() && steps_before == core.playhead().show().script.steps.len();
        if !(has_the_same_boxes && matches!(self.grip, Some(Grip::Box(_)))) {
            self.let_go(core);
        }
        (self.lineup, self.sources, self.entry) = (Some(lineup), sources, entry);
        if let Some(place) = change {
            (self.refutations, self.replayed) = (Vec::new(), None);
            self.show_the_values_for(core, &place);
            self.go_to(core, &place, written::steps_at);
        }
    }

    pub(super) fn go_near(&mut self, core: &mut Core, place: &TextPlace) {
        self.let_go(core);
        self.show_the_values_for(core, place);
        if !self.go_to(core, place, written::steps_at) {
            self.go_to(core, place, written::nearest_steps);
        }
    }

    /// Tells whether any step was found. The entry that is shown is looked in first.
    fn go_to(&mut self, core: &mut Core, place: &TextPlace, find: FindSteps) -> bool {
        let steps_in = |script: &Script| {
            let file = script.sources.written_files().find(|file| file.real_path == place.real_path);
            file.map_or(Vec::new(), |file| find(script, file, place.offset_in(&file.text)))
        };
        let mut steps = steps_in(&core.playhead().show().script);
        let has_any = |show: &Arc<Show>| show.entry() != self.entry && !steps_in(&show.script).is_empty();
        if steps.is_empty()
            && let Some(entry) =
                self.lineup.as_ref().and_then(|lineup| lineup.shows().iter().position(has_any))
        {
            self.show_entry(core, entry);
            steps = steps_in(&core.playhead().show().script);
        }
        show_one_of(core, &steps);
        !steps.is_empty()
    }
}

/// Where the first file that has been edited begins to differ, past what only sets a new step apart.
fn first_change(old: &Sources, new: &Sources) -> Option<TextPlace> {
    new.written_files().find_map(|file| {
        let earlier = old.written_files().find(|earlier| earlier.real_path == file.real_path)?;
        let changed = written::changed_bytes(&earlier.text, &file.text);
        let opening =
            file.text[changed.clone()].find(|letter: char| !letter.is_whitespace() && !"-,".contains(letter));
        (earlier.text != file.text).then(|| TextPlace::new(file, changed.start + opening.unwrap_or(0)))
    })
}

/// A step that is on the stage already stays there, unless a part of it is yet to be revealed.
pub(super) fn show_one_of(core: &mut Core, steps: &[StepId]) {
    let (playhead, script) = (core.playhead(), &core.playhead().show().script);
    let snapshot = playhead.snapshot();
    let waiting = snapshot.waits.iter().map(|wait| wait.id.step);
    let now_on = Vec::from_iter(snapshot.playing.iter().map(|playing| playing.step).chain(waiting));
    let playing =
        steps.iter().find(|&&step| now_on.iter().any(|inner| script.steps[step].extent.contains(inner)));
    let Some(&step) = playing.or(steps.first()) else { return };
    let mut plan = playhead.plan();
    if plan.first_playing(step).is_none() {
        plan = Playthrough::for_a_viewer(playhead.show(), &[]).plan_through(step);
    }
    // An option that only `to` leads to is not reached, and its question is the nearest that can be shown.
    let of_a_group = || script.ancestors(step).find_map(|group| plan.first_playing(group));
    let Some(span) = plan.first_playing(step).or_else(of_a_group) else { return };
    let time = once_whole(&plan, step, span);
    if playing.is_none() || (playhead.motion().is_paused && playhead.now() < time) {
        core.handle_place(&plan, time);
    }
}

/// When a step that plays during `span` has faded in, and a slide has all its parts.
fn once_whole(plan: &Playthrough, step: StepId, span: Range<Time>) -> Time {
    let (show, parts) = (plan.show(), plan.show().script.parts(step));
    let picture = parts.map_or(step, |parts| parts.picture);
    let by_time = match &show.script.steps[picture].body {
        Body::Slide(slide) => reveal_times(show, picture, slide).last().map(|&time| span.start + time),
        _ => None,
    };
    let last_press = parts.and_then(|parts| show.script.steps[parts.presses?].body.members().last());
    let by_presses = last_press.and_then(|&wait| plan.first_playing(wait)).map(|wait| wait.start);
    let revealed = by_time.or(by_presses).unwrap_or(span.start).min(span.end - Time::TICK);
    plan.once_faded_in(span).max(revealed)
}
