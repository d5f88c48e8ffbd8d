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
        let mut writer = Mp4Writer::create(&path, [64, 48], fps).unwrap();
        writer.picture(&[0xff30_c060; 64 * 48], Time::ZERO, cut).unwrap();
        writer.picture(&[BLUE; 64 * 48], cut, length).unwrap();
        tone.chunks(777).for_each(|frames| writer.sound(frames).unwrap());
        writer.finish().unwrap();

        let info = probe(&path, Kind::Video).unwrap();
        assert_eq!((info.size, info.duration), (Some([64, 48]), Some(length)), "{fps}");
        let mut reel = reel(&path, Kind::Video, [64, 48]);
        assert_near(frame_at(&mut reel, cut - Time::millis(1), 1.0).1.pixels[0], 0xff30_c060, 4);
        assert_near(frame_at(&mut reel, cut + Time::millis(1), 1.0).1.pixels[0], BLUE, 4);
        let heard = read_all(&mut Clip::open(&path, Kind::Video, None).unwrap());
        assert_eq!(heard.len(), tone.len());
        assert!(worst_difference(&heard[50_000..51_000], &tone[50_000..]) < 0.01);

        let bytes = std::fs::read(&path).unwrap();
        let place = |name: &[u8]| bytes.windows(4).position(|window| window == name).unwrap();
        assert!(place(b"moov") < place(b"mdat"), "the index comes first, for streaming");
    }
}
