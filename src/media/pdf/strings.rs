//! The text strings of a PDF.

use hayro::hayro_syntax::object::{self, Dict};

/// PDFDocEncoding from 0x80 to 0xA0. Elsewhere it agrees with Latin-1.
const HIGH: &str = "•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\u{fffd}€";

pub(super) fn text_of(dictionary: &Dict, key: &str) -> Option<String> {
    Some(decode(&dictionary.get::<object::String>(key)?))
}

/// TeX writes UTF-8 with no mark, so that is tried before the format's own encoding.
pub(super) fn decode(bytes: &[u8]) -> String {
    let text = match encoding_rs::UTF_8.decode(bytes) {
        (text, encoding, has_errors) if !has_errors || encoding != encoding_rs::UTF_8 => text.into_owned(),
        _ => bytes.iter().map(|&byte| in_the_own_encoding(byte)).collect(),
    };
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn in_the_own_encoding(byte: u8) -> char {
    let high = byte.checked_sub(0x80).and_then(|index| HIGH.chars().nth(index.into()));
    high.unwrap_or(byte.into())
}
