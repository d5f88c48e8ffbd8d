//! A snapshot to a display list.
//!
//! Steps are drawn by layer and then in the order of the file, but a crossfade takes whole members, which
//! may span several layers. So each item is first listed with its depth and the crossfades that it is in,
//! and once they are sorted, neighbours in the same crossfade are gathered into a transition.

use std::ops::Range;

use jiff::Timestamp;

use super::buttons::{Buttons, Highlight, coming_answers};
use super::display::{Blend, Blending, DrawNode, Drawable, Group};
use super::items::{PictureStep, StepItems};
use super::placement::Placement;
use super::{FrameRequest, subtitles};
use crate::base::stage::Rect;
use crate::base::time::Time;
use crate::base::transition;
use crate::language::scenario::Script;
use crate::model::engine::{Crossfading, Playing, Snapshot};
use crate::model::net::{StepId, StepRange};

/// A crossfade that interrupts another starts from the picture as it was. It looks back through this many.
const MOST_INTERRUPTED: usize = 3;

/// How the show is being looked at.
#[derive(Clone, Copy)]
pub struct Viewpoint {
    /// The clock, which a press can leave a little behind the snapshot. What was already moving follows it.
    pub clock: Time,
    /// The rate is 0 when paused, and negative backward.
    pub rate: f64,
    pub highlight: Highlight,
    /// A picture that stands for its whole slide has all the items that time would bring.
    pub reveals_at_once: bool,
    pub shows_subtitles: bool,
    /// A question marks the option that it is about to take, as in a film.
    pub shows_answers: bool,
}

impl Viewpoint {
    /// The view of a clock that agrees with the snapshot, and of no pointer.
    pub fn at_rate(rate: f64) -> Viewpoint {
        Viewpoint {
            clock: Time::NEVER,
            rate,
            highlight: Highlight::default(),
            reveals_at_once: false,
            shows_subtitles: true,
            shows_answers: false,
        }
    }

    /// The view for a picture that stands for its whole slide.
    pub fn for_a_thumbnail() -> Viewpoint {
        Viewpoint { reveals_at_once: true, ..Viewpoint::at_rate(0.0) }
    }
}

pub(super) struct Arrangement {
    pub list: Group<Drawable>,
    /// The next subtitles, the items that slides have yet to reveal, and what clocks and tickers show next.
    pub soon: Vec<Drawable>,
    /// When the list next differs. That counts fades and subtitles, but not a video's frames.
    pub changes_at: Time,
    pub clock_changes_at: Option<Timestamp>,
}

struct StackedItem {
    layer: i32,
    /// Within a layer, entries are drawn in the order of these.
    order: Vec<StepId>,
    /// The crossfades that it is in, outermost first.
    parts: Vec<FadeRole>,
    item: Drawable,
}

/// The part that an item has in a crossfade.
#[derive(Clone, Copy, PartialEq)]
struct FadeRole {
    /// The incoming member, which tells the crossfade from others.
    member: StepId,
    side: FadeSide,
    effect: Blending,
}

#[derive(Clone, Copy, PartialEq)]
enum FadeSide {
    Outgoing,
    Incoming,
}

struct Arranger<'a> {
    placement: Placement<'a>,
    request: FrameRequest<'a>,
    /// How many crossfades have been looked back through. Nothing moves in a picture from before one.
    looked_back: usize,
    changes_at: Time,
    clock_changes_at: Option<Timestamp>,
    soon: Vec<Drawable>,
    /// The bands of the captions that are on the screen.
    captions: Vec<Rect>,
}

