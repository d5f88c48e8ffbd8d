//! `too-small`: words that never grow to a fiftieth of the stage's height.

use std::sync::Arc;

use indexmap::IndexMap;

use super::findings::Findings;
use super::look::{Look, type_size};
use super::names;
use super::route::Route;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::time::Time;
use crate::language::scenario::Body;
use crate::render::picture::Origin;

const LEAST_SHARE: f64 = 1.0 / 50.0;
const ROUNDING: f64 = 1e-3;

/// The largest that each paragraph has been.
#[derive(Default)]
pub(super) struct Sizes<'a>(IndexMap<(Origin, Arc<str>), Sighting<'a>>);

struct Sighting<'a> {
    size: f64,
    route: &'a Route,
    at: Time,
}

impl<'a> Sizes<'a> {
    pub fn look(&mut self, look: &Look<'a>) {
        for (_, exhibit, paragraph) in look.words() {
            // The badge with a button's key is the player's own, and says nothing that must be read.
            if let Origin::Button(target) = exhibit.origin
                && look.route.script().button(target).and_then(|button| button.label.as_ref())
                    != Some(&paragraph.text)
            {
                continue;
            }
            let size = type_size(exhibit, paragraph);
            let sighting = || Sighting { size, route: look.route, at: look.snapshot.at };
            let known = self.0.entry((exhibit.origin, paragraph.text.clone())).or_insert_with(sighting);
            if size > known.size {
                *known = sighting();
            }
        }
    }

    pub fn report(self, findings: &mut Findings) {
        for ((origin, words), Sighting { size, route, at }) in self.0 {
            let script = route.script();
            let least = LEAST_SHARE * script.stage.rect().height;
            // The options of one question share their room.
            let owner = match origin {
                Origin::Button(target) => Origin::Step(target.wait().step),
                _ => origin,
            };
            if size + ROUNDING >= least || !findings.is_new(Code::TooSmall, names::cause(script, owner)) {
                continue;
            }
            let mend = match origin {
                Origin::Step(step) if matches!(script.steps[step].body, Body::Text(..)) => {
                    "set a larger `style: {size: ...}`"
                }
                Origin::Step(_) => "put less on the slide, or enlarge its `size`",
                Origin::Caption(_) => "shorten the caption, or enlarge the picture's `size`",
                Origin::Subtitles(_) => "enlarge the clip's `size`, which subtitles go by",
                Origin::Button(_) => "shorten the label, or give the button a larger `size`",
            };
            let name = names::describe_words(script, origin, &words);
            let message =
                format!("{name} is only {} pixels high {}", (size * 10.0).floor() / 10.0, route.when(at));
            let hint = format!("on this stage it needs {}: {mend}", (least - ROUNDING).ceil());
            findings.add(Diagnostic::new(Code::TooSmall, names::span_of(script, origin), message, hint));
        }
    }
}
