//! A page to pixels, within a time limit.
//!
//! hayro cannot be interrupted, so it draws on a thread that can be left behind. A dry run comes first, which
//! can be stopped, and keeps a page of endless shapes from filling the memory.

use std::io::{self, Read};
use std::sync::mpsc::channel;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use hayro::hayro_interpret::{InterpreterSettings, InterpreterWarning, TransformExt};
use hayro::hayro_syntax::object::{Array, Stream};
use hayro::hayro_syntax::page::Page;
use hayro::hayro_syntax::{Filter, Pdf};
use hayro::kurbo::Affine;
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::vello_cpu::{PixmapMut, RasterizerSettings, RenderContext, Resources, TargetInit};
use hayro::{RenderCache, RenderSettings};

use super::dry_run::{self, DrawLimit};
use super::source::PdfFile;
use super::{annotations, fonts};
use crate::media::error::{MediaError, MediaProblem, Result, guard};
use crate::media::raster::pixel_count;
use crate::media::{Omission, Raster, View};

pub(super) const IN_A_CHECK: Duration = Duration::from_secs(4);
/// A page is larger here than in a check, and the machine has more to do.
pub(super) const IN_A_SHOW: Duration = Duration::from_secs(15);

const MOST_SHAPES: u64 = 3_000_000;
const LARGEST_CONTENTS: u64 = 256 << 20;
/// hayro follows forms, patterns and masks by recursion.
const STACK: usize = 32 << 20;

/// A page that takes longer than `patience` is left white. `paper` is the size that it had when the show was checked.
pub(super) fn draw(
    source: &PdfFile,
    index: usize,
    paper: [f32; 2],
    view: View,
    patience: Duration,
) -> Result<(Raster, Vec<Omission>)> {
    let count = pixel_count(view.size)?;
    source.refresh();
    if !source.is_slow(index) {
        let (pdf, deadline) = (source.parsed()?, Instant::now() + patience);
        let (sender, outcome) = channel();
        let work = move || sender.send(guard(|| draw_by(deadline, &pdf, index, paper, view))).is_ok();
        std::thread::Builder::new().stack_size(STACK).spawn(work)?;
        if let Some(drawn) = outcome.recv_timeout(patience).unwrap_or(Ok(None))? {
            return Ok(drawn);
        }
        source.note_slow(index);
    }
    let too_slow = Omission {
        message: "it takes too long to draw, and may be left blank".to_owned(),
        hint: "put the heaviest drawing on this page into it as a PNG picture",
    };
    Ok((Raster { size: view.size, pixels: vec![u32::MAX; count], opaque: true }, vec![too_slow]))
}

/// Gives nothing for a page that is too heavy.
fn draw_by(
    deadline: Instant,
    pdf: &Pdf,
    index: usize,
    paper: [f32; 2],
    view: View,
) -> Result<Option<(Raster, Vec<Omission>)>> {
    let page = pdf.pages().get(index).ok_or_else(|| MediaError::bad("the file no longer has this page"))?;
    let mut omissions = annotations::omissions(page);
    match inflated_length(page) {
        Ok(LARGEST_CONTENTS..) => return Ok(None),
        Ok(_) => {}
        Err(_) => omissions
            .push(Omission { message: "its contents are damaged".to_owned(), hint: "export the PDF again" }),
    }
    if !dry_run::run(page, DrawLimit { shapes: MOST_SHAPES, deadline }, |_, _| {}) {
        return Ok(None);
    }
    omissions.extend(fonts::omissions(page));
    let (raster, warnings) = render(page, paper, view)?;
    omissions.extend(warnings.into_iter().filter_map(omission));
    omissions.sort();
    omissions.dedup();
    Ok(Some((raster, omissions)))
}

