//! A MIDI file as messages in time.

use std::path::Path;

use midly::{EventIter, Format, MetaMessage, MidiMessage, Timing, TrackEventKind};

use super::banks::Banks;
use crate::base::time::Time;
use crate::media::error::{MediaError, Result};
use crate::media::file;

pub struct MidiFile {
    /// The events are in order of time.
    pub events: Vec<MidiEvent>,
    /// Up to the end of the last track, which may be later than its last note.
    pub length: Time,
    /// Where the first track stops that cannot be read to its end.
    pub broken_at: Option<Time>,
}

pub struct MidiEvent {
    pub at: Time,
    pub channel: u8,
    pub message: MidiMessage,
    /// The SoundFont's bank that the channel plays from.
    pub bank: u8,
}

const BANK_SELECT: u8 = 0;

enum TrackItem<'a> {
    SystemExclusive(&'a [u8]),
    Message(u8, MidiMessage),
    MicrosPerBeat(u32),
    End { whole: bool },
}

impl MidiFile {
    pub fn load(path: &Path) -> Result<MidiFile> {
        let bytes = file::read(path, 16)?;
        // midly negates this byte, and overflows on 0x80.
        let mut divisions =
            bytes.windows(13).filter(|header| header.starts_with(b"MThd")).map(|header| header[12]);
        if divisions.next() == Some(0x80) {
            return Err(no_unit_of_time());
        }
        let (header, tracks) = midly::parse(&bytes).map_err(MediaError::undecodable)?;
        let mut items: Vec<(u64, TrackItem)> = Vec::new();
        for track in tracks {
            let start = items.last().filter(|_| header.format == Format::Sequential).map_or(0, |item| item.0);
            read_track(track.map_err(MediaError::undecodable)?, start, &mut items);
        }
        items.sort_by_key(|item| item.0);

        let mut seconds_per_tick = match header.timing {
            Timing::Metrical(ticks) => 0.5 / f64::from(ticks.as_int()),
            Timing::Timecode(fps, ticks) => 1.0 / (f64::from(fps.as_f32()) * f64::from(ticks)),
        };
        if !seconds_per_tick.is_finite() {
            return Err(no_unit_of_time());
        }
        let mut score = MidiFile { events: Vec::new(), length: Time::ZERO, broken_at: None };
        let (mut seconds, mut previous) = (0.0, 0);
        let mut banks = Banks::default();
        for (tick, item) in items {
            seconds += (tick - previous) as f64 * seconds_per_tick;
            previous = tick;
            let at = Time::from_secs(seconds);
            score.length = at;
            match (item, header.timing) {
                (TrackItem::Message(channel, MidiMessage::Controller { controller, value }), _)
                    if controller == BANK_SELECT =>
                {
                    banks.select(channel, value.as_int());
                }
                (TrackItem::Message(channel, message), _) => {
                    score.events.push(MidiEvent { at, channel, message, bank: banks.of(channel) });
                }
                (TrackItem::SystemExclusive(message), _) => banks.follow(message),
                (TrackItem::MicrosPerBeat(micros), Timing::Metrical(ticks)) => {
                    seconds_per_tick = f64::from(micros) / 1e6 / f64::from(ticks.as_int());
                }
                (TrackItem::End { whole: false }, _) => score.broken_at = score.broken_at.or(Some(at)),
                _ => {}
            }
        }
        Ok(score)
    }
}

fn no_unit_of_time() -> MediaError {
    MediaError::bad("the file's header gives no unit of time")
}

fn read_track<'a>(mut events: EventIter<'a>, mut tick: u64, items: &mut Vec<(u64, TrackItem<'a>)>) {
    let (mut status, mut whole) = (None, false);
    while !whole && let Some(Ok(event)) = events.next() {
        // The standard ends running status at a meta event, but real files carry it on.
        status = events.running_status().or(status);
        *events.running_status_mut() = status;
        tick += u64::from(event.delta.as_int());
        match event.kind {
            TrackEventKind::Midi { channel, message } => {
                items.push((tick, TrackItem::Message(channel.as_int(), message)))
            }
            TrackEventKind::Meta(MetaMessage::Tempo(micros)) => {
                items.push((tick, TrackItem::MicrosPerBeat(micros.as_int())));
            }
            TrackEventKind::SysEx(message) => items.push((tick, TrackItem::SystemExclusive(message))),
            TrackEventKind::Meta(MetaMessage::EndOfTrack) => whole = true,
            _ => {}
        }
    }
    items.push((tick, TrackItem::End { whole }));
}
