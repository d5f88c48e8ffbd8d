use std::fs::File;
use std::sync::{Arc, Barrier, mpsc};
use std::time::Duration;

use super::{FrameRequest, Patience, Picture, Pictures, Viewpoint};
use crate::base::fuzzing;
use crate::base::time::Time;
use crate::base::transition::Effect;
use crate::model::engine::Input;
use crate::paint::canvas::{Area, Canvas};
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

#[test]
fn a_live_picture_never_waits_for_a_layout_and_is_woken_when_it_is_whole() {
    const SIZE: [u32; 2] = [160, 90];
    const LONG: Duration = Duration::from_secs(60);
    let scenario = "play: [{slide: '# One', until: next}, {slide: '# Two', for: 1s}]";
    let [lap, twin] = [(); 2].map(|()| Playthrough::new(&show_of(scenario), &[]));
    let first_picture = |pictures: &mut Pictures, lap: &Playthrough, patience| {
        let snapshot = lap.engine().snapshot(Time::ZERO);
        let picture = pictures.picture(&FrameRequest::new(lap, &snapshot, Viewpoint::at_rate(1.0)), patience);
        picture.map(|picture| picture.composition.to_raster(SIZE).pixels)
    };
    let (wake, wakes) = mpsc::channel();
    let waker = Arc::new(move || wake.send(()).unwrap_or_default());
    let mut pictures = Pictures::new(lap.show().clone(), SIZE, waker);

    let (typesetter, busy) = (&lap.show().frames.typesetter, Barrier::new(2));
    let (release, released) = mpsc::channel();
    std::thread::scope(|scope| {
        let busy = &busy;
        scope.spawn(move || {
            let _held = typesetter.lock().unwrap();
            busy.wait();
            released.recv_timeout(LONG).expect("the picture does not wait for the typesetter");
        });
        busy.wait();
        assert!(first_picture(&mut pictures, &lap, Patience::AllOrNothing).is_none());
        release.send(()).unwrap();
    });

    let script = &lap.show().script;
    let second = script.steps.keys().next_back().unwrap();
    let mut shown = None;
    while shown.is_none() || lap.show().frames.known(second, None).is_none() {
        wakes.recv_timeout(LONG).unwrap();
        shown = first_picture(&mut pictures, &lap, Patience::AllOrNothing);
    }
    let mut patient = Pictures::new(twin.show().clone(), SIZE, Arc::new(|| {}));
    assert!(shown == first_picture(&mut patient, &twin, Patience::Block));
}

#[test]
fn the_pages_that_the_exits_lead_to_are_laid_out_ahead() {
    let page = |keys: &str| {
        let exits = "[{key: p, to: previous}, {key: n, to: next}]";
        format!("{{{keys}again: true, exit: {exits}, play: [{{slide: A, until: next}}]}}")
    };
    let pages = ["key: a, ", "", "", ""].map(page).join(", ");
    let show = show_of(&format!("play: [{{idle: 9, choose: [{pages}]}}]"));
    let lap = Playthrough::new(&show, &[(Time::seconds(1), Input::Key("a".into()))]);
    let snapshot = lap.engine().snapshot(Time::seconds(2));
    let mut pictures = Pictures::new(show.clone(), [160, 90], Arc::new(|| {}));
    pictures.picture(&FrameRequest::new(&lap, &snapshot, Viewpoint::at_rate(1.0)), Patience::Block);
    let slides = show.script.steps.keys().filter(|&step| show.script.steps[step].body.is_still());
    assert_eq!(
        Vec::from_iter(slides.map(|slide| show.frames.known(slide, None).is_some())),
        [true, true, false, true]
    );
}

const SMALL: [u32; 2] = [320, 200];

/// The pictures of a scenario, by the time in it and the time of day.
fn pictures_of(scenario: &str) -> impl FnMut(Time, &str) -> Picture + use<> {
    let lap = Playthrough::new(&show_of(scenario), &[]);
    let mut pictures = Pictures::new(lap.show().clone(), SMALL, Arc::new(|| {}));
    move |at, wall| {
        let (snapshot, wall) = (lap.engine().snapshot(at), format!("2027-03-01T{wall}Z").parse().ok());
        let request = FrameRequest { wall, ..FrameRequest::new(&lap, &snapshot, Viewpoint::at_rate(1.0)) };
        pictures.picture(&request, Patience::Block).unwrap()
    }
}

