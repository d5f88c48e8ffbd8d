//! Drawing on pixels: blending, shapes and text.

pub mod blur;
pub mod canvas;
pub mod slide;
pub mod typeset;
