//! The monitors that are connected.

use winit::event_loop::ActiveEventLoop;
use winit::monitor::MonitorHandle;

use crate::paint::canvas::Area;
use crate::player::Unplayable;

#[derive(Clone, Debug, PartialEq)]
pub struct Monitor {
    pub name: String,
    /// In physical pixels, as winit takes them for a window on this monitor.
    pub area: Area,
    /// A part of the desktop that it is sure to show, in units that all monitors share.
    pub footprint: Area,
    pub is_primary: bool,
    /// The output that it is on.
    pub handle: Option<MonitorHandle>,
}

impl Monitor {
    pub fn corner(&self) -> [i32; 2] {
        [self.area.x, self.area.y]
    }

    pub fn size(&self) -> [u32; 2] {
        [self.area.width, self.area.height]
    }

    pub fn mirrors(&self, other: &Monitor) -> bool {
        self.footprint.intersection(other.footprint).is_some()
    }
}

/// The monitors come in the order in which `--monitor` counts them.
pub fn all(events: &ActiveEventLoop) -> Vec<Monitor> {
    let primary = events.primary_monitor();
    let has_own_scales = cfg!(target_os = "macos") || are_waylands(events);
    let outputs = events.available_monitors().enumerate().map(|(index, handle)| {
        let (corner, size) = (handle.position(), handle.size());
        let area = Area { x: corner.x, y: corner.y, width: size.width, height: size.height };
        Monitor {
            name: handle.name().unwrap_or_else(|| index.to_string()),
            area,
            footprint: if has_own_scales { logical_footprint(area, handle.scale_factor()) } else { area },
            is_primary: primary.as_ref() == Some(&handle),
            handle: Some(handle),
        }
    });
    let outputs = named_apart(outputs.collect());
    #[cfg(target_os = "linux")]
    if super::x11::is_in_use(events) {
        return as_the_x_server_has_them(outputs);
    }
    outputs
}

#[cfg(target_os = "linux")]
pub fn are_waylands(events: &ActiveEventLoop) -> bool {
    winit::platform::wayland::ActiveEventLoopExtWayland::is_wayland(events)
}

#[cfg(not(target_os = "linux"))]
pub fn are_waylands(_: &ActiveEventLoop) -> bool {
    false
}

/// On Wayland and macOS, winit multiplies each monitor's position by that monitor's own scale. It does not tell
/// whether one is turned on its side, so only the square at its corner is certain.
fn logical_footprint(area: Area, scale: f64) -> Area {
    let [x, y] = [area.x, area.y].map(|coordinate| (f64::from(coordinate) / scale).round() as i32);
    let side = ((f64::from(area.width.min(area.height)) / scale) as u32).max(1);
    Area { x, y, width: side, height: side }
}

/// Monitors are remembered by their names, and a Mac gives two of one model the same.
fn named_apart(mut monitors: Vec<Monitor>) -> Vec<Monitor> {
    for index in 1..monitors.len() {
        if monitors[..index].iter().any(|earlier| earlier.name == monitors[index].name) {
            monitors[index].name += &format!(" ({index})");
        }
    }
    monitors
}

#[cfg(target_os = "linux")]
fn as_the_x_server_has_them(outputs: Vec<Monitor>) -> Vec<Monitor> {
    let Some(listed) = super::x11::monitors().filter(|listed| !listed.is_empty()) else { return outputs };
    let output_under =
        |area: Area| outputs.iter().position(|output| output.area.intersection(area).is_some());
    let mut monitors = Vec::from_iter(listed.into_iter().map(|(name, area, is_primary)| {
        let handle = output_under(area).and_then(|index| outputs[index].handle.clone());
        Monitor { name, area, footprint: area, is_primary, handle }
    }));
    monitors.sort_by_key(|monitor| (output_under(monitor.area), monitor.corner()));
    monitors
}

/// The one with this number, from 0, or with this name.
pub fn named<'a>(monitors: &'a [Monitor], asked: &str) -> Result<&'a Monitor, Unplayable> {
    let by_name = || monitors.iter().find(|monitor| monitor.name.eq_ignore_ascii_case(asked));
    asked.parse().ok().and_then(|index: usize| monitors.get(index)).or_else(by_name).ok_or_else(|| {
        let lines = monitors.iter().enumerate().map(|(index, Monitor { name, area, .. })| {
            format!("\n  {index}: {name}, {} x {}", area.width, area.height)
        });
        Unplayable(format!("there is no monitor {asked}; these are connected:{}", lines.collect::<String>()))
    })
}

pub fn primary(monitors: &[Monitor]) -> Option<&Monitor> {
    monitors.iter().find(|monitor| monitor.is_primary).or(monitors.first())
}
