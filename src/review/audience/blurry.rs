//! `blurry`: pictures that are enlarged too far, by their box, a crop or a zoom.

use indexmap::IndexMap;

use super::findings::Findings;
use super::look::StageSample;
use super::names;
use super::route::Route;
use crate::base::diagnostic::{Code, Diagnostic, quoted};
use crate::base::time::Time;
use crate::language::scenario::FileId;
use crate::render::picture::{Owner, ShownKind};

const MOST_ENLARGED: f64 = 3.0;
const ROUNDING: f64 = 1e-3;

/// For each file that is enlarged too far, the furthest.
#[derive(Default)]
pub(super) struct Enlargements<'a>(IndexMap<FileId, Enlargement<'a>>);

struct Enlargement<'a> {
    factor: f64,
    own_size: [u32; 2],
    origin: Owner,
    route: &'a Route,
    at: Time,
}

impl<'a> Enlargements<'a> {
    pub fn look(&mut self, look: &StageSample<'a>) {
        let (route, at) = (look.route, look.snapshot.at);
        for (_, shown) in look.shown_items() {
            let ShownKind::Picture(file) = shown.kind else { continue };
            let raster = route.show().file_info(file).filter(|info| !info.is_vector);
            let Some(own_size) = raster.and_then(|info| info.size) else { continue };
            let [width, height] = own_size.map(f64::from);
            let factor = (shown.whole.width / width).max(shown.whole.height / height);
            if factor > self.0.get(&file).map_or(MOST_ENLARGED, |known| known.factor) + ROUNDING {
                self.0.insert(file, Enlargement { factor, own_size, origin: shown.origin, route, at });
            }
        }
    }

    pub fn report(self, findings: &mut Findings) {
        for (file, Enlargement { factor, own_size, origin, route, at }) in self.0 {
            let script = route.script();
            if !findings.is_new(Code::Blurry, route.show().path(file)) {
                continue;
            }
            let ([width, height], name) = (own_size, quoted(&script.files[file].name()));
            let (times, when) = (((factor - ROUNDING) * 10.0).ceil() / 10.0, route.when(at));
            let message =
                format!("{name} has {width} by {height} pixels, and is enlarged {times} times {when}");
            let [width, height] = own_size.map(|side| (f64::from(side) * factor / MOST_ENLARGED).ceil());
            let hint = format!(
                "use a copy of at least {width} by {height}, or a smaller `size`, or crop and zoom less"
            );
            findings.add(Diagnostic::new(Code::Blurry, names::span_of(script, origin), message, hint));
        }
    }
}
