//! Real keys and clicks in a real window, judged by the screen and the speaker.

use serde_json::json;

use super::client::Client;
use super::room::{Room, SCREEN};
use super::{Process, eventually, printed};
use crate::support::{Run, tone};

pub const RED: [u8; 3] = [255, 0, 0];
pub const BLUE: [u8; 3] = [0, 0, 255];
pub const GREEN: [u8; 3] = [0, 128, 0];
pub const BLACK: [u8; 3] = [0; 3];
pub const MIDDLE: [u32; 2] = [320, 120];

fn pause_seek_and_rewind(renderer: &str) {
    let mut room = Room::new();
    room.plug_in();
    room.write_clock();
    let steps = "[{together: [{audio: clock.wav, from: 10s}, {sequence: [{color: red, for: 55s}, {color: blue, for: 55s}]}]}]";
    let mut player = room.play(steps, &["--paused", "--renderer", renderer]);
    room.await_color(MIDDLE, RED);
    room.await_focus();
    assert_eq!(room.times_heard(0), [0.0; 0]);

    room.act("key space");
    eventually("two seconds of sound", || room.times_heard(0).last() > Some(&12.0));
    assert!((10.0..10.5).contains(&room.times_heard(0)[0]));
    room.act("key space");
    let paused = room.await_silence();
    let stopped_at = *room.times_heard(0).last().unwrap();
    room.act("key space");
    eventually("sound again", || !room.times_heard(paused).is_empty());
    assert!(
        (room.times_heard(paused)[0] - stopped_at).abs() < 1.0,
        "{stopped_at}: {:?}",
        room.times_heard(paused)
    );

    room.act("key space");
    let paused = room.await_silence();
    room.act("key Up");
    room.await_color(MIDDLE, BLUE);
    room.act("key space");
    eventually("sound after the seek", || !room.times_heard(paused).is_empty());
    assert!(room.times_heard(paused).iter().all(|&time| time > stopped_at + 59.0));

    room.act("key j j j j j");
    let rewinding = room.await_silence();
    room.await_color(MIDDLE, RED);
    assert_eq!(room.times_heard(rewinding), [0.0; 0]);
    room.act("key k Home l");
    eventually("the start again", || !room.times_heard(rewinding).is_empty());
    assert!((10.0..10.5).contains(&room.times_heard(rewinding)[0]));
    room.act("key q");
    assert_eq!(player.status(), Some(0));
}

#[test]
fn keys_pause_seek_and_rewind_with_softbuffer() {
    pause_seek_and_rewind("softbuffer");
}

#[test]
fn keys_pause_seek_and_rewind_with_pixels() {
    pause_seek_and_rewind("pixels");
}

#[test]
fn sound_keeps_its_pitch_from_half_to_double_speed_and_is_silent_beyond() {
    let mut room = Room::new();
    room.plug_in();
    room.folder.sound("a.wav", 44_100, &tone(400.0, 44_100, 1.0));
    let _player = room.play("[{audio: a.wav, repeat: 3600}]", &["--speed", "4"]);
    let mut client = Client::connect(&room.folder);
    eventually("some play", || client.time() > 2.0);
    assert!(room.heard().iter().all(|&sample| sample == 0));
    for speed in [0.5, 2.0] {
        let since = room.heard().len();
        client.call(json!(["set_property", "speed", speed]));
        // The lengths of the half waves, of which a gap in the sound spoils only a few.
        let mut halves = Vec::new();
        eventually("the tone", || {
            halves = room.heard()[since..].chunk_by(|a, b| (*a > 0) == (*b > 0)).map(<[i16]>::len).collect();
            halves.len() > 400
        });
        halves.sort();
        assert!(halves[halves.len() / 2].abs_diff(60) <= 1, "{speed}: {halves:?}");
        client.call(json!(["set_property", "speed", 0.25]));
        room.await_silence();
    }
}

#[test]
fn full_screen_fills_the_monitor_and_a_missing_monitor_is_named() {
    let room = Room::new();
    room.folder.write("show.yaml", "stage: {size: [160, 90]}\nplay: [{color: red, for: 1h}]");
    Run::of(room.mpn().args(["play", "show.yaml", "--monitor", "3"])).fails(2, "no monitor 3");
    let _player = Process::player(&room.folder, room.mpn(), &["--fullscreen", "--monitor", "0"]);
    room.await_color([638, 358], RED);
}

#[test]
fn the_bar_shows_when_the_mouse_moves_follows_a_drag_and_hides() {
    let room = Room::new();
    let _player = room.play("[{color: red, for: 1h}, {color: blue, for: 1h}, {color: green, for: 1h}]", &[]);
    let corner = [2, 358];
    room.await_color(corner, RED);
    let mut x = 100;
    eventually("the bar", || {
        x += 1;
        room.act(&format!("mousemove {} 343", x % 50 + 100));
        room.pixel(corner) != RED
    });
    room.act("mousemove 320 343 mousedown 1");
    room.await_color(MIDDLE, BLUE);
    room.act("mousemove 600 200");
    room.await_color(MIDDLE, GREEN);
    room.act("mouseup 1");
    room.await_color(corner, GREEN);
    assert_eq!(Client::connect(&room.folder).get("pause"), false);
}

