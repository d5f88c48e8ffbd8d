//! A folder as an album: slow moves and fades, and its songs under them.

use std::path::Path;

use super::route::value_naming;
use crate::base::time::Time;
use crate::language::world::World;
use crate::media::Kind;
use crate::media::folder::{ListedMedium, Listing, Member};
use crate::media::pdf::Document;
use crate::show::Disk;

/// A song that would leave each photo less than this is played more than once.
const SHORTEST_LOOK: Time = Time::millis(1500);
const FADE_OUT: &str = "fade_out: 1s";

pub struct Album {
    /// The lines after the title.
    pub text: String,
    pub count: usize,
    /// What is left out and why, and what is in it that may not be expected.
    pub notes: Vec<String>,
}

/// Of `folder`, for a scenario in `home`. Both have their links resolved.
pub fn album(folder: &Path, home: &Path) -> Result<Album, String> {
    let Listing { members, songs, skipped, .. } = &*Disk::default().listing(folder, false)?;
    let inner = |path: &Path| path.strip_prefix(folder).unwrap_or(path).to_string_lossy().into_owned();
    let left_out = |path: &Path, reason: &str| format!("left out {}: {reason}", inner(path));
    let mut notes = Vec::from_iter(skipped.iter().map(|(path, reason)| left_out(path, reason)));
    for pdf in members.iter().filter(|member| member.medium.is_none()) {
        let advice = "move it out of the folder if it is none";
        notes.push(format!("each page of {} is shown as a photo; {advice}", inner(&pdf.path)));
    }
    let (mut sounds, mut music) = (Vec::new(), Time::ZERO);
    for song in songs {
        match value_naming(&song.path, home) {
            Ok(name) => {
                sounds.push(format!("{}: {name}", if song.kind == Kind::Midi { "midi" } else { "audio" }));
                music += length_of(song);
            }
            Err(reason) => notes.push(left_out(&song.path, reason)),
        }
    }
    if members.is_empty() {
        let steps: String = sounds.iter().map(|sound| format!("  - {{{sound}}}\n")).collect();
        return Ok(Album { text: format!("play:\n{steps}"), count: sounds.len(), notes });
    }
    let (mut text, mut each) = ("transition: fade\nplay:\n".to_owned(), "motion: auto, fit: blur".to_owned());
    if music > Time::ZERO {
        let (passes, look) = timing(members, music);
        text += &music_step(&sounds, passes, members.iter().any(speaks));
        each.insert_str(0, &look.map(|look| format!("for: {:.3}s, ", look.as_secs())).unwrap_or_default());
    }
    let remark =
        if music > Time::ZERO { "   # timed to end with the music, if no step is added" } else { "" };
    text += &format!("  - {{folder: {}, each: {{{each}}}}}{remark}\n", value_naming(folder, home)?);
    Ok(Album { text, count: members.len(), notes })
}

/// How often the music plays, and how long each photo then stays so that they end together.
fn timing(members: &[Member], music: Time) -> (u64, Option<Time>) {
    let (mut fixed, mut photos) = (Time::ZERO, 0);
    for member in members {
        match member.narration.as_ref().or(member.medium.as_ref()) {
            Some(medium) if medium.kind == Kind::Image => photos += 1,
            Some(medium) => fixed += length_of(medium),
            None => {
                photos += Document::open(&member.path)
                    .map_or(0, |pdf| pdf.pages.iter().filter(|page| !page.is_hidden).count() as u64)
            }
        }
    }
    let passes = (fixed + SHORTEST_LOOK.times(photos) - Time::TICK).count_of(music) + 1;
    (passes, (photos > 0).then(|| (music.times(passes) - fixed).scaled(1.0 / photos as f64)))
}

fn music_step(sounds: &[String], passes: u64, ducks: bool) -> String {
    let repeat = if passes > 1 { format!(", repeat: {passes}") } else { String::new() };
    let duck = if ducks { ", duck: -12dB" } else { "" };
    match sounds {
        [only] => format!("  - {{{only}, async: true{repeat}{duck}, {FADE_OUT}}}\n"),
        _ => {
            let songs = Vec::from_iter(sounds.iter().map(|sound| format!("{{{sound}}}"))).join(", ");
            format!("  - {{sequence: [{songs}], async: true{repeat}, each: {{{FADE_OUT}{duck}}}}}\n")
        }
    }
}

fn speaks(member: &Member) -> bool {
    member.narration.iter().chain(&member.medium).any(|medium| medium.info.sample_rate.is_some())
}

fn length_of(medium: &ListedMedium) -> Time {
    medium.info.duration.unwrap_or_default()
}
