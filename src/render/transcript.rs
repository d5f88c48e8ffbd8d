//! The subtitles of all of a show's clips, on one clock.

use std::ops::Range;

use super::offline::Unrenderable;
use crate::base::effort;
use crate::base::time::Time;
use crate::language::scenario::Body;
use crate::media::{StyledText, Subtitles};
use crate::model::engine::Playing;
use crate::show::{Playthrough, Show};

const MOST_CUES: usize = 200_000;

/// What is said within `span`, with times that count from the span's start. They are whole milliseconds, as in a file.
pub fn subtitles(plan: &Playthrough, span: Range<Time>) -> Result<Subtitles, Unrenderable> {
    let too_many = || {
        let advice = "pick a part of it with --from and --to";
        Unrenderable(format!("the show repeats its subtitles too often to list them; {advice}"))
    };
    let show = plan.show();
    let is_subtitled = |playing: &Playing| subtitles_of(show, playing).is_some();
    let playings = plan.engine().playings(span.start..=span.end, effort::TIMELINE, is_subtitled);
    let mut playings = playings.whole().ok_or_else(too_many)?;
    playings.sort_by_key(|playing| (playing.start, playing.step));

    let to_the_file = |time: Time| Time::millis((time - span.start).frames(1000));
    let mut all = Vec::new();
    for playing in &playings {
        let heard = playing.start.max(span.start)..playing.stops_at().min(span.end);
        let cues = cues_of_a_pass(show, playing);
        let Some(pass) = playing.pass.filter(|_| !cues.is_empty()) else { continue };
        let mut pass_start = playing.start + pass.times((heard.start - playing.start).count_of(pass));
        while pass_start < heard.end {
            for (cue, words) in &cues {
                let (start, end) =
                    ((pass_start + cue.start).max(heard.start), (pass_start + cue.end).min(heard.end));
                if start < end {
                    all.push((to_the_file(start)..to_the_file(end), (*words).clone()));
                }
            }
            if all.len() > MOST_CUES {
                return Err(too_many());
            }
            pass_start += pass;
        }
    }
    Ok(Subtitles::of_cues(all))
}

/// A clip's subtitles, and the time in its file at which each pass starts.
fn subtitles_of<'a>(show: &'a Show, playing: &Playing) -> Option<(&'a Subtitles, Time)> {
    let Body::Clip(clip) = &show.script.steps[playing.step].body else { return None };
    Some((show.subtitles(clip.subtitles?)?, clip.from))
}

/// The cues that a clip's trim leaves, counted from the start of a pass.
fn cues_of_a_pass<'a>(show: &'a Show, playing: &Playing) -> Vec<(Range<Time>, &'a StyledText)> {
    let Some(((subtitles, from), pass)) = subtitles_of(show, playing).zip(playing.pass) else {
        return Vec::new();
    };
    let trimmed = |(cue, words): (Range<Time>, _)| {
        ((cue.start - from).max(Time::ZERO)..(cue.end - from).min(pass), words)
    };
    subtitles.cues().map(trimmed).filter(|(cue, _)| !cue.is_empty()).collect()
}
