//! The frames kept round the cursor, and what to do next to have the right ones.

use std::ops::Range;
use std::sync::Arc;

use super::{PlayPosition, ReelFrame};
use crate::base::time::Time;
use crate::media::View;
use crate::media::footage::{Paint, RawPicture, Skippable};

/// Memory for frames decoded ahead of play, and for those kept behind a pause.
const BYTES_AHEAD: usize = 13 << 20;
const BYTES_BEHIND: usize = 64 << 20;
/// How long before a wrap its first frames are decoded.
const WRAP_LEAD: Time = Time::seconds(2);
/// Above this rate frames are left out on purpose, to show one in each `SKIM_INTERVAL`.
const SKIM_RATE: f64 = 2.0;
const SKIM_INTERVAL: Time = Time::millis(30);

pub struct ShelvedFrame {
    pub span: Range<Time>,
    /// No frame was left out within the span.
    pub exact: bool,
    pub picture: Arc<dyn RawPicture>,
    pub fitted: Option<Arc<dyn Paint>>,
}

pub enum ReelJob {
    Fit(Arc<dyn RawPicture>, View),
    Decode(DecodeTarget),
}

/// A frame to decode towards.
pub struct DecodeTarget {
    pub position: Time,
    pub skip: Skippable,
    /// The least time from one frame to the next that is worth having.
    pub stride: Time,
    /// The frame lies off the course of play, which should keep its decoder.
    pub aside: bool,
}

pub struct Shelf {
    /// In order, and never overlapping.
    entries: Vec<ShelvedFrame>,
    view: View,
    cursor: Option<PlayPosition>,
    /// Where the cursor last jumped to.
    landing: Time,
    interval: Time,
    frame_bytes: usize,
}

impl Shelf {
    pub fn new(view: View) -> Shelf {
        let interval = Time::millis(40);
        Shelf { entries: Vec::new(), view, cursor: None, landing: Time::ZERO, interval, frame_bytes: 1 }
    }

    pub fn cursor(&self) -> Option<&PlayPosition> {
        self.cursor.as_ref()
    }

    pub fn set_cursor(&mut self, cursor: PlayPosition, jumped: bool) {
        if jumped {
            self.landing = cursor.position;
        }
        self.cursor = Some(cursor);
    }

    /// Whether the view changed.
    pub fn set_view(&mut self, view: View) -> bool {
        let changed = std::mem::replace(&mut self.view, view) != view;
        if changed {
            self.entries.iter_mut().for_each(|entry| entry.fitted = None);
        }
        changed
    }

    pub fn interval(&self) -> Time {
        self.interval
    }

    pub fn is_skimming(&self) -> bool {
        self.cursor.as_ref().is_some_and(|cursor| cursor.rate.abs() > SKIM_RATE)
    }

    /// The frame that holds the position.
    pub fn due(&self) -> Option<ReelFrame> {
        self.frame(self.holding(self.cursor.as_ref()?.position)?)
    }

    /// The nearest frame that play has passed since it last jumped.
    pub fn stand_in(&self) -> Option<ReelFrame> {
        self.passed().find_map(|entry| self.frame(entry))
    }

    pub fn insert(&mut self, entry: ShelvedFrame, interval: Time) {
        self.interval = interval;
        self.frame_bytes = entry.picture.bytes().max(1);
        // On its way to a missing frame, a decoder passes some that are here already.
        let known = self.holding(entry.span.start).is_some_and(|old| old.span == entry.span && old.exact);
        if known || (!entry.exact && self.cursor.as_ref().is_some_and(|cursor| cursor.rate == 0.0)) {
            return;
        }
        // Frames that it overlaps give way but leave no gap, or two runs could undo each other.
        let Range { start, end } = entry.span;
        for old in self.entries.iter_mut().filter(|old| old.span.start < end && start < old.span.end) {
            old.span = if old.span.start < start { old.span.start..start } else { end..old.span.end };
            old.exact &= entry.exact;
        }
        self.entries.retain(|old| !old.span.is_empty());
        self.entries.insert(self.count_ending_by(start), entry);
    }

    /// Stores the result of a [`ReelJob::Fit`], and says whether it is now the frame to show.
    pub fn fitted(&mut self, picture: &Arc<dyn RawPicture>, view: View, pixels: Arc<dyn Paint>) -> bool {
        let entry = self.entries.iter_mut().find(|entry| Arc::ptr_eq(&entry.picture, picture));
        let Some(entry) = entry.filter(|_| view == self.view) else { return false };
        entry.fitted = Some(pixels);
        let start = entry.span.start;
        self.due().or_else(|| self.stand_in()).is_some_and(|frame| frame.start == start)
    }

    /// The most urgent thing to do. A late frame is fitted only if `show_late`.
    pub fn job(&self, show_late: bool) -> Option<ReelJob> {
        let PlayPosition { position, rate, ref wraps } = *self.cursor.as_ref()?;
        if self.holding(position).is_none() {
            let late = self.passed().next().filter(|_| show_late).and_then(|entry| self.fit(entry));
            let lead_in = if rate < 0.0 { self.room_behind() } else { 0 };
            return late.or_else(|| Some(self.decode(position, lead_in, false)));
        }
        if rate < 0.0 {
            return self.job_behind(position, self.room_ahead(), false);
        }
        if rate == 0.0 {
            let ahead = self.job_ahead(position..Time::NEVER, 2, false);
            return ahead.or_else(|| self.job_behind(position, 2, true));
        }
        let end = wraps.as_ref().map_or(Time::NEVER, |wraps| wraps.end.max(position + Time::TICK));
        self.job_ahead(position..end, self.room_ahead(), false)
            .or_else(|| self.job_ahead(self.coming_wrap()?, self.room_ahead(), true))
    }

