//! The reel's planning, on footage whose frames are their own numbers.

use std::sync::atomic::{AtomicI64, AtomicUsize, Ordering};
use std::sync::mpsc;

use super::*;
use crate::media::Raster;
use crate::media::footage::{DecodedFrame, RawPicture, Skippable};

const FRAMES: i64 = 1000;
const KEY_INTERVAL: i64 = 100;

fn start_of(number: i64) -> Time {
    Time::millis(40 * number)
}

#[derive(Default)]
struct Meter {
    seeks: AtomicUsize,
    pictures_alive: AtomicUsize,
    /// Decoding this frame, or a later one, stalls.
    stall_at: AtomicI64,
}

struct Numbers(i64, Arc<Meter>);
struct Number(i64, Arc<Meter>);

impl Footage for Numbers {
    fn seek(&mut self, to: Time) -> Result<()> {
        self.1.seeks.fetch_add(1, Ordering::SeqCst);
        self.0 = self.entry_before(to).frames(25);
        Ok(())
    }

    fn entry_before(&self, position: Time) -> Time {
        start_of((position.count_of(start_of(1)) as i64).min(FRAMES - 1) / KEY_INTERVAL * KEY_INTERVAL)
    }

    fn next(&mut self, _: Skippable) -> Result<Option<DecodedFrame>> {
        let number = self.0;
        while number >= self.1.stall_at.load(Ordering::SeqCst) {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        self.0 += 1;
        Ok((number < FRAMES).then(|| {
            self.1.pictures_alive.fetch_add(1, Ordering::SeqCst);
            DecodedFrame { start: start_of(number), picture: Arc::new(Number(number, Arc::clone(&self.1))) }
        }))
    }

    fn interval(&self) -> Time {
        start_of(1)
    }
}

impl RawPicture for Number {
    fn bytes(&self) -> usize {
        3 << 20
    }

    fn fit(self: Arc<Self>, view: View) -> Result<Arc<dyn Paint>> {
        let pixels = vec![self.0 as u32; view.size[0] as usize];
        Ok(Arc::new(Raster { size: view.size, pixels, opaque: true }))
    }
}

impl Drop for Number {
    fn drop(&mut self) {
        self.1.pictures_alive.fetch_sub(1, Ordering::SeqCst);
    }
}

struct Bench {
    reel: Reel,
    meter: Arc<Meter>,
    wakes: mpsc::Receiver<()>,
}

impl Bench {
    fn new() -> Bench {
        let meter = Arc::new(Meter { stall_at: i64::MAX.into(), ..Meter::default() });
        let (theirs, (wake, wakes)) = (Arc::clone(&meter), mpsc::channel());
        let open = move || Ok(Box::new(Numbers(0, Arc::clone(&theirs))) as Box<dyn Footage>);
        let reel =
            Reel::spawn(open, View::whole([1, 1]), Arc::new(move || wake.send(()).unwrap_or_default()));
        Bench { reel, meter, wakes }
    }

    fn poll(&mut self, cursor: &PlayPosition) -> Option<i64> {
        self.reel.poll(cursor).unwrap().map(|frame| {
            let mut pixels = [0; 2];
            frame.paint(&mut pixels, 2);
            pixels[0].into()
        })
    }

    /// Polls until the worker has nothing left to do.
    fn settle(&mut self, cursor: &PlayPosition) -> i64 {
        self.poll(cursor);
        let started = Instant::now();
        while self.reel.shared.lock().shelf.job(true).is_some() {
            assert!(started.elapsed().as_secs() < 30, "the worker goes round in circles at {cursor:?}");
            std::thread::yield_now();
        }
        self.poll(cursor).unwrap()
    }

