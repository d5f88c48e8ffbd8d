//! Lays plain groups out between transitions, sharing one wherever that moves no start, cut or `after`.

use super::Compiler;
use super::lengths::is_race;
use crate::base::time::Time;
use crate::language::scenario::{Body, Step};
use crate::model::net::{
    Crossfade, Landmark, Medium, Net, NetId, Place, PlaceId, StepId, Strategy, Transition, TransitionId,
};

/// A net in the making.
struct NetUnderWay {
    net: Net,
    /// Steps with `after`, and the transition that starts each.
    gates: Vec<(StepId, TransitionId)>,
}

/// The two transitions between which a step is laid.
#[derive(Clone, Copy)]
struct Slot {
    from: TransitionId,
    to: TransitionId,
    /// `to` fires as this step ends, and no later.
    exact: bool,
}

impl NetUnderWay {
    /// A net with its Start, and the slot between its first transition and its last.
    fn begin(step: StepId, padded: bool) -> (NetUnderWay, Slot) {
        let mut draft = NetUnderWay { net: Net { step, ..Net::default() }, gates: Vec::new() };
        let whole = Slot { from: draft.transition(), to: draft.transition(), exact: !padded };
        draft.add(Place::new(step, Medium::Start), None, Some(whole.from));
        (draft, whole)
    }

    fn transition(&mut self) -> TransitionId {
        self.net.transitions.push_and_get_key(Transition::default())
    }

    fn add(&mut self, place: Place, from: Option<TransitionId>, to: Option<TransitionId>) -> PlaceId {
        let id = self.net.places.push_and_get_key(place);
        if let Some(from) = from {
            self.net.transitions[from].outputs.push(id);
        }
        if let Some(to) = to {
            self.net.transitions[to].inputs.push(id);
        }
        id
    }

    fn between(&mut self, place: Place, from: TransitionId, to: TransitionId) -> PlaceId {
        self.add(place, Some(from), Some(to))
    }

    fn link(&mut self, step: StepId, from: TransitionId, to: TransitionId) {
        self.between(Place::new(step, Medium::Link(Time::ZERO)), from, to);
    }

    /// A new transition that fires `length` after `from`.
    fn later(&mut self, step: StepId, from: TransitionId, length: Time) -> TransitionId {
        let later = self.transition();
        self.between(Place::new(step, Medium::Link(length)), from, later);
        later
    }

    /// A new transition that `to` waits for.
    fn before(&mut self, step: StepId, to: TransitionId) -> TransitionId {
        let before = self.transition();
        self.link(step, before, to);
        before
    }
}

