//! Decides how much of a video frame's conversion and scaling is done ahead, and how much as it is drawn.

use std::ops::Range;
use std::sync::Arc;

use super::cubic;
use super::picture::VideoPicture;
use crate::media::View;
use crate::media::error::Result;
use crate::media::footage::{Paint, RawPicture};
use crate::media::planar::Planar;

/// A frame that is converted and scaled only as it is drawn.
struct Unscaled {
    picture: Arc<VideoPicture>,
    view: View,
}

impl RawPicture for VideoPicture {
    fn bytes(&self) -> usize {
        self.planes().bytes()
    }

    fn fit(self: Arc<Self>, view: View) -> Result<Arc<dyn Paint>> {
        let picture = self.lightened(view)?;
        Ok(if is_seen_as_it_is(&picture, view) {
            picture
        } else if is_enlarged(&picture, view) {
            Arc::new(Unscaled { picture: picture.in_bytes()?, view })
        } else if picture.is_upright() && picture.scales_as_yuv(view) {
            Arc::new(picture.planar(view.size)?)
        } else {
            Arc::new(picture.draw(view)?)
        })
    }

    fn fit_lightly(self: Arc<Self>, view: View) -> Result<Arc<dyn Paint>> {
        let picture = self.lightened(view)?;
        if picture.as_planar(view).is_some() {
            Ok(Arc::new(Unscaled { picture, view }))
        } else {
            picture.fit(view)
        }
    }
}

impl Paint for Unscaled {
    fn opaque(&self) -> bool {
        true
    }

    fn paint(&self, rows: Range<u32>, destination: &mut [u32], stride: usize) {
        let Unscaled { picture, view } = self;
        if is_enlarged(picture, *view) && picture.has_plain_bytes() {
            picture.paint_scaled(picture.scaling(*view, cubic::AS_FILMS), rows, destination, stride);
        } else if let Ok(fitted) = picture.clone().fit(*view) {
            fitted.paint(rows, destination, stride);
        }
    }

    fn planar(&self) -> Option<Planar<'_>> {
        self.picture.as_planar(self.view)
    }
}

fn is_seen_as_it_is(picture: &VideoPicture, view: View) -> bool {
    picture.is_upright() && picture.is_plain_yuv() && view.is_whole() && view.size == picture.planes().size()
}

/// Frames that wait for their turn take less memory before they are enlarged. A mere crop counts too.
fn is_enlarged(picture: &VideoPicture, view: View) -> bool {
    let size = picture.planes().size();
    let keeps_all =
        |axis: usize| f64::from(size[axis]) * view.crop[2 + axis] < f64::from(view.size[axis]) + 0.5;
    picture.is_upright()
        && picture.is_plain_yuv()
        && keeps_all(0)
        && keeps_all(1)
        && !is_seen_as_it_is(picture, view)
}
