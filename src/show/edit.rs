//! Keeps the viewer's place when the scenario is edited during play.
//!
//! An edit moves every later time, so the log cannot be kept as it is. But each press knows the wait that it
//! ended, so it can be made again on the new show, as long after that wait's beginning as before. The place
//! is then counted from the latest wait or exit. Where there has been none, it is simply the same time.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use super::edited_buttons::{same_branch, without_changed_jumps};
use super::{Playthrough, Show, scenes};
use crate::base::time::Time;
use crate::language::scenario::Script;
use crate::model::engine::{Cause, Response, Stops, Wait, WaitId, WaitKind};
use crate::model::net::StepId;

/// For each step of an old script that waits, the step of the new one that it has become.
pub struct Renumbering(pub(super) HashMap<StepId, StepId>);

impl Renumbering {
    /// Waits are matched by their titles. One whose title has changed is known by its neighbour.
    pub fn between(old: &Script, new: &Script) -> Renumbering {
        Renumbering::by_titles(&titled_waits(old), &titled_waits(new))
    }

    /// The new number of each scene that is still there, by its old number.
    pub fn of_scenes(old: &Show, new: &Show) -> HashMap<usize, usize> {
        let titled = |show: &Show| {
            Vec::from_iter(show.scene_numbers().keys().map(|&step| Titled::of(&show.script, step)))
        };
        let steps = Renumbering::by_titles(&titled(old), &titled(new)).0;
        steps.iter().map(|(was, is)| (old.scene_numbers()[was], new.scene_numbers()[is])).collect()
    }

    fn by_titles(old: &[Titled], new: &[Titled]) -> Renumbering {
        let same = |(old, new): &(&Titled, &Titled)| old.title == new.title;
        let head = old.iter().zip(new).take_while(same).count();
        let tail = old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(same).count();

        let mut unmatched: HashMap<&str, VecDeque<usize>> = HashMap::new();
        for (index, wait) in new.iter().enumerate().take(new.len() - tail).skip(head) {
            unmatched.entry(&wait.title).or_default().push_back(index);
        }
        let middle =
            old[head..old.len() - tail].iter().map(|wait| unmatched.get_mut(&*wait.title)?.pop_front());
        let mut matches: Vec<Option<usize>> = (0..head).map(Some).chain(middle).collect();
        matches.extend((new.len() - tail..new.len()).map(Some));

        let mut is_taken = vec![false; new.len()];
        matches.iter().flatten().for_each(|&index| is_taken[index] = true);
        let mut following = 0;
        for found in &mut matches {
            if found.is_none() && is_taken.get(following) == Some(&false) {
                is_taken[following] = true;
                *found = Some(following);
            }
            following = found.map_or(following, |index| index + 1);
        }
        let pairs = old.iter().zip(matches).filter_map(|(wait, index)| Some((wait.step, new[index?].step)));
        Renumbering(pairs.collect())
    }

    pub fn of(&self, wait: WaitId) -> Option<WaitId> {
        Some(WaitId { step: *self.0.get(&wait.step)?, ..wait })
    }
}

struct Titled {
    step: StepId,
    title: String,
}

impl Titled {
    /// A build goes by its slide's id, since the number of its page changes with each slide that is put before it.
    fn of(script: &Script, step: StepId) -> Titled {
        let of_its_slide = || script.full_id(script.slide_of_pages_round(step)?);
        let title = script.full_id(step).or_else(of_its_slide);
        Titled { step, title: title.unwrap_or_else(|| scenes::title(script, step, None)) }
    }
}

fn titled_waits(script: &Script) -> Vec<Titled> {
    let waits = script.steps.keys().filter(|&step| script.steps[step].listens());
    waits.map(|step| Titled::of(script, step)).collect()
}

/// A lap of the new show, being brought to the viewer's place.
pub(super) struct CarryOver<'a> {
    pub old: &'a Playthrough,
    /// The time in the old lap that `now` stands for.
    pub old_now: Time,
    pub renumbering: &'a Renumbering,
    pub lap: Playthrough,
    pub now: Time,
}

impl Playthrough {
    /// Brings `fresh`, a new lap of an edited show, to the place where this one is at `now`.
    pub fn carry_over(
        &self,
        now: Time,
        fresh: &Playthrough,
        renumbering: &Renumbering,
    ) -> (Playthrough, Time) {
        if let Some(lap) = self.moved_to(&fresh.show, renumbering) {
            return (lap, now);
        }
        let latest = self.latest_wait(now);
        let start =
            || CarryOver { old: self, old_now: Time::ZERO, renumbering, lap: fresh.clone(), now: Time::ZERO };
        let mut replay = start();
        let responses = Vec::from_iter(self.engine.responses().filter(|response| response.at <= now));
        let last_exit = responses.iter().rfind(|response| response.wait.kind == WaitKind::Exit).copied();
        let scripts = [&*self.show.script, &*fresh.show.script];
        let responses = without_changed_jumps(scripts, responses, |wait| renumbering.of(wait));
        let Some(latest) = latest.filter(|wait| last_exit.is_none_or(|exit| exit.at < wait.end)) else {
            responses.iter().for_each(|&response| _ = replay.respond(response));
            replay.now += now - replay.old_now;
            return (replay.lap, replay.now);
        };
        for response in responses {
            if (response.wait, response.begin) != (latest.id, latest.begin) {
                replay.respond(response);
            }
        }
        // If the steps have changed their order, the earlier presses may have led past the place.
        let mut without_presses = start();
        if !replay.go_on_from(&latest, now) {
            if without_presses.go_on_from(&latest, now) {
                replay = without_presses;
            } else {
                // The wait is gone, so the show goes on from where it began.
                replay.run_on((latest.begin - replay.old_now).max(Time::ZERO));
            }
        }
        // The touches that kept it from going idle are not carried over.
        replay.lap.note_somebody(replay.now);
        (replay.lap, replay.now)
    }

