//! Drawings of a show: its net, for a file or over the player's picture, and its timeline.

mod background;
mod caption;
mod chart;
mod dot;
mod figure;
mod lanes;
mod layout;
mod markup;
mod paint;
mod palette;
mod view;

pub use chart::timeline_svg;
pub use dot::net_dot;
pub use paint::net_svg;
pub use view::{NetView, TRAVEL};
