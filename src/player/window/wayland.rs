//! What is asked of a Wayland compositor directly, since winit does not.

use std::sync::Arc;

use wayland_client::backend::{Backend, ObjectId};
use wayland_client::globals::{GlobalListContents, registry_queue_init};
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::protocol::wl_surface::WlSurface;
use wayland_client::{Connection, Dispatch, Proxy, QueueHandle, delegate_noop};
use wayland_protocols::wp::idle_inhibit::zv1::client::zwp_idle_inhibit_manager_v1::ZwpIdleInhibitManagerV1;
use wayland_protocols::wp::idle_inhibit::zv1::client::zwp_idle_inhibitor_v1::ZwpIdleInhibitorV1;
use winit::raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use winit::window::Window;

/// The screen does not go idle while this lives and its window can be seen.
pub struct IdleInhibitor {
    inhibitor: ZwpIdleInhibitorV1,
    connection: Connection,
    /// The window keeps the display and the surface alive, and so is dropped last.
    _window: Arc<Window>,
}

/// None of the objects has events that matter.
struct Unheard;

impl Dispatch<WlRegistry, GlobalListContents> for Unheard {
    fn event(
        _: &mut Unheard,
        _: &WlRegistry,
        _: wl_registry::Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Unheard>,
    ) {
    }
}

delegate_noop!(Unheard: ZwpIdleInhibitManagerV1);
delegate_noop!(Unheard: ZwpIdleInhibitorV1);

impl IdleInhibitor {
    /// Gives nothing on X11, or under a compositor without the protocol.
    pub fn of(window: &Arc<Window>) -> Option<IdleInhibitor> {
        let handles = (window.display_handle().ok()?.as_raw(), window.window_handle().ok()?.as_raw());
        let (RawDisplayHandle::Wayland(display), RawWindowHandle::Wayland(surface)) = handles else {
            return None;
        };
        // SAFETY: Both pointers are libwayland's own, and stay valid while the window lives, which the result keeps.
        let (backend, id) = unsafe {
            (
                Backend::from_foreign_display(display.display.as_ptr().cast()),
                ObjectId::from_ptr(WlSurface::interface(), surface.surface.as_ptr().cast()).ok()?,
            )
        };
        let connection = Connection::from_backend(backend);
        let (globals, queue) = registry_queue_init::<Unheard>(&connection).ok()?;
        let manager: ZwpIdleInhibitManagerV1 = globals.bind(&queue.handle(), 1..=1, ()).ok()?;
        let inhibitor =
            manager.create_inhibitor(&WlSurface::from_id(&connection, id).ok()?, &queue.handle(), ());
        manager.destroy();
        connection.flush().ok()?;
        Some(IdleInhibitor { inhibitor, connection, _window: window.clone() })
    }
}

impl Drop for IdleInhibitor {
    fn drop(&mut self) {
        self.inhibitor.destroy();
        let _ = self.connection.flush();
    }
}
