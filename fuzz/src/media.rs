//! The parsers of `src/media`, without its decoders.

#[path = "../../src/media/sound/banks.rs"]
pub mod banks;
#[path = "../../src/media/camera_raw.rs"]
pub mod camera_raw;
#[path = "../../src/media/error.rs"]
pub mod error;
#[path = "../../src/media/file.rs"]
pub mod file;
#[path = "../../src/media/format.rs"]
pub mod format;
#[path = "../../src/media/image/jpeg_markers.rs"]
pub mod jpeg_markers;
#[path = "../../src/media/layout.rs"]
pub mod layout;
#[path = "../../src/media/ffmpeg/parameter_sets.rs"]
pub mod parameter_sets;
#[path = "../../src/media/ffmpeg/heif/plan.rs"]
pub mod plan;
#[path = "../../src/media/raster.rs"]
pub mod raster;
#[path = "../../src/media/image/svg/rewrite/mod.rs"]
pub mod rewrite;
#[path = "../../src/media/sound/midi.rs"]
pub mod midi;
#[path = "../../src/media/subtitles/mod.rs"]
pub mod subtitles;

pub use raster::View;

/// As in `src/media/mod.rs`, which would bring the decoders along.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Image,
    Audio,
    Video,
    Midi,
}
