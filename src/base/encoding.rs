//! Text files as people save them: any byte-order mark, UTF-16, or a legacy code page.

use std::ops::Range;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::diagnostic::Edit;

pub struct Decoded {
    /// The text has no byte-order mark, and has `\n` for every kind of line end.
    pub text: String,
    /// The encoding's name, if nothing in the file settled it.
    pub guessed: Option<&'static str>,
}

pub fn decode(bytes: &[u8]) -> Decoded {
    let (encoding, guessed) = encoding_of(bytes);
    let (text, _) = encoding.decode_without_bom_handling(bytes);
    Decoded { text: with_plain_line_ends(text.trim_start_matches('\u{feff}')), guessed }
}

pub fn with_plain_line_ends(text: &str) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() }
}

/// The file with these edits of its decoded text made, and with every other byte as it was. It gives nothing for a file
/// with bytes that its encoding does not have.
pub fn edited(bytes: &[u8], edits: &[Edit]) -> Option<Vec<u8>> {
    let (encoding, _) = encoding_of(bytes);
    let encode = |text: &str| match encoding {
        _ if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => encoding.encode(text).0.into_owned(),
    };
    let mut saved = encoding.decode_without_bom_handling(bytes).0.into_owned();
    if encode(&saved) != bytes {
        return None;
    }
    for (bytes, text) in edits_as_saved(&saved, edits).into_iter().rev() {
        saved.replace_range(bytes, &text);
    }
    Some(encode(&saved))
}

/// Edits of a decoded text, in order, as edits of the text that still has its byte-order mark and its own line ends.
pub fn edits_as_saved(saved: &str, edits: &[Edit]) -> Vec<(Range<usize>, String)> {
    let line_end = ["\r\n", "\r"].into_iter().find(|end| saved.contains(end)).unwrap_or("\n");
    let as_saved = |Edit { span, text }: &Edit| {
        let [start, end] =
            [span.bytes().start, span.bytes().end].map(|offset| offset_as_saved(saved, offset));
        (start..end, text.replace('\n', line_end))
    };
    edits.iter().map(as_saved).collect()
}

pub fn offset_as_saved(saved: &str, offset_as_decoded: usize) -> usize {
    kept_bytes(saved).nth(offset_as_decoded).unwrap_or(saved.len())
}

pub fn offset_as_decoded(saved: &str, offset_as_saved: usize) -> usize {
    kept_bytes(saved).take_while(|&offset| offset < offset_as_saved).count()
}

/// Where each byte of the decoded text stands in the `saved` one.
fn kept_bytes(saved: &str) -> impl Iterator<Item = usize> {
    let start = saved.len() - saved.trim_start_matches('\u{feff}').len();
    (start..saved.len()).filter(|&offset| !saved.as_bytes()[..=offset].ends_with(b"\r\n"))
}

/// The encoding, and its name if it was guessed.
fn encoding_of(bytes: &[u8]) -> (&'static Encoding, Option<&'static str>) {
    if let Some(encoding) = marked(bytes) {
        (encoding, None)
    } else if std::str::from_utf8(bytes).is_ok() {
        (UTF_8, None)
    } else if is_mostly_utf8(bytes) {
        (UTF_8, Some("UTF-8 with stray bytes"))
    } else {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, true);
        let encoding = detector.guess(None, Utf8Detection::Deny);
        (encoding, Some(encoding.name()))
    }
}

/// One byte pasted from elsewhere should not garble every other accent. Legacy text is seldom valid UTF-8 by chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let valid: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    valid >= 3 * bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// The encoding that a byte-order mark gives, or UTF-16 by the zero bytes of its ASCII.
fn marked(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0, 1..=0x7f, _, _, ..] => Some(UTF_16BE),
        [1..=0x7f, 0, _, _, ..] => Some(UTF_16LE),
        _ => Encoding::for_bom(bytes).map(|(encoding, _)| encoding),
    }
}
