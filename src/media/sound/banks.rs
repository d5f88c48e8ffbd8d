//! Which channels play drums. General MIDI has only the tenth; GS, XG and General MIDI 2 can choose.

/// Where a SoundFont keeps its drum kits.
pub const DRUM_BANK: u8 = 128;
pub const USUAL_DRUM_CHANNEL: u8 = 9;

const GM2_DRUMS: u8 = 120;
const GM2_MELODY: u8 = 121;
const XG_EFFECT_KITS: u8 = 126;
const XG_DRUMS: u8 = 127;

#[derive(Default)]
pub struct Banks {
    selected: [u8; 16],
    /// What a system-exclusive message said of each channel.
    is_rhythm_part: [Option<bool>; 16],
    /// GS keeps melodic instruments in the banks where XG has drums.
    is_gs: bool,
}

impl Banks {
    pub fn select(&mut self, channel: u8, bank: u8) {
        self.selected[usize::from(channel)] = bank;
    }

    /// Takes a system-exclusive message without its first byte.
    pub fn follow(&mut self, message: &[u8]) {
        match *message {
            [0x41, _, 0x42, 0x12, 0x40, 0x00, 0x7f, ..] => *self = Banks { is_gs: true, ..Banks::default() },
            [0x43, _, 0x4c, 0x00, 0x00, 0x7e, ..] | [0x7e, _, 0x09, 0x01 | 0x03, ..] => {
                *self = Banks::default()
            }
            [0x41, _, 0x42, 0x12, 0x40, part @ 0x10..=0x1f, 0x15, mode, ..] => {
                // GS counts the tenth channel first.
                let channel = match part - 0x10 {
                    0 => USUAL_DRUM_CHANNEL,
                    part @ 1..=9 => part - 1,
                    part => part,
                };
                self.is_rhythm_part[usize::from(channel)] = Some(mode != 0);
            }
            [0x43, _, 0x4c, 0x08, channel @ 0..16, 0x07, mode, ..] => {
                self.is_rhythm_part[usize::from(channel)] = Some(mode != 0);
            }
            _ => {}
        }
    }

    /// The SoundFont's bank for a note that is struck now.
    pub fn of(&self, channel: u8) -> u8 {
        let selected = self.selected[usize::from(channel)];
        match (selected, self.is_rhythm_part[usize::from(channel)]) {
            (_, Some(true)) | (GM2_DRUMS, _) => DRUM_BANK,
            (XG_EFFECT_KITS | XG_DRUMS, _) if !self.is_gs => DRUM_BANK,
            (GM2_MELODY, _) => 0,
            (_, None) if channel == USUAL_DRUM_CHANNEL => DRUM_BANK,
            _ => selected,
        }
    }
}
