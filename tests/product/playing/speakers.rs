//! Picking the sound's device and its outputs, and shifting it against the picture.

use super::client::Client;
use super::room::Room;
use super::{Process, eventually, printed};
use crate::support::Folder;

#[test]
fn the_sound_goes_to_the_device_that_is_named() {
    let mut room = Room::new();
    room.plug_in();
    room.write_clock();
    let settings = printed(&room.folder, "asound.conf")
        .replace("pcm.default {", "pcm.hall { hint { show on description \"The hall\" }");
    room.folder.write("asound.conf", settings);
    assert_eq!(room.folder.mpn(&["devices"]).ok().stdout.lines().next(), Some("hall  The hall"));
    for name in ["hall", "The hall"] {
        let since = room.await_silence();
        let _player =
            Process::headless(&room.folder, "play: [{audio: clock.wav}]", &["--audio-device", name]);
        eventually("the sound", || !room.times_heard(since).is_empty());
    }
    room.folder.mpn(&["play", "show.yaml", "--audio-device", "foyer"]).fails(2, "`mpn devices`");
    let _kiosk = Process::headless(
        &room.folder,
        "{controls: kiosk, play: [{audio: clock.wav}]}",
        &["--audio-device", "foyer"],
    );
    eventually("a warning", || printed(&room.folder, "stderr").contains("no sound device `foyer`"));
}

#[test]
fn a_delay_shifts_the_sound_against_the_clock() {
    let mut room = Room::new();
    room.plug_in();
    room.write_clock();
    // A show that names its outputs has a stream of another kind.
    for (delay, sound_ahead, more) in [("-1s", 1.0, ""), ("1s", -1.0, ""), ("0s", 0.0, ", channels: [1, 2]")]
    {
        let since = room.await_silence();
        let _player = Process::headless(
            &room.folder,
            &format!("play: [{{audio: clock.wav{more}}}]"),
            &["--audio-delay", delay, "--ipc", "socket"],
        );
        eventually("the sound", || room.times_heard(since).last() > Some(&2.0));
        let mut client = Client::connect(&room.folder);
        // A busy machine spoils a reading now and then, but not all of them.
        eventually(&format!("a shift of {delay}"), || {
            (room.times_heard(since).last().unwrap() - client.time() - sound_ahead).abs() < 0.3
        });
    }
    room.folder.mpn(&["play", "show.yaml", "--audio-delay", "-200"]).fails(2, "-200ms");
    room.folder.mpn(&["play", "show.yaml", "--audio-delay", "+150"]).fails(2, "write +150ms");
}

#[test]
fn a_sound_that_is_delayed_is_heard_to_its_end() {
    let mut room = Room::new();
    room.plug_in();
    room.write_clock();
    for more in ["", ", {wait: 3s}"] {
        let since = room.await_silence();
        let scenario = format!("play: [{{audio: clock.wav, to: 1.5s}}{more}]");
        assert_eq!(Process::headless(&room.folder, &scenario, &["--audio-delay", "1s"]).status(), Some(0));
        room.await_silence();
        assert!(room.times_heard(since).iter().any(|&time| time > 1.3), "{more}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_device_that_takes_only_16_and_24_bits_sounds_and_clips_without_wrapping_round() {
    let folder = Folder::new();
    folder.write("narrow.c", include_str!("narrow_device.c"));
    let flags = "-Wall -Werror -shared -fPIC -DPIC -o narrow.so narrow.c -lasound";
    crate::support::Run::of(folder.command("cc").args(flags.split(' '))).ok();
    let device = "pcm.default { type narrow slave.pcm { type file file heard slave.pcm { type null } } }";
    folder.write("asound.conf", format!("pcm_type.narrow.lib {:?}\n{device}", folder.path("narrow.so")));
    folder.sound("loud.wav", 48_000, &[i16::MAX; 4800]);
    let mut player = Process::headless(&folder, "play: [{audio: loud.wav, volume: 150%}]", &[]);
    assert_eq!((player.status(), printed(&folder, "stderr")), (Some(0), String::new()));
    let heard: Vec<i32> = bytemuck::pod_collect_to_vec(&std::fs::read(folder.path("heard")).unwrap());
    assert_eq!((heard.iter().min(), heard.iter().max()), (Some(&0), Some(&0x7fff_ff00)));
}

const TWO_ROOMS: &str =
    "{loop: true, play: [{together: [{audio: a.wav, channels: [2, 1]}, {audio: b.wav, channels: [3, 4]}]}]}";

fn write_two_rooms(folder: &Folder) {
    folder.levels("a.wav", 48_000, &[1000, 2000]);
    folder.levels("b.wav", 44_100, &[4000, 8000]);
}

/// Whether the outputs have stayed at these levels for a tenth of a second.
fn has_held(heard: &[i16], levels: &[i16]) -> bool {
    let is_right = |sample: &[i16]| sample.iter().zip(levels).all(|(one, other)| one.abs_diff(*other) <= 4);
    heard.chunks_exact(levels.len()).filter(|sample| is_right(sample)).count() > 4800
}

#[cfg(target_os = "linux")]
#[test]
fn the_sound_server_keeps_each_output_apart_whatever_its_speakers_are_called() {
    let mixed_down =
        "warning: the show needs 4 outputs, and the sound device has 2; the sound is mixed down\n";
    for (speakers, speed, levels, warning) in [
        ("front-left,front-center,front-right,rear-center", "1", &[2000, 1000, 4000, 8000][..], ""),
        ("aux0,aux1,aux2,aux3,aux4,aux5", "2", &[2000, 1000, 4000, 8000, 0, 0], ""),
        ("front-left,front-right", "1", &[6000, 9000], mixed_down),
    ] {
        let mut room = Room::new();
        room.plug_in_speakers(speakers, speakers);
        write_two_rooms(&room.folder);
        let _player = Process::headless(&room.folder, TWO_ROOMS, &["--speed", speed]);
        eventually(speakers, || has_held(&room.heard(), levels));
        assert_eq!(printed(&room.folder, "stderr"), warning);
        room.unplug();
        eventually("a warning", || printed(&room.folder, "stderr").contains("has gone"));
        room.plug_in_speakers(speakers, speakers);
        eventually("the sound to come back", || has_held(&room.heard(), levels));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_card_gets_as_many_channels_as_it_really_has() {
    for levels in [&[2000, 1000, 4000, 8000][..], &[6000, 9000]] {
        let folder = Folder::new();
        write_two_rooms(&folder);
        let bindings = (0..levels.len()).map(|channel| format!("{channel} {{ slave a channel {channel} }}"));
        let card = format!(
            "type multi slaves.a {{ channels {} pcm {{ type file file heard slave.pcm {{ type null }} }} }} bindings {{ {} }}",
            levels.len(),
            Vec::from_iter(bindings).join(" ")
        );
        folder.write("asound.conf", format!("pcm.default {{ type plug slave.pcm {{ {card} }} }}"));
        assert_eq!(Process::headless(&folder, &TWO_ROOMS.replace("true", "false"), &[]).status(), Some(0));
        let heard: Vec<f32> = bytemuck::pod_collect_to_vec(&std::fs::read(folder.path("heard")).unwrap());
        assert!(has_held(&Vec::from_iter(heard.iter().map(|value| (value * 32768.0) as i16)), levels));
        assert_eq!(printed(&folder, "stderr").contains("the sound device has 2"), levels.len() == 2);
    }
}
