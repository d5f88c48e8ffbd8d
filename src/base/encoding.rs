//! Text files as people save them: any byte-order mark, UTF-16, or a legacy code page.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

pub struct Decoded {
    /// The text has no byte-order mark, and has `\n` for every kind of line end.
    pub text: String,
    /// The encoding's name, if nothing in the file settled it.
    pub guessed: Option<&'static str>,
}

pub fn decode(bytes: &[u8]) -> Decoded {
    let (text, guessed) = if let Some(encoding) = marked(bytes) {
        (encoding.decode(bytes).0, None)
    } else if let Ok(text) = std::str::from_utf8(bytes) {
        (text.into(), None)
    } else if is_mostly_utf8(bytes) {
        (String::from_utf8_lossy(bytes), Some("UTF-8 with stray bytes"))
    } else {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, true);
        let encoding = detector.guess(None, Utf8Detection::Deny);
        (encoding.decode(bytes).0, Some(encoding.name()))
    };
    let text = text.trim_start_matches('\u{feff}');
    let text =
        if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() };
    Decoded { text, guessed }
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
