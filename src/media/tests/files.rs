use super::*;

const KINDS: [Kind; 4] = [Kind::Image, Kind::Audio, Kind::Video, Kind::Midi];

fn refusal(path: &Path, kind: Kind) -> String {
    probe(path, kind).unwrap_err().message
}

#[test]
fn what_is_not_a_regular_file_is_refused_without_blocking() {
    let folder = Folder::new();
    for kind in KINDS {
        assert_eq!(probe(&folder.path("absent"), kind).unwrap_err().problem, MediaProblem::Missing);
        assert_eq!(refusal(&folder.path(""), kind), "this is a folder, not a file");
        assert_eq!(refusal(&folder.write("empty", ""), kind), "the file is empty");
    }
}

#[cfg(unix)]
#[test]
fn a_pipe_is_never_opened() {
    let folder = Folder::new();
    let pipe = folder.path("pipe.png");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    for kind in KINDS {
        assert_eq!(refusal(&pipe, kind), "this is a pipe or a device, not a file");
    }
    let svg =
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"><image href="pipe.png"/></svg>"#;
    assert_eq!(load_still(&folder.write("a.svg", svg), View::whole([1, 1])).unwrap().pixels, [0]);
}

#[test]
fn the_type_comes_from_the_content() {
    let folder = Folder::new();
    let png = folder.ffmpeg(&format!("{QUARTERS} -frames:v 1 -c:v png -f image2 picture.wav"));
    assert_eq!(identify(&png), Some(Kind::Image));
    assert_eq!(refusal(&png, Kind::Audio), "this is a PNG image, not a sound");
    let wav = folder.ffmpeg("-f lavfi -i sine=d=0.1 -f wav sound.png");
    assert_eq!(identify(&wav), Some(Kind::Audio));
    assert_eq!(refusal(&wav, Kind::Video), "this is a WAV sound, not a video");
    let notes = folder.write("notes.mp3", "Just some words.\n");
    assert_eq!(identify(&notes), None);
    assert_eq!(refusal(&notes, Kind::Audio), "this is a text file, not a sound");
}

#[test]
fn known_formats_that_are_not_read_are_named() {
    let folder = Folder::new();
    let error = probe(&folder.write("a.jpg", b"\xff\x0a\0\0"), Kind::Image).unwrap_err();
    assert_eq!(error.message, "this is a JPEG XL image, which mpn cannot read");
    assert!(error.hint.unwrap().contains("magick"));
    let playlist = folder.write("a.mp4", "ffconcat version 1.0\nfile b.mp4\n");
    assert_eq!(refusal(&playlist, Kind::Video), "this is a playlist, which mpn cannot read");
}

#[cfg(not(feature = "video"))]
#[test]
fn a_build_without_ffmpeg_says_what_it_lacks() {
    let folder = Folder::new();
    assert!(refusal(&folder.ffmpeg(&format!("{QUARTERS} a.avi")), Kind::Video).contains("`video` feature"));
    let opus = folder.ffmpeg("-f lavfi -i sine=d=0.1 a.opus");
    assert!(refusal(&opus, Kind::Audio).contains("`video` feature"));
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    let folder = Folder::new();
    let card = "-f lavfi -i testsrc2=160x120:d=4 -pix_fmt yuv420p";
    let mut cases = Vec::new();
    for name in ["a.jpg", "a.png", "a.bmp", "a.webp"] {
        cases.push((Kind::Image, format!("-f lavfi -i testsrc2 -frames:v 1 {name}")));
    }
    for name in ["a.flac", "a.wav", "a.aiff", "a.caf", "a.mp3"] {
        cases.push((Kind::Audio, format!("-f lavfi -i sine=d=3 {name}")));
    }
    if cfg!(feature = "video") {
        cases.push((Kind::Video, format!("{card} -movflags faststart a.mp4")));
        cases
            .extend(["a.mkv", "a.avi", "a.wmv", "a.flv"].map(|name| (Kind::Video, format!("{card} {name}"))));
        cases.push((Kind::Audio, "-f lavfi -i sine=d=3 -rf64 always a.wav".to_owned()));
    }
    for (kind, words) in cases {
        let path = folder.ffmpeg(&words);
        verify(&path, kind).unwrap();
        edit(&path, |bytes| bytes.truncate(bytes.len() / 2));
        assert_eq!(refusal(&path, kind), "the file is cut short", "{words}");
    }
}

#[test]
fn a_gif_or_tiff_that_is_cut_short_is_refused() {
    let folder = Folder::new();
    for output in ["1 a.gif", "9 a.gif", "1 a.tiff"] {
        let path = folder.ffmpeg(&format!("-f lavfi -i testsrc2=64x48 -pix_fmt rgb24 -frames:v {output}"));
        verify(&path, Kind::Image).unwrap();
        edit(&path, |bytes| bytes.truncate(bytes.len() * 3 / 4));
        assert!(probe(&path, Kind::Image).is_err(), "{output}");
    }
}

#[test]
fn a_deep_check_finds_damage_in_the_middle() {
    let folder = Folder::new();
    let mut cases =
        vec![(Kind::Audio, "-f lavfi -i anoisesrc=d=5:seed=1 a.flac", "the sound is damaged at about 2.")];
    if cfg!(feature = "video") {
        let video = "-f lavfi -i testsrc2=160x120:d=5 -pix_fmt yuv420p -g 10 a.mkv";
        cases.push((Kind::Video, video, "the picture is damaged at about 2."));
    }
    for (kind, words, expected) in cases {
        let path = folder.ffmpeg(words);
        edit(&path, |bytes| {
            let middle = bytes.len() / 2;
            bytes[middle..middle + 2000].fill(0x55);
        });
        assert_eq!(probe(&path, kind).unwrap().duration, Some(Time::seconds(5)));
        let message = verify(&path, kind).unwrap_err().message;
        assert!(message.starts_with(expected), "{message}");
    }
}