    fn seeks(&self) -> usize {
        self.meter.seeks.load(Ordering::SeqCst)
    }
}

fn at(number: i64, rate: f64) -> PlayPosition {
    PlayPosition { position: start_of(number), rate, wraps: None }
}

#[test]
fn playing_never_seeks_and_keeps_few_frames() {
    let mut bench = Bench::new();
    bench.settle(&at(0, 1.0));
    for number in 1..FRAMES {
        assert_eq!(bench.poll(&at(number, 1.0)), Some(number));
        bench.settle(&at(number, 1.0));
        assert!(bench.meter.pictures_alive.load(Ordering::SeqCst) <= 7);
    }
    assert_eq!((bench.seeks(), bench.reel.take_dropped()), (0, 0));
    assert_eq!(bench.reel.wait(&at(5000, 1.0)).unwrap().end, Time::NEVER);
}

#[test]
fn a_jump_shows_nothing_until_it_wakes_with_the_right_frame() {
    let mut bench = Bench::new();
    bench.reel.wait(&at(10, 1.0)).unwrap();
    bench.meter.stall_at.store(540, Ordering::SeqCst);
    assert_eq!(bench.poll(&at(550, 1.0)), None);
    assert_eq!(bench.poll(&at(551, 1.0)), None);
    assert!(bench.wakes.try_recv().is_err());
    bench.meter.stall_at.store(i64::MAX, Ordering::SeqCst);
    bench.wakes.recv().unwrap();
    assert!(matches!(bench.poll(&at(551, 1.0)), Some(550 | 551)));
}

#[test]
fn a_stalled_decoder_leaves_its_last_frame_and_does_not_block() {
    let mut bench = Bench::new();
    bench.settle(&at(0, 1.0));
    bench.meter.stall_at.store(0, Ordering::SeqCst);
    let shown: Vec<_> = (1..7).filter_map(|number| bench.poll(&at(number, 1.0))).collect();
    assert_eq!(shown, [1, 2, 3, 3, 3, 3]);
    drop(bench.reel);
    bench.meter.stall_at.store(i64::MAX, Ordering::SeqCst);
}

#[test]
fn frames_passed_over_are_counted() {
    let mut bench = Bench::new();
    bench.settle(&at(0, 1.0));
    bench.settle(&at(3, 1.0));
    assert_eq!([bench.reel.take_dropped(), bench.reel.take_dropped()], [2, 0]);
}

#[test]
fn steps_back_are_ready_and_play_resumes_without_a_seek() {
    let mut bench = Bench::new();
    bench.settle(&at(302, 0.0));
    let seeks = bench.seeks();
    for number in 302..320 {
        bench.settle(&at(number, 1.0));
    }
    assert_eq!(bench.seeks(), seeks);
    bench.settle(&at(319, 0.0));
    for number in (180..319).rev() {
        assert_eq!(bench.poll(&at(number, 0.0)), Some(number));
        bench.settle(&at(number, 0.0));
        assert!(bench.meter.pictures_alive.load(Ordering::SeqCst) <= 30);
    }
    assert!(bench.seeks() - seeks < 20, "a refill should bring many frames");
}

#[test]
fn the_start_of_a_wrap_is_ready_at_its_end() {
    let mut bench = Bench::new();
    let looping = |number| PlayPosition { wraps: Some(start_of(150)..start_of(260)), ..at(number, 1.0) };
    bench.settle(&looping(150));
    for number in (150..260).cycle().take(250) {
        assert_eq!(bench.poll(&looping(number)), Some(number));
        bench.settle(&looping(number));
    }
    assert_eq!(bench.seeks(), 3, "one to start, and one for each wrap");
}

#[test]
fn any_course_of_play_ends_on_the_exact_frame() {
    let (mut bench, mut dice, mut number) = (Bench::new(), fastrand::Rng::with_seed(3), 0);
    for _ in 0..1000 {
        let rate: f64 = [-16.0, -4.0, -1.0, 0.0, 1.0, 4.0, 16.0][dice.usize(..7)];
        number =
            if dice.u8(..4) == 0 { dice.i64(0..FRAMES) } else { (number + rate as i64).clamp(0, FRAMES - 1) };
        let skimmed = if rate.abs() > 2.0 { 32 } else { 0 };
        assert!((number - skimmed..=number).contains(&bench.settle(&at(number, rate))));
        if dice.u8(..8) == 0 {
            assert_eq!(bench.settle(&at(number, 0.0)), number);
        }
    }
}

#[test]
fn a_new_view_needs_no_decoding() {
    let mut bench = Bench::new();
    bench.settle(&at(150, 1.0));
    bench.reel.set_view(View::whole([2, 1]));
    assert_eq!((bench.reel.wait(&at(150, 1.0)).unwrap().size, bench.seeks()), ([2, 1], 1));
}

#[test]
fn a_decoder_that_panics_is_an_error() {
    let (wake, wakes) = mpsc::channel();
    let mut reel =
        Reel::spawn(|| panic!("on purpose"), View::whole([1, 1]), Arc::new(move || wake.send(()).unwrap()));
    wakes.recv().unwrap();
    assert!(reel.poll(&at(0, 1.0)).is_err() && reel.wait(&at(0, 1.0)).is_err());
}
