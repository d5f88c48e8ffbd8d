//! Plays a score through a SoundFont.

use std::sync::Arc;

use midly::MidiMessage;
use rustysynth::{SoundFont, Synthesizer, SynthesizerSettings};

use super::banks::{DRUM_BANK, USUAL_DRUM_CHANNEL};
use super::midi::{MidiEvent, MidiFile};
use crate::media::error::{MediaError, Result};
use crate::media::samples::{SoundBlock, SoundDecoder, SoundFacts};

pub const RATE: u32 = 48_000;
pub const FACTS: SoundFacts = SoundFacts { tracks: 1, channels: 2 };
/// The synthesiser takes messages only between blocks of this many frames.
const BLOCK: usize = 32;
/// How much is played unheard before a seek's target, so that notes are as far into their decay,
/// and the room as full of their echo, as playing would have left them.
const RUN_UP: i64 = 2 * RATE as i64;
/// Notes still ringing at the end of the score fade over this many frames.
const CLOSING_FADE: f32 = 480.0;
const SUSTAIN_PEDAL: u8 = 64;
const RESET_CONTROLLERS: u8 = 121;

pub struct Synth {
    score: MidiFile,
    synthesizer: Synthesizer,
    next_event: usize,
    position: i64,
}

impl Synth {
    pub fn new(score: MidiFile, soundfont: &Arc<SoundFont>) -> Result<Synth> {
        let mut settings = SynthesizerSettings::new(RATE as i32);
        settings.block_size = BLOCK;
        let synthesizer = Synthesizer::new(soundfont, &settings).map_err(MediaError::undecodable)?;
        Ok(Synth { score, synthesizer, next_event: 0, position: 0 })
    }

    fn due_until(&self, frame: i64) -> usize {
        self.next_event
            + self.score.events[self.next_event..].partition_point(|event| event.at.frames(RATE) < frame)
    }
}

impl SoundDecoder for Synth {
    fn facts(&self) -> SoundFacts {
        FACTS
    }

    fn rate(&self) -> u32 {
        RATE
    }

    fn seek(&mut self, frame: i64) -> Result<()> {
        self.synthesizer.reset();
        self.position = (frame - RUN_UP).max(0) / BLOCK as i64 * BLOCK as i64;
        self.next_event = 0;
        self.next_event = self.due_until(self.position);
        let past = &self.score.events[..self.next_event];
        // In their own order, so that each note gets the instrument that it was struck with.
        for (event, matters) in past.iter().zip(still_matter(past)) {
            if matters {
                send(&mut self.synthesizer, event);
            }
        }
        Ok(())
    }

    fn seek_to_end(&mut self) -> Result<()> {
        self.seek(self.score.length.frames(RATE))
    }

    fn next(&mut self) -> Result<Option<SoundBlock>> {
        let (start, length) = (self.position, self.score.length.frames(RATE));
        if start >= length {
            return Ok(None);
        }
        self.position += BLOCK as i64;
        let due = self.due_until(self.position);
        for event in &self.score.events[self.next_event..due] {
            send(&mut self.synthesizer, event);
        }
        self.next_event = due;
        let (mut left, mut right) = ([0.0; BLOCK], [0.0; BLOCK]);
        self.synthesizer.render(&mut left, &mut right);
        let gains = (start..length).map(|frame| ((length - frame) as f32 / CLOSING_FADE).min(1.0));
        let faded =
            |side: [f32; BLOCK]| gains.clone().zip(side).map(|(gain, sample)| sample * gain).collect();
        Ok(Some(SoundBlock { start, planes: vec![faded(left), faded(right)], ..SoundBlock::default() }))
    }
}

fn send(synthesizer: &mut Synthesizer, event: &MidiEvent) {
    let (command, first, second) = match event.message {
        MidiMessage::NoteOff { key, .. } => (0x80, key.as_int(), 0),
        MidiMessage::NoteOn { key, vel } => (0x90, key.as_int(), vel.as_int()),
        MidiMessage::Controller { controller, value } => (0xb0, controller.as_int(), value.as_int()),
        MidiMessage::ProgramChange { program } => (0xc0, program.as_int(), 0),
        MidiMessage::PitchBend { bend } => {
            (0xe0, (bend.0.as_int() & 0x7f) as u8, (bend.0.as_int() >> 7) as u8)
        }
        _ => return,
    };
    if matches!(event.message, MidiMessage::NoteOn { .. }) {
        // On its own drum channel, the synthesiser counts banks from the drums.
        let first_bank = if event.channel == USUAL_DRUM_CHANNEL { DRUM_BANK } else { 0 };
        let bank = i32::from(event.bank) - i32::from(first_bank);
        synthesizer.process_midi_message(event.channel.into(), 0xb0, 0, bank);
    }
    synthesizer.process_midi_message(event.channel.into(), command, first.into(), second.into());
}

/// Marks the events that leave a trace after the last: settings, and the notes that a key or the
/// pedal still holds. Of a note under the pedal, both the strike and the release are marked.
fn still_matter(events: &[MidiEvent]) -> Vec<bool> {
    #[derive(Default)]
    struct Channel {
        pedal: bool,
        /// Keys, and the events that struck them.
        pressed: Vec<(u8, usize)>,
        pedalled: Vec<usize>,
    }
    let mut channels: [Channel; 16] = Default::default();
    let mut matters = vec![false; events.len()];
    for (index, event) in events.iter().enumerate() {
        let channel = &mut channels[usize::from(event.channel)];
        match event.message {
            MidiMessage::NoteOn { .. } | MidiMessage::NoteOff { .. } if event.bank == DRUM_BANK => {}
            MidiMessage::NoteOn { key, vel } if vel > 0 => {
                channel.pressed.retain(|note| key != note.0);
                channel.pressed.push((key.as_int(), index));
            }
            MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } => {
                let released = channel.pressed.iter().position(|note| key == note.0);
                if let Some((_, strike)) = released.map(|at| channel.pressed.remove(at))
                    && channel.pedal
                {
                    channel.pedalled.extend([strike, index]);
                }
            }
            MidiMessage::Controller { controller, value } => {
                matters[index] = true;
                match controller.as_int() {
                    SUSTAIN_PEDAL => channel.pedal = value >= 64,
                    RESET_CONTROLLERS => channel.pedal = false,
                    // All sound off, and all notes off.
                    120 | 123 => channel.pressed.clear(),
                    _ => {}
                }
                if !channel.pedal {
                    channel.pedalled.clear();
                }
            }
            _ => matters[index] = true,
        }
    }
    for channel in channels {
        for index in channel.pressed.into_iter().map(|note| note.1).chain(channel.pedalled) {
            matters[index] = true;
        }
    }
    matters
}
