//! `mpn render`: videos, parts of a show, sizes and contact sheets.

use crate::support::Folder;

const COLORS: &str = r##"stage: {size: [160, 90]}
play:
- {color: "#ff0000", for: 1}
- {color: "#00ff00", for: 6.5}
- together: [{color: "#0000ff"}, {audio: step.wav}]"##;

/// The sound begins with the blue, at 7.5 s, and lasts 0.73 s.
fn colors() -> Folder {
    let folder = Folder::new();
    folder.write("show.yaml", COLORS);
    folder.sound("step.wav", 48_000, &crate::support::tone(1000.0, 48_000, 0.73));
    folder
}

fn render(folder: &Folder, flags: &str) -> crate::support::Run {
    folder.mpn(&["render", "show.yaml"].into_iter().chain(flags.split(' ')).collect::<Vec<_>>())
}

#[test]
fn a_picture_of_another_shape_is_letterboxed() {
    let folder = colors();
    render(&folder, "-o a.png --at 2 --size 320x320").ok();
    let picture = image::open(folder.path("a.png")).unwrap().into_rgb8();
    assert_eq!(picture.dimensions(), (320, 320));
    assert_eq!([69, 70].map(|y| picture[(0, y)].0), [[0, 0, 0], [0, 255, 0]]);
}

#[test]
fn a_part_of_the_sound_is_exact() {
    let folder = colors();
    render(&folder, "-o a.wav --from 7 --to 8").ok();
    let samples = hound::WavReader::open(folder.path("a.wav")).unwrap().into_samples::<i16>();
    let left: Vec<i16> = samples.map(Result::unwrap).step_by(2).collect();
    assert_eq!(left, [vec![0; 24_000], crate::support::tone(1000.0, 48_000, 0.5)].concat());
}

#[test]
fn a_sheet_shows_each_scene_in_order() {
    let folder = colors();
    let seen = |flags| {
        render(&folder, flags).ok();
        let sheet = image::open(folder.path("a.png")).unwrap().into_rgb8();
        let mut row: Vec<[u8; 3]> = sheet.rows().nth(150).unwrap().map(|pixel| pixel.0).collect();
        row.retain(|pixel| pixel.contains(&0));
        row.dedup();
        row
    };
    assert_eq!(seen("--sheet -o a.png"), [[255, 0, 0], [0, 255, 0], [0, 0, 255]]);
    assert_eq!(seen("--sheet -o a.png --from 1 --to 7.5"), [[0, 255, 0]]);

    let slides = "{crossfade: 0.5s, sequence: [{color: lime, for: 30s}, {color: blue, for: 30s}]}";
    folder
        .write("show.yaml", format!("stage: {{size: [160, 90]}}\nplay: [{{color: red, for: 1}}, {slides}]"));
    assert_eq!(seen("--sheet -o a.png"), [[255, 0, 0], [0, 255, 0], [0, 0, 255]]);
}

#[test]
fn flags_that_make_no_sense_are_refused() {
    let folder = colors();
    for (flags, words) in [
        ("-o a.gif", ".mp4, .png or .wav"),
        ("-o a.mp4 --at 1", "--at picks"),
        ("-o a.png --to 1", "--at picks"),
        ("-o a.wav --sheet", "--sheet makes a .png"),
        ("-o a.wav --size 2x2", "--size is for"),
        ("-o a.png --fps 25", "--fps is for"),
        ("-o a.mp4 --fps 0/0", "from 0.1 to 240"),
        ("-o a.mp4 --size 0x10", "from 1 to 8192"),
        ("-o a.mp4 --from -1", "cannot be negative"),
        ("-o a.mp4 --from 3 --to 2", "later than --from"),
        ("-o a.mp4 --from 9", "lasts 8.23s"),
    ] {
        render(&folder, flags).fails(2, words);
    }
}

#[cfg(not(feature = "video"))]
#[test]
fn a_build_without_video_says_what_it_lacks() {
    render(&colors(), "-o a.mp4").fails(2, "without its `video` feature");
}

#[cfg(feature = "video")]
mod video {
    use serde_json::{Value, json};

    use super::{colors, render};
    use crate::support::{Folder, Run};

    fn probe(folder: &Folder) -> Value {
        let arguments = "-v error -of json -show_streams -show_format a.mp4".split(' ');
        Run::of(folder.command("ffprobe").args(arguments)).ok().json()
    }

    fn seconds(part: &Value) -> f64 {
        part["duration"].as_str().unwrap().parse().unwrap()
    }