#[test]
fn the_stage_is_letterboxed_and_survives_being_resized_to_nothing() {
    let room = Room::new();
    let _player = room.play("[{color: red, for: 1h}]", &[]);
    let window = room.focused_window();
    room.act(&format!("windowsize {window} 1 1 windowunmap {window}"));
    let mut client = Client::connect(&room.folder);
    let hidden_at = client.time();
    eventually("the clock to run on unseen", || client.time() > hidden_at + 0.5);
    room.act(&format!("windowmap {window} windowsize {window} 640 180"));
    room.await_color([161, 90], RED);
    room.await_color([158, 90], BLACK);
    room.await_color([482, 90], BLACK);
}

#[test]
fn a_dense_screen_gets_its_own_pixels() {
    let room = Room::scaled(SCREEN, 1);
    let stripes = image::RgbImage::from_fn(640, 360, |x, _| image::Rgb(if x % 2 == 0 { RED } else { BLUE }));
    stripes.save(room.folder.path("stripes.png")).unwrap();
    room.folder.write("show.yaml", "stage: {size: [320, 180]}\nplay: [{image: stripes.png, for: 1h}]");
    let mut command = room.mpn();
    command.env("WINIT_X11_SCALE_FACTOR", "2");
    let _player = Process::player(&room.folder, command, &[]);
    room.await_color([600, 100], RED);
    room.await_color([601, 100], BLUE);
}

#[test]
fn a_quiz_is_clicked_through_while_the_music_runs_on() {
    let mut room = Room::new();
    room.plug_in();
    room.write_clock();
    let steps = "
      - {audio: clock.wav, async: true}
      - show: [{color: white}]
        choose:
          - {label: Wrong, again: true, play: [{color: red, until: next}]}
          - {label: Right, play: [{color: green, until: next}]}
      - show: [{color: black}]
        choose: [{area: {size: [50%, 50%]}}, {key: q, play: [{color: blue, until: next}]}]";
    let mut player = room.play(steps, &[]);
    let (wrong, right, white) = ([110, 300], [530, 300], [255; 3]);
    let mut client = Client::connect(&room.folder);
    // The show waits for each press, so a stop or a restart at the last one would keep the music from getting here.
    let mut after_a_while = |words: &str| {
        let now = client.time();
        eventually("the music to play on", || room.times_heard(0).last() > Some(&(now + 0.3)));
        room.act_afresh(words);
    };
    room.await_color(MIDDLE, white);
    room.await_focus();
    eventually("the music", || !room.times_heard(0).is_empty());
    let at_rest = room.pixel(wrong);
    after_a_while("mousemove 110 300");
    eventually("the button to light up", || room.pixel(wrong) != at_rest && room.pixel(right) == at_rest);
    room.act("click 1");
    room.await_color(MIDDLE, RED);
    after_a_while("key Return");
    room.await_color(MIDDLE, white);
    after_a_while("key Tab Tab Return");
    room.await_color(MIDDLE, GREEN);
    after_a_while("key Next");
    room.await_color(MIDDLE, BLACK);
    after_a_while("key q");
    room.await_color(MIDDLE, BLUE);
    after_a_while("mousemove 320 120 click 1");
    assert_eq!(player.status(), Some(0));
    let heard = room.times_heard(0);
    assert!(heard[0] < 0.5 && heard.is_sorted(), "{heard:?}");
}

#[test]
fn a_held_key_or_a_bounce_takes_one_slide() {
    let room = Room::new();
    let player = room.play(
        "[{color: red, until: next}, {color: blue, until: next}, {color: green, until: next}, {wait: 1h}]",
        &[],
    );
    room.await_focus();
    room.act("keydown Next sleep 1.5 keyup Next key b");
    room.await_color(MIDDLE, BLACK);
    let mut client = Client::connect(&room.folder);
    assert_eq!(client.get("chapter"), 1);
    room.act_afresh("sleep 0");
    // While it is stopped both presses queue up, however slow this machine is.
    player.signal("STOP");
    room.act("key Next Next b");
    player.signal("CONT");
    room.await_color(MIDDLE, GREEN);
    assert_eq!(client.get("chapter"), 2);
}

