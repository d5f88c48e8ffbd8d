//! Reads the editor's messages. A buffer may hold anything, so text that is not Unicode must not end the server, as it
//! would in `lsp_server`'s own reader.

use std::io::{BufRead, Read};

use lsp_server::Message;

use crate::base::terminal::warn;

/// Gives nothing once the input has ended. A message that cannot be read is passed over.
pub fn next_message(input: &mut impl BufRead) -> Option<Message> {
    loop {
        let mut body = Vec::new();
        let length = content_length(input)?;
        input.take(length).read_to_end(&mut body).ok()?;
        let json = String::from_utf8_lossy(&body);
        match serde_json::from_str(&json).or_else(|_| serde_json::from_str(&without_lone_surrogates(&json))) {
            Ok(message) => return Some(message),
            Err(error) => warn(&format!("a message of the editor is passed over: {error}")),
        }
    }
}

fn content_length(input: &mut impl BufRead) -> Option<u64> {
    let mut length = None;
    for line in input.split(b'\n') {
        let line = String::from_utf8_lossy(&line.ok()?).trim().to_lowercase();
        if line.is_empty() && length.is_some() {
            return length;
        }
        length = length.or(line.strip_prefix("content-length:").and_then(|value| value.trim().parse().ok()));
    }
    None
}

/// Half of an emoji becomes U+FFFD, which is as long in UTF-16.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(at) = rest.find('\\') {
        let (plain, escape) = rest.split_at(at);
        let (length, is_lone) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, false),
            (Some(0xd800..0xe000), _) => (6, true),
            _ => (escape.ceil_char_boundary(2), false),
        };
        mended.extend([plain, if is_lone { "\u{fffd}" } else { &escape[..length] }]);
        rest = &escape[length..];
    }
    mended + rest
}
