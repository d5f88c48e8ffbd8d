use ::image::codecs::png::PngEncoder;
use ::image::{ExtendedColorType, ImageEncoder};

use super::*;

fn svg(size: &str, body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {size}>{body}</svg>"#)
}

#[test]
fn every_format_gives_its_size_and_colours() {
    let folder = Folder::new();
    let mut outputs = vec![
        "a.png",
        "-pix_fmt rgb48be deep.png",
        "-q:v 2 a.jpg",
        "a.bmp",
        "-pix_fmt rgb24 a.tiff",
        "-lossless 1 -c:v libwebp a.webp",
        "a.gif",
    ];
    if cfg!(feature = "video") {
        outputs.push("-pix_fmt pal8 palette.tiff");
    }
    for output in outputs {
        let path = folder.ffmpeg(&format!("{QUARTERS} -frames:v 1 {output}"));
        let info = probe(&path, Kind::Image).unwrap();
        assert_eq!((info.size, info.duration, info.animated), (Some([128, 64]), None, false), "{output}");
        for size in [[128, 64], [16, 16], [300, 100]] {
            let picture = load_still(&path, View::whole(size)).unwrap();
            assert_eq!((picture.size, picture.opaque), (size, true), "{output}");
            assert_quarters(&picture, [RED, GREEN, BLUE, WHITE]);
        }
    }
}

#[test]
fn exif_orientation_comes_before_the_crop() {
    let folder = Folder::new();
    let jpeg = std::fs::read(folder.ffmpeg(&format!("{QUARTERS} -frames:v 1 -q:v 2 a.jpg"))).unwrap();
    let displayed = [
        [RED, GREEN, BLUE, WHITE],
        [GREEN, RED, WHITE, BLUE],
        [WHITE, BLUE, GREEN, RED],
        [BLUE, WHITE, RED, GREEN],
        [RED, BLUE, GREEN, WHITE],
        [BLUE, RED, WHITE, GREEN],
        [WHITE, GREEN, BLUE, RED],
        [GREEN, WHITE, RED, BLUE],
    ];
    for (code, expected) in (1..).zip(displayed) {
        let exif = b"\xff\xe1\0\x22Exif\0\0MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0";
        let path = folder.write("turned.jpg", [&jpeg[..2], exif, &[code], &[0; 6], &jpeg[2..]].concat());
        let size = if code < 5 { [128, 64] } else { [64, 128] };
        assert_eq!(probe(&path, Kind::Image).unwrap().size, Some(size));
        assert_quarters(&load_still(&path, View::whole(size)).unwrap(), expected);
        let top_right = View { size: [4, 6], crop: [0.6, 0.1, 0.3, 0.3] };
        assert_quarters(&load_still(&path, top_right).unwrap(), [expected[1]; 4]);
    }
}

#[test]
fn alpha_is_premultiplied_and_survives_a_round_trip() {
    let picture = Raster { size: [3, 1], pixels: vec![0x8080_4000, 0, RED], opaque: false };
    let png = encode_png(&picture).unwrap();
    assert_eq!(::image::load_from_memory(&png).unwrap().into_rgba8().get_pixel(0, 0).0, [255, 128, 0, 128]);
    let folder = Folder::new();
    let path = folder.write("a.png", png);
    assert!(!probe(&path, Kind::Image).unwrap().opaque);
    assert_eq!(load_still(&path, View::whole([3, 1])).unwrap().pixels, picture.pixels);
}

#[test]
fn an_embedded_profile_is_converted_to_srgb() {
    let mut png = Vec::new();
    let mut encoder = PngEncoder::new(&mut png);
    encoder.set_icc_profile(moxcms::ColorProfile::new_display_p3().encode().unwrap()).unwrap();
    // Display P3's coordinates of the red of sRGB.
    encoder.write_image(&[234, 51, 35], 1, 1, ExtendedColorType::Rgb8).unwrap();
    let picture = load_still(&Folder::new().write("a.png", png), View::whole([1, 1])).unwrap();
    assert_near(picture.pixels[0], RED, 3);
}

#[test]
fn an_image_that_claims_a_huge_size_is_past_the_limit() {
    let folder = Folder::new();
    let path = folder.ffmpeg(&format!("{QUARTERS} -frames:v 1 a.bmp"));
    edit(&path, |bytes| bytes[18..26].copy_from_slice(&[20_000_u32.to_le_bytes(); 2].concat()));
    assert_eq!(probe(&path, Kind::Image).unwrap_err().problem, MediaProblem::Limit);
    assert_eq!(load_still(&path, View::whole([8, 8])).unwrap_err().problem, MediaProblem::Limit);
}

#[test]
fn svg_is_sharp_at_any_size() {
    let folder = Folder::new();
    let path =
        folder.write("a.svg", svg(r#"viewBox="0 0 4 2""#, r#"<rect width="2" height="2" fill="red"/>"#));
    assert_eq!(probe(&path, Kind::Image).unwrap().size, Some([4, 2]));
    assert_eq!(load_still(&path, View::whole([400, 1])).unwrap().pixels[199..=200], [RED, 0]);
    let part = View { size: [4, 1], crop: [0.125, 0.0, 0.5, 1.0] };
    assert_eq!(load_still(&path, part).unwrap().pixels, [RED, RED, RED, 0]);
}

#[test]
fn svg_that_nests_without_end_is_refused() {
    let body = "<g>".repeat(100_000) + &"</g>".repeat(100_000);
    assert!(probe(&Folder::new().write("a.svg", svg(r#"viewBox="0 0 4 2""#, &body)), Kind::Image).is_err());
}

#[test]
fn diagrams_have_text_whatever_font_they_name() {
    let body = r#"<text y="18" font-size="20" font-family="Nonesuch" fill="blue">Hg</text>"#;
    assert!(draw_svg(&svg(r#"width="40" height="24""#, body), [80, 48]).unwrap().pixels.contains(&BLUE));
}

#[test]
fn animations_loop_for_ever() {
    let folder = Folder::new();
    let frames = "-f lavfi -i color=red:16x16:r=5:d=0.6,format=rgb24,drawbox=c=blue:t=fill:enable='eq(n,1)'";
    for output in ["a.gif", "-f apng a.png", "-c:v libwebp_anim -lossless 1 a.webp"] {
        let path = folder.ffmpeg(&format!("{frames} {output}"));
        assert!(probe(&path, Kind::Image).unwrap().animated, "{output}");
        let mut reel = reel(&path, Kind::Image, [8, 8]);
        for (millis, colour) in [(3_600_250, BLUE), (0, RED), (200, BLUE), (650, RED), (850, BLUE)] {
            let (frame, picture) = frame_at(&mut reel, Time::millis(millis), 1.0);
            let start = Time::millis(millis / 200 * 200);
            assert_eq!((frame.start, frame.end), (start, start + Time::millis(200)), "{output}");
            assert_near(picture.pixels[27], colour, 8);
        }
    }
}
