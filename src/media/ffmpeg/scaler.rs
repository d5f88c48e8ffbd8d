//! Changes the size and layout of a frame, but not its matrix.

use std::cell::RefCell;
use std::ptr::{NonNull, null, null_mut};

use ffmpeg_next::ffi;
use ffmpeg_next::software::scaling::Flags;

use super::planes::{PixelFormat, Planes};
use super::raw;
use crate::media::error::{MediaError, Result};

thread_local! {
    /// Slow to set up, and the same for every frame of a reel.
    static SCALER: RefCell<Option<Scaler>> = const { RefCell::new(None) };
}

type FrameShape = (PixelFormat, [u32; 2]);

struct Scaler {
    context: NonNull<ffi::SwsContext>,
    forms: [FrameShape; 2],
}

pub fn convert(from: &Planes, layout: PixelFormat, size: [u32; 2]) -> Result<Planes> {
    let mut to = Planes::new(layout, size)?;
    let forms = [(from.layout(), from.size()), (layout, size)];
    let kept = SCALER.take().filter(|scaler| scaler.forms == forms);
    let scaler = kept.map_or_else(|| Scaler::new(forms), Ok)?;
    // SAFETY: both frames are alive, and have the forms that the scaler was made for.
    unsafe {
        let (from, to) = (from.0.as_ptr(), to.0.as_mut_ptr());
        ffi::sws_scale(
            scaler.context.as_ptr(),
            (&raw const (*from).data).cast(),
            (&raw const (*from).linesize).cast(),
            0,
            (*from).height,
            (&raw const (*to).data).cast(),
            (&raw const (*to).linesize).cast(),
        );
    }
    SCALER.set(Some(scaler));
    Ok(to)
}

impl Scaler {
    fn new(forms: [FrameShape; 2]) -> Result<Scaler> {
        let [(from, [from_width, from_height]), (to, [to_width, to_height])] =
            forms.map(|(layout, size)| (layout.0, size.map(|side| side as i32)));
        let flags = Flags::BICUBIC.bits();
        // SAFETY: FFmpeg checks the numbers, and the pointers are optional.
        let context = unsafe {
            raw::sws_getContext(
                from_width,
                from_height,
                from,
                to_width,
                to_height,
                to,
                flags,
                null_mut(),
                null_mut(),
                null(),
            )
        };
        let context =
            NonNull::new(context).ok_or_else(|| MediaError::undecodable("its pixels cannot be converted"))?;
        Ok(Scaler { context, forms })
    }
}

impl Drop for Scaler {
    fn drop(&mut self) {
        // SAFETY: the context is ours, and is not used again.
        unsafe { ffi::sws_freeContext(self.context.as_ptr()) };
    }
}
