//! A screen and a speaker that nothing else uses: Xvfb, and PulseAudio with a null sink that is recorded.
//!
//! Tests give sizes and points in logical pixels. `MPN_TEST_SCALE` sets how many real pixels stand for one.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::FileExt;
use std::process::{Command, Stdio};

use super::{Process, eventually, ping};
use crate::support::{Folder, Run};

pub const SCREEN: [u32; 2] = [640, 360];

pub struct Room {
    /// The recorder and the sound server.
    sound: Vec<Process>,
    pub server: Process,
    pub scale: u32,
    pub display: String,
    pub folder: Folder,
}

impl Room {
    pub fn new() -> Room {
        Room::sized(SCREEN)
    }

    pub fn sized(size: [u32; 2]) -> Room {
        Room::scaled(size, std::env::var("MPN_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap()))
    }

    pub fn scaled(size: [u32; 2], scale: u32) -> Room {
        let (folder, [width, height]) = (Folder::new(), size.map(|side| side * scale));
        let arguments = format!(
            "-displayfd 1 -screen 0 {width}x{height}x24 -br -nolisten tcp -noreset -nocursor -fbdir ."
        );
        let mut server = Process::start(
            folder.command("Xvfb").args(arguments.split(' ')).stdout(Stdio::piped()).stderr(Stdio::null()),
        );
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        assert!(!number.is_empty(), "Xvfb did not start");
        Room { sound: Vec::new(), server, scale, display: format!(":{}", number.trim()), folder }
    }

    /// Starts the sound server, and a new recording.
    pub fn plug_in(&mut self) {
        self.plug_in_speakers("front-left,front-right", "mono");
    }

    /// The speakers, and those that are recorded side by side, are lists of PulseAudio's positions.
    pub fn plug_in_speakers(&mut self, speakers: &str, recorded: &str) {
        let count = |positions: &str| positions.split(',').count();
        let socket = self.folder.path("pulse.sock").display().to_string();
        let _ = std::fs::remove_file(&socket);
        let quiet = |program: &str| {
            let mut command = self.folder.command(program);
            command
                .env("HOME", self.folder.path(""))
                .env("XDG_CONFIG_HOME", self.folder.path("config"))
                .stderr(Stdio::null());
            command
        };
        let modules = [
            format!("module-native-protocol-unix auth-anonymous=1 socket={socket}"),
            format!(
                "module-null-sink sink_name=room rate=48000 norewinds=1 channels={} channel_map={speakers}",
                count(speakers)
            ),
        ];
        let options = "-n --daemonize=no --exit-idle-time=-1 --use-pid-file=no --disable-shm=yes".split(' ');
        let server =
            Process::start(quiet("pulseaudio").args(options).args(["-L", &modules[1], "-L", &modules[0]]));
        eventually("the sound server", || std::os::unix::net::UnixStream::connect(&socket).is_ok());
        let options = "-d room.monitor --latency-msec=10 --format=s16le --rate=48000".split(' ');
        let recorder = Process::start(
            quiet("parec")
                .args(["-s", &socket])
                .args(options)
                .args([format!("--channels={}", count(recorded)), format!("--channel-map={recorded}")])
                .stdout(File::create(self.folder.path("heard")).unwrap()),
        );
        eventually("the recorder", || !self.heard().is_empty());
        self.folder.write("asound.conf", format!("pcm.default {{ type pulse server \"unix:{socket}\" }}"));
        self.sound = vec![recorder, server];
    }

    pub fn unplug(&mut self) {
        self.sound.iter().for_each(|process| process.signal("KILL"));
        self.sound.clear();
    }

    pub fn heard(&self) -> Vec<i16> {
        std::fs::read(self.folder.path("heard"))
            .unwrap()
            .chunks_exact(2)
            .map(|bytes| i16::from_le_bytes([bytes[0], bytes[1]]))
            .collect()
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = self.folder.command(program);
        command.env("DISPLAY", &self.display).env("WINIT_X11_SCALE_FACTOR", self.scale.to_string());
        command
    }

    pub fn mpn(&self) -> Command {
        self.command(env!("CARGO_BIN_EXE_mpn"))
    }

    /// On a stage the size of the screen.
    pub fn play(&self, steps: &str, options: &[&str]) -> Process {
        self.folder.write("show.yaml", format!("stage: {{size: {SCREEN:?}}}\nplay: {steps}"));
        Process::player(&self.folder, self.mpn(), &[&["--ipc", "socket"], options].concat())
    }

    /// Real key presses and mouse moves, in xdotool's words.
    pub fn act(&self, words: &str) -> String {
        let mut words = Vec::from_iter(words.split(' ').map(str::to_owned));
        for index in 0..words.len() {
            let first_number = match &*words[index] {
                "mousemove" => index + 1,
                "windowsize" | "windowmove" => index + 2,
                _ => continue,
            };
            for number in &mut words[first_number..][..2] {
                *number = (number.parse::<u32>().unwrap() * self.scale).to_string();
            }
        }
        Run::of(self.command("xdotool").args(words)).ok().stdout
    }

    /// Acts well after the player has handled all earlier input, so that a press is never taken for a bounce.
    pub fn act_afresh(&self, words: &str) {
        eventually("the windows to catch up", || {
            let windows = Run::of(self.command("xdotool").args(["search", "--class", "^mpn$"])).stdout;
            windows.lines().all(|window| ping::is_answered(&self.display, window.parse().unwrap()))
        });
        self.act(&format!("sleep 0.2 {words}"));
    }

    pub fn press(&self, keys: &str) {
        self.act_afresh(&format!("key {keys}"));
    }

    /// The id of the window that has the focus, once the player's has.
    pub fn focused_window(&self) -> String {
        self.await_focus();
        self.act("getwindowfocus -f").trim().to_owned()
    }

    pub fn xrandr(&self, words: &str) {
        Run::of(self.command("xrandr").args(words.split(' '))).ok();
    }

    pub fn window_manager(&self) -> Process {
        let mut openbox = self.command("openbox");
        openbox.env("HOME", self.folder.path("")).stdout(Stdio::null()).stderr(Stdio::null());
        let manager = Process::start(&mut openbox);
        eventually("the window manager", || Run::of(self.command("wmctrl").arg("-m")).status == 0);
        manager
    }

    /// A key pressed before the window has the focus would be lost.
    pub fn await_focus(&self) {
        eventually("the focus", || {
            Run::of(self.command("xdotool").args(["getwindowfocus", "-f", "getwindowname"]))
                .stdout
                .contains("mpn")
        });
    }

    pub fn pixel(&self, point: [u32; 2]) -> [u8; 3] {
        let [x, y] = point.map(|coordinate| coordinate * self.scale);
        let screen = File::open(self.folder.path("Xvfb_screen0")).unwrap();
        let four_bytes = |offset: u32| {
            let mut bytes = [0; 4];
            screen.read_exact_at(&mut bytes, offset.into()).unwrap();
            bytes
        };
        // The header of an XWD file gives its own length, the bytes in a row, and the colours in its map.
        let [header, row, colors] = [0, 12, 19].map(|field| u32::from_be_bytes(four_bytes(4 * field)));
        let [blue, green, red, _] = four_bytes(header + 12 * colors + y * row + 4 * x);
        [red, green, blue]
    }

    #[track_caller]
    pub fn await_color(&self, point: [u32; 2], color: [u8; 3]) {
        eventually(&format!("{color:?} at {point:?}"), || {
            self.pixel(point).iter().zip(color).all(|(a, b)| a.abs_diff(b) <= 3)
        });
    }

    /// Writes `clock.wav`, two minutes in which each sample's value tells its time.
    pub fn write_clock(&self) {
        let samples: Vec<i16> = (0..120 * 48_000).map(|sample| (sample / 192 + 1) as i16).collect();
        self.folder.sound("clock.wav", 48_000, &samples);
    }

    /// The times in `clock.wav` that have been heard since the recording was `since` samples long.
    pub fn times_heard(&self, since: usize) -> Vec<f64> {
        let heard = self.heard();
        let steps = heard[since..].chunk_by(|a, b| a == b).filter(|step| step.len() >= 190 && step[0] > 0);
        steps.map(|step| f64::from(step[0] - 1) * 0.004).collect()
    }

    /// Waits for a third of a second of it, and gives the length of the recording.
    pub fn await_silence(&self) -> usize {
        let since = self.heard().len();
        eventually("silence", || {
            self.heard()[since..].iter().rev().take_while(|&&sample| sample == 0).count() > 16_000
        });
        self.heard().len()
    }
}
