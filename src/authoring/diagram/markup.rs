//! SVG text, in which nothing that an author wrote can become markup.

use unicode_width::UnicodeWidthStr;

use crate::base::escape;

pub type Point = [f64; 2];

#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy)]
pub struct Pen {
    pub size: f64,
    pub color: &'static str,
    pub anchor: Anchor,
}

/// An estimate for DejaVu Sans, which is wider than the fonts that a viewer may put in its place.
pub fn text_width(text: &str, size: f64) -> f64 {
    let extra = |character: char| match character {
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 0.36,
        'i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | ':' | '\'' | '·' => -0.3,
        'f' | 'r' | 't' | '-' => -0.2,
        _ if character.is_uppercase() => 0.12,
        _ => 0.0,
    };
    (text.width() as f64 * 0.62 + text.chars().map(extra).sum::<f64>()) * size
}

/// `y` is the baseline.
pub fn text([x, y]: Point, words: &str, Pen { size, color, anchor }: Pen) -> String {
    let anchor = match anchor {
        Anchor::Start => "",
        Anchor::Middle => r#" text-anchor="middle""#,
        Anchor::End => r#" text-anchor="end""#,
    };
    let words = escape::xml(words);
    format!(r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" fill="{color}"{anchor}>{words}</text>"#)
}

pub fn document([width, height]: Point, title: &str, paper: &str, body: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" font-family="'DejaVu Sans', Verdana, sans-serif">
<title>{}</title>
<rect width="100%" height="100%" fill="{paper}"/>
{body}</svg>
"#,
        escape::xml(title)
    )
}
