use super::*;

fn first_picture(path: &Path, size: [u32; 2]) -> Raster {
    frame_at(&mut reel(path, Kind::Video, size), Time::ZERO, 0.0).1
}

fn all_frames(path: &Path) -> Vec<(ReelFrame, Raster)> {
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
    let sound = read_all(&mut SoundFile::open(&path, Kind::Video, None).unwrap());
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
    let words = "-f lavfi -i color=0xbfbfbf:64x64:d=0.1 -c:v ffv1 -vf setparams=color_trc=arib-std-b67 a.mkv";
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
    let heard = read_all(&mut SoundFile::open(&path, Kind::Video, None).unwrap());
    assert_eq!((heard[3999], heard[4000]), ([0.0; 2], [0.5; 2]));
    let path = folder.ffmpeg(&format!("-itsoffset 0.5 {picture} {sound} -vsync vfr -c:a alac a.mp4"));
    assert_eq!(all_frames(&path)[1].0.start, Time::millis(600));
}

#[cfg(target_os = "linux")]
#[test]
fn opening_an_mp4s_sound_reads_little_of_its_picture() {
    let bytes_read = || -> u64 {
        let counts = std::fs::read_to_string("/proc/thread-self/io").unwrap();
        counts.lines().find_map(|line| line.strip_prefix("rchar: ")?.parse().ok()).unwrap()
    };
    let folder = Folder::new();
    let noise = "-f lavfi -i testsrc=s=320x240,noise=alls=100:allf=t -f lavfi -i sine -t 5 -c:v mjpeg -q 1";
    for codec in ["aac", "pcm_s16le"] {
        let film = folder.ffmpeg(&format!("{noise} -c:a {codec} a.mov"));
        assert!(film.metadata().unwrap().len() > 6_000_000);
        let before = bytes_read();
        SoundFile::open(&film, Kind::Video, None).unwrap();
        assert!(bytes_read() - before < 2_000_000, "{codec}");
    }
}

#[test]
fn an_avi_whose_sizes_were_never_filled_in_plays() {
    let folder = Folder::new();
    let path = folder.ffmpeg("-f lavfi -i testsrc2=96x64:d=2 -seekable 0 a.avi");
    assert_eq!(probe(&path, Kind::Video).unwrap().duration, Some(Time::seconds(2)));
    assert_eq!(all_frames(&path).len(), 50);
}

#[test]
fn colour_tags_that_no_standard_defines_are_passed_over() {
    let folder = Folder::new();
    let path = folder.ffmpeg(&format!("{QUARTERS} -c:v prores a.mov"));
    for number in [3, 23, 66, 130, 255] {
        // A ProRes frame gives its primaries, transfer function and matrix as they are.
        edit(&path, |bytes| {
            let header = bytes.windows(4).position(|name| name == b"icpf").unwrap() + 4;
            bytes[header + 14..header + 17].fill(number);
        });
        verify(&path, Kind::Video).unwrap();
        assert_quarters(&first_picture(&path, [128, 64]), [RED, GREEN, BLUE, WHITE]);
    }
}

#[test]
fn interlaced_video_shows_its_earlier_field_without_combs() {
    let folder = Folder::new();
    // The edge moves 16 pixels from one field to the next.
    let source = "-f lavfi -i color=black:128x64:r=50:d=0.2,geq=lum='if(lt(X,16+16*N),235,16)':cb=128:cr=128";
    for (order, output) in [
        ("tff", "-flags +ildct -crf 5 a.mts"),
        ("bff", "-flags +ildct -top 0 -c:v mpeg2video -q:v 1 a.mpg"),
        ("tff", "-flags +ildct -c:v prores a.mov"),
        ("tff", "-field_order tt -c:v rawvideo -pix_fmt uyvy422 raw.mov"),
    ] {
        let path = folder.ffmpeg(&format!("{source} -vf interlace={order}:lowpass=off {output}"));
        let picture = frame_at(&mut reel(&path, Kind::Video, [128, 64]), Time::millis(50), 1.0).1;
        for row in picture.pixels.chunks(128) {
            assert_eq!(row.iter().filter(|&&pixel| pixel & 0xff > 128).count(), 48, "{output}");
        }
    }
    let stripes = "-f lavfi -i color=black:64x64:d=0.1,geq=lum='16+219*mod(Y,2)':cb=128:cr=128 -crf 5 b.mts";
    let progressive = first_picture(&folder.ffmpeg(stripes), [64, 64]);
    assert_near(progressive.pixels[64], WHITE, 8);
    assert_near(progressive.pixels[128], 0xff00_0000, 8);
}