    /// The strongest channel of each frame at 30 a second, and when the sound begins.
    fn decoded(folder: &Folder) -> (Vec<usize>, f64) {
        folder.ffmpeg("-i a.mp4 -vf fps=30,scale=1:1 -pix_fmt rgb24 -f rawvideo a.rgb -ac 1 a.wav");
        let frames = std::fs::read(folder.path("a.rgb")).unwrap();
        let channels = frames.chunks(3).map(|pixel| pixel.iter().position(|&level| level > 240).unwrap());
        let mut samples = hound::WavReader::open(folder.path("a.wav")).unwrap().into_samples::<i16>();
        (channels.collect(), samples.position(|sample| sample.unwrap() > 4000).unwrap() as f64 / 48_000.0)
    }

    #[test]
    fn picture_and_sound_change_together() {
        let folder = colors();
        render(&folder, "-o a.mp4").ok();
        let streams = &probe(&folder)["streams"];
        let facts = [&streams[0]["codec_name"], &streams[0]["pix_fmt"], &streams[1]["codec_name"]];
        assert_eq!(facts, ["h264", "yuv420p", "aac"]);
        let (frames, onset) = decoded(&folder);
        assert_eq!(frames, [vec![0; 30], vec![1; 195], vec![2; 22]].concat());
        assert!((onset - 7.5).abs() < 0.002, "{onset}");
    }

    #[test]
    fn the_length_does_not_depend_on_the_frame_rate() {
        let folder = colors();
        for rate in ["0.3", "7", "30000/1001", "60"] {
            render(&folder, &format!("-o a.mp4 --fps {rate}")).ok();
            let file = probe(&folder);
            for part in [&file["format"], &file["streams"][0], &file["streams"][1]] {
                assert!((seconds(part) - 8.23).abs() < 0.002, "{rate}: {part}");
            }
        }
    }

    #[test]
    fn a_part_begins_at_zero_and_odd_sides_are_made_even() {
        let folder = colors();
        assert!(render(&folder, "-o a.mp4 --from 7 --to 8 --size 319x179").ok().stderr.contains("320x180"));
        let video = &probe(&folder)["streams"][0];
        assert_eq!(json!([video["width"], video["height"], seconds(video)]), json!([320, 180, 1.0]));
        let (frames, onset) = decoded(&folder);
        assert_eq!(frames, [[1; 15], [2; 15]].concat());
        assert!((onset - 0.5).abs() < 0.002, "{onset}");
    }

    #[test]
    fn every_frame_of_a_video_is_kept() {
        let folder = Folder::new();
        folder.ffmpeg("-f lavfi -i color=s=64x36:r=30:d=1,geq=lum=16+7*N:cb=128:cr=128 -qp 0 ramp.mp4");
        folder.write("show.yaml", "{stage: {size: [64, 36]}, play: [{video: ramp.mp4, repeat: 2}]}");
        render(&folder, "-o a.mp4").ok();
        folder.ffmpeg("-i a.mp4 -vf fps=30,scale=2:2 -pix_fmt yuv420p -f rawvideo a.yuv");
        let levels: Vec<u8> = std::fs::read(folder.path("a.yuv")).unwrap().into_iter().step_by(6).collect();
        assert_eq!(levels.len(), 60);
        assert!(
            levels.iter().zip(0..).all(|(level, frame)| level.abs_diff(16 + 7 * (frame % 30)) <= 3),
            "{levels:?}"
        );
    }
}

#[cfg(feature = "video")]
#[test]
fn a_film_whose_times_are_rounded_gives_each_frame_once_at_its_own_rate() {
    let folder = Folder::new();
    for (name, codec, rate, fps) in [
        ("a.mkv", "libx264", "30", 30.0),
        ("b.mkv", "libx264", "24000/1001", 23.976),
        ("c.mkv", "ffv1", "60000/1001", 59.94),
        ("d.flv", "libx264", "30000/1001", 29.97),
        ("e.wmv", "wmv2 -q:v 1", "24", 24.0),
        ("f.mov", "libx264 -video_track_timescale 1000", "60", 60.0),
    ] {
        folder.ffmpeg(&format!(
            "-f lavfi -i color=s=16x16:r={rate},geq=20+7*N:128:128 -frames:v 30 -c:v {codec} {name}"
        ));
        folder.write("show.yaml", format!("{{stage: {{size: [16, 16]}}, play: [{{video: {name}}}]}}"));
        // The second starts just before a frame, where a time that was rounded down would count too early.
        for (from, count) in [(0.0, 30_u8), (1.0 / fps - 0.0001, 29)] {
            render(&folder, &format!("-o out.mp4 --fps {fps} --from {from:.6}")).ok();
            folder.ffmpeg("-i out.mp4 -vf crop=2:2 -fps_mode passthrough -pix_fmt yuv420p out.yuv");
            let greys = std::fs::read(folder.path("out.yuv")).unwrap().into_iter().step_by(6);
            let frames = Vec::from_iter(greys.take(count.into()).map(|grey| (grey - 17) / 7));
            assert_eq!(frames, Vec::from_iter(0..count), "{name} from {from}");
        }
    }
}
