//! A window inside winit's, for a graphics card to draw in.
//!
//! On X11 a swapchain is out of date as soon as its window has another size, and `pixels` then tries again for as
//! long as that lasts. A window manager resizes winit's window at any moment, but only we resize this one. It listens
//! for no input, so keys and clicks pass up to its parent.

use std::sync::{Arc, Weak};

use winit::raw_window_handle::{
    DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, WindowHandle, XlibWindowHandle,
};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{ConnectionExt, CreateWindowAux, EventMask, WindowClass};
use x11rb::{COPY_DEPTH_FROM_PARENT, COPY_FROM_PARENT};

use super::{Window, XServer};

pub struct Child {
    own: Window,
    parent: Arc<winit::window::Window>,
}

impl Child {
    /// Gives nothing under Wayland, or if the parent is gone.
    pub fn of(parent: &Arc<winit::window::Window>) -> Option<Child> {
        let (outer, listener) = (Window::of(parent)?, XServer::connect()?);
        let (connection, id) = (&listener.connection, listener.connection.generate_id().ok()?);
        let events = CreateWindowAux::new().event_mask(EventMask::EXPOSURE | EventMask::STRUCTURE_NOTIFY);
        let (depth, class, visual) = (COPY_DEPTH_FROM_PARENT, WindowClass::INPUT_OUTPUT, COPY_FROM_PARENT);
        connection.create_window(depth, id, outer.id, 0, 0, 1, 1, 0, class, visual, &events).ok()?;
        connection.map_window(id).ok()?.check().ok()?;
        let to_redraw = Arc::downgrade(parent);
        std::thread::spawn(move || pass_on_exposures(&listener, &to_redraw));
        Some(Child { own: Window { id, ..outer }, parent: parent.clone() })
    }

    /// Returns once the server has done it, so that a swapchain made afterwards fits.
    pub fn resize(&self, size: [u32; 2]) -> Result<(), &'static str> {
        self.own.reshape(None, size).ok_or("the window is gone")
    }
}

/// The server tells only the child when it needs drawing again, since that covers all of its parent.
fn pass_on_exposures(listener: &XServer, parent: &Weak<winit::window::Window>) -> Option<()> {
    loop {
        match listener.connection.wait_for_event().ok()? {
            Event::Expose(_) => parent.upgrade()?.request_redraw(),
            Event::DestroyNotify(_) => return None,
            _ => {}
        }
    }
}

impl HasWindowHandle for Child {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        // SAFETY: The handle holds no pointer, only an id, and the server refuses an id whose window is gone.
        Ok(unsafe { WindowHandle::borrow_raw(XlibWindowHandle::new(self.own.id.into()).into()) })
    }
}

impl HasDisplayHandle for Child {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        self.parent.display_handle()
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        // The child is gone already if its parent is.
        let _ = self.own.server.connection.destroy_window(self.own.id).map(|request| request.check());
    }
}
