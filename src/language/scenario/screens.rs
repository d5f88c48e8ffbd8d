//! `screens`: named parts of the stage.

use super::fields::Field;
use super::{Context, Name, Reader, Script};
use crate::base::diagnostic::{Code, did_you_mean, listed, quoted};
use crate::base::stage::{Rect, Screen};
use crate::language::keys::area;
use crate::language::yaml::Node;

const EXAMPLE: &str = "right: {at: [50%, 0], size: [50%, 100%]}";
/// Thirds that are written as 33.34% pass the edge by less than this share of the stage.
const ROUNDING: f64 = 0.0005;

impl Reader<'_> {
    pub(super) fn screens(&mut self, field: Field, context: &Context) -> Vec<Screen> {
        let (entries, _) = self.named_entries(field, EXAMPLE);
        entries.into_iter().filter_map(|(name, node)| self.screen(name, node, context)).collect()
    }

    fn screen(&mut self, name: Name, node: &Node, context: &Context) -> Option<Screen> {
        let reported = self.complaints.all.len();
        let mut fields = self.fields(node, area::ALL, EXAMPLE)?;
        let (area, stage) = (self.area(&mut fields, context), context.stage);
        let (across, down) = (ROUNDING * stage.width, ROUNDING * stage.height);
        let leeway = Rect { width: stage.width + across, height: stage.height + down, ..stage };
        let within =
            format!("keep `at` and `size` within the stage's {} by {} pixels", stage.width, stage.height);
        let (fault, hint) = match area.intersection(&stage) {
            _ if self.complaints.all.len() > reported => return None,
            _ if name.text.contains('=') => {
                ("has `=` in its name", "rename it, since `--screen NAME=MONITOR` would split it".to_owned())
            }
            None => ("is outside the stage", within),
            Some(_) if !leeway.covers(&area) => ("reaches outside the stage", within),
            Some(area) if area.width.min(area.height) < 1.0 => (
                "is empty: it is less than a pixel across",
                "a share of the stage is written like `50%`".to_owned(),
            ),
            Some(area) => return Some(Screen { name: name.text, area }),
        };
        self.complain(Code::BadValue, name.span, format!("the screen {} {fault}", quoted(&name.text)), hint);
        None
    }
}

impl Script {
    /// Says what is wrong, unless there is a screen of this name.
    pub fn check_screen(&self, name: &str) -> Result<(), String> {
        let names = || self.screens.iter().map(|screen| &*screen.name);
        let advice = match did_you_mean(name, names()) {
            _ if names().any(|own| own == name) => return Ok(()),
            _ if self.screens.is_empty() => "the scenario has no `screens`".to_owned(),
            Some(guess) => format!("{guess} The scenario has {}", listed(names())),
            None => format!("the scenario has {}", listed(names())),
        };
        Err(format!("there is no screen {}; {advice}", quoted(name)))
    }

    /// The part of the stage that the screen of this name shows, or with no name all of it.
    pub fn shown_on(&self, screen: Option<&str>) -> Rect {
        let named = self.screens.iter().find(|own| Some(&*own.name) == screen);
        named.map_or(self.stage.rect(), |screen| screen.area)
    }

    /// The size of that part, in whole pixels of the stage.
    pub fn size_on(&self, screen: Option<&str>) -> [u32; 2] {
        let shown = self.shown_on(screen);
        [shown.width, shown.height].map(|side| side.round() as u32)
    }

    /// The largest part of `rect` that one screen shows, so that the words in it are not split. Of parts that are
    /// about as large, it is the first screen's.
    pub fn within_one_screen(&self, rect: Rect) -> Rect {
        let size = |part: Rect| part.width * part.height;
        let parts = self.screens.iter().filter_map(|screen| screen.area.intersection(&rect));
        parts.reduce(|best, part| if size(part) > 1.01 * size(best) { part } else { best }).unwrap_or(rect)
    }
}
