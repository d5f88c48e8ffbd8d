//! Markdown as a list of blocks, most of which are one paragraph to set.

use std::ops::Range;

use pulldown_cmark::{Alignment, Event, LinkType, Options, Parser, Tag, TagEnd};

use super::template::{Hole, Values, fill, holes_in};
use crate::base::stage::Align;
use crate::media::Emphasis;

/// A line of up to so many characters was probably not wrapped.
const SHORT_LINE: usize = 50;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    /// CommonMark with tables.
    Slide,
    /// A slide of a Markdown deck, in which a `$` is read as the programs for decks read it.
    Deck,
    /// Lines break where they were written, HTML stands as it was typed, and a picture gives its words.
    Notes,
}

#[derive(Debug, Default)]
pub struct Markdown {
    pub blocks: Vec<Block>,
    /// How many items its outermost lists have.
    pub items: usize,
    /// The first piece of HTML, none of which is drawn.
    pub html: Option<String>,
    pub has_holes: bool,
    /// Its parts are marked by `<!-- pause -->`, and are not its list items.
    pub has_pauses: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Block {
    pub kind: BlockKind,
    /// A picture's text is its caption.
    pub text: String,
    pub emphasis: Vec<Emphasis>,
    pub holes: Vec<Hole>,
    /// How many lists it is in.
    pub depth: usize,
    /// Which item of the outermost lists it is in, from 1; and otherwise 0.
    pub item: usize,
    /// The bullet or the number, on the first block of a list's item.
    pub marker: Option<String>,
    pub is_quoted: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum BlockKind {
    #[default]
    Paragraph,
    /// A heading has a level, from 1.
    Heading(usize),
    Code,
    Rule,
    Picture(PictureLink),
    Table(Table),
}

#[derive(Clone, Debug, PartialEq)]
pub struct PictureLink {
    pub file: String,
    /// Where the file is named in the text, unless escapes spell it otherwise there.
    pub bytes: Option<Range<usize>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    pub columns: Vec<Option<Align>>,
    /// The first is the header.
    pub rows: Vec<Vec<Block>>,
}

impl Markdown {
    pub fn read(text: &str, dialect: Dialect) -> Markdown {
        let mut reader = BlockReader { is_for_notes: dialect == Dialect::Notes, ..BlockReader::default() };
        let mut events = Parser::new_ext(text, Options::ENABLE_TABLES).into_offset_iter();
        while let Some((event, bytes)) = events.next() {
            match event {
                Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis)
                    if multiplies(text, bytes.start) || multiplies(text, bytes.end - 1) =>
                {
                    reader.write("*", false)
                }
                Event::Start(Tag::Image { dest_url, link_type, id, .. }) if !reader.is_for_notes => {
                    let definition =
                        events.reference_definitions().get(&id).filter(|_| link_type != LinkType::Inline);
                    let link = definition.map_or(bytes.clone(), |definition| definition.span.clone());
                    let picture = PictureLink {
                        bytes: destination(text, link, &dest_url),
                        file: dest_url.into_string(),
                    };
                    reader.start_picture(picture, text[..bytes.start].ends_with('\n'))
                }
                Event::Start(tag) => reader.start(&tag),
                Event::End(tag) => reader.end(tag),
                Event::Text(text) => reader.write(&text, reader.block.kind == BlockKind::Code),
                Event::Html(html) | Event::InlineHtml(html) => reader.html(&html),
                Event::Code(text) => reader.write(&text, true),
                Event::SoftBreak if reader.joins(&text[bytes.end..]) => reader.write(" ", false),
                Event::SoftBreak | Event::HardBreak => reader.write("\n", false),
                Event::Rule => {
                    reader.begin(BlockKind::Rule);
                    reader.finish();
                }
                // The rest belong to extensions that are switched off.
                _ => {}
            }
        }
        reader.finish();
        reader.markdown
    }

    pub fn pictures(&self) -> impl Iterator<Item = &PictureLink> {
        self.blocks.iter().filter_map(|block| match &block.kind {
            BlockKind::Picture(link) => Some(link),
            _ => None,
        })
    }

    /// The first heading, or else the first words.
    pub fn title(&self, values: Option<&Values>) -> String {
        let with_words = || self.blocks.iter().filter(|block| !block.text.is_empty());
        let heading = with_words().find(|block| matches!(block.kind, BlockKind::Heading(_)));
        let Some(block) = heading.or(with_words().next()) else { return String::new() };
        let line = block.text.lines().next().unwrap_or_default();
        values.map_or_else(|| line.to_owned(), |values| fill(line, &block.holes, values))
    }
}

impl Block {
    /// The block with a value in each hole. A value is only ever text, and never Markdown.
    pub fn filled(&self, values: &Values) -> Block {
        let mut filled =
            Block { text: fill(&self.text, &self.holes, values), holes: Vec::new(), ..self.clone() };
        let moved = |byte: usize| fill(&self.text[..byte], &self.holes, values).len();
        for part in &mut filled.emphasis {
            part.bytes = moved(part.bytes.start)..moved(part.bytes.end);
        }
        if let BlockKind::Table(table) = &mut filled.kind {
            table.rows.iter_mut().flatten().for_each(|cell| *cell = cell.filled(values));
        }
        filled
    }
}

#[derive(Default)]
struct BlockReader {
    is_for_notes: bool,
    markdown: Markdown,
    block: Block,
    table: Option<Table>,
    /// The pictures that are open, each with the block that it has interrupted.
    interrupted: Vec<Block>,
    /// For each open list, the number of its next item, if it is numbered.
    lists: Vec<Option<u64>>,
    is_beside_the_list: bool,
    is_in_a_comment: bool,
    /// How many of each are open.
    quotations: usize,
    bold: usize,
    italic: usize,
}

impl BlockReader {
    fn start(&mut self, tag: &Tag) {
        match tag {
            Tag::Strong => self.bold += 1,
            Tag::Emphasis => self.italic += 1,
            Tag::Heading { level, .. } => self.begin(BlockKind::Heading(*level as usize)),
            Tag::CodeBlock(_) => self.begin(BlockKind::Code),
            Tag::Paragraph | Tag::HtmlBlock => self.begin(BlockKind::Paragraph),
            Tag::BlockQuote(_) => {
                self.begin(BlockKind::Paragraph);
                self.quotations += 1;
            }
            Tag::List(first) => {
                self.finish();
                self.lists.push(*first);
            }
            Tag::Item => {
                self.markdown.items += usize::from(self.lists.len() == 1);
                self.block.marker = Some(self.next_marker());
            }
            Tag::Table(columns) => {
                self.finish();
                self.table = Some(Table { columns: columns.iter().map(align).collect(), rows: Vec::new() });
            }
            Tag::TableHead | Tag::TableRow => {
                self.table.iter_mut().for_each(|table| table.rows.push(Vec::new()))
            }
            _ => {}
        }
    }

