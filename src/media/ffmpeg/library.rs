//! Sets FFmpeg up, and keeps its log off the terminal.

use std::cell::Cell;
use std::ffi::{c_char, c_int, c_void};
use std::sync::Once;

use ffmpeg_next::{ffi, log};

thread_local! {
    static COMPLAINED: Cell<bool> = const { Cell::new(false) };
}

/// Comes before any other call into FFmpeg.
pub fn prepare() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        log::set_level(log::Level::Quiet);
        // SAFETY: the callback reads none of its pointers, and may run on any thread.
        unsafe { ffi::av_log_set_callback(Some(note)) };
        // This only fills in the texts of errors.
        let _ = ffmpeg_next::init();
    });
}

/// Does `work`, and says whether FFmpeg logged an error on this thread meanwhile.
pub fn listen<T>(work: impl FnOnce() -> T) -> (T, bool) {
    COMPLAINED.set(false);
    (work(), COMPLAINED.get())
}

/// Generic because C's `va_list` is a different type on each platform.
extern "C" fn note<Arguments>(_: *mut c_void, level: c_int, _: *const c_char, _: Arguments) {
    if level <= ffi::AV_LOG_ERROR {
        COMPLAINED.set(true);
    }
}
