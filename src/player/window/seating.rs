//! Which monitor the audience has and which the presenter, as monitors come and go.

use super::monitors::Monitor;
use super::placement::WindowSpot;
use crate::base::stage::{Fit, Rect};
use crate::paint::canvas::Area;

/// The presenter's window has this shape when it is not full screen.
pub const PRESENTERS_WINDOW: [u32; 2] = [1280, 880];

#[derive(Clone, Debug, PartialEq)]
pub enum Seats {
    Apart {
        audience: Monitor,
        presenter: Monitor,
    },
    /// Two windows side by side, for rehearsing or for sharing one.
    Together(Monitor),
    /// The presenter's own monitor is gone, and the audience must not see the notes.
    AudienceAlone(Monitor),
}

/// Says which window goes on which monitor. Monitors are remembered by name, so that one which comes back has its old part.
#[derive(Default)]
pub struct Seating {
    audience: Option<String>,
    presenter: Option<String>,
}

impl Seating {
    pub fn new(for_the_audience: Option<&Monitor>) -> Seating {
        Seating { audience: for_the_audience.map(|monitor| monitor.name.clone()), presenter: None }
    }

    pub fn swap(&mut self) {
        if self.presenter.is_some() {
            std::mem::swap(&mut self.audience, &mut self.presenter);
        }
    }

    /// Gives nothing while there is no monitor at all.
    pub fn seats(&mut self, monitors: &[Monitor]) -> Option<Seats> {
        let named =
            |name: &Option<String>| monitors.iter().find(|monitor| Some(&monitor.name) == name.as_ref());
        // Monitors that mirror each other are one screen.
        let are_apart = |one: &Monitor, other: &Monitor| !one.mirrors(other);
        let known_audience = named(&self.audience);
        let is_free = |monitor: &&Monitor| known_audience.is_none_or(|audience| are_apart(audience, monitor));
        let free = monitors.iter().filter(is_free);
        let likeliest = free.min_by_key(|monitor| (!is_built_in(monitor), !monitor.is_primary));
        let Some(presenter) = named(&self.presenter).filter(is_free).or(likeliest) else {
            let only = known_audience?.clone();
            let has_lost_the_presenters = self.presenter.is_some() && named(&self.presenter).is_none();
            let seats = if has_lost_the_presenters { Seats::AudienceAlone } else { Seats::Together };
            return Some(seats(only));
        };
        let audience = known_audience.or_else(|| monitors.iter().find(|other| are_apart(presenter, other)));
        let Some(audience) = audience else { return Some(Seats::Together(presenter.clone())) };
        self.audience = Some(audience.name.clone());
        self.presenter = Some(presenter.name.clone());
        Some(Seats::Apart { audience: audience.clone(), presenter: presenter.clone() })
    }
}

/// A laptop's own panel faces the speaker, even where the desktop has made the projector primary.
fn is_built_in(monitor: &Monitor) -> bool {
    ["eDP", "LVDS", "DSI"].iter().any(|connector| monitor.name.starts_with(connector))
}

impl Seats {
    pub fn are_full_screen(&self) -> bool {
        !matches!(self, Seats::Together(_))
    }

    pub fn of_the_audience(&self, stage: [u32; 2]) -> WindowSpot {
        match self {
            Seats::Apart { audience, .. } | Seats::AudienceAlone(audience) => WindowSpot::on(audience, stage),
            Seats::Together(monitor) => beside(monitor, [0.665, 0.33], stage),
        }
    }

    pub fn of_the_presenter(&self) -> Option<WindowSpot> {
        match self {
            Seats::Apart { presenter, .. } => Some(WindowSpot::on(presenter, PRESENTERS_WINDOW)),
            Seats::Together(monitor) => Some(beside(monitor, [0.005, 0.65], PRESENTERS_WINDOW)),
            Seats::AudienceAlone(_) => None,
        }
    }
}

/// A window of this `shape` in a column of the monitor, which is given in shares of its width.
fn beside(monitor: &Monitor, [left, width]: [f64; 2], shape: [u32; 2]) -> WindowSpot {
    let column =
        Rect { x: left, y: 0.05, width, height: 0.85 }.mapped(&Rect::sized([1, 1]), &monitor.area.rect());
    WindowSpot::at(monitor, Area::rounded(Rect { y: column.y, ..column.fit(shape, Fit::Contain) }))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each monitor is written as its name and its place in a row; a star marks the primary one.
    fn seats(seating: &mut Seating, monitors: &[(&str, i32)]) -> String {
        let monitors = Vec::from_iter(monitors.iter().map(|&(name, place)| Monitor {
            name: name.trim_end_matches('*').to_owned(),
            area: Area { x: 1000 * place, y: 0, width: 1000, height: 600 },
            footprint: Area { x: 1000 * place, y: 0, width: 600, height: 600 },
            is_primary: name.ends_with('*'),
            handle: None,
        }));
        match seating.seats(&monitors) {
            Some(Seats::Apart { audience, presenter }) => format!("{} for {}", audience.name, presenter.name),
            Some(Seats::Together(monitor)) => format!("both on {}", monitor.name),
            Some(Seats::AudienceAlone(monitor)) => format!("{} alone", monitor.name),
            None => "nothing".to_owned(),
        }
    }

    #[test]
    fn the_presenter_has_the_laptop_or_else_the_primary_monitor() {
        assert_eq!(seats(&mut Seating::default(), &[("HDMI-1*", 0), ("eDP-1", 1)]), "HDMI-1 for eDP-1");
        assert_eq!(seats(&mut Seating::default(), &[("DP-1", 0), ("DP-2*", 1)]), "DP-1 for DP-2");
        assert_eq!(seats(&mut Seating::default(), &[("eDP-1", 0), ("HDMI-1", 0)]), "both on eDP-1");
    }

    #[test]
    fn a_monitor_that_comes_back_has_its_old_part_and_the_audience_never_gets_the_notes() {
        let (mut seating, both) = (Seating::default(), [("A*", 0), ("B", 1)]);
        assert_eq!(seats(&mut seating, &both), "B for A");
        seating.swap();
        assert_eq!(seats(&mut seating, &both), "A for B");
        assert_eq!(seats(&mut seating, &[("B*", 0)]), "both on B");
        assert_eq!(seats(&mut seating, &[]), "nothing");
        assert_eq!(seats(&mut seating, &[("A*", 0)]), "A alone");
        assert_eq!(seats(&mut seating, &both), "A for B");
        assert_eq!(seats(&mut seating, &[("B*", 0), ("C", 1)]), "C for B");
    }
}