/// hayro keeps what it could inflate of a damaged stream and says nothing, and it has no limit.
fn inflated_length(page: &Page) -> io::Result<u64> {
    let listed = page.raw().get::<Array>("Contents");
    let streams: Vec<Stream> = match &listed {
        Some(list) => list.iter().collect(),
        None => page.raw().get("Contents").into_iter().collect(),
    };
    let stated =
        listed.map_or(usize::from(page.raw().get_ref("Contents").is_some()), |list| list.raw_iter().count());
    if streams.len() < stated {
        return Err(io::ErrorKind::NotFound.into());
    }
    let mut length = 0;
    for stream in streams.iter().filter(|stream| matches!(stream.filters()[..], [Filter::FlateDecode, ..])) {
        let deflated = stream.raw_data();
        let mut inflated = flate2::read::ZlibDecoder::new(&*deflated).take(LARGEST_CONTENTS);
        match io::copy(&mut inflated, &mut io::sink()) {
            Ok(more) => length += more,
            // Some programs leave out the checksum at the end.
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {}
            Err(error) => return Err(error),
        }
    }
    Ok(length)
}

fn render<'a>(page: &'a Page<'a>, paper: [f32; 2], view: View) -> Result<(Raster, Vec<InterpreterWarning>)> {
    let [Ok(across), Ok(down)] = view.size.map(u16::try_from) else {
        let message = "a page can be drawn at most 65,535 pixels wide or high";
        return Err(MediaError::new(MediaProblem::Limit, message));
    };
    // A new version of the file may have pages of another shape, which are fitted into the old one.
    let ([own_width, own_height], paper) =
        (<[f32; 2]>::from(page.render_dimensions()).map(f64::from), paper.map(f64::from));
    let [width, height] = paper.map(|side| side * (own_width / paper[0]).max(own_height / paper[1]));
    let [left, top, share_across, share_down] = view.crop;
    let scale = [f64::from(across) / (share_across * width), f64::from(down) / (share_down * height)];
    let shift = ((width - own_width) / 2.0 - left * width, (height - own_height) / 2.0 - top * height);
    let framing = Affine::scale_non_uniform(scale[0], scale[1]) * Affine::translate(shift);
    let transform = framing * page.initial_transform(true).to_kurbo();

    let warnings = Arc::new(Mutex::new(Vec::new()));
    let sink = warnings.clone();
    let note = move |warning| sink.lock().unwrap_or_else(PoisonError::into_inner).push(warning);
    let interpreter = InterpreterSettings { warning_sink: Arc::new(note), ..fonts::settings() };
    // With hinting, letters would change their shapes from one size of window to the next.
    let renderer = RenderSettings { hinting: false, ..RenderSettings::default() };
    let mut context = RenderContext::new(across, down);
    hayro::render_into(page, &RenderCache::new(), &interpreter, &renderer, &mut context, transform);
    context.flush();

    let mut pixels = vec![0_u32; pixel_count(view.size)?];
    let target = PixmapMut::new(across, down, bytemuck::cast_slice_mut(&mut pixels))
        .ok_or_else(|| MediaError::bad("the page cannot be drawn at this size"))?;
    let on_paper = RasterizerSettings { target_init: TargetInit::Clear(WHITE), ..Default::default() };
    context.render_with(target, &mut Resources::default(), on_paper);
    for pixel in &mut pixels {
        let [red, green, blue, _] = pixel.to_ne_bytes();
        *pixel = u32::from_be_bytes([255, red, green, blue]);
    }
    let warnings = std::mem::take(&mut *warnings.lock().unwrap_or_else(PoisonError::into_inner));
    Ok((Raster { size: view.size, pixels, opaque: true }, warnings))
}

fn omission(warning: InterpreterWarning) -> Option<Omission> {
    let message = match warning {
        InterpreterWarning::UnsupportedFont => "a font in it cannot be read, and another stands in",
        InterpreterWarning::ImageDecodeFailure => "a picture in it cannot be decoded",
        // An empty field of a form gives a warning too, and has nothing to show.
        _ => return None,
    };
    Some(Omission { message: message.to_owned(), hint: "export the PDF again, with its fonts embedded" })
}
