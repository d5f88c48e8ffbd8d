//! The colours and typefaces that slides, buttons and subtitles share.

use std::sync::Arc;

use super::stage::{Color, Font};

#[derive(Clone, Debug, PartialEq)]
pub struct Theme {
    pub font: Font,
    pub heading_font: Font,
    pub color: Color,
    pub background: Color,
    pub accent: Color,
    /// The footer, the logo and the number stand on each slide but a title.
    pub footer: Option<Arc<str>>,
    /// The logo is the number of one of the script's files.
    pub logo: Option<usize>,
    pub numbers: bool,
    /// The author asked for it, so it styles the stage, `text` and subtitles too.
    pub is_written: bool,
}

/// What a piece of code is, as far as its colour goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CodeRole {
    Plain,
    Comment,
    Keyword,
    String,
    Constant,
    Function,
    Type,
    Removed,
}

/// The colours of code on one theme's card.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CodePalette {
    text: Color,
    card: Color,
    /// The band behind the lines that are picked out.
    pub band: Color,
}

/// WCAG asks this contrast of small text, and a projector needs it.
const READABLE: f32 = 4.5;

impl CodePalette {
    /// `is_dimmed` is for the lines beside those that are picked out.
    pub fn color(&self, role: CodeRole, is_dimmed: bool) -> Color {
        let [on_dark, on_light]: [u32; 2] = match role {
            CodeRole::Plain if !is_dimmed => return self.text,
            CodeRole::Plain => [u32::from_be_bytes(self.text.0) >> 8; 2],
            CodeRole::Comment => [0x98a2b3, 0x626b78],
            CodeRole::Keyword => [0xd9a0ff, 0x8a2bb8],
            CodeRole::String => [0x9fdf8f, 0x1f7033],
            CodeRole::Constant => [0xffb380, 0xa8480a],
            CodeRole::Function => [0x86bdff, 0x1857c2],
            CodeRole::Type => [0x6fdcd4, 0x086c78],
            CodeRole::Removed => [0xff9494, 0xb8232f],
        };
        let own = Color(((if self.card.is_light() { on_light } else { on_dark }) << 8 | 255).to_be_bytes());
        if is_dimmed {
            readable(own.towards(self.card, 0.5), self.card)
        } else {
            readable(readable(own, self.card), self.band)
        }
    }
}

/// The colour itself if it stands out from `behind`, and otherwise as little lighter or darker as it takes.
pub fn readable(color: Color, behind: Color) -> Color {
    let is_white_better = contrast(Color::WHITE, behind) > contrast(Color::BLACK, behind);
    let utmost = if is_white_better { Color::WHITE } else { Color::BLACK }.with_alpha(color.0[3]);
    let mut steps = (0..20).map(|step| color.towards(utmost, f64::from(step) / 20.0));
    steps.find(|&color| contrast(color, behind) >= READABLE).unwrap_or(utmost)
}

fn contrast(one: Color, other: Color) -> f32 {
    let luminance = |color: Color| {
        let [red, green, blue, _] = color.0.map(|level| Color::light_of(f32::from(level) / 255.0));
        0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05
    };
    let ratio = luminance(one) / luminance(other);
    ratio.max(1.0 / ratio)
}

impl Theme {
    pub const DARK: Theme = Theme {
        font: Font::Slides,
        heading_font: Font::Slides,
        color: Color([242, 244, 248, 255]),
        background: Color([20, 24, 33, 255]),
        accent: Color([255, 190, 70, 255]),
        footer: None,
        logo: None,
        numbers: false,
        is_written: false,
    };
    pub const LIGHT: Theme = Theme {
        font: Font::Slides,
        heading_font: Font::Slides,
        color: Color([28, 35, 48, 255]),
        background: Color([251, 250, 246, 255]),
        accent: Color([196, 69, 28, 255]),
        footer: None,
        logo: None,
        numbers: false,
        is_written: false,
    };

    /// For captions and subtitles of a title.
    pub fn muted(&self) -> Color {
        self.background.towards(self.color, 0.7)
    }

    /// For what is laid on the background: code, a button, the band behind a subtitle.
    pub fn card(&self) -> Color {
        self.background.towards(self.color, 0.07)
    }

    pub fn code_palette(&self) -> CodePalette {
        let card = self.card();
        CodePalette { text: self.color, card, band: card.towards(self.accent, 0.13) }
    }

    pub fn hairline(&self) -> Color {
        self.background.towards(self.color, 0.24)
    }
}
