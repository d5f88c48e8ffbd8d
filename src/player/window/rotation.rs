//! Turns the picture for a screen that hangs on its side, and turns touches back.

use crate::media::Orientation;
use crate::paint::canvas::{Area, Canvas};

/// Clockwise, in degrees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Rotation {
    #[default]
    #[value(name = "0")]
    None,
    #[value(name = "90")]
    Quarter,
    #[value(name = "180")]
    Half,
    #[value(name = "270")]
    ThreeQuarters,
}

impl Rotation {
    /// The size of the upright picture in a window of this size, or the other way round.
    pub(super) fn size(self, size: [u32; 2]) -> [u32; 2] {
        self.orientation().turn(size)
    }

    /// How the upright picture is turned to fill the window.
    pub(super) fn orientation(self) -> Orientation {
        Orientation {
            mirror_x: matches!(self, Rotation::Half | Rotation::ThreeQuarters),
            mirror_y: matches!(self, Rotation::Half | Rotation::Quarter),
            transpose: matches!(self, Rotation::Quarter | Rotation::ThreeQuarters),
        }
    }

    /// The point of the upright picture that is seen at a point of the window.
    pub(super) fn upright(self, [x, y]: [f64; 2], window: [u32; 2]) -> [f64; 2] {
        let [width, height] = window.map(f64::from);
        match self {
            Rotation::None => [x, y],
            Rotation::Quarter => [y, width - x],
            Rotation::Half => [width - x, height - y],
            Rotation::ThreeQuarters => [height - y, x],
        }
    }

    /// The part of the window in which a `part` of the upright picture is seen.
    pub(super) fn in_the_window(self, part: Area, window: [u32; 2]) -> Area {
        let back = match self {
            Rotation::Quarter => Rotation::ThreeQuarters,
            Rotation::ThreeQuarters => Rotation::Quarter,
            Rotation::None | Rotation::Half => self,
        };
        back.upright_part(part, self.size(window))
    }

    fn upright_part(self, part: Area, window: [u32; 2]) -> Area {
        let corners = [[part.x, part.y], [part.right(), part.bottom()]];
        let [[x, y], [other_x, other_y]] =
            corners.map(|corner| self.upright(corner.map(f64::from), window).map(|edge| edge as i32));
        Area::between([x.min(other_x), y.min(other_y), x.max(other_x), y.max(other_y)])
    }

    /// Fills a `part` of `canvas` with what `draw` makes upright, using `scratch` for that if it must be turned.
    pub(super) fn draw(
        self,
        canvas: &mut Canvas,
        part: Area,
        scratch: &mut Vec<u32>,
        draw: impl FnOnce(&mut Canvas, Area),
    ) {
        // A strip of this many columns keeps the rows that it reads in the cache.
        const STRIP: usize = 64;
        let area = canvas.area();
        let [width, height] = [area.width, area.height].map(|side| side as isize);
        // Where the window's first pixel is in the picture, and how far a step across and a step down lead there.
        let (first, across, down) = match self {
            Rotation::None => return draw(canvas, part),
            Rotation::Quarter => ((width - 1) * height, -height, 1),
            Rotation::Half => (width * height - 1, -1, -width),
            Rotation::ThreeQuarters => (height - 1, height, -1),
        };
        scratch.resize((width * height) as usize, 0);
        let window = [area.width, area.height];
        draw(&mut Canvas::new(scratch, self.size(window)), self.upright_part(part, window));
        for left in (0..part.width as usize).step_by(STRIP) {
            for (row, y) in canvas.rows(part).zip(part.y as isize..) {
                for (pixel, x) in row[left..].iter_mut().take(STRIP).zip(part.x as isize + left as isize..) {
                    *pixel = scratch[(first + x * across + y * down) as usize];
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::media::Raster;

    #[test]
    fn a_touch_lands_on_the_pixel_that_is_drawn_there() {
        let turned = |rotation: Rotation, window: [u32; 2]| {
            let mut pixels = vec![0; (window[0] * window[1]) as usize];
            let whole = Area { x: 0, y: 0, width: window[0], height: window[1] };
            rotation.draw(&mut Canvas::new(&mut pixels, window), whole, &mut Vec::new(), |upright, part| {
                upright.rows(part).flatten().zip(0..).for_each(|(pixel, number)| *pixel = number);
            });
            pixels
        };
        assert_eq!(turned(Rotation::Quarter, [2, 3]), [3, 0, 4, 1, 5, 2]);
        for rotation in [Rotation::None, Rotation::Quarter, Rotation::Half, Rotation::ThreeQuarters] {
            let window = [70, 5];
            let numbered = Raster { size: rotation.size(window), pixels: (0..350).collect(), opaque: true };
            assert_eq!(numbered.turned(rotation.orientation()).pixels, turned(rotation, window));
            for (number, at) in turned(rotation, window).into_iter().zip(0..) {
                let [x, y] = rotation.upright([at % 70, at / 70].map(|side| f64::from(side) + 0.5), window);
                assert_eq!(number, y as u32 * rotation.size(window)[0] + x as u32, "{rotation:?}");
            }
        }
    }

    #[test]
    fn a_part_of_the_picture_is_drawn_where_it_is_seen() {
        let (window, part) = ([90, 80], Area { x: 3, y: 5, width: 70, height: 2 });
        for rotation in [Rotation::None, Rotation::Quarter, Rotation::Half, Rotation::ThreeQuarters] {
            let drawn = |within: Area| {
                let mut pixels = vec![0; 90 * 80];
                rotation.draw(
                    &mut Canvas::new(&mut pixels, window),
                    within,
                    &mut Vec::new(),
                    |upright, asked| upright.fill(asked.intersection(part).unwrap(), u32::MAX),
                );
                pixels
            };
            let whole = Area { x: 0, y: 0, width: 90, height: 80 };
            assert!(drawn(rotation.in_the_window(part, window)) == drawn(whole), "{rotation:?}");
        }
    }
}
