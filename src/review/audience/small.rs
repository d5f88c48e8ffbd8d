//! `too-small`: words that never grow to a fiftieth of the stage's height.

use std::sync::Arc;

use indexmap::IndexMap;

use super::findings::Findings;
use super::look::{StageSample, type_size};
use super::names;
use super::route::Route;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::time::Time;
use crate::paint::typeset::Typesetter;
use crate::render::picture::Owner;
use crate::system::panics;

const LEAST_SHARE: f64 = 1.0 / 50.0;
/// With more options than this, there is no room to enlarge their buttons.
const FEW_OPTIONS: usize = 6;
const ROUNDING: f64 = 1e-3;

/// The largest that each paragraph has been.
#[derive(Default)]
pub(super) struct Sizes<'a> {
    largest: IndexMap<(Owner, Arc<str>), SmallText<'a>>,
    typesetter: Typesetter,
}

struct SmallText<'a> {
    size: f64,
    route: &'a Route,
    at: Time,
}

impl<'a> Sizes<'a> {
    pub fn look(&mut self, look: &StageSample<'a>) {
        for (_, shown, paragraph) in look.words() {
            // The badge with a button's key is the player's own, and says nothing that must be read.
            if let Owner::Button(target) = shown.origin
                && look
                    .route
                    .script()
                    .button(target)
                    .and_then(|button| Some(button.words.as_ref()?.text.as_str()))
                    != Some(&*paragraph.text)
            {
                continue;
            }
            let mut size = type_size(shown, paragraph);
            // A slide makes room for a tall formula, but on a button it shrinks.
            if matches!(shown.origin, Owner::Button(_)) && !paragraph.formulas.is_empty() {
                let lines = panics::contain(|| self.typesetter.lines(paragraph));
                size *= lines.map_or(1.0, |lines| f64::from(lines.formula_scale));
            }
            let small = || SmallText { size, route: look.route, at: look.snapshot.at };
            let known = self.largest.entry((shown.origin, paragraph.text.clone())).or_insert_with(small);
            if size > known.size {
                *known = small();
            }
        }
    }

    pub fn report(self, findings: &mut Findings) {
        for ((origin, words), SmallText { size, route, at }) in self.largest {
            let script = route.script();
            let least = LEAST_SHARE * script.stage.rect().height;
            // The options of one question share their room.
            let owner = match origin {
                Owner::Button(target) => Owner::Step(target.wait().step),
                _ => origin,
            };
            if size + ROUNDING >= least || !findings.is_new(Code::TooSmall, names::cause(script, owner)) {
                continue;
            }
            let mend = match origin {
                Owner::Step(step) if script.steps[step].body.style().is_some() => {
                    "set a larger `style: {size: ...}`"
                }
                Owner::Step(_) => "put less on the slide, or enlarge its `size`",
                Owner::Caption(_) => "shorten the caption, or enlarge the picture's `size`",
                Owner::Subtitles(_) => "enlarge the clip's `size`, which subtitles go by",
                Owner::Button(target) if script.answers(target.wait().step).len() > FEW_OPTIONS => {
                    "shorten the labels, or split the menu into several with fewer options"
                }
                Owner::Button(_) => "shorten the label, or give the button a larger `size`",
            };
            let name = names::describe_words(script, origin, &words);
            let message =
                format!("{name} is only {} pixels high {}", (size * 10.0).floor() / 10.0, route.when(at));
            let hint = format!("on this stage it needs {}: {mend}", (least - ROUNDING).ceil());
            findings.add(Diagnostic::new(Code::TooSmall, names::span_of(script, origin), message, hint));
        }
    }
}
