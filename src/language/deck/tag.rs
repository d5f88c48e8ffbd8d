//! An element's name and attributes, whether HTML or pandoc spells them.

use std::ops::Range;

use html5gum::{Token, Tokenizer};

/// The name of pandoc's fenced div. No HTML tag can close one.
pub const DIV: &str = ":::";
const VOID: &[&str] = &["br", "hr", "img", "input", "source", "track", "embed", "link", "meta", "col", "wbr"];
const BLOCKS: &[&str] = &[
    DIV,
    "div",
    "p",
    "section",
    "article",
    "aside",
    "header",
    "footer",
    "main",
    "nav",
    "center",
    "figure",
    "figcaption",
    "details",
    "summary",
    "address",
    "dl",
    "dt",
    "dd",
    "blockquote",
    "ul",
    "ol",
    "li",
    "table",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "hr",
];

pub enum Markup {
    Start(Tag),
    /// The end of the element of this name.
    End(String),
}

#[derive(Clone, Default)]
pub struct Tag {
    /// The names of the tag and of its attributes are in lower case.
    pub name: String,
    pub attributes: Vec<(String, String)>,
    /// The element ends with this tag.
    pub is_empty: bool,
}

impl Tag {
    pub fn named(name: &str) -> Tag {
        Tag { name: name.to_owned(), attributes: Vec::new(), is_empty: VOID.contains(&name) }
    }

    /// Reads attributes like `.column width="40%"`. A bare word is a class too.
    pub fn of_attributes(name: &str, written: &str) -> Tag {
        let Some(Markup::Start(tag)) = read(&format!("<a {written} >")) else { return Tag::named(name) };
        let as_class = |(key, value): (String, String)| match value.is_empty() {
            true => ("class".to_owned(), key.trim_start_matches('.').to_owned()),
            false => (key, value),
        };
        Tag { attributes: tag.attributes.into_iter().map(as_class).collect(), ..Tag::named(name) }
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub fn classes(&self) -> impl Iterator<Item = &str> {
        self.attributes
            .iter()
            .filter(|(key, _)| key == "class")
            .flat_map(|(_, value)| value.split_whitespace())
    }

    pub fn has_class(&self, name: &str) -> bool {
        self.classes().any(|class| class == name)
    }

    /// A property of the `style`, or else the attribute of that name.
    pub fn property(&self, name: &str) -> Option<&str> {
        let mut declared =
            self.get("style").unwrap_or_default().split(';').filter_map(|pair| pair.split_once(':'));
        declared.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim()).or(self.get(name))
    }

    /// The width and the height of a picture, as Marp's words in its brackets would give them.
    pub fn size_words(&self) -> Vec<String> {
        let word = |(name, property): (&str, &str)| {
            let size = self.property(property)?;
            let units = ["px", "%", "em", "pt", "cm", "mm", "in", ""];
            let is_a_size =
                |unit| size.strip_suffix(unit).is_some_and(|number| number.parse::<f64>().is_ok());
            units.into_iter().any(is_a_size).then(|| format!("{name}:{size}"))
        };
        [("w", "width"), ("h", "height")].into_iter().filter_map(word).collect()
    }

    /// Where the value of an attribute stands, in the `bytes` from which the tag was read. If an entity spells it,
    /// that is not known.
    pub fn place_of(&self, name: &str, text: &str, bytes: Range<usize>) -> Option<Range<usize>> {
        let (value, written) = (self.get(name).filter(|value| !value.is_empty())?, &text[bytes.clone()]);
        let key = written.to_ascii_lowercase().find(&format!("{name}=")).map_or(0, |key| key + name.len());
        let start = bytes.start + key + written[key..].find(value)?;
        Some(start..start + value.len())
    }
}

pub fn is_a_block(name: &str) -> bool {
    BLOCKS.contains(&name)
}

/// The length of the tag with which `text` begins, or else how many bytes it took to see that there is none.
pub fn length(text: &str) -> Result<usize, usize> {
    let name = text[1..].strip_prefix('/').unwrap_or(&text[1..]);
    let rest = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "-:._".contains(c));
    let ends_well = rest.starts_with([' ', '\t', '\n', '>']) || rest.starts_with("/>");
    if !name.starts_with(|first: char| first.is_ascii_alphabetic()) || !ends_well {
        return Err(0);
    }
    let (mut quote, mut last) = (None, b' ');
    for (at, byte) in text.bytes().enumerate().skip(1) {
        match (quote, byte) {
            (_, b'\n') if text[at..].starts_with("\n\n") || text[at..].starts_with("\n---") => {
                return Err(at);
            }
            (Some(open), _) if byte == open => quote = None,
            (Some(_), _) => {}
            (None, b'"' | b'\'') if last == b'=' => quote = Some(byte),
            (None, b'<' | b'$' | b'`') => return Err(at),
            (None, b'>') => return Ok(at + 1),
            _ => {}
        }
        last = if byte == b' ' { last } else { byte };
    }
    Err(text.len())
}

pub fn read(written: &str) -> Option<Markup> {
    let string = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Tokenizer::new(written).flatten().find_map(|token| match token {
        Token::StartTag(start) => {
            let mut tag = Tag::named(&string(&start.name));
            tag.is_empty |= start.self_closing;
            tag.attributes =
                start.attributes.iter().map(|(key, value)| (string(key), string(value))).collect();
            Some(Markup::Start(tag))
        }
        Token::EndTag(end) => Some(Markup::End(string(&end.name))),
        _ => None,
    })
}

/// The text of some HTML, without its tags and with its entities decoded.
pub fn text_of(html: &str) -> String {
    let strings = Tokenizer::new(html).flatten().filter_map(|token| match token {
        Token::String(text) => Some(String::from_utf8_lossy(&text).into_owned()),
        _ => None,
    });
    strings.collect()
}

/// Whether the inside of a pair of braces begins as pandoc's attributes do.
pub fn are_attributes(inside: &str) -> bool {
    let inside = inside.trim();
    let is_a_name = |name: &str| name.starts_with(|first: char| first.is_ascii_alphabetic());
    let after_key = inside.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '-');
    inside == "-"
        || inside.strip_prefix(['.', '#']).is_some_and(is_a_name)
        || (inside.len() - after_key.len() > 1 && after_key.starts_with('='))
}
