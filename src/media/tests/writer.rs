use super::*;

#[test]
fn a_written_film_has_its_exact_length_at_any_frame_rate() {
    let folder = Folder::new();
    let length = Time::millis(7013);
    for fps in [1.0, 30.0, 29.97] {
        let path = folder.path("a:b.tmp");
        let cut = Time::from_secs(6.0_f64.mul_add(fps, 0.5).floor() / fps);
        let tone: Vec<[f32; 2]> =
            (0..length.frames(48_000)).map(|n| [0.3 * (n as f32 * 0.05).sin(), 0.0]).collect();
        let mut writer = Mp4Writer::create(&path, [64, 48], fps, &Default::default()).unwrap();
        writer.picture(&[0xff30_c060; 64 * 48], Time::ZERO, cut).unwrap();
        writer.picture(&[BLUE; 64 * 48], cut, length).unwrap();
        tone.chunks(777).for_each(|frames| writer.sound(frames).unwrap());
        writer.finish().unwrap();

        let info = probe(&path, Kind::Video).unwrap();
        assert_eq!((info.size, info.duration), (Some([64, 48]), Some(length)), "{fps}");
        let mut reel = reel(&path, Kind::Video, [64, 48]);
        assert_near(frame_at(&mut reel, cut - Time::millis(1), 1.0).1.pixels[0], 0xff30_c060, 4);
        assert_near(frame_at(&mut reel, cut + Time::millis(1), 1.0).1.pixels[0], BLUE, 4);
        let heard = read_all(&mut SoundFile::open(&path, Kind::Video, None).unwrap());
        assert_eq!(heard.len(), tone.len());
        assert!(worst_difference(&heard[50_000..51_000], &tone[50_000..]) < 0.01);

        let bytes = std::fs::read(&path).unwrap();
        let place = |name: &[u8]| bytes.windows(4).position(|window| window == name).unwrap();
        assert!(place(b"moov") < place(b"mdat"), "the index comes first, for streaming");
    }
}

#[test]
fn every_frame_is_there_and_repeats_change_nothing() {
    let folder = Folder::new();
    let counts = [40, 1, 17, 1, 1, 16, 100, 33];
    for (size, fps, rate) in
        [([16, 16], 25.0, "25/1"), ([322, 180], 7.0, "7/1"), ([640, 480], 24.0 / 1.001, "24000/1001")]
    {
        let mut writer = Mp4Writer::create(&folder.path("a.mp4"), size, fps, &Default::default()).unwrap();
        let (time, mut shown) = (|frames| Time::from_secs(frames as f64 / fps), 0);
        for (index, count) in counts.into_iter().enumerate() {
            // Only the top half changes, so the encoder takes the rest from the repeats.
            let area = size[0] * size[1];
            let grey = |at| if at < area / 2 { 30 * index as u32 } else { at % size[0] / 8 % 2 * 255 };
            let pixels: Vec<u32> = (0..area).map(|at| 0xff00_0000 | (grey(at) * 0x01_0101)).collect();
            writer.picture(&pixels, time(shown), time(shown + count)).unwrap();
            shown += count;
        }
        writer.sound(&[[0.0; 2]; 4800]).unwrap();
        writer.finish().unwrap();

        let words = "-v error -select_streams v -of csv=p=0 -show_entries stream=r_frame_rate,avg_frame_rate";
        let said = Command::new("ffprobe").args(words.split(' ')).arg(folder.path("a.mp4")).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&said.stdout).trim(), format!("{rate},{rate}"));
        verify(&folder.path("a.mp4"), Kind::Video).unwrap();
        let words = "-i a.mp4 -vsync passthrough -vf crop=16:16:0:ih/2-8 -pix_fmt gray -f rawvideo a.raw";
        let decoded = std::fs::read(folder.ffmpeg(words)).unwrap();
        assert_eq!(decoded.len(), 256 * shown);
        let levels = counts.into_iter().zip(0..).flat_map(|(count, index)| vec![30 * index; count]);
        for (frame, level) in decoded.chunks(256).zip(levels) {
            let found = [frame[36], frame[196], frame[204]];
            assert!(found.iter().zip([level, 0, 255]).all(|(a, b)| a.abs_diff(b) < 12), "{rate}: {found:?}");
        }
    }
}

#[test]
fn an_encoder_with_other_parameters_codes_every_frame_itself() {
    let folder = Folder::new();
    let ours = "bframes=0:ref=1:cabac=1:weightp=1:stitchable=1";
    for (change, takes_repeats) in [
        ("", true),
        (":cabac=0", false),
        (":ref=3", false),
        (":weightp=0", false),
        (":stitchable=0", false),
        (":interlaced=1", false),
        (":sps-id=1", false),
    ] {
        let (path, parameters) = (folder.path("a.mp4"), format!("{ours}{change}"));
        let options = [("x264-params", &*parameters), ("crf", "20")];
        let mut writer =
            Mp4Writer::with_encoders(&[("libx264", &options)], &path, [64, 64], 25.0, &Default::default())
                .unwrap();
        writer.picture(&[RED; 64 * 64], Time::ZERO, Time::seconds(2)).unwrap();
        writer.picture(&[BLUE; 64 * 64], Time::seconds(2), Time::seconds(4)).unwrap();
        writer.finish().unwrap();
        verify(&path, Kind::Video).unwrap();
        let mut reel = reel(&path, Kind::Video, [64, 64]);
        for (millis, colour) in [(1990, RED), (2000, BLUE), (3990, BLUE)] {
            assert_near(frame_at(&mut reel, Time::millis(millis), 1.0).1.pixels[0], colour, 6);
        }
        // How the repeat with frame number 15 begins.
        let repeat = [0x41, 0x9b, 0xe6, 0x18, 0x32, 0x5f];
        assert_eq!(format::contains(&std::fs::read(&path).unwrap(), &repeat), takes_repeats, "{change}");
    }
}

#[test]
fn the_next_encoder_is_taken_where_one_is_missing_or_does_not_open() {
    let folder = Folder::new();
    let path = folder.path("a.mp4");
    // This one cannot take YUV.
    let unfit = [("absent", &[][..]), ("libx264rgb", &[])];
    let error = Mp4Writer::with_encoders(&unfit, &path, [64, 64], 25.0, &Default::default()).err().unwrap();
    assert!(error.message.starts_with("this machine's FFmpeg has no H.264 encoder that works (libx264rgb"));
    // With no options of its own it is set up as the other encoders are.
    let mut writer = Mp4Writer::with_encoders(
        &[unfit[0], unfit[1], ("libx264", &[])],
        &path,
        [64, 64],
        25.0,
        &Default::default(),
    )
    .unwrap();
    writer.picture(&[BLUE; 64 * 64], Time::ZERO, Time::seconds(2)).unwrap();
    writer.finish().unwrap();
    verify(&path, Kind::Video).unwrap();
    let mut reel = reel(&path, Kind::Video, [64, 64]);
    assert_near(frame_at(&mut reel, Time::millis(1990), 1.0).1.pixels[0], BLUE, 6);
}