    /// This very lap in another show, if nothing in that is timed otherwise.
    pub(super) fn moved_to(&self, show: &Arc<Show>, renumbering: &Renumbering) -> Option<Playthrough> {
        let (old_nets, new_nets) = (&self.show.program.nets, &show.program.nets);
        let is_timed_alike = old_nets.iter().map(|old| &old.net).eq(new_nets.iter().map(|new| &new.net));
        (is_timed_alike && renumbering.0.iter().all(|(old, new)| old == new)).then(|| Playthrough {
            show: show.clone(),
            engine: self.engine.moved_to(show.program.clone()),
            has_a_viewer: self.has_a_viewer,
            changes: Vec::new(),
        })
    }

    /// The innermost wait that holds the show up, or else the one that began last.
    fn latest_wait(&self, now: Time) -> Option<Wait> {
        let open = self.engine.snapshot(now).waits.into_iter().filter(|wait| wait.holds);
        open.max_by_key(|wait| wait.begin).or_else(|| {
            let begin = self.engine.last_stop(Stops::WaitStarts, now)?.at;
            let begun = self.engine.snapshot(begin).waits.into_iter().filter(|wait| wait.begin == begin);
            begun.max_by_key(|wait| wait.holds)
        })
    }

    /// The playings of a wait that have not ended before `from`, in order. One press can end several waits.
    pub(super) fn playings_of(&self, id: WaitId, from: Time) -> impl Iterator<Item = Wait> {
        const MOST: usize = 10_000;
        // Each is sought only when it is asked for, since the next may be far off.
        let mut from = Some((from - Time::TICK).max(Time::ZERO));
        let following = move || {
            let wait = self.engine.first_playing_of(id, from?)?;
            from = wait.end.finite();
            Some(wait)
        };
        std::iter::from_fn(following).take(MOST)
    }
}

impl CarryOver<'_> {
    /// Goes to the playing of an old wait that began at `begin`. Waits on the way that nobody has answered end as
    /// planned.
    fn reach(&mut self, old: WaitId, begin: Time) -> Option<Wait> {
        let id = self.renumbering.of(old)?;
        // In a repeat, its earlier playings may have ended with no press.
        let earlier = self.old.playings_of(old, self.old_now).take_while(|wait| wait.begin < begin).count();
        if self.lap.playings_of(id, self.now).nth(earlier).is_none() {
            let planned = self.lap.plan_from(self.now).playings_of(id, self.now).take(earlier + 1).last()?;
            self.lap.seek(self.now, planned.begin + Time::TICK);
        }
        let wait = self.lap.playings_of(id, self.now).take(earlier + 1).last()?;
        self.now = self.now.max(wait.begin);
        self.old_now = self.old_now.max(begin);
        Some(wait)
    }

    /// Tells whether the wait is still there.
    fn respond(&mut self, old: Response) -> bool {
        let Some(wait) = self.reach(old.wait, old.begin) else { return false };
        let branch = same_branch([&self.old.show.script, &self.lap.show.script], old, wait.id.step);
        let at = (wait.begin + (old.at - old.begin)).max(self.now).max(wait.open_from).min(wait.end);
        if let Some(branch) = branch {
            self.lap.engine.record(Response { wait: wait.id, begin: wait.begin, at, branch });
            self.now = at;
            self.old_now = old.at;
        }
        true
    }

    /// Lets a question end by its timeout, if that ended it before and still can, or else as planned.
    fn leave_unanswered(&mut self, old: &Wait, by: Cause) -> Option<()> {
        let wait = self.reach(old.id, old.begin)?;
        let mut end = wait.end;
        if by == Cause::Plan || end == Time::NEVER {
            let plan = self.lap.plan_from(self.now);
            end = plan.playings_of(wait.id, self.now).find(|planned| planned.begin == wait.begin)?.end;
            end = end.max(self.now + Time::TICK);
            self.lap.seek(self.now, end);
        }
        (self.now, self.old_now) = (end, old.end);
        Some(())
    }

    /// Goes as far into the old wait, or as far past it, as `old_now` was. Tells whether the wait is still there.
    fn go_on_from(&mut self, old: &Wait, old_now: Time) -> bool {
        if let Some(ending) = old.ending.filter(|_| old.end <= old_now) {
            // A question that nobody answered must not score as if somebody had.
            let is_unanswered = old.id.is_question() && ending.by != Cause::Press;
            let is_there = if is_unanswered && self.lap.show.script.has_scores {
                self.leave_unanswered(old, ending.by).is_some()
            } else {
                self.respond(Response { wait: old.id, begin: old.begin, at: old.end, branch: ending.branch })
            };
            if !is_there {
                return false;
            }
            self.run_on(old_now - old.end);
            return true;
        }
        let Some(wait) = self.reach(old.id, old.begin) else { return false };
        let target = wait.begin + (old_now - old.begin);
        if old.holds && old.end > old_now {
            self.now = self.now.max(target.min(wait.end - Time::TICK));
        } else {
            self.run_on((target - self.now).max(Time::ZERO));
        }
        true
    }

    /// Waits that hold and that nobody has answered were passed by a seek, or are new.
    fn run_on(&mut self, length: Time) {
        let target = self.now + length;
        if self.lap.engine.snapshot(target).waits.iter().any(|wait| wait.holds) {
            self.lap.seek(self.now, target);
        }
        self.now = target;
    }
}
