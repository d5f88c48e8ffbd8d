//! A scratch folder in which to run the real binary.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// A path in the project.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    /// With a copy of each file in `source`.
    pub fn copy_of(source: &Path) -> Folder {
        let folder = Folder::new();
        for entry in source.read_dir().unwrap().flatten() {
            std::fs::copy(entry.path(), folder.0.path().join(entry.file_name())).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    /// A program that runs in this folder, cut off from the user's screen, speakers and session.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).stdin(Stdio::null());
        for name in ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "CLICOLOR_FORCE", "MPN_SECRET"] {
            command.env_remove(name);
        }
        command.env("ALSA_CONFIG_PATH", self.path("asound.conf")).env("XDG_RUNTIME_DIR", self.0.path());
        // Speech that one test has made serves the next, and none of it lands in the user's own cache.
        command.env("XDG_CACHE_HOME", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
        command.env("DBUS_SESSION_BUS_ADDRESS", format!("unix:path={}", self.path("no-bus").display()));
        command
    }

    pub fn mpn_command(&self, arguments: &[&str]) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_mpn"));
        command.args(arguments);
        command
    }

    pub fn mpn(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.mpn_command(arguments))
    }

    /// What `file` shows at a time, on a canvas of this size.
    pub fn picture(
        &self,
        file: &str,
        at: f64,
        [width, height]: [u32; 2],
        options: &[&str],
    ) -> image::RgbImage {
        let (at, size) = (at.to_string(), format!("{width}x{height}"));
        self.mpn(&[&["render", file, "-o", "out.png", "--at", &at, "--size", &size], options].concat()).ok();
        image::open(self.path("out.png")).unwrap().into_rgb8()
    }

    /// One field of each of the `steps` or the `scenes` in the timeline of `file`.
    pub fn listed(&self, file: &str, list: &str, field: &str) -> Value {
        let timeline = self.mpn(&["timeline", "--json", file]).ok().json();
        timeline[list].as_array().unwrap().iter().map(|entry| entry[field].clone()).collect()
    }

    /// Each diagnostic of `show.yaml` with this text: its code, its line and its message.
    pub fn findings(&self, scenario: &str) -> Vec<String> {
        self.write("show.yaml", scenario);
        let report = self.mpn(&["check", "--json", "show.yaml"]).json();
        let words = |found: &Value| {
            format!(
                "{} {}: {}",
                found["code"].as_str().unwrap(),
                found["line"],
                found["message"].as_str().unwrap()
            )
        };
        report["diagnostics"].as_array().unwrap().iter().map(words).collect()
    }

    /// Makes a fixture; `arguments` are split at spaces.
    pub fn ffmpeg(&self, arguments: &str) {
        Run::of(self.command("ffmpeg").args(["-v", "error", "-y"]).args(arguments.split(' '))).ok();
    }

    pub fn image(&self, name: &str, [width, height]: [u32; 2], color: [u8; 3]) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        image::RgbImage::from_pixel(width, height, image::Rgb(color)).save(self.path(name)).unwrap();
    }

    /// A mono 16-bit WAV file.
    pub fn sound(&self, name: &str, sample_rate: u32, samples: &[i16]) {
        self.sound_of(1, name, sample_rate, samples);
    }

    /// A second of sound in which each channel stays at its own level.
    pub fn levels(&self, name: &str, sample_rate: u32, levels: &[i16]) {
        self.sound_of(levels.len() as u16, name, sample_rate, &levels.repeat(sample_rate as usize));
    }

    fn sound_of(&self, channels: u16, name: &str, sample_rate: u32, samples: &[i16]) {
        let format = hound::WavSpec {
            channels,
            sample_rate,
            bits_per_sample: 16,
            sample_format: hound::SampleFormat::Int,
        };
        let mut file = hound::WavWriter::create(self.path(name), format).unwrap();
        samples.iter().for_each(|&sample| file.write_sample(sample).unwrap());
        file.finalize().unwrap();
    }
}

pub fn tone(hertz: f64, sample_rate: u32, seconds: f64) -> Vec<i16> {
    let phase = |sample: u32| std::f64::consts::TAU * hertz * f64::from(sample) / f64::from(sample_rate);
    (0..(seconds * f64::from(sample_rate)) as u32)
        .map(|sample| (12000.0 * phase(sample).sin()).round() as i16)
        .collect()
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let output = command
            .output()
            .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}; try `make test`"));
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: output.status.code().unwrap_or(-1),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    pub fn ok(self) -> Run {
        assert_eq!(self.status, 0, "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts the exit status, and that standard error has these words.
    #[track_caller]
    pub fn fails(self, status: i32, words: &str) -> Run {
        assert!(
            self.status == status && self.stderr.contains(words),
            "status {}, wanted {status} and {words:?} in:\n{}",
            self.status,
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

/// The fenced blocks of a page of the manual that are in `language`.
pub fn code_blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}
