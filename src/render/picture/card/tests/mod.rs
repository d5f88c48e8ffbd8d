//! The card against the processor, on Mesa's software Vulkan with the limits of the smallest cards, and no window.

#[cfg(feature = "video")]
mod films;
mod lists;

use std::sync::Arc;
use std::task::{Context, Poll, Waker};

use fastrand::Rng;
use pixels::wgpu;

use super::{CARD_FORMAT, CardCompositor, Outcome, WindowPicture};
use crate::base::stage::{Color, Rect, Stage};
use crate::media::{Orientation, Raster, View};
use crate::paint::typeset::Patch;
use crate::render::picture::compose::{Composition, Element, Pixels};
use crate::render::picture::display::{DrawNode, Drawable, Group, Visual};
use crate::render::picture::layer::{Layer, LayerContent, Primitive, Still};
use crate::render::picture::viewport::Viewport;

/// A row of either side is a whole number of the blocks that a card copies.
const SIZE: [u32; 2] = [128, 64];

struct Bench {
    device: wgpu::Device,
    queue: wgpu::Queue,
    compositor: CardCompositor,
}

impl Bench {
    fn new() -> Bench {
        let backends = wgpu::Backends::from_env().unwrap_or(wgpu::Backends::VULKAN);
        let instance =
            wgpu::InstanceDescriptor { backends, ..wgpu::InstanceDescriptor::new_without_display_handle() };
        let adapter = at_once(wgpu::Instance::new(instance).request_adapter(&Default::default()));
        let wanted = wgpu::DeviceDescriptor {
            required_limits: wgpu::Limits::downlevel_webgl2_defaults(),
            ..Default::default()
        };
        let (device, queue) =
            at_once(adapter.expect("no Vulkan; try `make test`").request_device(&wanted)).unwrap();
        Bench { compositor: CardCompositor::new(&device, &queue), device, queue }
    }

    fn draw(&mut self, composition: &Composition) -> Raster {
        self.draw_turned(composition, Orientation::default())
    }

    fn draw_turned(&mut self, composition: &Composition, orientation: Orientation) -> Raster {
        let picture = WindowPicture { orientation, ..window_picture(composition) };
        let mut drawn = Raster { size: orientation.turn(SIZE), pixels: Vec::new(), opaque: true };
        self.try_to_draw(&picture, &mut drawn).unwrap();
        drawn
    }

    fn try_to_draw(&mut self, picture: &WindowPicture, drawn: &mut Raster) -> Outcome {
        let (Bench { device, queue, compositor }, [width, height]) = (self, drawn.size);
        compositor.guarded(|compositor| {
            let target = device.create_texture(&wgpu::TextureDescriptor {
                label: None,
                size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format: CARD_FORMAT,
                usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
                view_formats: &[],
            });
            let buffer = device.create_buffer(&wgpu::BufferDescriptor {
                label: None,
                size: (4 * width * height).into(),
                usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
                mapped_at_creation: false,
            });
            let mut encoder = device.create_command_encoder(&Default::default());
            compositor.draw(picture, &mut encoder, &target.create_view(&Default::default()));
            let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * width), ..Default::default() };
            let copy = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
            encoder.copy_texture_to_buffer(target.as_image_copy(), copy, target.size());
            queue.submit([encoder.finish()]);
            buffer.map_async(wgpu::MapMode::Read, .., drop);
            device.poll(wgpu::PollType::wait_indefinitely())?;
            drawn.pixels = bytemuck::pod_collect_to_vec(&buffer.get_mapped_range(..));
            Ok(())
        })
    }

    /// The most by which the card and the processor differ, in any channel of any pixel.
    fn disagreement(&mut self, composition: &Composition, orientation: Orientation) -> u8 {
        differences(
            &self.draw_turned(composition, orientation),
            &composition.to_raster(SIZE).turned(orientation),
        )
        .max()
        .unwrap()
    }
}

