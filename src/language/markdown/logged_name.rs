//! What a rehearsal's log calls a slide. Stored logs rely on it, so it keeps to the Markdown of the first release with
//! slides, however a slide is drawn now.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::reader::{SHORT_LINE, multiplies};

#[derive(Default)]
struct NamingWords {
    text: String,
    is_a_heading: bool,
    is_code: bool,
}

/// The first line of the first heading, or else of the first words outside a table.
pub fn logged_name(markdown: &str) -> String {
    let (mut finished, mut interrupted) = (Vec::new(), Vec::new());
    let (mut open, mut lists) = (NamingWords::default(), 0);
    for (event, bytes) in Parser::new_ext(markdown, Options::ENABLE_TABLES).into_offset_iter() {
        let mut finish = |open: &mut NamingWords| finished.push(std::mem::take(open));
        match event {
            Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis)
                if multiplies(markdown, bytes.start) || multiplies(markdown, bytes.end - 1) =>
            {
                open.write("*")
            }
            Event::Start(Tag::Emphasis | Tag::Strong | Tag::Link { .. })
            | Event::End(TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link) => {}
            Event::Start(Tag::Image { .. }) => {
                if lists > 0 && markdown[..bytes.start].ends_with('\n') {
                    finish(&mut open);
                }
                interrupted.push(std::mem::take(&mut open));
            }
            Event::End(TagEnd::Image) => {
                finish(&mut open);
                open = interrupted.pop().unwrap_or_default();
            }
            Event::End(TagEnd::TableCell) => open = NamingWords::default(),
            Event::Start(tag) => {
                finish(&mut open);
                lists += usize::from(matches!(tag, Tag::List(_)));
                open.is_a_heading = matches!(tag, Tag::Heading { .. });
                open.is_code = matches!(tag, Tag::CodeBlock(_));
            }
            Event::End(tag) => {
                finish(&mut open);
                lists -= usize::from(matches!(tag, TagEnd::List(_)));
            }
            Event::Rule => finish(&mut open),
            Event::Text(text) => open.write(&text),
            Event::Code(code) => open.text += &code,
            Event::SoftBreak if lists > 0 || open.is_wrapped_before(&markdown[bytes.end..]) => {
                open.write(" ")
            }
            Event::SoftBreak | Event::HardBreak => open.write("\n"),
            Event::Html(html) | Event::InlineHtml(html)
                if html.trim().replace([' ', '/'], "").eq_ignore_ascii_case("<br>") =>
            {
                open.write("\n")
            }
            _ => {}
        }
    }
    finished.retain(|words| !words.text.trim_end().is_empty());
    let naming = finished.iter().find(|words| words.is_a_heading).or(finished.first());
    naming.and_then(|words| words.text.trim_end().lines().next()).unwrap_or_default().to_owned()
}

impl NamingWords {
    fn write(&mut self, text: &str) {
        self.text += if self.text.is_empty() && !self.is_code { text.trim_start() } else { text };
    }

    fn is_wrapped_before(&self, following: &str) -> bool {
        let line = self.text.lines().next_back().unwrap_or_default();
        let first = following.trim_start_matches([' ', '\t', '>', '*', '_']).chars().next();
        line.chars().nth(SHORT_LINE).is_some() || first.is_none_or(char::is_lowercase)
    }
}
