//! Lets the player end in good order when its X server does. Xlib by itself would end the process on the spot.
//!
//! Once its connection has broken, Xlib may crash at any request. So nothing that could make one is run or dropped.

use std::ffi::{c_int, c_void};
use std::ptr::null_mut;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use winit::application::ApplicationHandler;
use winit::error::EventLoopError;
use winit::event_loop::EventLoop;
use winit::platform::run_on_demand::EventLoopExtRunOnDemand;
use winit::raw_window_handle::{HasDisplayHandle, RawDisplayHandle};
use x11rb::wrapper::ConnectionExt as _;

use super::SERVER;
use crate::system::panics;
use crate::system::parallel::Waker;

type Display = *mut c_void;
type SetHandler = unsafe extern "C" fn(extern "C" fn(Display) -> c_int) -> *mut c_void;
type SetExitHandler = unsafe extern "C" fn(Display, extern "C" fn(Display, *mut c_void), *mut c_void);

/// Xlib's handlers belong to the process, and so does winit's one event loop.
static ON_LOSS: OnceLock<Waker> = OnceLock::new();
static HAS_XLIB_FAILED: AtomicBool = AtomicBool::new(false);

/// Runs the loop, and gives the words of a panic that ends it. `waker` must wake the loop, so that `app` calls
/// [`leave_the_loop_if_lost`].
pub fn run_until_lost<Message>(
    mut events: EventLoop<Message>,
    app: &mut impl ApplicationHandler<Message>,
    waker: Waker,
) -> Result<Result<(), EventLoopError>, String> {
    watch(&events, waker);
    let ended = panics::catch(|| events.run_app_on_demand(app));
    if is_lost() {
        std::mem::forget(events);
    }
    ended
}

/// Leaving unwinds the stack, since winit's own way out of the loop makes a request.
pub fn leave_the_loop_if_lost() {
    if HAS_XLIB_FAILED.load(Ordering::Relaxed) {
        std::panic::resume_unwind(Box::new(()));
    }
}

/// Has `on_loss` called when winit's connection breaks. It does nothing under Wayland, or with an Xlib before 1.7.
fn watch(events: &impl HasDisplayHandle, on_loss: Waker) -> Option<()> {
    let RawDisplayHandle::Xlib(handle) = events.display_handle().ok()?.as_raw() else { return None };
    // winit keeps the error of any request, such as a driver's to a window that has gone, and later panics over it.
    winit::platform::x11::register_xlib_error_hook(Box::new(|_, _| true));
    ON_LOSS.set(on_loss).ok()?;
    // SAFETY: winit has loaded this library and never unloads it, the types are those of Xlib.h, and the display is
    // winit's own, which is open.
    unsafe {
        let xlib = libloading::Library::new("libX11.so.6").ok()?;
        let set_exit_handler = xlib.get::<SetExitHandler>(b"XSetIOErrorExitHandler").ok()?;
        let set_handler = xlib.get::<SetHandler>(b"XSetIOErrorHandler").ok()?;
        set_exit_handler(handle.display?.as_ptr(), go_on, null_mut());
        set_handler(note_the_loss);
    }
    Some(())
}

pub fn is_lost() -> bool {
    // winit may meet the broken connection, and panic, before Xlib has noticed it.
    let has_own_failed = || SERVER.as_ref().is_some_and(|server| server.connection.sync().is_err());
    HAS_XLIB_FAILED.load(Ordering::Relaxed) || (ON_LOSS.get().is_some() && has_own_failed())
}

extern "C" fn note_the_loss(_: Display) -> c_int {
    if !HAS_XLIB_FAILED.swap(true, Ordering::Relaxed) {
        ON_LOSS.get().inspect(|on_loss| on_loss());
    }
    0
}

extern "C" fn go_on(_: Display, _: *mut c_void) {}
