use super::*;

fn first_picture(path: &Path, size: [u32; 2]) -> Raster {
    frame_at(&mut reel(path, Kind::Video, size), Time::ZERO, 0.0).1
}

fn all_frames(path: &Path) -> Vec<(Frame, Raster)> {
    let (mut reel, mut frames, mut position) = (reel(path, Kind::Video, [96, 64]), Vec::new(), Time::ZERO);
    while position != Time::NEVER {
        let (frame, picture) = frame_at(&mut reel, position, 1.0);
        assert_eq!(frame.start, position, "{path:?}");
        position = frame.end;
        frames.push((frame, picture));
    }
    frames
}

#[test]
fn seeks_give_what_playing_gives_in_every_container() {
    let folder = Folder::new();
    let source = "-f lavfi -i testsrc2=96x64:r=25:d=4 -f lavfi -i sine=d=4 -g 15 -aac_pns 0";
    for output in [
        "a.mp4",
        "-x264-params open-gop=1 open.mp4",
        "-output_ts_offset 50 -c:a aac a.mkv",
        "-c:v libvpx -cpu-used 8 a.webm",
        "-bf 2 a.avi",
        "-bf 2 a.mpg",
        "-c:v libx264 a.ts",
    ] {
        let path = folder.ffmpeg(&format!("{source} {output}"));
        let info = probe(&path, Kind::Video).unwrap();
        assert_eq!((info.size, info.opaque), (Some([96, 64]), true));
        assert!((4.0..4.09).contains(&info.duration.unwrap().as_secs()), "{output}: {info:?}");
        let frames = all_frames(&path);
        assert_eq!(frames.len(), 100, "{output}");
        for (index, rate) in [(73, 0.0), (14, 1.0), (99, 0.0), (0, 0.0), (44, -1.0), (45, 1.0), (29, 0.0)] {
            let (played, played_picture) = &frames[index];
            let position = played.start + Time::millis(10);
            let (frame, picture) = frame_at(&mut reel(&path, Kind::Video, [96, 64]), position, rate);
            assert_eq!((frame.start, frame.end), (played.start, played.end), "{output}");
            assert!(picture.pixels == played_picture.pixels, "{output}: frame {index}");
        }
        assert_seeks_exactly(&path, Kind::Video);
        verify(&path, Kind::Video).unwrap();
    }
}

#[test]
fn frames_keep_their_own_times() {
    let folder = Folder::new();
    let path = folder
        .ffmpeg("-f lavfi -i testsrc2=96x64:r=10:d=1 -vf select=not(between(n\\,2\\,6)) -vsync vfr a.mp4");
    let starts: Vec<i64> = all_frames(&path).iter().map(|(frame, _)| frame.start.frames(10)).collect();
    assert_eq!(starts, [0, 1, 7, 8, 9]);
    assert_eq!(probe(&path, Kind::Video).unwrap().sample_rate, None);
}

#[test]
fn sound_that_starts_late_is_preceded_by_silence() {
    let folder = Folder::new();
    let inputs = "-f lavfi -i testsrc2=96x64:d=2 -itsoffset 0.5 -f lavfi -i aevalsrc=0.5:s=8000:d=1";
    let path = folder.ffmpeg(&format!("{inputs} -c:a pcm_s16le a.mkv"));
    assert_eq!(probe(&path, Kind::Video).unwrap().duration, Some(Time::seconds(2)));
    assert_eq!(probe(&path, Kind::Audio).unwrap().duration, Some(Time::millis(1500)));
    let sound = read_all(&mut Clip::open(&path, Kind::Video, None).unwrap());
    assert_eq!((sound.len(), sound[3999], sound[4000]), (12_000, [0.0; 2], [0.5; 2]));
}

#[test]
fn rotation_and_pixel_aspect_are_applied() {
    let folder = Folder::new();
    let path = folder.ffmpeg(&format!("{QUARTERS} -vf setsar=3/2 -pix_fmt yuv420p a.mp4"));
    assert_eq!(probe(&path, Kind::Video).unwrap().size, Some([192, 64]));
    // A quarter turn clockwise, in the matrix of the track's header.
    edit(&path, |bytes| {
        let matrix = bytes.windows(4).rposition(|name| name == b"tkhd").unwrap() + 44;
        bytes[matrix..matrix + 20]
            .copy_from_slice(&[0, 1 << 16, 0, -1 << 16, 0].map(i32::to_be_bytes).concat());
    });
    assert_eq!(probe(&path, Kind::Video).unwrap().size, Some([64, 192]));
    assert_quarters(&first_picture(&path, [32, 96]), [BLUE, RED, WHITE, GREEN]);
}

#[test]
fn colours_follow_the_matrix_and_the_range() {
    let folder = Folder::new();
    for tags in [
        "yuv420p",
        "yuv420p -vf scale=out_color_matrix=bt709 -colorspace bt709",
        "yuv420p -vf scale=out_range=pc -color_range pc",
        "yuv422p10le -vf scale=out_color_matrix=bt2020 -colorspace bt2020nc",
        "bgr0",
    ] {
        let source = "-f lavfi -i color=0x30c060:64x64:d=0.1,format=rgb24 -c:v ffv1 -sws_flags accurate_rnd";
        let path = folder.ffmpeg(&format!("{source} -pix_fmt {tags} a.mkv"));
        for size in [[64, 64], [40, 40], [4, 4]] {
            assert_near(first_picture(&path, size).pixels[5], 0xff30_c060, 4);
        }
    }
}

