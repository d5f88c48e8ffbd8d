//! The show as a video. A picture is drawn once, however long it stays.

use std::io::Write;

use super::{Job, SubtitlesInAFilm, scene_title, subtitles};
use crate::base::time::Time;
use crate::cli::failure::{Failure, Outcome};
use crate::media::{Chapter, Mp4Extras, Mp4Writer};
use crate::paint::canvas::Canvas;
use crate::render::offline;
use crate::render::picture::Viewpoint;
use crate::render::sound::{MixMode, Mixer};
use crate::system::progress;

const RATE: u32 = 48_000;
/// Picture and sound take turns at least this often, so that they lie close in the file.
const LONGEST_TURN: Time = Time::seconds(5);

pub(super) fn write(job: Job, size: [u32; 2], fps: f64, wanted: SubtitlesInAFilm) -> Outcome {
    let (from, length, output) = (job.span.start, job.span.end - job.span.start, job.output);
    if length < Time::millis(1) {
        return Err(Failure::writing(output, "there is less than a millisecond to render"));
    }
    let size = even(size);
    let cannot_write = |error| Failure::writing(output, error);
    let track = (wanted == SubtitlesInAFilm::Track).then(|| subtitles::of(&job)).transpose()?;
    let track = track.filter(|track| track.cues().next().is_some());
    let extras = Mp4Extras { length, chapters: chapters(&job), subtitles: track };
    let shows_subtitles = wanted == SubtitlesInAFilm::Burn;
    let viewpoint = Viewpoint { shows_subtitles, shows_answers: true, ..Viewpoint::at_rate(1.0) };
    let mut file = Mp4Writer::create(job.draft, size, fps, &extras).map_err(cannot_write)?;
    let mut mixer = Mixer::new(job.plan.clone(), RATE, from, MixMode::Offline);
    let mut maker = job.frame_maker(size);
    let (mut pixels, mut samples) = (vec![0; size[0] as usize * size[1] as usize], Vec::new());
    let bar = progress::bar(length.frames(RATE) as u64, "rendering");

    // Times from here on are the video's own.
    let frame = Time::from_secs(1.0 / fps);
    let next_frame = |time: Time| frame.times((time - Time::TICK).count_of(frame) + 1).min(length);
    let mut picture_at = |at: Time| {
        let picture = maker.picture(from + at, viewpoint)?;
        let changes = (picture.changes_at - from).max(at + Time::TICK).min(at + LONGEST_TURN);
        Ok::<_, Failure>((picture.composition, next_frame(changes)))
    };
    let (mut since, mut coming) = (Time::ZERO, Some(picture_at(Time::ZERO)?));
    while let Some((composition, mut until)) = coming.take() {
        composition.draw(&mut Canvas::new(&mut pixels, size));
        while until < length && coming.is_none() {
            match picture_at(until)? {
                (next, later) if next == composition && later - since <= LONGEST_TURN => until = later,
                different => coming = Some(different),
            }
        }
        file.picture(&pixels, since, until).map_err(cannot_write)?;
        samples.resize((until.frames(RATE) - since.frames(RATE)) as usize, [0.0; 2]);
        offline::mix(&mut mixer, samples.as_flattened_mut())?;
        file.sound(&samples).map_err(cannot_write)?;
        bar.inc(samples.len() as u64);
        since = until;
    }
    file.finish().map_err(cannot_write)
}

/// The first chapter is the scene in which the film starts. In a repeat, that may have first played earlier.
fn chapters(Job { plan, span, .. }: &Job) -> Vec<Chapter> {
    let scenes = plan.scenes();
    let first = plan.scene_at(&scenes, span.start);
    let mut starts = Vec::from_iter((first < scenes.len()).then_some((first, span.start)));
    let later = scenes.iter().map(|scene| scene.start).enumerate().skip(first + 1);
    starts.extend(later.filter(|(_, start)| span.contains(start)));
    let chapter = |(index, start): (usize, Time)| Chapter {
        start: start - span.start,
        title: scene_title(plan, index + 1, &scenes[index]),
    };
    starts.into_iter().map(chapter).collect()
}

fn even(size: [u32; 2]) -> [u32; 2] {
    let [width, height] = size.map(|side| side.next_multiple_of(2));
    if [width, height] != size {
        let _ =
            writeln!(anstream::stderr(), "note: H.264 needs even sides, so the video is {width}x{height}");
    }
    [width, height]
}
