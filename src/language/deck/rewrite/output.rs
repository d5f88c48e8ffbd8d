//! Text that is put together from parts of the deck, and knows where each part came from.

use std::ops::Range;

#[derive(Default)]
pub struct RewrittenSlide {
    pub text: String,
    /// Each part by the byte of `text` at which it begins, in order.
    origins: Vec<(usize, CopiedRun)>,
}

#[derive(Clone, Default)]
struct CopiedRun {
    bytes: Range<usize>,
    /// The part is those very bytes. Any other part stands for them as a whole.
    is_a_copy: bool,
}

#[derive(Default)]
pub struct RewriteBuffer {
    parts: Vec<(String, CopiedRun)>,
    length: usize,
}

/// A place in the output that can be filled in later.
#[derive(Clone, Copy)]
pub struct ReservedPart(usize);

impl RewrittenSlide {
    /// The bytes of the deck that these bytes of the text come from.
    pub fn source_of(&self, bytes: Range<usize>) -> Option<Range<usize>> {
        let byte_at = |byte: usize| {
            let (start, origin) =
                &self.origins[self.origins.partition_point(|(start, _)| *start <= byte).checked_sub(1)?];
            let copied = origin.bytes.end.min(origin.bytes.start + byte - start + 1);
            Some(if origin.is_a_copy { copied - 1..copied } else { origin.bytes.clone() })
        };
        let (first, last) = (byte_at(bytes.start)?, byte_at(bytes.end.saturating_sub(1).max(bytes.start))?);
        Some(first.start..if bytes.is_empty() || last.end < first.start { first.start } else { last.end })
    }
}

impl RewriteBuffer {
    pub fn copy(&mut self, text: &str, bytes: Range<usize>) {
        self.push(&text[bytes.clone()], CopiedRun { bytes, is_a_copy: true });
    }

    pub fn replace(&mut self, bytes: Range<usize>, with: &str) {
        self.push(with, CopiedRun { bytes, is_a_copy: false });
    }

    /// Adds markup of our own, which counts as standing where the last part ends.
    pub fn add(&mut self, markup: &str) {
        let end = self.end_in_the_deck();
        self.replace(end..end, markup);
    }

    fn push(&mut self, text: &str, origin: CopiedRun) {
        if !text.is_empty() {
            self.length += text.len();
            self.parts.push((text.to_owned(), origin));
        }
    }

    fn end_in_the_deck(&self) -> usize {
        self.parts.last().map_or(0, |(_, origin)| origin.bytes.end)
    }

    pub fn gap(&mut self) -> ReservedPart {
        let end = self.end_in_the_deck();
        self.parts.push((String::new(), CopiedRun { bytes: end..end, is_a_copy: false }));
        ReservedPart(self.parts.len() - 1)
    }

    pub fn fill(&mut self, ReservedPart(index): ReservedPart, markup: &str) {
        self.length += markup.len();
        self.parts[index].0 += markup;
    }

    pub fn length(&self) -> usize {
        self.length
    }

    pub fn last_character(&self) -> Option<char> {
        self.parts.last().and_then(|(text, _)| text.chars().next_back())
    }

    /// The text from a gap on.
    pub fn since(&self, ReservedPart(index): ReservedPart) -> String {
        self.parts[index..].iter().map(|(text, _)| text.as_str()).collect()
    }

    pub fn finish(self) -> RewrittenSlide {
        let mut rewritten = RewrittenSlide::default();
        for (text, origin) in self.parts.into_iter().filter(|(text, _)| !text.is_empty()) {
            rewritten.origins.push((rewritten.text.len(), origin));
            rewritten.text += &text;
        }
        rewritten
    }
}
