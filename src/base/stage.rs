//! The stage, and how a picture sits on it.

use std::path::PathBuf;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stage {
    pub size: [u32; 2],
    pub background: Color,
}

impl Stage {
    pub const LONGEST_SIDE: u32 = 8192;

    pub fn rect(&self) -> Rect {
        Rect::sized(self.size)
    }
}

impl Default for Stage {
    fn default() -> Stage {
        Stage { size: [1280, 720], background: Color::BLACK }
    }
}

/// A named part of the stage, which a window or a render can show alone.
#[derive(Clone, Debug)]
pub struct Screen {
    pub name: Arc<str>,
    pub area: Rect,
}

/// Red, green, blue and straight alpha.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color(pub [u8; 4]);

impl Color {
    pub const BLACK: Color = Color([0, 0, 0, 255]);
    pub const WHITE: Color = Color([255; 4]);
    pub const CLEAR: Color = Color([0; 4]);

    /// The light that an sRGB level stands for. Both go from 0 to 1.
    pub fn light_of(level: f32) -> f32 {
        if level <= 0.04045 { level / 12.92 } else { ((level + 0.055) / 1.055).powf(2.4) }
    }

    pub fn is_opaque(self) -> bool {
        self.0[3] == 255
    }

    /// This colour with a `share` of another mixed in.
    pub fn towards(self, other: Color, share: f64) -> Color {
        let mixed =
            |channel: usize| f64::from(self.0[channel]) * (1.0 - share) + f64::from(other.0[channel]) * share;
        Color([0, 1, 2, 3].map(|channel| mixed(channel).round() as u8))
    }

    pub fn with_alpha(self, alpha: u8) -> Color {
        Color([self.0[0], self.0[1], self.0[2], alpha])
    }

    pub fn is_light(self) -> bool {
        let [red, green, blue, _] = self.0.map(f64::from);
        0.299 * red + 0.587 * green + 0.114 * blue > 140.0
    }

    /// As a pixel: `0xAARRGGBB`, with the colour multiplied by alpha.
    #[inline]
    pub fn premultiplied(self) -> u32 {
        let [red, green, blue, alpha] = self.0.map(u32::from);
        let scale = |channel: u32| (channel * alpha + 127) / 255;
        alpha << 24 | scale(red) << 16 | scale(green) << 8 | scale(blue)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

impl Rect {
    /// The whole of anything, in fractions of itself.
    pub const UNIT: Rect = Rect { x: 0.0, y: 0.0, width: 1.0, height: 1.0 };

    pub fn sized(size: [u32; 2]) -> Rect {
        Rect { x: 0.0, y: 0.0, width: size[0].into(), height: size[1].into() }
    }

    pub fn right(&self) -> f64 {
        self.x + self.width
    }

    pub fn bottom(&self) -> f64 {
        self.y + self.height
    }

    pub fn intersection(&self, other: &Rect) -> Option<Rect> {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        let (width, height) = (self.right().min(other.right()) - x, self.bottom().min(other.bottom()) - y);
        (width > 0.0 && height > 0.0).then_some(Rect { x, y, width, height })
    }

    pub fn hull(&self, other: &Rect) -> Rect {
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        Rect {
            x,
            y,
            width: self.right().max(other.right()) - x,
            height: self.bottom().max(other.bottom()) - y,
        }
    }

    pub fn moved(&self, across: f64, down: f64) -> Rect {
        Rect { x: self.x + across, y: self.y + down, ..*self }
    }

    /// The part inside `other`, which may be empty.
    pub fn clipped_to(&self, other: &Rect) -> Rect {
        self.intersection(other).unwrap_or(Rect { width: 0.0, height: 0.0, ..*self })
    }

    pub fn covers(&self, other: &Rect) -> bool {
        const ROUNDING: f64 = 1e-6;
        self.x <= other.x + ROUNDING
            && self.y <= other.y + ROUNDING
            && self.right() + ROUNDING >= other.right()
            && self.bottom() + ROUNDING >= other.bottom()
    }

    pub fn contains(&self, [x, y]: [f64; 2]) -> bool {
        (self.x..self.right()).contains(&x) && (self.y..self.bottom()).contains(&y)
    }

    /// Where a picture of `size` goes when it is fitted to this box. With `Cover` it overhangs.
    pub fn fit(&self, size: [u32; 2], fit: Fit) -> Rect {
        self.fit_shape(size.map(f64::from), fit)
    }

    pub fn fit_shape(&self, [width, height]: [f64; 2], fit: Fit) -> Rect {
        let scale = match fit {
            Fit::Contain | Fit::Blur => (self.width / width).min(self.height / height),
            Fit::Cover => (self.width / width).max(self.height / height),
            Fit::Stretch => return *self,
        };
        let (width, height) = (width * scale, height * scale);
        Rect { width, height, ..self.moved((self.width - width) / 2.0, (self.height - height) / 2.0) }
    }

    /// This rectangle carried along as `from` is moved and scaled onto `to`.
    pub fn mapped(&self, from: &Rect, to: &Rect) -> Rect {
        let (across, down) = (to.width / from.width, to.height / from.height);
        let (x, y) = (to.x + (self.x - from.x) * across, to.y + (self.y - from.y) * down);
        Rect { x, y, width: self.width * across, height: self.height * down }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    Contain,
    Cover,
    Stretch,
    /// Contained, over a blurred and dimmed cover of itself.
    Blur,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    /// The step's box, in pixels of the outermost stage.
    pub area: Rect,
    /// The stage of the step's own file, outside which nothing of it is seen.
    pub clip: Rect,
    pub fit: Fit,
    pub opacity: f32,
    pub layer: i32,
}

impl Look {
    /// Whether its box reaches the stage's right and bottom edges, as one with no `size` does.
    pub fn takes_the_rest_of(&self, stage: Rect) -> bool {
        self.area.right() >= stage.right() && self.area.bottom() >= stage.bottom()
    }

    pub fn filling(area: Rect) -> Look {
        Look { area, clip: area, fit: Fit::Contain, opacity: 1.0, layer: 0 }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Font {
    Bundled,
    /// The bundled typeface of the themes.
    Slides,
    Family(Arc<str>),
    File(PathBuf),
}

/// Left or top, the middle, right or bottom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Align {
    Start,
    Middle,
    End,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TextStyle {
    pub font: Font,
    /// In pixels of the outermost stage.
    pub size: f32,
    pub color: Color,
    pub background: Color,
    pub bold: bool,
    pub italic: bool,
    pub align: Align,
    pub valign: Align,
}

impl TextStyle {
    /// White and centred.
    pub fn plain(size: f32) -> TextStyle {
        TextStyle {
            font: Font::Bundled,
            size,
            color: Color::WHITE,
            background: Color::CLEAR,
            bold: false,
            italic: false,
            align: Align::Middle,
            valign: Align::Middle,
        }
    }
}
