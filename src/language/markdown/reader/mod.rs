//! Turns the parser's events into blocks.

mod inline;

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use indexmap::IndexMap;
use pulldown_cmark::{Alignment, CodeBlockKind, Event, LinkType, Parser, Tag, TagEnd};

pub(super) use self::inline::{SHORT_LINE, multiplies};
use super::block::{Block, BlockKind, BlockTable, InlinePicture};
use super::columns::ColumnGatherer;
use super::directive::Directive;
use super::fence::Fence;
use super::picture::{PictureLink, destination};
use super::source::Source;
use super::{Dialect, Markdown};
use crate::base::stage::Align;

struct BlockReader<'a> {
    source: &'a Source<'a>,
    markdown: Markdown,
    block: Block,
    table: Option<BlockTable>,
    columns: ColumnGatherer,
    /// The pictures that are open, innermost last.
    pictures: Vec<OpenPicture>,
    /// For each open list, the number of its next item, if it is numbered.
    lists: Vec<Option<u64>>,
    outer_items: usize,
    pauses: usize,
    /// The footnote that is open, and the first of its blocks.
    footnote: Option<(String, usize)>,
    definitions: HashMap<String, Vec<Block>>,
    /// The footnotes that are referred to, each with the part of the slide that first does so.
    references: IndexMap<String, usize>,
    is_in_a_comment: bool,
    /// How many of each are open.
    quotations: usize,
    bold: usize,
    italic: usize,
    struck: usize,
}

struct OpenPicture {
    interrupted: Block,
    is_among_words: bool,
    is_at_the_margin: bool,
}

pub(super) fn read(source: &Source) -> Markdown {
    let directives = source.between_blocks.iter().map(|(_, directive)| directive);
    let has_pauses = directives
        .chain(source.inline.iter().map(|(_, directive)| directive))
        .any(|directive| *directive == Directive::Pause);
    let mut reader = BlockReader::new(source, has_pauses);
    let mut parser = Parser::new_ext(&source.masked, source.options()).into_offset_iter();
    let events = Vec::from_iter(&mut parser);
    let line_ends = Vec::from_iter(source.masked.match_indices('\n').map(|(at, _)| at));
    let line_of = |byte: usize| line_ends.partition_point(|&end| end < byte);
    let lines_with_words = HashSet::<usize>::from_iter(starts_of_words(source, &events).map(line_of));
    let mut between_blocks = source.between_blocks.iter().peekable();
    for (event, bytes) in events {
        while let Some((_, directive)) =
            between_blocks.next_if(|(at, _)| *at < bytes.start && !matches!(event, Event::End(_)))
        {
            reader.obey(directive);
        }
        match event {
            Event::Start(Tag::Image { dest_url, link_type, id, .. }) if source.dialect != Dialect::Notes => {
                let definition =
                    parser.reference_definitions().get(&id).filter(|_| link_type != LinkType::Inline);
                let link = definition.map_or(bytes.clone(), |definition| definition.span.clone());
                let named_at = destination(source.text, link, &dest_url);
                let picture =
                    PictureLink { bytes: named_at, file: dest_url.into_string(), ..PictureLink::default() };
                reader.start_picture(picture, lines_with_words.contains(&line_of(bytes.start)), bytes);
            }
            Event::End(TagEnd::Image) if source.dialect != Dialect::Notes => reader.end_picture(),
            event => reader.take(event, bytes),
        }
    }
    reader.finish();
    between_blocks.for_each(|(_, directive)| reader.obey(directive));
    reader.into_markdown()
}

/// Where each run of words begins that is not a picture's caption.
fn starts_of_words<'a>(
    source: &'a Source,
    events: &'a [(Event, Range<usize>)],
) -> impl Iterator<Item = usize> {
    let mut caption_ends = 0;
    events.iter().filter_map(move |(event, bytes)| match event {
        Event::Start(Tag::Image { .. }) => {
            caption_ends = caption_ends.max(bytes.end);
            None
        }
        Event::Text(_) | Event::Code(_) if bytes.start >= caption_ends => {
            let mut outside_comments =
                source.text[bytes.clone()].split("-->").filter_map(|part| part.split("<!--").next());
            outside_comments.any(|words| words.contains(char::is_alphanumeric)).then_some(bytes.start)
        }
        _ => None,
    })
}

