use std::fs::File;
use std::sync::Arc;

use super::{FrameRequest, Patience, Pictures, Viewpoint};
use crate::base::time::Time;
use crate::show::tests::show_of;
use crate::show::{Playthrough, load};

#[test]
fn an_image_that_is_shown_at_two_sizes_is_decoded_once() {
    const SIZE: [u32; 2] = [200, 100];
    let folder = tempfile::tempdir().unwrap();
    let (scenario, image) = (folder.path().join("show.yaml"), folder.path().join("a.bmp"));
    let paint = |color| image::RgbImage::from_pixel(400, 200, image::Rgb(color)).save(&image).unwrap();
    paint([255, 0, 0]);
    // The waits keep the large picture out of sight of the small one.
    let steps = "[{image: a.bmp, size: [20, 10], for: 1}, {wait: 9}, {wait: 9}, {image: a.bmp, for: 1}]";
    std::fs::write(&scenario, format!("stage: {{size: {SIZE:?}}}\nplay: {steps}")).unwrap();
    let lap = Playthrough::planned(&load(&scenario, Default::default()).shows()[0], &[]);
    let mut pictures = Pictures::new(lap.show().clone(), SIZE, Arc::new(|| {}));
    let mut corner_at = |seconds| {
        let snapshot = lap.engine().snapshot(Time::seconds(seconds));
        let request = FrameRequest::new(&lap, &snapshot, Viewpoint::at_rate(0.0));
        pictures.picture(&request, Patience::Block).unwrap().composition.to_raster(SIZE).pixels[0]
    };
    assert_eq!(corner_at(0), 0xffff_0000);

    // With its length and date unchanged, only a second decoding could see this.
    let modified = image.metadata().unwrap().modified().unwrap();
    paint([0, 0, 255]);
    File::options().append(true).open(&image).unwrap().set_modified(modified).unwrap();
    assert_eq!(corner_at(19), 0xffff_0000);
}

#[test]
fn a_picture_asks_to_be_drawn_again_only_while_it_moves() {
    let image = format!("image: '{}/media/plough.bmp'", env!("CARGO_MANIFEST_DIR"));
    let pause = "animate: [{time: 1s, at: [9, 0]}, {time: 3s, at: [9, 0]}, {time: 4s, at: [0, 0]}]";
    for (step, changes) in [
        (format!("{image}, caption: A, fit: blur, crop: [0, 0, 50, 50]"), [None; 3]),
        (format!("{image}, motion: in"), [Some(0), Some(2), None]),
        (format!("{image}, {pause}"), [Some(0), Some(3), None]),
        ("slide: '- a', reveal: 4s".to_owned(), [Some(4), Some(4), None]),
    ] {
        let lap = Playthrough::new(&show_of(&format!("play: [{{{step}, until: next}}]")), &[]);
        let mut pictures = Pictures::new(lap.show().clone(), [160, 90], Arc::new(|| {}));
        let seen = [0, 2, 6].map(|seconds| {
            let snapshot = lap.engine().snapshot(Time::seconds(seconds));
            let request = FrameRequest::new(&lap, &snapshot, Viewpoint::at_rate(1.0));
            pictures.picture(&request, Patience::Block).unwrap().changes_at.finite()
        });
        assert_eq!(seen, changes.map(|seconds| seconds.map(Time::seconds)), "{step}");
    }
}