pub(super) fn arrange(placement: Placement, request: &FrameRequest) -> Arrangement {
    let FrameRequest { snapshot, viewpoint, .. } = *request;
    let (changes_at, soon, captions) = (snapshot.next_change, Vec::new(), Vec::new());
    let mut arranger = Arranger {
        placement,
        request: *request,
        looked_back: 0,
        changes_at,
        clock_changes_at: None,
        soon,
        captions,
    };
    let mut entries = arranger.entries(snapshot, &StepRange { start: StepId::SCENARIO, end: StepId::MAX });
    entries.sort_by(|one, other| (one.layer, &one.order).cmp(&(other.layer, &other.order)));
    let soon = std::mem::take(&mut arranger.soon);
    let Arranger { changes_at, clock_changes_at, .. } = arranger;
    let mut arrangement = Arrangement { list: nest(&entries, 0), soon, changes_at, clock_changes_at };
    let buttons = Buttons::of(&placement.show.script, snapshot);
    let taken = Vec::from_iter(arranger.captions.iter().copied().chain(buttons.hull()));
    for playing in snapshot.playing.iter().filter(|_| viewpoint.shows_subtitles) {
        if let Some(subtitle) = subtitles::at(placement, playing, arranger.time_in(playing, snapshot), &taken)
        {
            arrangement.list.0.extend(subtitle.now.map(DrawNode::Leaf));
            arrangement.soon.extend(subtitle.next);
            arrangement.changes_at = arrangement.changes_at.min(subtitle.changes_at);
        }
    }
    let mut button_items = buttons.items(placement.show, viewpoint.highlight);
    for (option, from) in coming_answers(snapshot).filter(|_| viewpoint.shows_answers) {
        if from <= snapshot.at {
            buttons.mark_as_taken(option, &mut button_items);
        } else {
            arrangement.changes_at = arrangement.changes_at.min(from);
        }
    }
    arrangement.list.0.extend(button_items.into_iter().map(DrawNode::Leaf));
    arrangement
}

/// Gathers sorted entries into transitions, by their crossfades from number `depth` inward.
fn nest(mut entries: &[StackedItem], depth: usize) -> Group<Drawable> {
    let mut nodes = Vec::new();
    while let Some(first) = entries.first() {
        let Some(&part) = first.parts.get(depth) else {
            nodes.push(DrawNode::Leaf(first.item.clone()));
            entries = &entries[1..];
            continue;
        };
        let mut take = |wanted: FadeRole| {
            let count = entries.iter().take_while(|entry| entry.parts.get(depth) == Some(&wanted)).count();
            let (taken, rest) = entries.split_at(count);
            entries = rest;
            nest(taken, depth + 1)
        };
        let outgoing = take(FadeRole { side: FadeSide::Outgoing, ..part });
        let uncovered = Blending { covered: None, ..part.effect };
        let incoming = take(FadeRole { side: FadeSide::Incoming, effect: uncovered, ..part });
        nodes.push(DrawNode::Transition(Blend { outgoing, incoming, effect: part.effect }));
    }
    Group(nodes)
}

fn incoming_part(script: &Script, crossfade: &Crossfading, at: Time) -> FadeRole {
    let sequence = script.steps[crossfade.incoming.start].parent.map(|group| &script.steps[group].body);
    let transition::Effect { kind, towards, .. } =
        sequence.and_then(|sequence| sequence.transition()).unwrap_or(transition::Effect::USUAL);
    let progress = (at - crossfade.fade.start).share_of(crossfade.fade.end - crossfade.fade.start);
    let effect = Blending { kind, towards, progress, covered: None };
    FadeRole { member: crossfade.incoming.start, side: FadeSide::Incoming, effect }
}