#[test]
fn a_clock_asks_to_be_drawn_again_only_when_it_may_read_otherwise() {
    for (format, change) in [("%H:%M", "14:06:00"), ("%T", "14:05:10")] {
        let mut picture_at = pictures_of(&format!("play: [{{clock: '{format}', until: next}}]"));
        let picture = picture_at(Time::ZERO, "14:05:09.3");
        assert_eq!(picture.changes_at, Time::NEVER);
        assert_eq!(picture.clock_changes_at.unwrap().to_string(), format!("2027-03-01T{change}Z"));
        assert!(picture.composition == picture_at(Time::ZERO, "14:05:09.9").composition);
        assert!(picture.composition != picture_at(Time::ZERO, change).composition);
    }
}

#[test]
fn drawing_only_a_tickers_band_gives_the_whole_picture() {
    let ticker =
        "{ticker: [Tea at four, Fair], at: [0, 600], size: [100%, 80], style: {background: '#0008'}}";
    // The edge of the button reaches into the band, though its box does not.
    let option = "{label: Go, at: [100, 520], size: [300, 80]}";
    let mut picture_at =
        pictures_of(&format!("play: [{{show: [{{color: teal}}, {ticker}], choose: [{option}]}}]"));
    let mut earlier = picture_at(Time::ZERO, "12:00").composition;
    let mut screen = earlier.to_raster(SMALL).pixels;
    for frame in 1..40 {
        let next = picture_at(Time::millis(317 * frame), "12:00").composition;
        let change = next.changes_since(&earlier).unwrap();
        assert_eq!((change.y, change.height), (160, 20));
        next.draw_part(&mut Canvas::new(&mut screen, SMALL), change);
        assert!(screen == next.to_raster(SMALL).pixels, "frame {frame}");
        earlier = next;
    }
}

#[test]
fn a_fade_from_the_last_lap_leaves_no_ghost_of_a_ticker() {
    let mut picture_at = pictures_of("play: [{ticker: Tea at four, until: next}]");
    let [last, next] = [1, 2].map(|seconds| picture_at(Time::seconds(seconds), "12:00").composition);
    let [fading, plain] =
        [next.after(&last, Effect::USUAL, 0.5), next].map(|picture| picture.to_raster(SMALL).pixels);
    // Mixing two equal pictures may round a level up or down.
    assert!(fading.iter().zip(plain).all(|(&one, other)| (one as u8).abs_diff(other as u8) <= 1));
}

/// A step of two seconds with a picture, in a box of its own.
fn random_picture(random: &mut fastrand::Rng) -> String {
    let media = concat!(env!("CARGO_MANIFEST_DIR"), "/media");
    let (image, video) = (format!("image: '{media}/plough.bmp'"), format!("video: '{media}/ploughing.avi'"));
    let kinds = [
        "color: '#f808'".to_owned(),
        "text: Hay".to_owned(),
        "ticker: Tea at four".to_owned(),
        format!("image: '{media}/rake.svg'"),
        format!("{image}, fit: cover"),
        format!("{image}, motion: in"),
        video.clone(),
        format!("{video}, fit: blur"),
    ];
    let kind = &kinds[random.usize(..kinds.len() - if cfg!(feature = "video") { 0 } else { 2 })];
    let mut place = || {
        let [x, y, width, height] = [-10..70, -10..70, 10..70, 10..70].map(|percent| random.i32(percent));
        format!("at: [{x}%, {y}%], size: [{width}%, {height}%]")
    };
    let (first, last) = (place(), place());
    let moves = format!(", animate: [{{time: 1s, {last}}}]");
    let extra = ["", "", ", opacity: 0.6", &moves][random.usize(..4)];
    format!("{{{kind}, for: 2, {first}{extra}}}")
}