#[test]
fn high_dynamic_range_is_tone_mapped() {
    // HLG puts diffuse white at 75% of its signal, which would be a dull grey in sRGB.
    let words = "-f lavfi -i color=0xbfbfbf:64x64:d=0.1 -c:v ffv1 -color_trc arib-std-b67 a.mkv";
    assert_near(first_picture(&Folder::new().ffmpeg(words), [64, 64]).pixels[0], 0xffe3_e3e3, 4);
}

#[test]
fn webm_keeps_its_alpha() {
    let folder = Folder::new();
    let path = folder.ffmpeg("-f lavfi -i color=red@0.5:32x32:d=0.1,format=yuva420p -c:v libvpx-vp9 a.webm");
    assert!(!probe(&path, Kind::Video).unwrap().opaque);
    assert_near(first_picture(&path, [16, 16]).pixels[0], 0x8080_0000, 4);
}

#[test]
fn a_frame_paints_only_its_own_part_of_each_row() {
    let folder = Folder::new();
    let path = folder.ffmpeg("-f lavfi -i color=white:34x18:d=0.1,scale=33:17 -c:v ffv1 a.mkv");
    let mut window = vec![7; 16 * 40 + 33];
    frame_at(&mut reel(&path, Kind::Video, [33, 17]), Time::ZERO, 0.0).0.paint(&mut window, 40);
    for (index, pixel) in window.into_iter().enumerate() {
        assert_near(pixel, if index % 40 < 33 { WHITE } else { 7 }, 2);
    }
}

#[test]
fn cover_art_is_not_a_video() {
    let folder = Folder::new();
    folder.ffmpeg(&format!("{QUARTERS} -frames:v 1 cover.png"));
    let path = folder.ffmpeg(
        "-f lavfi -i sine=d=0.2 -i cover.png -map 0 -map 1 -c:v copy -disposition:v attached_pic a.m4a",
    );
    assert_eq!(identify(&path), Some(Kind::Audio));
    assert_eq!(probe(&path, Kind::Video).unwrap_err().message, "this is a sound, not a video");
}

#[test]
fn sound_that_cannot_be_decoded_is_refused_by_name() {
    let folder = Folder::new();
    let path = folder.ffmpeg("-f lavfi -i testsrc2=96x64:d=1 -f lavfi -i sine=d=1 -c:a alac a.mov");
    edit(&path, |bytes| {
        while let Some(at) = bytes.windows(4).position(|name| name == b"alac") {
            bytes[at..at + 4].copy_from_slice(b"wxyz");
        }
    });
    let error = probe(&path, Kind::Video).unwrap_err();
    assert_eq!(error.message, "the video's sound (wxyz) cannot be decoded");
    assert!(error.hint.unwrap().contains("-an"));
}

#[test]
fn an_empty_sound_track_is_no_sound() {
    let folder = Folder::new();
    let path = folder
        .ffmpeg("-f lavfi -i testsrc2=96x64:d=1 -f lavfi -i sine=d=1 -af aselect=0 -c:a pcm_s16le a.mkv");
    assert_eq!(probe(&path, Kind::Video).unwrap().sample_rate, None);
}

#[test]
fn a_deep_check_finds_timestamps_that_jump_back() {
    let folder = Folder::new();
    let path = joined(&folder, ["-f lavfi -i testsrc2=96x64:d=2 a.mpg"; 2]);
    assert!(verify(&path, Kind::Video).unwrap_err().message.contains("timestamps jump back"));
}

#[test]
fn an_mp4_track_that_starts_late_keeps_its_place() {
    let folder = Folder::new();
    let (picture, sound) = ("-f lavfi -i testsrc2=96x64:r=10:d=1", "-f lavfi -i aevalsrc=0.5:s=8000:d=1");
    let path = folder.ffmpeg(&format!("{picture} -itsoffset 0.5 {sound} -c:a alac a.mp4"));
    let heard = read_all(&mut Clip::open(&path, Kind::Video, None).unwrap());
    assert_eq!((heard[3999], heard[4000]), ([0.0; 2], [0.5; 2]));
    let path = folder.ffmpeg(&format!("-itsoffset 0.5 {picture} {sound} -vsync vfr -c:a alac a.mp4"));
    assert_eq!(all_frames(&path)[1].0.start, Time::millis(600));
}

#[test]
fn an_avi_whose_sizes_were_never_filled_in_plays() {
    let folder = Folder::new();
    let path = folder.ffmpeg("-f lavfi -i testsrc2=96x64:d=2 -seekable 0 a.avi");
    assert_eq!(probe(&path, Kind::Video).unwrap().duration, Some(Time::seconds(2)));
    assert_eq!(all_frames(&path).len(), 50);
}