impl<'a> BlockReader<'a> {
    fn new(source: &'a Source, has_pauses: bool) -> BlockReader<'a> {
        BlockReader {
            source,
            markdown: Markdown { dialect: source.dialect, has_pauses, ..Markdown::default() },
            block: Block::default(),
            table: None,
            columns: ColumnGatherer::default(),
            pictures: Vec::new(),
            lists: Vec::new(),
            outer_items: 0,
            pauses: 0,
            footnote: None,
            definitions: HashMap::new(),
            references: IndexMap::new(),
            is_in_a_comment: false,
            quotations: 0,
            bold: 0,
            italic: 0,
            struck: 0,
        }
    }

    fn into_markdown(mut self) -> Markdown {
        self.columns.close(&mut self.markdown.blocks);
        self.markdown.items = if self.markdown.has_pauses { self.pauses } else { self.outer_items };
        for (index, (name, item)) in self.references.into_iter().enumerate() {
            let mut marker = Some(inline::raised(index + 1));
            let blocks = self.definitions.remove(&name).unwrap_or_default().into_iter();
            let in_its_part =
                |block| Block { item, marker: marker.take(), depth: 1, pauses: Vec::new(), ..block };
            self.markdown.footnotes.extend(blocks.map(in_its_part));
        }
        self.markdown
    }

    fn take(&mut self, event: Event, bytes: Range<usize>) {
        match event {
            Event::Start(Tag::Emphasis | Tag::Strong | Tag::Strikethrough)
            | Event::End(TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough) => {
                self.emphasise(&event, bytes)
            }
            Event::Start(tag) => self.start(&tag),
            Event::End(tag) => self.end(tag, bytes),
            Event::Rule => {
                self.begin(BlockKind::Rule);
                self.block.bytes = bytes;
                self.finish();
            }
            Event::TaskListMarker(is_done) => {
                self.block.marker = Some(Block::CHECK_BOXES[usize::from(is_done)].to_owned())
            }
            event => self.take_inline(event, bytes),
        }
    }

    fn start(&mut self, tag: &Tag) {
        match tag {
            Tag::Heading { level, .. } => self.begin(BlockKind::Heading(*level as usize)),
            Tag::CodeBlock(CodeBlockKind::Fenced(info)) => self.begin(BlockKind::Code(Fence::read(info))),
            Tag::CodeBlock(CodeBlockKind::Indented) => self.begin(BlockKind::Code(Fence::default())),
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
                self.outer_items += usize::from(self.lists.len() == 1 && self.footnote.is_none());
                self.block.marker = Some(self.next_marker());
            }
            Tag::Table(columns) => {
                self.finish();
                self.table =
                    Some(BlockTable { columns: columns.iter().map(align).collect(), rows: Vec::new() });
            }
            Tag::TableHead | Tag::TableRow => {
                self.table.iter_mut().for_each(|table| table.rows.push(Vec::new()))
            }
            Tag::FootnoteDefinition(name) => {
                self.finish();
                self.footnote = Some((name.to_lowercase(), self.markdown.blocks.len()));
            }
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd, bytes: Range<usize>) {
        match tag {
            TagEnd::CodeBlock => {
                self.end_code();
                self.block.bytes = bytes;
                self.finish();
            }
            TagEnd::Heading(_) | TagEnd::Paragraph | TagEnd::HtmlBlock | TagEnd::Item => self.finish(),
            TagEnd::BlockQuote(_) => self.quotations -= 1,
            TagEnd::List(_) => _ = self.lists.pop(),
            TagEnd::TableCell => {
                let cell = self.take_block();
                if let Some(row) = self.table.as_mut().and_then(|table| table.rows.last_mut()) {
                    row.push(cell);
                }
            }
            TagEnd::Table => {
                let table = self.table.take().unwrap_or_default();
                let item = table.rows.iter().flatten().next().map_or(0, |cell| cell.item);
                let block = Block { kind: BlockKind::Table(table), bytes, item, ..self.take_block() };
                self.markdown.blocks.push(block);
            }
            TagEnd::FootnoteDefinition => {
                if let Some((name, first)) = self.footnote.take() {
                    self.definitions.entry(name).or_insert(self.markdown.blocks.split_off(first));
                }
            }
            _ => {}
        }
    }

    fn obey(&mut self, directive: &Directive) {
        // A directive's line is empty to the parser, so indented code runs on through it.
        if let BlockKind::Code(_) = self.block.kind {
            self.end_code();
            self.finish();
            self.obey(directive);
            return self.begin(BlockKind::Code(Fence::default()));
        }
        if *directive == Directive::Pause {
            self.pauses += 1;
            return self.block.pauses.extend(Some(self.block.text.len()).filter(|&written| written > 0));
        }
        if self.table.is_some() || self.footnote.is_some() || !self.pictures.is_empty() {
            return;
        }
        self.begin(BlockKind::Paragraph);
        match directive {
            Directive::Columns(shares) => self.columns.open(shares.clone(), &mut self.markdown.blocks),
            Directive::NextColumn => self.columns.next(&self.markdown.blocks),
            Directive::EndColumns | Directive::Pause => self.columns.close(&mut self.markdown.blocks),
        }
    }

    fn start_picture(&mut self, link: PictureLink, has_words_on_its_line: bool, bytes: Range<usize>) {
        let is_at_the_margin = self.source.text[..bytes.start].ends_with('\n');
        let picture =
            Block { kind: BlockKind::Picture(self.markdown.pictures.len()), bytes, ..Block::default() };
        self.markdown.pictures.push(link);
        self.pictures.push(OpenPicture {
            interrupted: std::mem::replace(&mut self.block, picture),
            is_among_words: has_words_on_its_line || self.table.is_some(),
            is_at_the_margin,
        });
    }

    fn end_picture(&mut self) {
        let Some(open) = self.pictures.pop() else { return };
        let mut picture = self.take_block();
        self.block = open.interrupted;
        let BlockKind::Picture(index) = picture.kind else { return };
        let link = &mut self.markdown.pictures[index];
        if let Some(text) = link.take_words(&picture.text, self.source.dialect) {
            let Block { kind, bytes, depth, item, is_quoted, .. } = picture;
            picture = Block { kind, bytes, depth, item, is_quoted, text, ..Block::default() };
        }
        if link.backdrop.is_some() {
            return;
        }
        if open.is_among_words {
            let bytes = self.write(InlinePicture::STAND_IN, picture.bytes, false);
            return self.block.pictures.push(InlinePicture { bytes, picture: index });
        }
        // CommonMark takes a line straight under a list for more of its last item. A picture at the margin is not meant so.
        let is_beside_the_list = open.is_at_the_margin && !self.lists.is_empty();
        if is_beside_the_list {
            picture.depth = 0;
            picture.item = if self.markdown.has_pauses { picture.item } else { 0 };
        }
        let keeps_its_place = link.size.is_given() || self.source.dialect == Dialect::Lines;
        if is_beside_the_list || (keeps_its_place && !self.block.text.is_empty()) {
            self.finish();
        }
        self.markdown.blocks.push(picture);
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
        let block = self.take_block();
        if block.kind == BlockKind::Rule || !block.text.is_empty() || block.marker.is_some() {
            self.markdown.blocks.push(block);
        }
    }

    /// The part of the slide that is being read.
    fn item(&self) -> usize {
        match self.markdown.has_pauses {
            true => self.pauses,
            false if self.lists.is_empty() => 0,
            false => self.outer_items,
        }
    }

    fn take_block(&mut self) -> Block {
        let mut block = std::mem::take(&mut self.block);
        let length = block.text.trim_end().len();
        block.text.truncate(length);
        block.emphasis.iter_mut().for_each(|part| part.bytes.end = part.bytes.end.min(length));
        block.emphasis.retain(|part| !part.bytes.is_empty());
        let item = self.item() - block.pauses.len();
        block.pauses.retain(|&pause| pause < length);
        Block { depth: self.lists.len(), item, is_quoted: self.quotations > 0, ..block }
    }
}

fn align(alignment: &Alignment) -> Option<Align> {
    match alignment {
        Alignment::None => None,
        Alignment::Left => Some(Align::Start),
        Alignment::Center => Some(Align::Middle),
        Alignment::Right => Some(Align::End),
    }
}
