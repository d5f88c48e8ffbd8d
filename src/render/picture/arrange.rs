//! A snapshot to a display list.
//!
//! Steps are drawn by layer and then in the order of the file, but a crossfade takes whole members, which
//! may span several layers. So each item is first listed with its depth and the crossfades that it is in,
//! and once they are sorted, neighbours in the same crossfade are gathered into a transition.

use std::ops::Range;

use super::buttons::{Buttons, Highlight};
use super::display::{Crossfade, Group, Item, Moving, Node, Source, Transition};
use super::placement::{Placement, paragraph};
use super::subtitles;
use crate::base::stage::Color;
use crate::base::time::Time;
use crate::language::scenario::Body;
use crate::media::{Cursor, Kind};
use crate::model::engine::{Crossfading, Engine, Playing, Snapshot};
use crate::model::net::{Repeat, StepId};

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
}

impl Viewpoint {
    /// The view of a clock that agrees with the snapshot, and of no pointer.
    pub fn at_rate(rate: f64) -> Viewpoint {
        Viewpoint { clock: Time::NEVER, rate, highlight: Highlight::default() }
    }
}

pub(super) struct Arrangement {
    pub list: Group<Item>,
    /// The next subtitles.
    pub soon: Vec<Item>,
    /// When the list next differs. That counts fades and subtitles, but not a video's frames.
    pub changes_at: Time,
}

struct Entry {
    layer: i32,
    /// Within a layer, entries are drawn in the order of these.
    order: Vec<StepId>,
    /// The crossfades that it is in, outermost first.
    parts: Vec<Part>,
    item: Item,
}

/// The part that an item has in a crossfade.
#[derive(Clone, Copy, PartialEq)]
struct Part {
    /// The incoming member, which tells the crossfade from others.
    member: StepId,
    side: Side,
    effect: Crossfade,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Outgoing,
    Incoming,
}

struct Arranger<'a> {
    placement: Placement<'a>,
    engine: &'a Engine,
    viewpoint: Viewpoint,
    /// How many crossfades have been looked back through. Nothing moves in a picture from before one.
    looked_back: usize,
    changes_at: Time,
}

pub(super) fn arrange(
    placement: Placement,
    engine: &Engine,
    snapshot: &Snapshot,
    viewpoint: Viewpoint,
) -> Arrangement {
    let mut arranger =
        Arranger { placement, engine, viewpoint, looked_back: 0, changes_at: snapshot.next_change };
    let mut entries = arranger.entries(snapshot, &(0..StepId::MAX));
    entries.sort_by(|one, other| (one.layer, &one.order).cmp(&(other.layer, &other.order)));
    let mut arrangement =
        Arrangement { list: nest(&entries, 0), soon: Vec::new(), changes_at: arranger.changes_at };
    for playing in &snapshot.playing {
        if let Some(subtitle) = subtitles::at(placement, playing, arranger.time_in(playing, snapshot)) {
            arrangement.list.0.extend(subtitle.now.map(Node::Leaf));
            arrangement.soon.extend(subtitle.next);
            arrangement.changes_at = arrangement.changes_at.min(subtitle.changes_at);
        }
    }
    let buttons = Buttons::of(&placement.show.script, snapshot).items(viewpoint.highlight);
    arrangement.list.0.extend(buttons.into_iter().map(Node::Leaf));
    arrangement
}

/// Gathers sorted entries into transitions, by their crossfades from number `depth` inward.
fn nest(mut entries: &[Entry], depth: usize) -> Group<Item> {
    let mut nodes = Vec::new();
    while let Some(first) = entries.first() {
        let Some(&part) = first.parts.get(depth) else {
            nodes.push(Node::Leaf(first.item.clone()));
            entries = &entries[1..];
            continue;
        };
        let mut take = |wanted: Part| {
            let count = entries.iter().take_while(|entry| entry.parts.get(depth) == Some(&wanted)).count();
            let (taken, rest) = entries.split_at(count);
            entries = rest;
            nest(taken, depth + 1)
        };
        let outgoing = take(Part { side: Side::Outgoing, ..part });
        let incoming =
            take(Part { side: Side::Incoming, effect: Crossfade { covered: None, ..part.effect }, ..part });
        nodes.push(Node::Transition(Transition { outgoing, incoming, effect: part.effect }));
    }
    Group(nodes)
}

fn incoming_part(crossfade: &Crossfading, at: Time) -> Part {
    let progress = (at - crossfade.fade.start).share_of(crossfade.fade.end - crossfade.fade.start);
    Part {
        member: crossfade.incoming.start,
        side: Side::Incoming,
        effect: Crossfade { progress, covered: None },
    }
}

