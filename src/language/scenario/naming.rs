//! How messages, charts and logs speak of steps.

use super::origin::{Origin, Parts};
use super::script::{Body, Script, Slide, Step};
use crate::base::diagnostic::quoted;
use crate::base::stage::Color;
use crate::language::template::Values;
use crate::model::net::StepId;

impl Script {
    /// How a message speaks of the script, if it is an entry of a schedule.
    pub fn entry_name(&self) -> Option<String> {
        let (index, id) = self.entry.as_ref()?;
        let by_id = id.as_ref().map(|id| format!("the entry {}", quoted(&id.text)));
        Some(by_id.unwrap_or(format!("entry {}", index + 1)))
    }

    /// The step's id, as `outer/inner` inside an include that has one.
    pub fn full_id(&self, step: StepId) -> Option<String> {
        // A slide that only reveals is still the one step that the author named.
        let named = match self.parts(step) {
            Some(Parts { picture, narration: None, .. }) if picture == step => self.as_written(step),
            _ => step,
        };
        let own = self.steps[named].id.as_ref()?.text.to_string();
        let groups = self.ancestors(step).map(|group| &self.steps[group]);
        let outer = groups.filter(|step| matches!(step.body, Body::Include { .. })).flat_map(|step| &step.id);
        Some(outer.fold(own, |inner, outer| format!("{}/{inner}", outer.text)))
    }

    /// The step's id, or that of the narrated step of which it is a part.
    pub fn written_id(&self, step: StepId) -> Option<String> {
        self.full_id(step).or_else(|| self.full_id(self.as_written(step)))
    }

    /// The step's id, or else what it shows or plays: a short name for charts.
    pub fn label(&self, step: StepId) -> String {
        self.label_with(step, None)
    }

    /// Like [`Script::label`], with the holes of the step's words filled before they are shortened.
    pub fn label_with(&self, step: StepId, values: Option<&Values>) -> String {
        self.label_by(step, values, &|slide| slide.markdown.title(values))
    }

    /// Like [`Script::label`], but the same in every release.
    pub fn logged_label(&self, step: StepId) -> String {
        self.label_by(step, None, &|slide| slide.logged_name.clone())
    }

    fn label_by(&self, step: StepId, values: Option<&Values>, title: &dyn Fn(&Slide) -> String) -> String {
        self.full_id(step).unwrap_or_else(|| self.content_by(step, values, title))
    }

    /// A short name for what the step shows or plays.
    pub fn content(&self, step: StepId, values: Option<&Values>) -> String {
        self.content_by(step, values, &|slide| slide.markdown.title(values))
    }

    fn content_by(&self, step: StepId, values: Option<&Values>, title: &dyn Fn(&Slide) -> String) -> String {
        let body = &self.steps[step].body;
        match (body, body.file()) {
            (_, Some(file)) => self.files[file].name(),
            (Body::Image(None), _) => "nothing".to_owned(),
            (Body::Text(text, _), _) => first_line(&text.filled(values)),
            (Body::Ticker(ticker), _) => first_line(&ticker.text.filled(values)),
            (Body::Clock(format, _), _) => first_line(&format.written),
            (Body::Slide(slide), _) => match (&*title(slide), slide.pictures.first()) {
                ("", Some(&Some(file))) => self.files[file].name(),
                ("", _) => self.deck_pages.get(&step).map_or(String::new(), |&(deck, index)| {
                    format!("{}, slide {}", self.files[deck].name(), index + 1)
                }),
                (title, _) => title.chars().take(80).collect(),
            },
            (Body::Color(Color([red, green, blue, _])), _) => format!("#{red:02x}{green:02x}{blue:02x}"),
            (Body::Wait(length), _) => match self.steps[step].origin {
                Origin::Press { slide, shown } => {
                    format!("{}, press {}", self.label_by(slide, values, title), shown + 1)
                }
                _ => length.to_string(),
            },
            (&Body::Include { file, .. }, _) => self.files[file].name(),
            // A group goes by the first thing in it that has a name of its own.
            _ => {
                let inside = self.steps[step].extent.iter().skip(1).take(20);
                let texts = inside
                    .clone()
                    .filter(|&inner| matches!(self.steps[inner].body, Body::Text(..) | Body::Slide(_)));
                let files = inside.clone().filter(|&inner| self.steps[inner].body.file().is_some());
                let clocks_and_tickers = inside.filter(|&inner| self.steps[inner].body.style().is_some());
                texts
                    .chain(files)
                    .chain(clocks_and_tickers)
                    .next()
                    .map_or(format!("line {}", self.line(self.steps[step].span)), |inner| {
                        self.label_by(inner, values, title)
                    })
            }
        }
    }

    /// How a message speaks of a step: "`intro`", "the image `plough.bmp`", "the sequence on line 4".
    pub fn describe(&self, step: StepId) -> String {
        let Step { id, body, span, origin, .. } = &self.steps[step];
        if let (None, Origin::Shorthand(parts)) = (id, origin) {
            return self.describe(parts.picture);
        }
        match body {
            _ if id.is_some() => quoted(&self.label(step)),
            _ if self.option_of(step).is_some() => format!("the option on line {}", self.line(*span)),
            Body::Slide(_) => format!("the {} {}", body.kind(), quoted(&self.label(step))),
            _ if body.file().is_some() || body.style().is_some() => {
                format!("the {} {}", body.kind(), quoted(&self.label(step)))
            }
            Body::Together { .. } => format!("the `together` on line {}", self.line(*span)),
            Body::Choose(_) => format!("the question on line {}", self.line(*span)),
            _ => format!("the {} on line {}", body.kind(), self.line(*span)),
        }
    }
}

fn first_line(text: &str) -> String {
    text.trim().lines().next().unwrap_or_default().chars().take(80).collect()
}
