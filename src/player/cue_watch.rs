//! Finds the starts and ends of single steps by what plays from one tick to the next, so that a seek, an edit or another
//! entry has them too.

use std::cell::LazyCell;
use std::mem::take;
use std::sync::Arc;

use super::core::{Cue, Playhead};
use crate::base::effort;
use crate::base::message::Edge;
use crate::model::engine::Playing;
use crate::show::{Score, Scores, Show};

#[derive(Default)]
pub struct CueWatch {
    open: Vec<Appearance>,
    /// What has started since the last look, and may be over already.
    cued: Vec<Cue>,
    /// What has ended while the clock was held. Its cue may still come, and is no news then.
    ended_uncued: Vec<Appearance>,
}

#[derive(Clone)]
pub struct Appearance {
    pub show: Arc<Show>,
    lap: u64,
    /// The playing and the score are as they were when it started.
    pub playing: Playing,
    pub score: Score,
}

impl CueWatch {
    pub fn hear(&mut self, cue: &Cue) {
        self.cued.push(cue.clone());
    }

    /// The ends come first, then the steps that came and went, and last the starts of those that play on.
    pub fn changes(&mut self, playhead: &Playhead) -> Vec<(Edge, Appearance)> {
        let (show, lap, now) = (playhead.show(), playhead.laps(), playhead.now());
        let lasts = |playing: &Playing| playing.end > now && !show.script.awaits_a_film(playing.step);
        let playing = playhead.engine().playings(now..=now, effort::SCENE, lasts);
        let mut playing = playing.or_warn("the log and the remote control are not told of them all");
        playing.sort_by_key(|playing| (playing.start, playing.step));
        let (earlier, scores) = (take(&mut self.open), LazyCell::new(|| Scores::until(playhead.lap(), now)));
        let mut starts = Vec::new();
        for playing in playing {
            let present = Appearance { show: show.clone(), lap, playing, score: Score::default() };
            self.open.push(earlier.iter().find(|known| **known == present).cloned().unwrap_or_else(|| {
                let new = Appearance { score: scores.at(playing.start), ..present };
                starts.push((Edge::Start, new.clone()));
                new
            }));
        }
        let over = Vec::from_iter(earlier.into_iter().filter(|one| !self.open.contains(one)));
        let mut changes = Vec::from_iter(over.iter().map(|one| (Edge::End, one.clone())));
        self.ended_uncued.retain(|one| one.lap == lap && Arc::ptr_eq(&one.show, show) && !over.contains(one));
        self.ended_uncued.extend(over);
        for Cue { show, playing, score, .. } in take(&mut self.cued) {
            let cued = Appearance { show, lap, playing, score };
            if !self.open.contains(&cued) && !self.ended_uncued.contains(&cued) {
                changes.extend([(Edge::Start, cued.clone()), (Edge::End, cued)]);
            }
        }
        if playhead.next_change() > now {
            self.ended_uncued.clear();
        }
        changes.extend(starts);
        changes
    }

    pub fn last_ends(&mut self) -> Vec<(Edge, Appearance)> {
        self.open.drain(..).map(|one| (Edge::End, one)).collect()
    }
}

impl PartialEq for Appearance {
    fn eq(&self, other: &Appearance) -> bool {
        let place = |one: &Appearance| (Arc::as_ptr(&one.show), one.lap, one.playing.step, one.playing.start);
        place(self) == place(other)
    }
}
