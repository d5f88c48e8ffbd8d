//! A small JPEG of what the screen shows, painted anew on a thread of its own from a copy of the lap.

use std::sync::Arc;
use std::sync::mpsc::{SyncSender, sync_channel};

use jiff::Timestamp;
use rumqttc::{PublishOptions, PublishProperties};

use super::link::Publisher;
use crate::base::stage::{Color, Fit, Rect};
use crate::media::{Raster, encode_jpeg};
use crate::model::engine::Snapshot;
use crate::player::core::Core;
use crate::render::picture::{FrameRequest, Patience, Pictures, Viewpoint};
use crate::show::Playthrough;
use crate::system::panics;

/// The picture fits in this many pixels.
const BOUNDS: [u32; 2] = [480, 480];
/// The broker keeps a picture for so many seconds, so that one is there at once, but none of a sign that is gone.
const KEPT_FOR: u32 = 30;

pub struct Camera(SyncSender<Sight>);

struct Sight {
    lap: Playthrough,
    snapshot: Snapshot,
    viewpoint: Viewpoint,
    wall: Timestamp,
    is_blank: bool,
}

impl Camera {
    pub fn start(publisher: Publisher) -> Camera {
        let (sights, waiting) = sync_channel::<Sight>(1);
        std::thread::spawn(move || {
            for jpeg in waiting.iter().filter_map(|sight| panics::contain(|| sight.jpeg())?) {
                let expiring =
                    PublishProperties { message_expiry_interval: Some(KEPT_FOR), ..Default::default() };
                publisher.publish(
                    "picture",
                    jpeg,
                    PublishOptions::at_most_once().retained().properties(expiring),
                );
            }
        });
        Camera(sights)
    }

    /// A picture is skipped if the last ones are still being made.
    pub fn shoot(&self, core: &Core, wall: Timestamp) {
        let _ = self.0.try_send(core.with_request(|request| Sight {
            lap: request.lap.clone(),
            snapshot: request.snapshot.clone(),
            viewpoint: Viewpoint { rate: 0.0, ..request.viewpoint },
            wall,
            is_blank: core.view().is_blank,
        }));
    }
}

impl Sight {
    fn jpeg(&self) -> Option<Vec<u8>> {
        let show = self.lap.show();
        let fitted = Rect::sized(BOUNDS).fit(show.script.stage.size, Fit::Contain);
        let size = [fitted.width, fitted.height].map(|side| (side.round() as u32).max(1));
        let raster = if self.is_blank {
            Raster {
                size,
                pixels: vec![Color::BLACK.premultiplied(); (size[0] * size[1]) as usize],
                opaque: true,
            }
        } else {
            let request = FrameRequest::new(&self.lap, &self.snapshot, self.viewpoint);
            let request = FrameRequest { wall: Some(self.wall), ..request };
            let mut pictures = Pictures::new(show.clone(), size, Arc::new(|| {})).without_foresight();
            pictures.picture(&request, Patience::Block)?.composition.to_raster(size)
        };
        encode_jpeg(&raster).ok()
    }
}