/// Outside a browser, wgpu's futures never wait.
fn at_once<T>(future: impl Future<Output = T>) -> T {
    let Poll::Ready(value) = std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop())) else {
        panic!("wgpu has no answer yet")
    };
    value
}

fn differences<'a>(one: &'a Raster, other: &'a Raster) -> impl Iterator<Item = u8> + 'a {
    let [one, other] = [one, other].map(|raster| bytemuck::cast_slice::<u32, u8>(&raster.pixels));
    one.iter().zip(other).map(|(one, other)| one.abs_diff(*other))
}

fn window_picture(composition: &Composition) -> WindowPicture<'_> {
    WindowPicture {
        composition: Some(composition),
        overlays: Vec::new(),
        size: SIZE,
        orientation: Orientation::default(),
    }
}

/// A unit of this stage is a pixel.
fn plain_viewport() -> Viewport {
    Viewport::new(&Stage { size: SIZE, background: Color::BLACK }, Rect::sized(SIZE), SIZE)
}

fn alone(element: Element) -> Composition {
    Composition {
        viewport: plain_viewport(),
        background: Color::BLACK,
        elements: Group(vec![DrawNode::Leaf(element)]),
    }
}

fn picture_on(rect: Rect) -> Drawable {
    Drawable::new(Visual::Image(0.into()), rect, Rect::sized(SIZE))
}

/// Places a picture as the player does, with the pixels that `make` gives for the view that is needed.
fn element(picture: Drawable, viewport: Viewport, make: impl FnOnce(View) -> Pixels) -> Option<Element> {
    let Layer { content: LayerContent::Still(Still::Image(_, view)), placing } =
        Layer::of(picture, viewport)?
    else {
        panic!("a picture needs a still")
    };
    Some(Element { pixels: make(view), placing })
}

fn still(raster: Raster) -> Pixels {
    Pixels::Patch(Arc::new(Patch { offset: [0, 0], raster }))
}

/// `pixels` of a picture that was made at `made`, as it moves through `rect`.
fn moving(pixels: &Pixels, made: [u32; 2], rect: Rect) -> Composition {
    let mut element =
        element(Drawable { largest: Some([1.0; 2]), ..picture_on(rect) }, plain_viewport(), |_| {
            pixels.clone()
        })
        .unwrap();
    element.placing.smooth.as_mut().unwrap().made = made;
    alone(element)
}

fn noise(random: &mut Rng, size: [u32; 2], opaque: bool) -> Raster {
    let pixels = (0..size[0] * size[1]).map(|_| lists::color(random, opaque).premultiplied()).collect();
    Raster { size, pixels, opaque }
}

#[test]
fn a_picture_at_rest_keeps_every_pixel_however_the_window_is_turned() {
    let (mut bench, rect) = (Bench::new(), Rect { x: 3.3, y: 4.6, width: 101.2, height: 47.0 });
    let sharp = |view: View| still(noise(&mut Rng::with_seed(1), view.size, true));
    let composition = alone(element(picture_on(rect), plain_viewport(), sharp).unwrap());
    for code in 1..=8 {
        assert_eq!(bench.disagreement(&composition, Orientation::from_exif(code)), 0, "{code}");
    }
}

#[test]
fn fine_dots_keep_their_brightness_as_they_shrink_and_move() {
    const MADE: [u32; 2] = [1800, 900];
    let dot = |at: u32| {
        if (at % MADE[0]).is_multiple_of(2) && (at / MADE[0]).is_multiple_of(2) {
            u32::MAX
        } else {
            0xff00_0000
        }
    };
    let dots = still(Raster { size: MADE, pixels: (0..MADE[0] * MADE[1]).map(dot).collect(), opaque: true });
    let mut bench = Bench::new();
    for shrinking in [1.2, 1.5, 2.0, 2.9, 4.0, 7.3, 16.0, 37.0] {
        for offset in [-1.0, -1.2, -1.4, -1.5, -1.7] {
            let [width, height] = MADE.map(|side| f64::from(side) / shrinking);
            let drawn = bench.draw(&moving(&dots, MADE, Rect { x: offset, y: offset, width, height }));
            let corner = drawn.pixels.chunks(SIZE[0] as usize).take(20).flat_map(|row| &row[..40]);
            let levels = Vec::from_iter(corner.map(|pixel| pixel & 0xff));
            // A quarter of the pixels are white. Where the dots are too fine to show, no pixel strays far from that.
            let mean = levels.iter().sum::<u32>() / levels.len() as u32;
            let worst = levels.iter().map(|level| level.abs_diff(64)).max().unwrap();
            assert!(
                mean.abs_diff(64) <= 2 && (shrinking < 2.0 || worst <= 14),
                "{shrinking}, {offset}: {mean}, {worst}"
            );
        }
    }
}

