//! How long a container's picture and sound really last.

use std::path::Path;

use super::container::{Container, Track};
use crate::base::time::Time;
use crate::media::error::{MediaError, Result};
use crate::media::format::Format;

/// Up to the end of the picture or of the sound, whichever is later.
pub fn measure(container: &mut Container) -> Result<Time> {
    let tracks: Vec<Track> = container.played().collect();
    end_of(container, &tracks)
}

/// Where the last of `tracks` ends.
pub fn end_of(container: &mut Container, tracks: &[Track]) -> Result<Time> {
    if matches!(container.format, Format::Mp4 | Format::Heif(_)) {
        if tracks.iter().any(|&track| container.lacks_indexed_data(track)) {
            return Err(MediaError::cut_short());
        }
        if let Some(end) = tracks.iter().filter_map(|&track| edited_end(container, track)).max() {
            return Ok(end);
        }
    }
    let claimed = Time::ratio(container.input.duration().max(0), 1_000_000);
    let mut margin = Time::seconds(1);
    loop {
        let from_start = claimed <= margin || !container.seek(tracks[0], claimed - margin);
        if from_start {
            container.rewind()?;
        }
        let (mut end, mut end_of_any) = (None, Time::ZERO);
        let mut clocks = vec![Time::ZERO; tracks.len()];
        while let Some(packet) = container.any_packet()? {
            let Some(track) = container.track(packet.stream()) else { continue };
            let start = packet.pts().or(packet.dts()).map(|timestamp| track.position(timestamp));
            let mut length = track.length(packet.duration());
            end_of_any = end_of_any.max(start.unwrap_or_default() + length);
            if let Some(played) = tracks.iter().position(|played| played.index == track.index) {
                if length <= Time::ZERO && container.video().is_ok_and(|video| video.index == track.index) {
                    length = container.interval(track);
                }
                clocks[played] = start.unwrap_or(clocks[played]) + length;
                end = end.max(Some(clocks[played]));
            }
        }
        if end.is_some() || from_start {
            // Matroska counts its length from timestamp zero, wherever the first packet is.
            let slack = Time::seconds(1) + claimed.scaled(0.02) + container.origin.max(Time::ZERO);
            let is_stated = matches!(container.demuxer(), "mov" | "matroska" | "flv");
            let short = is_stated && end_of_any + slack < claimed;
            return end.filter(|_| !short).ok_or_else(MediaError::cut_short);
        }
        margin = margin.times(8);
    }
}

/// Where an MP4's edit list ends a track, which may be before its last packet does.
pub fn edited_end(container: &Container, track: Track) -> Option<Time> {
    let ticks = container.stream(track).ok()?.duration();
    (container.format == Format::Mp4 && ticks > 0)
        .then(|| container.start(track).unwrap_or_default() + track.length(ticks))
}

/// An edit list is often rounded to the millisecond. Where it only takes off the encoder's delay,
/// the length of the MP4's unedited sound gives the end to the sample.
pub fn exact_end(path: &Path, edited: Time) -> Option<Time> {
    let mut container = Container::open(path, Format::Mp4).ok()?;
    let track = container.audio().ok()?;
    let delay = Time::ZERO - track.position(container.packet(track).ok()??.pts()?);
    drop(container);
    let unedited =
        Container::open_with(path, Format::Mp4, [("ignore_editlist", "1")].iter().collect()).ok()?;
    let end = edited_end(&unedited, unedited.audio().ok()?)? - delay;
    (edited - Time::millis(2)..edited + Time::millis(2)).contains(&end).then_some(end)
}
