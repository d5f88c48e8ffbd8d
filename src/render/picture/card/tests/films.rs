//! Video in planes, from files that the `ffmpeg` command makes.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use tempfile::TempDir;

use super::{Bench, SIZE, alone, differences, element, lists, picture_on, plain_viewport};
use crate::base::stage::Rect;
use crate::base::time::Time;
use crate::media::{Kind, PlayPosition, Reel, ReelFrame, View};
use crate::render::picture::compose::{Composition, Pixels};

/// Waves in a pixel format, with these tags. Those of colour are long, since the processor repeats each sample of colour
/// where the card mixes them. They are pale in wide colours, which magnify the processor's rounding to 8 bits.
fn film(folder: &TempDir, name: &str, format: &str, tags: &str) -> PathBuf {
    let depth = if tags.contains("primaries") { 3 } else { 12 };
    let levels =
        format!("'100+X/3+40*sin(X/9)*cos(Y/7)':'128+{depth}*sin(X/29+Y/23)':'128+{depth}*cos(X/31-Y/19)'");
    let waves = format!("nullsrc=95x63:d=0.08,format=yuv444p,geq={levels}");
    let (path, filter) = (folder.path().join(name), format!("format={format},setparams={tags}"));
    let words = ["-v", "error", "-y", "-f", "lavfi", "-i", &waves, "-vf", &filter, "-c:v", "ffv1"];
    assert!(Command::new("ffmpeg").args(words).arg(&path).status().unwrap().success());
    path
}

fn reel(path: &Path) -> Reel {
    let mut reel = Reel::open(path, Kind::Video, View::whole(SIZE), Arc::new(|| {}));
    reel.leave_scaling_to_a_card(true);
    reel
}

fn frame(reel: &mut Reel, view: View, position: Time) -> ReelFrame {
    reel.set_view(view);
    reel.wait(&PlayPosition { position, rate: 0.0, wraps: None }).unwrap()
}

fn shown_at(reel: &mut Reel, size: [u32; 2], position: Time) -> Composition {
    let make = |view| Pixels::Frame(frame(reel, view, position));
    alone(element(picture_on(Rect::sized(size)), plain_viewport(), make).unwrap())
}

#[test]
fn every_layout_range_matrix_and_tone_comes_out_as_the_processor_converts_it() {
    let kinds = [
        ("yuv420p", "colorspace=bt709"),
        ("yuv422p", "colorspace=smpte170m:range=full"),
        ("yuv444p", "colorspace=smpte240m"),
        ("yuv420p10le", "colorspace=bt709:range=full"),
        ("yuv422p10le", "colorspace=bt2020nc:color_primaries=bt2020"),
        ("yuv444p10le", "colorspace=bt470bg"),
        ("yuv420p10le", "colorspace=bt2020nc:color_primaries=bt2020:color_trc=arib-std-b67"),
        ("yuv420p10le", "colorspace=bt2020nc:color_primaries=bt2020:color_trc=smpte2084"),
        ("yuv410p", "colorspace=bt709"),
        ("yuva420p", "colorspace=bt709"),
    ];
    let (mut bench, folder) = (Bench::new(), tempfile::tempdir().unwrap());
    for kind in kinds {
        let reel = &mut reel(&film(&folder, "a.mkv", kind.0, kind.1));
        let is_rare = matches!(kind.0, "yuv410p" | "yuva420p");
        assert_eq!(frame(reel, View::whole(SIZE), Time::ZERO).planar().is_none(), is_rare, "{kind:?}");
        for size in [[95, 63], SIZE, [40, 30]] {
            let composition = shown_at(reel, size, Time::ZERO);
            let levels = Vec::from_iter(differences(&bench.draw(&composition), &composition.to_raster(SIZE)));
            let worst = *levels.iter().max().unwrap();
            let mean =
                levels.iter().map(|&level| f64::from(level)).sum::<f64>() / f64::from(3 * size[0] * size[1]);
            // One step of the processor's 8 bits of PQ is several levels of the screen.
            let (most, usual) = if kind.1.ends_with("smpte2084") { (20, 2.5) } else { (8, 1.5) };
            assert!(
                worst <= most && mean < usual,
                "{kind:?} at {size:?}: by {worst} at most, {mean} on average"
            );
        }
    }
}

#[test]
fn the_card_and_the_processor_agree_on_films_that_are_turned_cropped_moved_and_blurred() {
    let folder = tempfile::tempdir().unwrap();
    let turned = film(&folder, "turned.mov", "yuv420p", "colorspace=bt709");
    // This is a quarter turn, in the matrix of the track's header.
    let mut bytes = std::fs::read(&turned).unwrap();
    let matrix = bytes.windows(4).rposition(|name| name == b"tkhd").unwrap() + 44;
    bytes.splice(matrix..matrix + 20, [0, -1 << 16, 0, 1 << 16, 0].into_iter().flat_map(i32::to_be_bytes));
    std::fs::write(&turned, bytes).unwrap();
    let mut reels = [reel(&turned), reel(&film(&folder, "deep.mkv", "yuv422p10le", "range=full"))];
    assert!(frame(&mut reels[0], View::whole(SIZE), Time::ZERO).planar().unwrap().orientation.transpose);
    lists::assert_random_lists_agree(8, &mut |random, view| {
        Pixels::Frame(frame(&mut reels[random.usize(..2)], view, Time::ZERO))
    });
}

#[test]
fn a_frame_goes_up_once_as_its_planes_and_the_next_takes_its_textures() {
    let (mut bench, folder) = (Bench::new(), tempfile::tempdir().unwrap());
    let mut reel = reel(&film(&folder, "a.mkv", "yuv420p", "colorspace=bt709"));
    let mut uploaded = Vec::new();
    for millis in [0, 10, 50] {
        bench.draw(&shown_at(&mut reel, SIZE, Time::millis(millis)));
        uploaded.push(bench.compositor.bytes_uploaded());
        assert_eq!(bench.compositor.textures.count(), 4);
    }
    assert_eq!(uploaded, [1, 1, 2].map(|frames| frames * uploaded[0]));
    assert!(uploaded[0] < 3 * 95 * 63, "{uploaded:?}");
}
