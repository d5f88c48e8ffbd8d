//! A reading opens only the files that have changed since the last.

use std::fs::{self, File};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use hound::SampleFormat::Int;

use crate::base::time::Time;
use crate::media::Subtitles;
use crate::show::{Cache, Disk, Loaded, Loader};

const DRAWING: &str =
    r#"<svg xmlns="http://www.w3.org/2000/svg" width="4" height="3"><image href="a.png"/></svg>"#;

fn load_after(earlier: &Arc<Cache>, text: &str, folder: &Path) -> Loaded {
    Loader { disk: Disk::after(earlier), ..Loader::default() }.load_text(text, folder)
}

fn subtitles(loaded: &Loaded) -> &Subtitles {
    let show = &loaded.lineup.as_ref().unwrap().shows()[0];
    show.script.files.keys().find_map(|file| show.subtitles(file)).unwrap()
}

#[test]
fn a_file_is_opened_again_only_once_it_has_changed() {
    for step in ["{image: in/a.png, narration: in/a.wav, subtitles: in/a.srt}", "{folder: in}"] {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join("in").join(name);
        let write =
            |words: &str| fs::write(path("a.srt"), format!("1\n0:00:00,000 --> 0:00:01,000\n{words}"));
        fs::create_dir(path("")).and_then(|()| write("one")).unwrap();
        image::RgbImage::new(4, 3).save(path("a.png")).unwrap();
        let format =
            hound::WavSpec { channels: 1, sample_rate: 8000, bits_per_sample: 16, sample_format: Int };
        hound::WavWriter::create(path("a.wav"), format).and_then(|mut wav| wav.write_sample(0)).unwrap();
        let load = |earlier: &Arc<Cache>, wait| {
            load_after(earlier, &format!("play: [{{wait: {wait}}}, {step}]"), folder.path())
        };
        let first = load(&Arc::default(), 1);
        let third = load(&load(&first.cache, 2).cache, 3);
        assert!(std::ptr::eq(subtitles(&first), subtitles(&third)), "{step}");
        // `cp -p` leaves the length and the date as they were. File times may count in hundredths of a second.
        let date = path("a.srt").metadata().unwrap().modified().unwrap();
        std::thread::sleep(Duration::from_millis(30));
        write("two")
            .and_then(|()| File::options().write(true).open(path("a.srt"))?.set_modified(date))
            .unwrap();
        assert_eq!(subtitles(&load(&third.cache, 3)).caption_at(Time::ZERO).unwrap().text, "two");
    }
}

#[test]
fn a_drawing_is_opened_again_when_a_picture_that_it_links_to_may_have_come() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.svg"), DRAWING).unwrap();
    let load = |earlier: &Arc<Cache>| load_after(earlier, "play: [{image: a.svg, for: 1}]", folder.path());
    let omissions = |loaded: &Loaded| loaded.shows()[0].info(1.into()).unwrap().omissions.len();
    let first = load(&Arc::default());
    image::RgbImage::new(4, 3).save(folder.path().join("a.png")).unwrap();
    assert_eq!([omissions(&first), omissions(&load(&first.cache))], [1, 0]);
}
