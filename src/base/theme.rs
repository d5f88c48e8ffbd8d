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

    pub fn hairline(&self) -> Color {
        self.background.towards(self.color, 0.24)
    }
}
