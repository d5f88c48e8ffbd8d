use super::*;

const END: &[u8] = &[0xff, 0x2f, 0];
/// 100 ticks a beat, which is 200 a second until the tempo changes.
const METRICAL: [u8; 2] = [0, 100];

fn midi(folder: &Folder, division: [u8; 2], events: &[(u16, &[u8])]) -> PathBuf {
    let event =
        |&(delta, bytes): &(u16, &[u8])| [&[0x80 | (delta >> 7) as u8, delta as u8 & 0x7f], bytes].concat();
    let track: Vec<u8> = events.iter().flat_map(event).collect();
    let length = (track.len() as u32).to_be_bytes();
    folder.write("a.mid", [&b"MThd\0\0\0\x06\0\0\0\x01"[..], &division, b"MTrk", &length, &track].concat())
}

fn loudness(frames: &[[f32; 2]]) -> f32 {
    (frames.iter().map(|frame| frame[0] * frame[0]).sum::<f32>() / frames.len() as f32).sqrt()
}

#[test]
fn tempo_counts_in_metrical_time_and_not_in_smpte_time() {
    let folder = Folder::new();
    let a_second_a_beat: &[u8] = &[0xff, 0x51, 3, 0x0f, 0x42, 0x40];
    // The note's release carries its running status across the tempo event.
    let events = [(0, &[0x90, 60, 100][..]), (200, a_second_a_beat), (100, &[60, 0]), (100, END)];
    for (division, millis) in [(METRICAL, 3000), ([-25_i8 as u8, 40], 400)] {
        let path = midi(&folder, division, &events);
        assert_eq!(probe(&path, Kind::Midi).unwrap().duration, Some(Time::millis(millis)));
        let heard = read_all(&mut SoundFile::open(&path, Kind::Midi, None).unwrap());
        assert_eq!(heard.len() as i64, 48 * millis);
        verify(&path, Kind::Midi).unwrap();
    }
}

#[test]
fn a_seek_keeps_instruments_controllers_and_held_notes() {
    let folder = Folder::new();
    let (organ, quiet, pedal) = (&[0xc0, 16][..], &[0xb0, 7, 70][..], &[0xb0, 64, 127][..]);
    let events = [
        (0, organ),
        (0, quiet),
        (0, &[0x90, 48, 100]),
        (50, &[0x80, 48, 0]),
        (10, pedal),
        (0, &[0x90, 69, 100]),
        (50, &[0x80, 69, 0]),
        (0, &[0xc0, 0]),
        (1100, END),
    ];
    let mut clip = SoundFile::open(&midi(&folder, METRICAL, &events), Kind::Midi, None).unwrap();
    let played = loudness(&read_all(&mut clip)[200_000..]);
    clip.seek(200_000).unwrap();
    let sought = loudness(&read_all(&mut clip));
    assert!(played > 0.002 && (0.85..1.15).contains(&(sought / played)), "{played} then {sought}");
}

#[test]
fn a_broken_track_is_found_by_a_deep_check() {
    let folder = Folder::new();
    let path =
        midi(&folder, METRICAL, &[(0, &[0x90, 60, 100]), (200, &[0x80, 60, 0]), (0, &[0xf4]), (0, END)]);
    assert_eq!(verify(&path, Kind::Midi).unwrap_err().message, "the music is damaged at about 1s");
}

#[test]
fn a_midi_file_that_is_cut_short_is_refused() {
    let folder = Folder::new();
    let path = midi(&folder, METRICAL, &[(10, &[0x90, 60, 100][..]); 100]);
    edit(&path, |bytes| bytes.truncate(200));
    assert_eq!(probe(&path, Kind::Midi).unwrap_err().message, "the file is cut short");
}

#[test]
fn soundfonts_are_checked() {
    probe_soundfont(&system_soundfont().unwrap()).unwrap();
    let error = probe_soundfont(&Folder::new().write("a.sf2", "words")).unwrap_err();
    assert_eq!(error.message, "this is not a SoundFont");
}

#[test]
fn any_channel_can_be_given_to_drums() {
    let folder = Folder::new();
    let heard = |channel: u8, setup: &[&[u8]]| {
        let (strike, release) = ([0x90 | channel, 38, 100], [0x80 | channel, 38, 0]);
        let mut events: Vec<(u16, &[u8])> = setup.iter().map(|&message| (0, message)).collect();
        events.extend([(0, &strike[..]), (50, &release), (10, END)]);
        read_all(&mut SoundFile::open(&midi(&folder, METRICAL, &events), Kind::Midi, None).unwrap())
    };
    let (piano, drums) = (heard(0, &[]), heard(9, &[]));
    assert!(worst_difference(&piano, &drums) > 0.01);
    let gs_reset: &[u8] = &[0xf0, 10, 0x41, 0x10, 0x42, 0x12, 0x40, 0x00, 0x7f, 0, 0x41, 0xf7];
    let gs_part = |part: u8, mode| [0xf0, 10, 0x41, 0x10, 0x42, 0x12, 0x40, 0x10 | part, 0x15, mode, 0, 0xf7];
    let xg_part: &[u8] = &[0xf0, 8, 0x43, 0x10, 0x4c, 0x08, 3, 0x07, 2, 0xf7];
    assert!(heard(0, &[&[0xb0, 0, 127], &[0xc0, 0]]) == drums, "XG");
    assert!(heard(3, &[xg_part]) == drums, "XG's part mode");
    assert!(heard(1, &[&[0xb1, 0, 120]]) == drums, "General MIDI 2");
    assert!(heard(10, &[gs_reset, &gs_part(10, 2)]) == drums, "GS");
    assert!(heard(9, &[&[0xb9, 0, 0]]) == drums, "bank 0 of the tenth channel");
    assert!(heard(9, &[gs_reset, &gs_part(0, 0)]) == piano, "GS frees the tenth channel");
    assert!(heard(0, &[gs_reset, &[0xb0, 0, 127]]) == piano, "GS has no drums in bank 127");
}

#[test]
fn a_header_without_a_unit_of_time_is_refused() {
    let folder = Folder::new();
    for division in [[0, 0], [0x80, 0x60]] {
        let error = probe(&midi(&folder, division, &[(0, END)]), Kind::Midi).unwrap_err();
        assert_eq!(error.message, "the file's header gives no unit of time");
    }
}