#[test]
fn drawing_only_what_has_changed_or_any_other_part_gives_the_whole_picture() {
    let is_alike = |one: &[u32], other: &[u32]| {
        let [one, other] = [one, other].map(bytemuck::cast_slice::<u32, u8>);
        // The library that shrinks a part of a picture may round otherwise than for the whole.
        one == other || one.iter().zip(other).all(|(one, other)| one.abs_diff(*other) <= 2)
    };
    for seed in 0..fuzzing::rounds(24) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let effect = ["fade", "dip", "wipe", "push"][seed as usize % 4];
        let [under, one, two, three, over] = [(); 5].map(|()| random_picture(random));
        let turn =
            format!("{{transition: {effect}, sequence: [{{color: teal, size: [9, 9], for: 0.5}}, {one}]}}");
        let group = format!("{{transition: {effect}, sequence: [{two}, {{together: [{three}, {over}]}}]}}");
        let scenario = format!("play: [{{together: [{under}, {turn}, {group}]}}]");
        let mut picture_at = pictures_of(&scenario);
        let mut earlier = picture_at(Time::ZERO, "12:00").composition;
        let mut screen = earlier.to_raster(SMALL).pixels;
        for millis in [600, 800, 950, 1500, 2100, 2300, 2450, 2600] {
            let next = picture_at(Time::millis(millis), "12:00").composition;
            let canvas = &mut Canvas::new(&mut screen, SMALL);
            let whole = canvas.area();
            let change = next.changes_since(&earlier).unwrap_or(whole);
            let any =
                Area { x: random.i32(0..320), y: random.i32(0..200), width: random.u32(1..99), height: 33 };
            for part in [change, any].into_iter().filter_map(|part| part.intersection(whole)) {
                canvas.fill(part, 0xffff_00ff);
                next.draw_part(canvas, part);
            }
            assert!(is_alike(&screen, &next.to_raster(SMALL).pixels), "{scenario} at {millis} ms");
            earlier = next;
        }
    }
}

#[test]
fn a_small_picture_that_moves_or_fades_has_only_its_own_corner_drawn_again() {
    let small = format!("image: '{}/media/plough.bmp', size: [25%, 25%], for: 1", env!("CARGO_MANIFEST_DIR"));
    for step in [
        format!("{{{small}, motion: in}}"),
        format!("{{transition: fade, sequence: [{{{small}}}], repeat: 2}}"),
    ] {
        let mut picture_at = pictures_of(&format!("play: [{{together: [{{color: teal}}, {step}]}}]"));
        let start = if step.contains("fade") { 1000 } else { 0 };
        let [earlier, next] =
            [100, 200].map(|millis| picture_at(Time::millis(start + millis), "12:00").composition);
        let corner = Area { x: 0, y: 10, width: 80, height: 45 };
        assert!(corner.covers(next.changes_since(&earlier).unwrap()), "{step}");
    }
}

#[test]
fn fewer_photos_are_made_ahead_for_a_larger_screen_but_always_those_of_the_next_moment() {
    let made_ahead = |size: [u32; 2], seconds: f64| {
        let media = concat!(env!("CARGO_MANIFEST_DIR"), "/media");
        let steps = ["rake", "spade", "flail", "churn", "sickle"]
            .map(|name| format!("{{image: '{media}/{name}.svg', fit: cover, for: {seconds}}}"));
        let lap = Playthrough::new(&show_of(&format!("play: [{}]", steps.join(", "))), &[]);
        let mut pictures = Pictures::new(lap.show().clone(), size, Arc::new(|| {}));
        let snapshot = lap.engine().snapshot(Time::ZERO);
        pictures.picture(&FrameRequest::new(&lap, &snapshot, Viewpoint::at_rate(1.0)), Patience::Skip);
        pictures.stills.count_wanted() - 1
    };
    assert_eq!(made_ahead([1920, 1080], 0.5), 3);
    assert_eq!(made_ahead([3840, 2160], 0.5), 1);
    assert_eq!(made_ahead([3840, 2160], 0.2), 2);
}
