//! What each fuzz target does with its input. Parsers that the library keeps private are included by path.

#![allow(
    dead_code,
    unused_imports,
    unused_macros,
    reason = "the code that uses the rest of these files is left out"
)]

#[path = "../../src/base/mod.rs"]
mod base;
mod cues;
mod media;
mod sync;
#[path = "../../src/system/mod.rs"]
mod system;
#[path = "../../src/review/usage/mod.rs"]
mod usage;
mod workbench;

use std::path::PathBuf;
use std::sync::LazyLock;

pub use sync::port;
use workbench::format::{self, FormatError};
use workbench::net::Net;

/// For the parsers that take a path. The file is alone in its folder.
fn as_file(name: &str, bytes: &[u8]) -> PathBuf {
    static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());
    let path = FOLDER.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    path
}

pub fn scenario(bytes: &[u8]) {
    // Either verdict will do.
    let _ = mpn::Scenario::open(as_file("input", bytes));
}

pub fn deck(bytes: &[u8]) {
    // Either verdict will do.
    let _ = mpn::Scenario::open(as_file("input.md", bytes));
}

pub fn subtitles(bytes: &[u8]) {
    let Ok(subtitles) = media::subtitles::Subtitles::parse(&base::encoding::decode(bytes).text) else {
        return;
    };
    for (span, own) in subtitles.cues().take(20) {
        let caption = subtitles.caption_at(span.start).unwrap();
        assert!(caption.text.contains(&own.text));
        assert!(!caption.text.contains(|c: char| c.is_control() && c != '\n'));
        let mut reached = 0;
        for stretch in caption.emphasis {
            assert!(reached <= stretch.bytes.start && caption.text.get(stretch.bytes.clone()).is_some());
            reached = stretch.bytes.end;
        }
    }
}

/// The halves stand for a log that was rotated.
pub fn log(bytes: &[u8]) {
    let (mut reader, (older, newer)) = (usage::UsageReader::default(), bytes.split_at(bytes.len() / 2));
    // Either verdict will do.
    let _ = [reader.read(newer), reader.read(older)];
    let usage = reader.finish(jiff::civil::Date::MIN..=jiff::civil::Date::MAX);
    for (_, playings) in usage.steps(&usage.in_all) {
        assert!(usage.in_all.left_early(playings) <= Some(playings.count));
        assert!(playings.mean().is_none_or(|mean| mean >= 0.0));
    }
}

pub fn tina(bytes: &[u8]) {
    reads_back(format::tina::read, bytes);
}

pub fn pnml(bytes: &[u8]) {
    reads_back(format::pnml::read, bytes);
}

fn reads_back(read: fn(&str) -> Result<Net, FormatError>, bytes: &[u8]) {
    let Ok(net) = read(&String::from_utf8_lossy(bytes)) else { return };
    for copy in
        [format::pnml::read(&format::pnml::write(&net)), format::tina::read(&format::tina::write(&net))]
    {
        let copy = copy.unwrap();
        assert_eq!(copy.initial_marking(), net.initial_marking());
        assert_eq!(copy.transitions.len(), net.transitions.len());
        assert!(
            copy.transitions.iter().zip(&net.transitions).all(|(one, other)| one.arcs().eq(other.arcs()))
        );
    }
}

/// XML must still be XML when it has been rewritten.
pub fn svg(bytes: &[u8]) {
    let is_xml = |text: &str| {
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        roxmltree::Document::parse_with_options(text, options).is_ok()
    };
    let text = String::from_utf8_lossy(bytes);
    let rewritten =
        media::rewrite::for_resvg(&text, &|text, lettering| text.len() as f64 * lettering.size / 2.0);
    assert_eq!(is_xml(&rewritten.text), is_xml(&text));
}

/// The tiles must cover what is shown, since they are put together on that promise.
pub fn heif_boxes(bytes: &[u8]) {
    let Ok(Some(plan)) = media::plan::Plan::read(bytes) else { return };
    for layer in std::iter::once(&plan.colour).chain(&plan.alpha) {
        let tiles = [layer.columns, layer.tiles.len() / layer.columns];
        for axis in 0..2 {
            let end = (plan.corner[axis] + plan.size[axis]) as usize;
            assert!(plan.size[axis] > 0 && end <= tiles[axis] * layer.tile_size[axis] as usize);
        }
    }
}

pub fn headers(bytes: &[u8]) {
    let path = as_file("input", bytes);
    if media::format::Format::of(&path).is_ok() {
        // Either verdict will do.
        let _ = media::layout::check(&path);
    }
    media::parameter_sets::admit_repeats(bytes, [64, 64]);
    if let Some(header) = media::jpeg_markers::Header::of(bytes) {
        header.rare_coding(bytes);
        header.has_every_scan(bytes);
        header.settle_height(&mut bytes.to_vec());
    }
}

pub fn midi(bytes: &[u8]) {
    let Ok(score) = media::midi::MidiFile::load(&as_file("input", bytes)) else { return };
    assert!(score.events.is_sorted_by_key(|event| event.at));
    assert!(
        score.events.iter().all(|event| event.at <= score.length && event.bank <= media::banks::DRUM_BANK)
    );
}

pub fn osc(bytes: &[u8]) {
    for message in cues::request::messages_in(bytes).unwrap_or_default() {
        // Either verdict will do.
        let _ = cues::request::Request::of(&message);
    }
}

/// Each hole is filled with its own name. No string of a packet may end before its time.
pub fn message(bytes: &[u8]) {
    let mut words = cues::filling::FilledText::plain(String::from_utf8_lossy(bytes).into());
    words.fill(|name| Some(cues::filling::Filling { text: name.into(), span: None }));
    if let Ok(message) = cues::message::read(&words) {
        assert!(message.address.starts_with('/') && !message.to_string().contains('\0'));
    }
}
