//! Drawing on pixels: blending, shapes and text.

pub mod canvas;
pub mod markdown;
pub mod typeset;
