//! Draws all that lies over the picture.

use std::sync::Arc;

use super::lettering::Lettering;
use super::{bar, panels};
use crate::authoring::diagram::NetView;
use crate::base::time::Time;
use crate::paint::canvas::Canvas;
use crate::player::core::{Overlay, keymap};
use crate::show::Show;

#[derive(Default)]
pub struct OverlayPainter {
    lettering: Lettering,
    net: Option<(Arc<Show>, NetView)>,
}

impl OverlayPainter {
    pub fn draw(&mut self, canvas: &mut Canvas, overlay: &Overlay, show: &Arc<Show>) {
        let unit = overlay.layout.unit;
        if let Some(spot) = overlay.spot {
            panels::spot(canvas, spot);
        }
        if let Some(net) = &overlay.net {
            self.net.take_if(|(drawn, _)| !Arc::ptr_eq(drawn, show));
            let (_, view) = self.net.get_or_insert_with(|| (show.clone(), NetView::new(show.clone())));
            view.draw(canvas, &net.marking, net.travelling_at.unwrap_or(Time::NEVER));
        }
        if let Some(bar) = &overlay.bar {
            bar::draw(canvas, &mut self.lettering, overlay.layout, bar);
        }
        if let Some(controls) = overlay.help {
            let lines = Vec::from_iter(keymap::rows(controls).iter().map(keymap::KeyRow::help_line));
            panels::help(canvas, &mut self.lettering, unit, &lines);
        }
        if let Some(error) = &overlay.error {
            panels::error(canvas, &mut self.lettering, unit, error);
        }
        if overlay.says_paused {
            panels::paused(canvas, &mut self.lettering, unit);
        }
    }
}
