//! Turns the picture for a screen that hangs on its side, and turns touches back.

use crate::paint::canvas::Canvas;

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
    pub(super) fn size(self, [width, height]: [u32; 2]) -> [u32; 2] {
        match self {
            Rotation::None | Rotation::Half => [width, height],
            Rotation::Quarter | Rotation::ThreeQuarters => [height, width],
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

    /// Fills `canvas` with what `draw` makes upright, using `scratch` for that if it must be turned.
    pub(super) fn draw(self, canvas: &mut Canvas, scratch: &mut Vec<u32>, draw: impl FnOnce(&mut Canvas)) {
        // A strip of this many columns keeps the rows that it reads in the cache.
        const STRIP: usize = 64;
        let area = canvas.area();
        let [width, height] = [area.width, area.height].map(|side| side as isize);
        // Where the window's first pixel is in the picture, and how far a step across and a step down lead there.
        let (first, across, down) = match self {
            Rotation::None => return draw(canvas),
            Rotation::Quarter => ((width - 1) * height, -height, 1),
            Rotation::Half => (width * height - 1, -1, -width),
            Rotation::ThreeQuarters => (height - 1, height, -1),
        };
        scratch.resize((width * height) as usize, 0);
        draw(&mut Canvas::new(scratch, self.size([area.width, area.height])));
        for left in (0..width).step_by(STRIP) {
            for (row, y) in canvas.rows(area).zip(0..) {
                for (pixel, x) in row[left as usize..].iter_mut().take(STRIP).zip(left..) {
                    *pixel = scratch[(first + x * across + y * down) as usize];
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_touch_lands_on_the_pixel_that_is_drawn_there() {
        let turned = |rotation: Rotation, window: [u32; 2]| {
            let mut pixels = vec![0; (window[0] * window[1]) as usize];
            rotation.draw(&mut Canvas::new(&mut pixels, window), &mut Vec::new(), |upright| {
                upright.rows(upright.area()).flatten().zip(0..).for_each(|(pixel, number)| *pixel = number);
            });
            pixels
        };
        assert_eq!(turned(Rotation::Quarter, [2, 3]), [3, 0, 4, 1, 5, 2]);
        for rotation in [Rotation::None, Rotation::Quarter, Rotation::Half, Rotation::ThreeQuarters] {
            let window = [70, 5];
            for (number, at) in turned(rotation, window).into_iter().zip(0..) {
                let [x, y] = rotation.upright([at % 70, at / 70].map(|side| f64::from(side) + 0.5), window);
                assert_eq!(number, y as u32 * rotation.size(window)[0] + x as u32, "{rotation:?}");
            }
        }
    }
}
