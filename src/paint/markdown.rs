//! Markdown as a list of blocks, each of which is one paragraph to set.

use pulldown_cmark::{Event, Parser, Tag, TagEnd};

use crate::media::Emphasis;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Block {
    pub kind: Kind,
    pub text: String,
    pub emphasis: Vec<Emphasis>,
    /// How many lists it is in.
    pub depth: usize,
    /// The bullet or the number, on the first block of a list's item.
    pub marker: Option<String>,
    pub is_quoted: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    #[default]
    Paragraph,
    Heading,
    Code,
    Rule,
}

/// Lines break where they were written, as a speaker's notes expect. HTML stands as it was typed.
pub fn blocks(markdown: &str) -> Vec<Block> {
    let mut reader = Reader::default();
    for event in Parser::new(markdown) {
        match event {
            Event::Start(tag) => reader.start(&tag),
            Event::End(tag) => reader.end(tag),
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => {
                reader.write(&text, reader.block.kind == Kind::Code)
            }
            Event::Code(text) => reader.write(&text, true),
            Event::SoftBreak | Event::HardBreak => reader.write("\n", false),
            Event::Rule => {
                reader.begin(Kind::Rule);
                reader.begin(Kind::Paragraph);
            }
            // The rest belong to extensions, which are switched off.
            _ => {}
        }
    }
    reader.begin(Kind::Paragraph);
    reader.blocks
}

#[derive(Default)]
struct Reader {
    blocks: Vec<Block>,
    block: Block,
    /// For each open list, the number of its next item, if it is numbered.
    lists: Vec<Option<u64>>,
    /// How many of each are open.
    quotations: usize,
    bold: usize,
    italic: usize,
}

impl Reader {
    fn start(&mut self, tag: &Tag) {
        match tag {
            Tag::Strong => self.bold += 1,
            Tag::Emphasis => self.italic += 1,
            Tag::Heading { .. } => self.begin(Kind::Heading),
            Tag::CodeBlock(_) => self.begin(Kind::Code),
            Tag::Paragraph | Tag::HtmlBlock => self.begin(Kind::Paragraph),
            Tag::BlockQuote(_) => {
                self.begin(Kind::Paragraph);
                self.quotations += 1;
            }
            Tag::List(first) => {
                self.finish();
                self.lists.push(*first);
            }
            Tag::Item => self.block.marker = Some(self.next_marker()),
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Strong => self.bold -= 1,
            TagEnd::Emphasis => self.italic -= 1,
            TagEnd::Heading(_) | TagEnd::CodeBlock | TagEnd::Paragraph | TagEnd::HtmlBlock | TagEnd::Item => {
                self.finish()
            }
            TagEnd::BlockQuote(_) => self.quotations -= 1,
            TagEnd::List(_) => _ = self.lists.pop(),
            _ => {}
        }
    }

    fn next_marker(&mut self) -> String {
        let is_nested = self.lists.len() > 1;
        match self.lists.last_mut() {
            Some(Some(number)) => format!("{}.", std::mem::replace(number, *number + 1)),
            _ => if is_nested { "–" } else { "•" }.to_owned(),
        }
    }

    /// A marker that has no words yet stays for the block that begins.
    fn begin(&mut self, kind: Kind) {
        if !self.block.text.is_empty() || self.block.kind == Kind::Rule {
            self.finish();
        }
        self.block.kind = kind;
    }

    fn finish(&mut self) {
        let mut block = std::mem::take(&mut self.block);
        block.text.truncate(block.text.trim_end().len());
        block.emphasis.iter_mut().for_each(|part| part.bytes.end = part.bytes.end.min(block.text.len()));
        block.emphasis.retain(|part| !part.bytes.is_empty());
        if !block.text.is_empty() || block.marker.is_some() || block.kind == Kind::Rule {
            self.blocks.push(Block { depth: self.lists.len(), is_quoted: self.quotations > 0, ..block });
        }
    }

    fn write(&mut self, text: &str, monospaced: bool) {
        let start = self.block.text.len();
        self.block.text += text;
        let (bold, italic) = (self.bold > 0, self.italic > 0);
        if bold || italic || monospaced {
            self.block.emphasis.push(Emphasis {
                bytes: start..self.block.text.len(),
                bold,
                italic,
                monospaced,
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(markdown: &str) -> Vec<String> {
        let line = |block: Block| {
            let quote = if block.is_quoted { ">" } else { "" };
            format!(
                "{:?} {}{quote}{} {}",
                block.kind,
                block.depth,
                block.marker.unwrap_or_default(),
                block.text
            )
        };
        blocks(markdown).into_iter().map(line).collect()
    }

    #[test]
    fn lists_nest_and_count_whether_they_are_tight_or_loose() {
        let tight = "3. one\n   - inner\n4. two";
        let loose = "3. one\n\n   - inner\n\n4. two";
        for markdown in [tight, loose] {
            assert_eq!(outline(markdown), ["Paragraph 13. one", "Paragraph 2– inner", "Paragraph 14. two"]);
        }
    }

    #[test]
    fn no_word_of_a_note_is_lost() {
        let markdown =
            "# Title\nask\nwait <b>here</b>\n\n> said [she](x)\n\n---\n```\nlet a;\n```\n![a map](m.png)";
        let wanted = [
            "Heading 0 Title",
            "Paragraph 0 ask\nwait <b>here</b>",
            "Paragraph 0> said she",
            "Rule 0 ",
            "Code 0 let a;",
            "Paragraph 0 a map",
        ];
        assert_eq!(outline(markdown), wanted);
    }

    #[test]
    fn emphasis_covers_its_own_words() {
        let [block] = &blocks("a **b *é*** `c`")[..] else { panic!() };
        let look =
            |part: &Emphasis| (&block.text[part.bytes.clone()], part.bold, part.italic, part.monospaced);
        let wanted = [("b ", true, false, false), ("é", true, true, false), ("c", false, false, true)];
        assert_eq!(Vec::from_iter(block.emphasis.iter().map(look)), wanted);
    }
}
