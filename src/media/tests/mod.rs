//! Tests of the module's interface, on small files that the `ffmpeg` command makes.

mod drawings;
mod files;
mod images;
mod midi;
#[cfg(feature = "video")]
mod photos;
#[cfg(feature = "video")]
mod scaling;
mod scans;
mod sound;
mod subtitles;
#[cfg(feature = "video")]
mod video;
#[cfg(feature = "video")]
mod writer;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use super::error::MediaProblem;
use super::*;

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    /// The last word names the file that it makes.
    fn ffmpeg(&self, words: &str) -> PathBuf {
        self.run("ffmpeg", &format!("-v error -y {words}"))
    }

    /// Runs a program in this folder, and gives the path of its last word.
    fn run(&self, program: &str, words: &str) -> PathBuf {
        let output = Command::new(program).args(words.split_whitespace()).current_dir(self.0.path()).output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {program}: {error}; try `make test`"));
        assert!(output.status.success(), "{program} {words}: {}", String::from_utf8_lossy(&output.stderr));
        self.path(words.split_whitespace().last().unwrap())
    }
}

/// Makes two files, and joins them end to end as `cat` would.
fn joined(folder: &Folder, parts: [&str; 2]) -> PathBuf {
    folder.write("joined", parts.map(|words| std::fs::read(folder.ffmpeg(words)).unwrap()).concat())
}

fn edit(path: &Path, change: impl FnOnce(&mut Vec<u8>)) {
    let mut bytes = std::fs::read(path).unwrap();
    change(&mut bytes);
    std::fs::write(path, bytes).unwrap();
}

fn read_all(clip: &mut SoundFile) -> Vec<[f32; 2]> {
    let (mut all, mut block) = (Vec::new(), [[0.0; 2]; 1000]);
    loop {
        let count = clip.read(2, block.as_flattened_mut()).unwrap();
        all.extend_from_slice(&block[..count]);
        if count < block.len() {
            return all;
        }
    }
}

fn worst_difference(one: &[[f32; 2]], other: &[[f32; 2]]) -> f32 {
    one.as_flattened().iter().zip(other.as_flattened()).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
}

/// Seeks back and forth in a sound of three seconds or more, and compares with playing it through.
/// AAC must be made without noise substitution, whose noise is random.
fn assert_seeks_exactly(path: &Path, kind: Kind) {
    let mut clip = SoundFile::open(path, kind, None).unwrap();
    let all = read_all(&mut clip);
    for at in [all.len() * 3 / 4, 1, all.len() - 100, all.len() / 2 + 7, all.len() / 2 + 3000, 0] {
        let mut block = [[0.0; 2]; 2000];
        clip.seek(at as i64).unwrap();
        let count = clip.read(2, block.as_flattened_mut()).unwrap();
        assert_eq!(count, block.len().min(all.len() - at), "{path:?} at {at}");
        assert!(worst_difference(&block[..count], &all[at..]) < 1e-3, "{path:?} at {at}");
    }
}

fn reel(path: &Path, kind: Kind, size: [u32; 2]) -> Reel {
    Reel::open(path, kind, View::whole(size), Arc::new(|| {}))
}

fn frame_at(reel: &mut Reel, position: Time, rate: f64) -> (ReelFrame, Raster) {
    let frame = reel.wait(&PlayPosition { position, rate, wraps: None }).unwrap();
    let raster = frame.to_raster();
    (frame, raster)
}

#[track_caller]
fn assert_near(pixel: u32, expected: u32, tolerance: u8) {
    let mut channels = pixel.to_be_bytes().into_iter().zip(expected.to_be_bytes());
    assert!(channels.all(|(a, b)| a.abs_diff(b) <= tolerance), "{pixel:08x} is not {expected:08x}");
}

const RED: u32 = 0xffff_0000;
const GREEN: u32 = 0xff00_ff00;
const BLUE: u32 = 0xff00_00ff;
const WHITE: u32 = 0xffff_ffff;

/// Red, green, blue and white quarters, in reading order.
const QUARTERS: &str = "-f lavfi -i color=white:128x64:d=0.2,format=rgb24,drawbox=0:0:64:32:red:fill,\
    drawbox=64:0:64:32:lime:fill,drawbox=0:32:64:32:blue:fill";

#[track_caller]
fn assert_quarters(picture: &Raster, expected: [u32; 4]) {
    let [width, height] = picture.size;
    for ((x, y), expected) in [(1, 1), (3, 1), (1, 3), (3, 3)].into_iter().zip(expected) {
        assert_near(picture.pixels[(y * height / 4 * width + x * width / 4) as usize], expected, 12);
    }
}
