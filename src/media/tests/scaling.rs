//! Films and photos that are scaled in one pass, against the plain way of scaling them.

use super::*;

/// The greatest difference of a channel, and the mean one.
fn differences(one: &Raster, other: &Raster) -> (u8, f64) {
    assert_eq!(one.size, other.size);
    let [one, other] = [one, other].map(|raster| bytemuck::cast_slice::<u32, u8>(&raster.pixels));
    let all = || one.iter().zip(other).map(|(one, other)| one.abs_diff(*other));
    (all().max().unwrap(), all().map(f64::from).sum::<f64>() / one.len() as f64)
}

fn first_frame(path: &Path, view: View) -> (ReelFrame, Raster) {
    frame_at(&mut Reel::open(path, Kind::Video, view, Arc::new(|| {})), Time::ZERO, 0.0)
}

#[test]
fn an_enlarged_film_waits_in_its_own_planes_and_looks_as_ffmpeg_would_scale_it() {
    let folder = Folder::new();
    for layout in ["yuv420p", "yuv422p", "yuv420p10le"] {
        let film =
            folder.ffmpeg(&format!("-f lavfi -i testsrc2=100x76:d=0.1 -pix_fmt {layout} -c:v ffv1 a.mkv"));
        for [width, height] in [[200, 152], [334, 250]] {
            let scale = format!("scale={width}:{height}:flags=bicubic+accurate_rnd");
            let scaled = folder.ffmpeg(&format!("-i a.mkv -vf {scale} -pix_fmt yuv420p -c:v ffv1 b.mkv"));
            let [(frame, ours), (_, theirs)] =
                [&film, &scaled].map(|path| first_frame(path, View::whole([width, height])));
            assert_eq!(frame.planar().unwrap().planes[0].size, [100, 76]);
            let (most, mean) = differences(&ours, &theirs);
            assert!(most <= 12 && mean < 0.5, "{layout} at {width}: {most}, {mean}");
        }
    }
}

#[test]
fn a_crop_of_a_film_is_that_part_of_the_whole() {
    let folder = Folder::new();
    let film =
        folder.ffmpeg("-f lavfi -i testsrc2=102x76:d=0.1,scale=101:75 -pix_fmt yuv420p -c:v ffv1 a.mkv");
    let whole = first_frame(&film, View::whole([400, 300])).1;
    let part = View { size: [200, 150], crop: [0.25, 0.4, 0.5, 0.5] };
    let (most, _) = differences(&first_frame(&film, part).1, &whole.scaled(part).unwrap());
    assert!(most <= 2, "{most}");
}

#[test]
fn any_rows_of_a_frame_are_those_of_the_whole() {
    let (folder, mut random) = (Folder::new(), fastrand::Rng::with_seed(1));
    let source = |size: &str| format!("-f lavfi -i testsrc2=72x48:d=0.2,scale={size},setsar=1");
    // The second half has another shape, and so gets black bars.
    let [first, second] = ["72:48", "72:30"].map(|size| format!("{} a.h264", source(size)));
    joined(&folder, [&first, &second]);
    let films = [
        folder.ffmpeg(&format!("{} -pix_fmt yuv420p -c:v ffv1 odd.mkv", source("71:47"))),
        folder.ffmpeg(&format!(
            "{} -pix_fmt yuv420p10le -color_trc arib-std-b67 -c:v ffv1 hlg.mkv",
            source("71:47")
        )),
        folder.ffmpeg(&format!("{} -pix_fmt yuv444p -c:v ffv1 dot.mkv", source("1:1"))),
        folder.ffmpeg(&format!("{} -c:v png rgb.mkv", source("71:47"))),
        folder.ffmpeg("-r 25 -f h264 -i joined -c copy bars.avi"),
    ];
    for path in &films {
        for size in [[71, 47], [40, 27], [75, 49], [171, 113]] {
            let (frame, whole) = frame_at(&mut reel(path, Kind::Video, size), Time::millis(350), 0.0);
            for _ in 0..20 {
                let top = random.u32(..size[1]);
                let (rows, width) = (top..random.u32(top..=size[1]), size[0] as usize);
                let mut pixels = vec![7; whole.pixels.len()];
                frame.paint_rows(rows.clone(), &mut pixels, width);
                let (painted, rest) = pixels.split_at(rows.len() * width);
                assert!(
                    whole.pixels[top as usize * width..].starts_with(painted),
                    "{path:?} {size:?} {rows:?}"
                );
                assert!(rest.iter().all(|&pixel| pixel == 7), "{path:?} {size:?} {rows:?}");
            }
        }
    }
}

#[test]
fn a_large_photo_looks_as_a_small_one_of_the_same_pixels_does() {
    let folder = Folder::new();
    // A JPEG is coded in blocks, so the corners of these two are the same.
    let source = "-f lavfi -i testsrc2=320x160,gblur=1";
    for layout in ["yuvj420p", "yuvj444p"] {
        let [small, large] = [("320:160", "small"), ("2560:1600", "large")].map(|(size, name)| {
            folder.ffmpeg(&format!("{source},pad={size} -frames:v 1 -q:v 2 -pix_fmt {layout} {name}.jpg"))
        });
        for size in [[210, 105], [256, 128], [400, 200]] {
            let plain = load_still(&small, View { size, crop: [0.0, 0.0, 0.8, 0.8] }).unwrap();
            let (most, mean) =
                differences(&load_still(&large, View { size, crop: [0.0, 0.0, 0.1, 0.08] }).unwrap(), &plain);
            assert!(most <= 24 && mean < 1.0, "{layout} at {size:?}: {most}, {mean}");
        }
    }
}
