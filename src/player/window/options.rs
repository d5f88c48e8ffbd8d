//! What the user asked of the windows.

use super::rotation::Rotation;
use super::surface::Renderer;
use crate::player::AskedScreen;
use crate::review::forecast::Goal;
use crate::system::parallel::Waker;

#[derive(Clone)]
pub(super) struct WindowOptions {
    pub renderer: Renderer,
    pub rotation: Rotation,
    pub monitor: Option<usize>,
    pub screens: Vec<AskedScreen>,
    pub has_presenter: bool,
    pub goal: Option<Goal>,
    pub waker: Waker,
}