#[test]
fn a_save_is_played_from_the_same_place_and_a_broken_one_is_shown_over_the_last() {
    let room = Room::new();
    room.folder.image("a.png", [16, 9], RED);
    let _player =
        room.play("[{wait: 5s}, {image: a.png, for: 1h}]", &["--watch", "--paused", "--start", "7"]);
    let (low, panel) = ([320, 340], [320, 22]);
    room.await_color(low, RED);
    room.folder.image("new.png", [16, 9], BLUE);
    std::fs::rename(room.folder.path("new.png"), room.folder.path("a.png")).unwrap();
    room.await_color(low, BLUE);
    room.folder.write("show.yaml", "play: [{wait: soon}]");
    eventually("the error", || {
        room.pixel(panel) != BLUE && printed(&room.folder, "stderr").contains("error[bad-value]")
    });
    assert_eq!(room.pixel(low), BLUE);
    room.folder.write("show.yaml", "play: [{color: red, for: 6s}, {color: green, for: 1h}]");
    room.await_color(panel, GREEN);
    assert_eq!(Client::connect(&room.folder).time(), 7.0);
}

#[test]
fn the_net_and_the_help_hide_the_slide_until_they_go() {
    let room = Room::new();
    let _player = room.play("[{color: red, for: 1h}, {color: blue, for: 1h}]", &["--paused"]);
    let mut client = Client::connect(&room.folder);
    let (margin, covered) = ([320, 14], [[320, 14], [200, 60], [440, 300]]);
    room.await_focus();
    for key in ["n", "question"] {
        let over_each_slide = [(0, RED), (1, BLUE)].map(|(scene, color)| {
            client.call(json!(["set_property", "scene", scene]));
            room.await_color(margin, color);
            room.act(&format!("key {key}"));
            eventually(key, || covered.iter().all(|&point| room.pixel(point) != color));
            let seen = covered.map(|point| room.pixel(point));
            room.act("key Escape");
            room.await_color(margin, color);
            seen
        });
        assert_eq!(over_each_slide[0], over_each_slide[1], "{key}");
    }
}

#[cfg(feature = "video")]
#[test]
fn seeks_and_frame_steps_land_on_the_exact_frame_and_backward_play_moves() {
    let room = Room::new();
    room.folder.ffmpeg(
        "-f lavfi -i color=s=640x360:r=10:d=5,format=yuv420p,geq=lum=16+4*N:cb=128:cr=128 -g 25 -qp 4 a.mp4",
    );
    let _player = room.play("[{wait: 1s}, {video: a.mp4, repeat: 2}]", &["--paused"]);
    let frame = || (f64::from(room.pixel(MIDDLE)[1]) * 219.0 / 255.0 / 4.0).round() as u32;
    let mut client = Client::connect(&room.folder);
    room.await_focus();
    client.call(json!(["seek", 9.75, "absolute"]));
    eventually("frame 37", || frame() == 37);
    room.act("key comma comma comma");
    eventually("frame 34", || frame() == 34 && client.time() == 9.4);
    room.act("key period");
    eventually("frame 35", || frame() == 35 && client.time() == 9.5);
    client.call(json!(["set_property", "speed", 0.5]));
    client.call(json!(["set_property", "play-dir", "backward"]));
    client.call(json!(["set_property", "pause", false]));
    let mut seen = std::collections::BTreeSet::new();
    eventually("several earlier frames", || {
        seen.insert(frame());
        seen.range(1..35).count() >= 4
    });
}

#[cfg(target_os = "linux")]
#[test]
fn full_screen_asks_the_desktop_to_hold_its_screensaver_off() {
    let room = Room::new();
    let (socket, heard) = (room.folder.path("the bus"), room.folder.path("heard"));
    let address = format!("unix:path={}", socket.display()).replace(' ', "%20");
    let policy =
        r#"<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/></policy>"#;
    room.folder.write("bus.conf", format!("<busconfig><listen>{address}</listen>{policy}</busconfig>"));
    let _bus = Process::start(
        room.command("dbus-daemon").arg("--config-file=bus.conf").stderr(std::process::Stdio::null()),
    );
    eventually("the bus", || socket.exists());
    let log = std::fs::File::create(&heard).unwrap();
    let _monitor = Process::start(room.command("dbus-monitor").args(["--address", &address]).stdout(log));
    let count = |words: &str| std::fs::read_to_string(&heard).unwrap().matches(words).count();
    eventually("the monitor", || count("member=NameLost") == 1);

    let mut command = room.mpn();
    command.env("DBUS_SESSION_BUS_ADDRESS", format!("{address},guid=0"));
    room.folder.write("show.yaml", "play: [{color: red, until: next}]");
    let _player = Process::player(&room.folder, command, &["--fullscreen", "--ipc", "socket"]);
    let call = "path=/org/freedesktop/ScreenSaver; interface=org.freedesktop.ScreenSaver; member=Inhibit
   string \"mpn\"
   string \"Playing a show\"";
    eventually("the call", || count(call) == 1);
    assert_eq!(count("member=NameLost"), 1);
    Client::connect(&room.folder).call(json!(["set_property", "fullscreen", false]));
    eventually("the player to leave the bus", || count("member=NameLost") == 2);
}
