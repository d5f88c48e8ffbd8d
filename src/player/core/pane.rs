//! What one of the audience's windows shows, and how large it is.

use std::sync::Arc;

use super::bar_layout::BarLayout;
use crate::language::scenario::Script;
use crate::render::picture::Viewport;

#[derive(Clone)]
pub struct Pane {
    /// Without one it shows the whole stage.
    pub screen: Option<Arc<str>>,
    /// In pixels, upright.
    pub size: [u32; 2],
    pub scale_factor: f64,
}

impl Pane {
    pub fn new(screen: Option<Arc<str>>, size: [u32; 2]) -> Pane {
        Pane { screen, size, scale_factor: 1.0 }
    }

    pub fn layout(&self) -> BarLayout {
        BarLayout::new(self.size, self.scale_factor)
    }

    pub fn viewport(&self, script: &Script) -> Viewport {
        Viewport::new(&script.stage, script.shown_on(self.screen.as_deref()), self.size)
    }
}