    /// CommonMark takes a line straight under a list for more of its last item. A picture at the margin is not meant so.
    fn start_picture(&mut self, link: PictureLink, is_at_the_margin: bool) {
        if is_at_the_margin && !self.lists.is_empty() {
            self.finish();
            self.is_beside_the_list = true;
        }
        let picture = Block { kind: BlockKind::Picture(link), ..Block::default() };
        self.interrupted.push(std::mem::replace(&mut self.block, picture));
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
            TagEnd::Image if !self.is_for_notes => {
                self.finish();
                self.is_beside_the_list = false;
                self.block = self.interrupted.pop().unwrap_or_default();
            }
            TagEnd::TableCell => {
                let cell = std::mem::take(&mut self.block);
                if let Some(row) = self.table.as_mut().and_then(|table| table.rows.last_mut()) {
                    row.push(cell);
                }
            }
            TagEnd::Table => {
                self.block.kind = BlockKind::Table(self.table.take().unwrap_or_default());
                self.finish();
            }
            _ => {}
        }
    }

    /// Whether the line that ends here was only wrapped. Those of a poem or an address are short, and the next
    /// does not start with a small letter.
    fn joins(&self, following: &str) -> bool {
        let line = self.block.text.lines().next_back().unwrap_or_default();
        let first = following.trim_start_matches([' ', '\t', '>', '*', '_']).chars().next();
        let is_wrapped = line.chars().count() > SHORT_LINE || first.is_none_or(char::is_lowercase);
        !self.is_for_notes && (is_wrapped || !self.lists.is_empty())
    }