#[test]
fn frames_that_change_size_depth_or_shape_keep_their_own_shape() {
    let folder = Folder::new();
    let part = |(start, size, layout)| {
        let filters = format!("scale={size}:flags=neighbor,setsar=1,tpad=stop=20:stop_mode=clone");
        let coding = format!("-pix_fmt {layout} -c:v libx264 -bf 0 -output_ts_offset {start}");
        std::fs::read(folder.ffmpeg(&format!("{QUARTERS} -vf {filters} {coding} a.ts"))).unwrap()
    };
    let parts = [(0, "128:64", "yuv420p"), (1, "256:128", "yuv444p10le"), (2, "64:64", "yuv420p")].map(part);
    let path = folder.write("joined.ts", parts.concat());
    assert_eq!(probe(&path, Kind::Video).unwrap().size, Some([128, 64]));
    let mut playing = reel(&path, Kind::Video, [128, 64]);
    for millis in [500, 1500] {
        assert_quarters(&frame_at(&mut playing, Time::millis(millis), 1.0).1, [RED, GREEN, BLUE, WHITE]);
    }
    for reel in [&mut playing, &mut reel(&path, Kind::Video, [128, 64])] {
        let picture = frame_at(reel, Time::millis(2500), 1.0).1;
        for (x, expected) in [(30, 0xff00_0000), (34, RED), (93, GREEN), (97, 0xff00_0000)] {
            assert_near(picture.pixels[10 * 128 + x], expected, 12);
        }
    }
    playing.set_view(View { size: [64, 32], crop: [0.5, 0.5, 0.5, 0.5] });
    let corner = frame_at(&mut playing, Time::millis(2500), 1.0).1;
    assert_quarters(&corner, [WHITE, 0xff00_0000, WHITE, 0xff00_0000]);
}

#[test]
fn deep_and_large_frames_look_the_same_by_every_way_of_drawing() {
    let folder = Folder::new();
    // The first two were worked out from the formulas of ITU-R BT.2100.
    for (colour, tags, expected) in [
        ("0xa08060", "yuv420p10le -vf setparams=color_trc=arib-std-b67", 0xffce_825c),
        ("0x807060", "yuv420p10le -vf setparams=color_trc=smpte2084", 0xffcb_805b),
        ("0x30c060", "yuv420p10le", 0xff30_c060),
        ("0x30c060", "yuv420p", 0xff30_c060),
    ] {
        let source =
            format!("-f lavfi -i color={colour}:1200x1200:d=0.04,format=rgb24 -sws_flags accurate_rnd");
        let path = folder.ffmpeg(&format!("{source} -c:v ffv1 -colorspace smpte170m -pix_fmt {tags} a.mkv"));
        for size in [[1200, 1200], [700, 700], [600, 600], [200, 200], [4, 4]] {
            first_picture(&path, size).pixels.into_iter().for_each(|pixel| assert_near(pixel, expected, 5));
        }
    }
    let stripes = "-f lavfi -i color=black:1200x1200:d=0.04,geq=lum='16+219*mod(X,2)*mod(Y,2)':cb=128:cr=128";
    for layout in ["yuv420p", "yuv420p10le"] {
        let path = folder.ffmpeg(&format!("{stripes} -c:v ffv1 -pix_fmt {layout} a.mkv"));
        assert_near(first_picture(&path, [600, 600]).pixels[6100], 0xff40_4040, 2);
    }
}