impl Arranger<'_> {
    /// The pictures of the steps `within` a range, in no set order.
    fn entries(&mut self, snapshot: &Snapshot, within: &StepRange) -> Vec<StackedItem> {
        let is_within = |crossfade: &&Crossfading| {
            within.contains(&crossfade.incoming.start) && crossfade.incoming.end <= within.end
        };
        let mut crossfades: Vec<&Crossfading> = snapshot.crossfades.iter().filter(is_within).collect();
        crossfades.sort_by_key(|crossfade| crossfade.incoming.start);
        if self.looked_back > MOST_INTERRUPTED {
            crossfades.clear();
        }
        let script = &self.placement.show.script;
        let buttons = Buttons::of(script, snapshot).hull();
        let parts_round = |step: StepId, crossfades: &[&Crossfading]| -> Vec<FadeRole> {
            let round_it = crossfades.iter().filter(|crossfade| crossfade.incoming.contains(&step));
            round_it.map(|crossfade| incoming_part(script, crossfade, snapshot.at)).collect()
        };

        let mut entries = Vec::new();
        for playing in snapshot.playing.iter().filter(|playing| within.contains(&playing.step)) {
            for item in self.items(playing, snapshot, buttons) {
                entries.push(StackedItem {
                    layer: self.placement.show.script.steps[playing.step].look.layer,
                    order: vec![playing.step, StepId::MAX],
                    parts: parts_round(playing.step, &crossfades),
                    item,
                });
            }
        }
        for (index, crossfade) in crossfades.iter().enumerate() {
            let outer_parts = parts_round(crossfade.incoming.start, &crossfades[..index]);
            for mut entry in self.outgoing(crossfade, snapshot) {
                entry.parts.splice(0..0, outer_parts.iter().copied());
                entries.push(entry);
            }
        }
        entries
    }

    /// The last picture of the member that has ended, just under the incoming member in each layer.
    fn outgoing(&mut self, crossfade: &Crossfading, snapshot: &Snapshot) -> Vec<StackedItem> {
        self.changes_throughout(crossfade.fade.clone(), snapshot.at);
        self.looked_back += 1;
        let mut entries = self
            .entries(&self.request.lap.engine().glimpse(crossfade.since - Time::TICK), &crossfade.outgoing);
        self.looked_back -= 1;
        let placement = self.placement;
        let steps = snapshot.playing.iter().map(|playing| playing.step);
        let covers: Vec<_> = steps
            .filter(|&step| crossfade.incoming.contains(&step) && placement.is_opaque(step))
            .filter_map(|step| Some((placement.show.script.steps[step].look.layer, placement.settled(step)?)))
            .collect();
        for entry in &mut entries {
            let above = covers.iter().filter(|(layer, _)| *layer >= entry.layer).map(|&(_, rect)| rect);
            let mut part = incoming_part(&placement.show.script, crossfade, snapshot.at);
            part.side = FadeSide::Outgoing;
            part.effect.covered =
                above.max_by(|one, other| (one.width * one.height).total_cmp(&(other.width * other.height)));
            entry.parts.insert(0, part);
            entry.order.insert(0, crossfade.incoming.start);
        }
        entries
    }

    fn time_in(&self, playing: &Playing, snapshot: &Snapshot) -> Time {
        let by_the_clock = self.request.viewpoint.clock.max(playing.start).min(snapshot.at);
        if self.looked_back > 0 { snapshot.at } else { by_the_clock }
    }

    fn changes_throughout(&mut self, span: Range<Time>, now: Time) {
        if span.end > now && self.looked_back == 0 {
            self.changes_at = self.changes_at.min(span.start.max(now));
        }
    }

    fn items(&mut self, playing: &Playing, snapshot: &Snapshot, buttons: Option<Rect>) -> Vec<Drawable> {
        let step = &self.placement.show.script.steps[playing.step];
        if !step.body.is_picture() {
            return Vec::new();
        }
        let (time, is_present) = (self.time_in(playing, snapshot), self.looked_back == 0);
        let pictured = PictureStep {
            placement: self.placement,
            request: self.request,
            playing,
            time,
            asked_at: snapshot.at,
            rate: is_present.then_some(self.request.viewpoint.rate),
            buttons,
        };
        let StepItems { items, soon, caption, changes_at, clock_changes_at } = pictured.drawn();
        if !items.is_empty() {
            self.changes_throughout(playing.start..playing.start + step.fade_in, time);
            playing.fade_out(step.fade_out).into_iter().for_each(|fade| self.changes_throughout(fade, time));
        }
        if is_present {
            self.changes_at = self.changes_at.min(changes_at);
            self.clock_changes_at = self.clock_changes_at.into_iter().chain(clock_changes_at).min();
            self.soon.extend(soon);
            self.captions.extend(caption);
        }
        items
    }
}