impl Compiler<'_> {
    /// The net of one pass of `group`. In a `padded` one, what the last transition would cut may play on.
    pub(super) fn net(&mut self, group: StepId, padded: bool) -> NetId {
        let net = match &self.script.steps[group].body {
            Body::Include { scenario, .. } => return self.net(*scenario, padded),
            Body::Net(form) => self.written_net(group, form),
            body => {
                let (mut draft, slot) = NetUnderWay::begin(group, padded);
                if let Body::Choose(question) = body {
                    draft.between(Place::new(group, self.choice(group, question)), slot.from, slot.to);
                } else {
                    self.members(&mut draft, group, slot);
                }
                self.finish(draft, slot)
            }
        };
        self.add_net(net)
    }

    /// The net of an option. If the option has exits, that net holds just one place for them to cut, which is also given.
    pub(super) fn option(&mut self, question: StepId, play: StepId) -> (NetId, Option<PlaceId>) {
        let has_exits = self.script.steps[play].has_exits();
        if !has_exits && !self.marked.contains(&play) {
            return (self.net(play, false), None);
        }
        let (mut draft, slot) = NetUnderWay::begin(question, false);
        let mut place_with_exits = None;
        if has_exits {
            place_with_exits = Some(draft.between(self.place(play), slot.from, slot.to));
        } else if self.lengths.holds(play) {
            self.member(&mut draft, play, slot, true);
        } else {
            // The marker of an option that plays nothing takes no time.
            draft.between(Place::new(play, Medium::Time(Time::ZERO)), slot.from, slot.to);
        }
        let net = self.finish(draft, slot);
        (self.add_net(net), place_with_exits)
    }

    /// Adds End, and the links of each `after`.
    fn finish(&self, mut draft: NetUnderWay, whole: Slot) -> Net {
        draft.add(Place::new(draft.net.step, Medium::End), Some(whole.to), None);
        for (step, gate) in std::mem::take(&mut draft.gates) {
            for &awaited in &self.references.after[step] {
                draft.link(step, self.ends[awaited], gate);
            }
        }
        draft.net
    }

    fn add_net(&mut self, net: Net) -> NetId {
        self.output.nets.push(net);
        NetId::from(self.output.nets.len() - 1)
    }

    fn members(&mut self, draft: &mut NetUnderWay, group: StepId, slot: Slot) {
        let body = &self.script.steps[group].body;
        let holders = body.members().iter().filter(|&&member| self.lengths.holds(member)).count();
        match body {
            Body::Sequence { members, transition } => {
                let crossfade = transition.map_or(Time::ZERO, |transition| transition.length);
                self.sequence(draft, group, members, crossfade, slot)
            }
            Body::Together { members, grace, .. } if is_race(body) && holders > 0 => {
                let master = self.references.masters.get(&group).copied();
                let mut strategy = Strategy::First;
                for &member in members {
                    let place = draft.between(self.place(member), slot.from, slot.to);
                    if master == Some(member) {
                        strategy = Strategy::Master(place);
                    }
                }
                let end = &mut draft.net.transitions[slot.to];
                (end.strategy, end.grace) = (strategy, *grace);
            }
            _ => {
                for &member in body.members() {
                    self.member(draft, member, Slot { exact: slot.exact && holders == 1, ..slot }, false);
                }
                if holders == 0 {
                    draft.link(group, slot.from, slot.to);
                }
            }
        }
    }

    fn sequence(
        &mut self,
        draft: &mut NetUnderWay,
        group: StepId,
        members: &[StepId],
        crossfade: Time,
        slot: Slot,
    ) {
        let steps = &self.script.steps;
        let last_holder = members.iter().copied().rfind(|&member| self.lengths.holds(member));
        let (mut reached, mut previous) = (slot.from, None);
        for &member in members {
            if !self.lengths.holds(member) {
                self.member(draft, member, Slot { from: reached, to: slot.to, exact: false }, false);
                continue;
            }
            if steps[group].parent.is_none() {
                self.output.chapters.push(reached);
            }
            let is_last = members.last() == Some(&member);
            let own = if is_last {
                Slot { from: reached, ..slot }
            } else {
                Slot { from: reached, to: draft.transition(), exact: true }
            };
            let gate = self.member(draft, member, own, !is_last);
            if self.is_landmark[member] {
                draft.net.landmarks.push(Landmark {
                    step: member,
                    from: gate,
                    delay: steps[member].delay,
                    to: own.to,
                });
            }
            let outgoing = previous.or(last_holder.filter(|_| steps[group].repeat.count() > 1));
            if let Some(outgoing) = outgoing.filter(|_| crossfade > Time::ZERO) {
                let fade = Crossfade {
                    outgoing: steps[outgoing].extent.clone(),
                    incoming: steps[member].extent.clone(),
                    gate,
                    delay: steps[member].delay,
                    length: crossfade,
                    wraps: previous.is_none(),
                };
                let place = Place::new(group, Medium::Crossfade(Box::new(fade)));
                draft.between(Place { asynchronous: true, holds: false, ..place }, own.from, own.to);
            }
            (reached, previous) = (own.to, Some(member));
        }
        if reached != slot.to {
            draft.link(group, reached, slot.to);
        }
    }

    /// Lays out one member, and gives the transition from which its delay runs. `owns_end` says that
    /// `slot.to` was made for this member alone.
    fn member(
        &mut self,
        draft: &mut NetUnderWay,
        id: StepId,
        mut slot: Slot,
        owns_end: bool,
    ) -> TransitionId {
        let step = &self.script.steps[id];
        if !self.references.after[id].is_empty() {
            slot.from = draft.later(id, slot.from, Time::ZERO);
            draft.gates.push((id, slot.from));
            if !self.lengths.holds(id) {
                // Every transition needs a synchronous output, and this one must not decide.
                let link = Place { holds: false, ..Place::new(id, Medium::Link(Time::ZERO)) };
                draft.between(link, slot.from, slot.to);
            }
        }
        let (gate, group_end) = (slot.from, slot.to);
        let flattens = self.lengths.is_plain_group(id);
        let is_marked = flattens && self.marked.contains(&id);
        let is_a_sending_group = flattens && step.sends.is_some();
        let awaited = self.references.is_awaited[id] || is_marked || is_a_sending_group;
        if (awaited && !owns_end) || (flattens && !slot.exact && self.cuts_at_its_end(step)) {
            slot = Slot { to: draft.before(id, slot.to), exact: true, ..slot };
        }
        self.ends[id] = slot.to;
        if is_a_sending_group {
            draft.net.sending_groups.push(Landmark { step: id, from: gate, delay: step.delay, to: slot.to });
        }
        if flattens {
            if step.delay > Time::ZERO {
                slot.from = draft.later(id, slot.from, step.delay);
            }
            if is_marked {
                let marker = Place { asynchronous: true, holds: false, ..Place::new(id, Medium::Bitmap) };
                draft.between(marker, slot.from, slot.to);
            }
            self.members(draft, id, slot);
            return gate;
        }
        let place = self.place(id);
        if let Some(pass) = place.medium.pass().filter(|_| place.keeps_picture && awaited) {
            // The video keeps its token until the group ends, so a twin tells when it has finished.
            let twin =
                Place { medium: Medium::Link(pass), keeps_picture: false, sends: false, ..place.clone() };
            draft.between(twin, slot.from, slot.to);
            slot.to = group_end;
        }
        draft.between(place, slot.from, slot.to);
        gate
    }

    fn cuts_at_its_end(&self, group: &Step) -> bool {
        let outlasts = |&member: &StepId| !self.lengths.holds(member) || self.keeps_picture(member);
        is_race(&group.body) || group.body.transition().is_some() || group.body.members().iter().any(outlasts)
    }
}