#[test]
fn round_corners_and_outlines_differ_only_in_the_shading_of_their_edges() {
    let mut bench = Bench::new();
    for (radius, outline) in [(9.0, None), (9.0, Some(2.5)), (99.0, None), (4.0, Some(1.5))] {
        let rect = Rect { x: 10.25, y: 7.5, width: 90.0, height: 41.75 };
        let shape =
            Pixels::Shape(Primitive::Rounded { rect, radius, color: Color([255, 200, 0, 255]), outline });
        let composition = alone(element(picture_on(rect), plain_viewport(), |_| shape).unwrap());
        let (drawn, expected) = (bench.draw(&composition), composition.to_raster(SIZE));
        let marked = Vec::from_iter(differences(&drawn, &expected).filter(|&difference| difference > 8));
        assert!(
            marked.len() < 250 && marked.iter().all(|&difference| difference < 64),
            "{radius}, {outline:?}: {marked:?}"
        );
    }
}

#[test]
fn a_still_goes_up_once_however_it_moves_and_is_freed_with_its_pixels() {
    const MADE: [u32; 2] = [200, 100];
    let (mut bench, photo) = (Bench::new(), still(noise(&mut Rng::with_seed(1), MADE, true)));
    for step in 0..5 {
        let zoom = f64::from(step);
        bench.draw(&moving(
            &photo,
            MADE,
            Rect { x: -zoom, y: 0.0, width: 128.0 + 9.0 * zoom, height: 64.0 + zoom },
        ));
        assert_eq!(bench.compositor.bytes_uploaded(), 4 * 200 * 100);
    }
    let blank = Composition { elements: Group(Vec::new()), ..moving(&photo, MADE, Rect::sized(SIZE)) };
    bench.draw(&blank);
    assert_eq!(bench.compositor.textures.count(), 1, "it may be coming again");
    drop(photo);
    bench.draw(&blank);
    assert_eq!(bench.compositor.textures.count(), 0);
}

#[test]
fn a_picture_beyond_the_cards_textures_is_known_beforehand_and_would_fail_in_words() {
    let mut bench = Bench::new();
    let wide = |width| {
        moving(&still(noise(&mut Rng::with_seed(1), [width, 2], true)), [width, 2], Rect::sized(SIZE))
    };
    assert_eq!(bench.compositor.too_large(&window_picture(&wide(2048))), None);
    let mut drawn = bench.draw(&wide(2048));
    assert_eq!(bench.compositor.too_large(&window_picture(&wide(2049))), Some([2049, 2]));
    let failure = bench.try_to_draw(&window_picture(&wide(2049)), &mut drawn).unwrap_err().to_string();
    assert!(failure.contains("2049") && !failure.contains('\n'), "{failure}");
}

#[test]
fn a_lost_device_is_told_of_though_wgpu_raises_no_error() {
    let mut bench = Bench::new();
    let composition = moving(&still(noise(&mut Rng::with_seed(1), SIZE, true)), SIZE, Rect::sized(SIZE));
    let mut drawn = bench.draw(&composition);
    bench.device.destroy();
    let _ = bench.device.poll(wgpu::PollType::Poll);
    let failure = bench.try_to_draw(&window_picture(&composition), &mut drawn).unwrap_err();
    assert_eq!(failure.to_string(), "it was lost");
}
