//! Where the window of each screen goes.

use super::monitors::{self, Monitor};
use super::options::WindowOptions;
use super::placement::WindowSpot;
use crate::base::stage::{Fit, Rect};
use crate::base::terminal::warn;
use crate::language::scenario::Script;
use crate::paint::canvas::Area;
use crate::player::Unplayable;

/// Of several screens, those that name no monitor take the free ones in turn. If there are too few, they lie on the
/// primary monitor as they do on the stage.
pub fn spots(
    monitors: &[Monitor],
    script: &Script,
    wanted: &WindowOptions,
    is_fullscreen: bool,
) -> Result<Vec<WindowSpot>, Unplayable> {
    let size_of = |screen| wanted.rotation.size(script.size_on(screen));
    if wanted.screens.len() <= 1 && wanted.screens.iter().all(|asked| asked.monitor.is_none()) {
        let screen = wanted.screens.first().map(|asked| &*asked.name);
        return Ok(vec![WindowSpot::choose(monitors, size_of(screen), wanted.monitor)?]);
    }
    let named =
        wanted.screens.iter().map(|asked| asked.monitor.as_ref().map(|name| monitors::named(monitors, name)));
    let named = named.map(Option::transpose).collect::<Result<Vec<_>, _>>()?;
    let mut taken = Vec::from_iter(named.iter().flatten().copied());
    let mut take_a_free_one = || {
        let free = monitors.iter().find(|monitor| !taken.iter().any(|other| other.mirrors(monitor)))?;
        taken.push(free);
        Some(free)
    };
    let each_its_own: Option<Vec<_>> =
        named.iter().map(|named| named.or_else(&mut take_a_free_one)).collect();
    if each_its_own.is_none() && is_fullscreen {
        warn("there are more screens than monitors, so in full screen some cover others");
    }
    let chosen = each_its_own.map_or(named, |each| each.into_iter().map(Some).collect());
    let spots = wanted.screens.iter().zip(chosen).map(|(asked, chosen)| {
        let screen = Some(&*asked.name);
        match (chosen, monitors::primary(monitors)) {
            (Some(monitor), _) => WindowSpot::on(monitor, size_of(screen)),
            (None, Some(monitor)) => {
                let room = Rect { x: 0.05, y: 0.05, width: 0.9, height: 0.9 }
                    .mapped(&Rect::UNIT, &monitor.area.rect());
                let stage = room.fit(script.stage.size, Fit::Contain);
                WindowSpot::at(
                    monitor,
                    Area::rounded(script.shown_on(screen).mapped(&script.stage.rect(), &stage)),
                )
            }
            (None, None) => WindowSpot::anywhere(size_of(screen)),
        }
    });
    Ok(spots.collect())
}
