//! Draws all that lies over the picture.

use std::sync::Arc;

use super::cutting::cut_out;
use super::lettering::Lettering;
use super::{bar, panels};
use crate::authoring::diagram::NetView;
use crate::base::stage::Rect;
use crate::base::time::Time;
use crate::language::scenario::Controls;
use crate::paint::canvas::{Area, Canvas};
use crate::paint::typeset::Patch;
use crate::player::core::bar_layout::BarLayout;
use crate::player::core::{Bar, NetOverlay, Overlay, keymap};
use crate::show::Show;

#[derive(Default)]
pub struct OverlayPainter {
    lettering: Lettering,
    net: Option<(Arc<Show>, NetView)>,
    /// What a graphics card was last given. A part that stays the same keeps its patch, and so is not uploaded again.
    patches: Vec<(Part, BarLayout, Option<Arc<Patch>>)>,
}

#[derive(PartialEq)]
enum Part {
    Spot(Rect),
    Net(NetOverlay),
    Bar(Bar),
    Help(Controls),
    Error(String),
    Paused,
}

impl OverlayPainter {
    pub fn draw(&mut self, canvas: &mut Canvas, overlay: &Overlay, show: &Arc<Show>) {
        for part in parts_of(overlay) {
            self.draw_part(canvas, &part, overlay.layout, show);
        }
    }

    /// The same as patches for a graphics card, bottom first.
    pub fn patches(&mut self, overlay: &Overlay, show: &Arc<Show>) -> Vec<Arc<Patch>> {
        let (mut earlier, layout) = (std::mem::take(&mut self.patches), overlay.layout);
        if self.net.take_if(|(drawn, _)| !Arc::ptr_eq(drawn, show)).is_some() {
            earlier.clear();
        }
        for part in parts_of(overlay) {
            let kept = earlier.iter().find(|(other, its_layout, _)| (other, *its_layout) == (&part, layout));
            let patch = kept.map_or_else(|| self.patch_of(&part, layout, show), |(.., patch)| patch.clone());
            self.patches.push((part, layout, patch));
        }
        self.patches.iter().filter_map(|(.., patch)| patch.clone()).collect()
    }

    fn patch_of(&mut self, part: &Part, layout: BarLayout, show: &Arc<Show>) -> Option<Arc<Patch>> {
        let Area { width, height, .. } = Area::rounded(layout.window);
        // The system gives no memory for the pixels that are never touched.
        let mut pixels = vec![0; width as usize * height as usize];
        let mut canvas = Canvas::new(&mut pixels, [width, height]);
        self.draw_part(&mut canvas, part, layout, show);
        let reach = match part {
            Part::Spot(spot) => *spot,
            Part::Bar(_) => bar::reach(layout),
            _ => layout.window,
        };
        cut_out(&mut canvas, Area::round_about(reach), [0, 0]).map(Arc::new)
    }

    fn draw_part(&mut self, canvas: &mut Canvas, part: &Part, layout: BarLayout, show: &Arc<Show>) {
        match part {
            Part::Spot(spot) => panels::spot(canvas, *spot),
            Part::Net(net) => {
                self.net.take_if(|(drawn, _)| !Arc::ptr_eq(drawn, show));
                let (_, view) = self.net.get_or_insert_with(|| (show.clone(), NetView::new(show.clone())));
                view.draw(canvas, &net.marking, net.travelling_at.unwrap_or(Time::NEVER));
            }
            Part::Bar(bar) => bar::draw(canvas, &mut self.lettering, layout, bar),
            Part::Help(controls) => {
                let lines = Vec::from_iter(keymap::rows(*controls).iter().map(keymap::KeyRow::help_line));
                panels::help(canvas, &mut self.lettering, layout.unit, &lines);
            }
            Part::Error(error) => panels::error(canvas, &mut self.lettering, layout.unit, error),
            Part::Paused => panels::paused(canvas, &mut self.lettering, layout.unit),
        }
    }
}

/// The parts come bottom first.
fn parts_of(overlay: &Overlay) -> impl Iterator<Item = Part> {
    let parts = [
        overlay.spot.map(Part::Spot),
        overlay.net.clone().map(Part::Net),
        overlay.bar.clone().map(Part::Bar),
        overlay.help.map(Part::Help),
        overlay.error.clone().map(Part::Error),
        overlay.says_paused.then_some(Part::Paused),
    ];
    parts.into_iter().flatten()
}