    /// Takes out the frames that are no longer worth their memory.
    pub fn evict(&mut self) -> Vec<ShelvedFrame> {
        let Some(PlayPosition { position, rate, .. }) = self.cursor else { return Vec::new() };
        let (behind, ahead) = (if rate > 0.0 { 1 } else { self.room_behind() }, self.room_ahead());
        let here = self.count_ending_by(position);
        let near = here.saturating_sub(behind)..here + ahead;
        let wrap = self.coming_wrap().map(|wrap| self.count_ending_by(wrap.start));
        let wrap = wrap.map_or(0..0, |first| first..first + ahead);
        let stand_in = self.stand_in().filter(|_| self.due().is_none()).map(|frame| frame.start);
        let mut indices = 0_usize..;
        let unwanted = |entry: &mut ShelvedFrame| {
            let index = indices.next().unwrap_or_default();
            // Only the frames about to be shown are worth keeping twice.
            if index + ahead < here && Some(entry.span.start) != stand_in && !wrap.contains(&index) {
                entry.fitted = None;
            }
            !(near.contains(&index) || wrap.contains(&index) || Some(entry.span.start) == stand_in)
        };
        self.entries.extract_if(.., unwanted).collect()
    }

    /// Makes ready up to `count` frames of `span`, from its start.
    fn job_ahead(&self, span: Range<Time>, count: usize, aside: bool) -> Option<ReelJob> {
        let mut position = span.start;
        for _ in 0..count {
            if position >= span.end {
                break;
            }
            let Some(entry) = self.holding(position) else { return Some(self.decode(position, 0, aside)) };
            if entry.fitted.is_none() {
                return self.fit(entry);
            }
            position = entry.span.end;
        }
        None
    }

    /// Fits `count` frames from `position` back, and refills the room behind when it is half empty:
    /// every refill has to decode from a key frame.
    fn job_behind(&self, mut position: Time, count: usize, aside: bool) -> Option<ReelJob> {
        let room = self.room_behind();
        for kept in 0..=room / 2 {
            if position < Time::ZERO {
                break;
            }
            let Some(entry) = self.holding(position) else {
                return Some(self.decode(position, room - kept, aside));
            };
            if kept < count && entry.fitted.is_none() {
                return self.fit(entry);
            }
            position = entry.span.start - Time::TICK;
        }
        None
    }

    /// Asks for the frame at `position`, and for `lead_in` frames before it.
    fn decode(&self, position: Time, lead_in: usize, aside: bool) -> ReelJob {
        let (skip, stride) = match &self.cursor {
            Some(cursor) if self.is_skimming() => (Skippable::Any, SKIM_INTERVAL.scaled(cursor.rate.abs())),
            _ => (Skippable::EndingBy(position - self.interval.times(lead_in as u64)), Time::ZERO),
        };
        ReelJob::Decode(DecodeTarget { position, skip, stride, aside })
    }

    fn fit(&self, entry: &ShelvedFrame) -> Option<ReelJob> {
        entry.fitted.is_none().then(|| ReelJob::Fit(Arc::clone(&entry.picture), self.view))
    }

    pub fn view(&self) -> View {
        self.view
    }

    fn frame(&self, entry: &ShelvedFrame) -> Option<ReelFrame> {
        let (Range { start, end }, pixels) = (entry.span.clone(), entry.fitted.clone()?);
        Some(ReelFrame { start, end, size: self.view.size, opaque: pixels.opaque(), pixels })
    }

    fn holding(&self, position: Time) -> Option<&ShelvedFrame> {
        let entry = self.entries.get(self.count_ending_by(position))?;
        (entry.span.start <= position && (entry.exact || self.is_skimming())).then_some(entry)
    }

    /// The frames between the position and the last jump, the nearest first.
    fn passed(&self) -> impl Iterator<Item = &ShelvedFrame> {
        let (position, rate) = self.cursor.as_ref().map_or((Time::ZERO, 0.0), |at| (at.position, at.rate));
        let landing = self.landing;
        let earlier = self.entries.iter().rev().filter(move |ShelvedFrame { span, .. }| {
            rate > 0.0 && span.start <= position && span.end > landing
        });
        let later = self.entries.iter().filter(move |ShelvedFrame { span, .. }| {
            rate < 0.0 && span.end > position && span.start <= landing
        });
        earlier.chain(later).filter(move |_| position != landing)
    }

    fn coming_wrap(&self) -> Option<Range<Time>> {
        let PlayPosition { position, rate, wraps } = self.cursor.as_ref()?;
        let wraps = wraps.clone().filter(|wraps| *rate > 0.0 && wraps.start >= Time::ZERO)?;
        (wraps.end - *position <= WRAP_LEAD.scaled(*rate)).then_some(wraps)
    }

    fn count_ending_by(&self, position: Time) -> usize {
        self.entries.partition_point(|entry| entry.span.end <= position)
    }

    fn room_ahead(&self) -> usize {
        (BYTES_AHEAD / self.frame_bytes).clamp(4, 6)
    }

    fn room_behind(&self) -> usize {
        (BYTES_BEHIND / self.frame_bytes).clamp(6, 60)
    }
}