    /// A comment was never meant to be seen, and `<br>` is the only way to break a line in a table.
    fn html(&mut self, html: &str) {
        let tag = html.trim();
        let is_a_comment = self.is_in_a_comment || tag.starts_with("<!--");
        self.is_in_a_comment = is_a_comment && !tag.contains("-->");
        if self.is_for_notes {
            self.write(html, false);
        } else if tag.replace([' ', '/'], "").eq_ignore_ascii_case("<br>") {
            self.write("\n", false);
        } else if !(self.is_in_a_comment || (is_a_comment && tag.ends_with("-->")) || tag.is_empty()) {
            self.markdown.html.get_or_insert_with(|| tag.to_owned());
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
    fn begin(&mut self, kind: BlockKind) {
        if !self.block.text.is_empty() {
            self.finish();
        }
        self.block.kind = kind;
    }

    fn finish(&mut self) {
        let mut block = std::mem::take(&mut self.block);
        block.text.truncate(block.text.trim_end().len());
        block.emphasis.iter_mut().for_each(|part| part.bytes.end = part.bytes.end.min(block.text.len()));
        block.emphasis.retain(|part| !part.bytes.is_empty());
        let needs_no_words =
            matches!(block.kind, BlockKind::Rule | BlockKind::Picture(_) | BlockKind::Table(_));
        if needs_no_words || !block.text.is_empty() || block.marker.is_some() {
            let depth = if self.is_beside_the_list { 0 } else { self.lists.len() };
            let is_quoted = self.quotations > 0;
            let item = if depth > 0 { self.markdown.items } else { 0 };
            self.markdown.blocks.push(Block { depth, item, is_quoted, ..block });
        }
    }

    fn write(&mut self, text: &str, monospaced: bool) {
        let start = self.block.text.len();
        // The space that followed a picture would indent the words after it.
        self.block.text += if start == 0 && !monospaced { text.trim_start() } else { text };
        self.block.holes.extend(holes_in(&self.block.text, start));
        self.markdown.has_holes |= !self.block.holes.is_empty();
        let (bold, italic) = (self.bold > 0, self.italic > 0);
        if bold || italic || monospaced {
            let bytes = start..self.block.text.len();
            self.block.emphasis.push(Emphasis { bytes, bold, italic, monospaced });
        }
    }
}

/// The bytes that name `file` within a picture's `link`, or within the definition that it refers to.
fn destination(text: &str, link: Range<usize>, file: &str) -> Option<Range<usize>> {
    let mut starts = text[link.clone()].rmatch_indices(file).map(|(at, _)| link.start + at);
    let start = starts.find(|&start| {
        let before = text[link.start..start].trim_end_matches([' ', '\n', '<']);
        before.ends_with("](") || before.ends_with("]:")
    })?;
    (!file.is_empty()).then_some(start..start + file.len())
}

/// Whether the star at this byte stands between two digits, as in `2*3*4`, which would otherwise read as 234.
fn multiplies(text: &str, star: usize) -> bool {
    let is_digit = |character: char| character.is_ascii_digit();
    text[..star].ends_with(is_digit)
        && text[star..].strip_prefix('*').is_some_and(|rest| rest.starts_with(is_digit))
}

fn align(alignment: &Alignment) -> Option<Align> {
    match alignment {
        Alignment::None => None,
        Alignment::Left => Some(Align::Start),
        Alignment::Center => Some(Align::Middle),
        Alignment::Right => Some(Align::End),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn blocks(markdown: &str) -> Vec<Block> {
        Markdown::read(markdown, Dialect::Notes).blocks
    }

    fn outline(markdown: &str) -> Vec<String> {
        let line = |block: Block| {
            let quote = if block.is_quoted { ">" } else { "" };
            let Block { kind, depth, marker, text, .. } = block;
            format!("{kind:?} {depth}{quote}{} {text}", marker.unwrap_or_default())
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
            "Heading(1) 0 Title",
            "Paragraph 0 ask\nwait <b>here</b>",
            "Paragraph 0> said she",
            "Rule 0 ",
            "Code 0 let a;",
            "Paragraph 0 a map",
        ];
        assert_eq!(outline(markdown), wanted);
    }

    #[test]
    fn a_slide_counts_its_outer_items_and_takes_its_pictures_out_of_the_text() {
        let text =
            "<!-- a\nb -->\n- one\nline ![A *map*](m.png) more\n  - inner\n- two<br>lines\n\nend\n\n1. three";
        let slide = Markdown::read(text, Dialect::Slide);
        let words = Vec::from_iter(slide.blocks.iter().map(|block| (block.item, &*block.text)));
        let wanted =
            [(1, "A map"), (1, "one line  more"), (1, "inner"), (2, "two\nlines"), (0, "end"), (3, "three")];
        assert_eq!((words, slide.items, &slide.html), (wanted.to_vec(), 3, &None));
        assert_eq!(
            Vec::from_iter(slide.pictures().map(|link| &text[link.bytes.clone().unwrap()])),
            ["m.png"]
        );
        assert_eq!(Markdown::read("a <u>b</u>", Dialect::Slide).html.as_deref(), Some("<u>"));
    }

    #[test]
    fn a_picture_at_the_margin_is_no_part_of_the_list_above_it() {
        let items = |text: &str| {
            Vec::from_iter(Markdown::read(text, Dialect::Slide).blocks.iter().map(|block| block.item))
        };
        assert_eq!(items("- one\n![](a.png)\n- two"), [1, 0, 2]);
        assert_eq!(items("- one\n  ![](a.png)"), [1, 1]);
    }

    #[test]
    fn a_star_between_digits_multiplies() {
        let [block] = &blocks("2*3*4 = *24*, and 2*3 + 4*5")[..] else { panic!() };
        assert_eq!((&*block.text, block.emphasis.len()), ("2*3*4 = 24, and 2*3 + 4*5", 1));
        assert_eq!(blocks("a*b and 2*3")[0].text, "a*b and 2*3");
    }

    #[test]
    fn a_slide_joins_wrapped_lines_and_keeps_short_ones_apart() {
        let words = |text: &str| Markdown::read(text, Dialect::Slide).blocks[0].text.clone();
        for kept in ["Year 5\nMs Rivera", "•\tthree\n•\tfour"] {
            assert_eq!(words(kept), kept);
        }
        assert_eq!(words("> one\n> *two*"), "one two");
        assert_eq!(words("- in\n  Paris"), "in Paris");
        assert!(words(&format!("{}in\nParis", "word ".repeat(12))).ends_with("in Paris"));
    }

    #[test]
    fn a_value_is_text_and_keeps_the_emphasis_round_it_in_its_place() {
        let text = "${score}. of *${best}* **é** ${other}\n\n| ${best} |\n|-|";
        let values = Values { score: 1.0, best: 12.5 };
        let slide = Markdown::read(text, Dialect::Slide);
        let [words, table] = [0, 1].map(|block| slide.blocks[block].filled(&values));
        assert_eq!((&*words.text, words.depth), ("1. of 12.5 é ${other}", 0));
        assert_eq!(
            Vec::from_iter(words.emphasis.iter().map(|part| &words.text[part.bytes.clone()])),
            ["12.5", "é"]
        );
        assert!(matches!(table.kind, BlockKind::Table(table) if table.rows[0][0].text == "12.5"));
        assert!(!Markdown::read("$\\{score}", Dialect::Slide).has_holes);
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
