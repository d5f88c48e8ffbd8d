//! A video frame that is converted and scaled only as it is drawn.

use std::sync::Arc;

use super::picture::VideoPicture;
use crate::media::View;
use crate::media::footage::{Paint, RawPicture};
use crate::media::planar::Planar;

pub struct Unscaled {
    pub picture: Arc<VideoPicture>,
    pub view: View,
}

impl Paint for Unscaled {
    fn opaque(&self) -> bool {
        true
    }

    fn paint(&self, destination: &mut [u32], stride: usize) {
        if let Ok(fitted) = self.picture.clone().fit(self.view) {
            fitted.paint(destination, stride);
        }
    }

    fn planar(&self) -> Option<Planar<'_>> {
        self.picture.as_planar(self.view)
    }
}