impl Arranger<'_> {
    /// The pictures of the steps `within` a range, in no set order.
    fn entries(&mut self, snapshot: &Snapshot, within: &Range<StepId>) -> Vec<Entry> {
        let is_within = |crossfade: &&Crossfading| {
            within.contains(&crossfade.incoming.start) && crossfade.incoming.end <= within.end
        };
        let mut crossfades: Vec<&Crossfading> = snapshot.crossfades.iter().filter(is_within).collect();
        crossfades.sort_by_key(|crossfade| crossfade.incoming.start);
        if self.looked_back > MOST_INTERRUPTED {
            crossfades.clear();
        }
        let parts_round = |step: StepId, crossfades: &[&Crossfading]| -> Vec<Part> {
            let round_it = crossfades.iter().filter(|crossfade| crossfade.incoming.contains(&step));
            round_it.map(|crossfade| incoming_part(crossfade, snapshot.at)).collect()
        };

        let mut entries = Vec::new();
        for playing in snapshot.playing.iter().filter(|playing| within.contains(&playing.step)) {
            for item in self.items(playing, self.time_in(playing, snapshot)) {
                entries.push(Entry {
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
    fn outgoing(&mut self, crossfade: &Crossfading, snapshot: &Snapshot) -> Vec<Entry> {
        self.changes_throughout(crossfade.fade.clone(), snapshot.at);
        self.looked_back += 1;
        let mut entries =
            self.entries(&self.engine.glimpse(crossfade.since - Time::TICK), &crossfade.outgoing);
        self.looked_back -= 1;
        let placement = self.placement;
        let incoming = snapshot
            .playing
            .iter()
            .map(|playing| playing.step)
            .filter(|step| crossfade.incoming.contains(step));
        let covers: Vec<_> = incoming
            .filter(|&step| placement.is_opaque(step))
            .filter_map(|step| Some((placement.show.script.steps[step].look.layer, placement.visible(step)?)))
            .collect();
        for entry in &mut entries {
            let above = covers.iter().filter(|(layer, _)| *layer >= entry.layer).map(|&(_, rect)| rect);
            let mut part = Part { side: Side::Outgoing, ..incoming_part(crossfade, snapshot.at) };
            part.effect.covered =
                above.max_by(|one, other| (one.width * one.height).total_cmp(&(other.width * other.height)));
            entry.parts.insert(0, part);
            entry.order.insert(0, crossfade.incoming.start);
        }
        entries
    }

    fn time_in(&self, playing: &Playing, snapshot: &Snapshot) -> Time {
        if self.looked_back > 0 {
            snapshot.at
        } else {
            self.viewpoint.clock.max(playing.start).min(snapshot.at)
        }
    }

    fn changes_throughout(&mut self, span: Range<Time>, now: Time) {
        if span.end > now && self.looked_back == 0 {
            self.changes_at = self.changes_at.min(span.start.max(now));
        }
    }

    fn items(&mut self, playing: &Playing, time: Time) -> Vec<Item> {
        let step = &self.placement.show.script.steps[playing.step];
        if !step.body.is_picture() || self.placement.visible(playing.step).is_none() {
            return Vec::new();
        }
        self.changes_throughout(playing.start..playing.start + step.fade_in, time);
        if let Some(fade) = playing.fade_out(step.fade_out) {
            self.changes_throughout(fade, time);
        }
        let mut sources = Vec::new();
        match &step.body {
            Body::Color(color) => sources.push(Source::Fill(*color)),
            Body::Text(_, style) => {
                if style.background != Color::CLEAR {
                    sources.push(Source::Fill(style.background));
                }
                sources.extend(paragraph(step).map(|paragraph| Source::Text(Box::new(paragraph))));
            }
            _ => sources.extend(self.medium(playing, time)),
        }
        let transform = self.placement.whole(playing.step);
        let clip = self.placement.clip(playing.step);
        let opacity = step.look.opacity * playing.level(time, step.fade_in, step.fade_out);
        sources.into_iter().map(|source| Item { source, transform, clip, opacity }).collect()
    }

    fn medium(&self, playing: &Playing, time: Time) -> Option<Source> {
        let step = &self.placement.show.script.steps[playing.step];
        let info = self.placement.info(playing.step)?;
        let file = step.body.file()?;
        let (kind, from) = match &step.body {
            Body::Clip(clip) => (Kind::Video, clip.from),
            _ if info.animated => (Kind::Image, Time::ZERO),
            _ => return Some(Source::Image(file)),
        };
        let offset = playing.offset(time);
        let pass_start = time - offset;
        let pass_end = playing.end.min(pass_start + playing.pass.unwrap_or(Time::NEVER));
        let is_running = self.looked_back == 0 && time < playing.stops_at();
        let cursor = Cursor {
            position: from + offset,
            rate: if is_running { self.viewpoint.rate } else { 0.0 },
            wraps: playing.pass.filter(|_| step.repeat != Repeat::ONCE).map(|pass| from..from + pass),
        };
        let running = is_running.then_some((time, pass_start..pass_end));
        Some(Source::Moving(Moving { step: playing.step, start: playing.start, file, kind, cursor, running }))
    }
}
