//! A frame whose shape is not that of its video's first. It is shown whole, between black bars.

use std::ops::Range;
use std::sync::Arc;

use super::picture::VideoPicture;
use crate::base::stage::{Color, Fit, Rect};
use crate::media::View;
use crate::media::error::Result;
use crate::media::footage::{Paint, RawPicture};

/// Codecs round a picture's sides, which changes its shape by less than this share.
const SAME_SHAPE: f64 = 0.98;

struct Letterboxed {
    picture: Arc<VideoPicture>,
    /// Where the picture goes, in fractions of the video.
    place: Rect,
}

struct BlackBars {
    width: usize,
    /// The picture, its first column and its rows, unless the view holds only bars.
    inside: Option<(Arc<dyn Paint>, usize, Range<u32>)>,
}

/// `picture` as a frame of a video whose displayed size is `video`.
pub fn within(video: [u32; 2], picture: VideoPicture) -> Arc<dyn RawPicture> {
    let whole = Rect::sized(video);
    let place = whole.fit(picture.displayed_size(), Fit::Contain).mapped(&whole, &Rect::sized([1, 1]));
    let picture = Arc::new(picture);
    let has_the_shape = place.width.min(place.height) > SAME_SHAPE;
    if has_the_shape { picture } else { Arc::new(Letterboxed { picture, place }) }
}

impl RawPicture for Letterboxed {
    fn bytes(&self) -> usize {
        self.picture.bytes()
    }

    fn fit(self: Arc<Self>, view: View) -> Result<Arc<dyn Paint>> {
        let [x, y, width, height] = view.crop;
        let seen = Rect { x, y, width, height };
        let mut bars = BlackBars { width: view.size[0] as usize, inside: None };
        if let Some(part) = self.place.intersection(&seen) {
            let pixels = part.mapped(&seen, &Rect::sized(view.size));
            let [left, top, right, bottom] =
                [pixels.x, pixels.y, pixels.right(), pixels.bottom()].map(|edge| edge.round() as u32);
            let crop = part.mapped(&self.place, &Rect::sized([1, 1]));
            let inner =
                View { size: [right - left, bottom - top], crop: [crop.x, crop.y, crop.width, crop.height] };
            if !inner.size.contains(&0) {
                bars.inside = Some((self.picture.clone().fit(inner)?, left as usize, top..bottom));
            }
        }
        Ok(Arc::new(bars))
    }
}

impl Paint for BlackBars {
    fn opaque(&self) -> bool {
        self.inside.as_ref().is_none_or(|(picture, ..)| picture.opaque())
    }

    fn paint(&self, rows: Range<u32>, destination: &mut [u32], stride: usize) {
        let bar = if self.opaque() { Color::BLACK } else { Color::CLEAR };
        for row in destination.chunks_mut(stride).take(rows.len()) {
            row[..self.width].fill(bar.premultiplied());
        }
        let Some((picture, left, own)) = &self.inside else { return };
        let (top, bottom) = (rows.start.max(own.start), rows.end.min(own.end));
        if top < bottom {
            let corner = (top - rows.start) as usize * stride + left;
            picture.paint(top - own.start..bottom - own.start, &mut destination[corner..], stride);
        }
    }
}
