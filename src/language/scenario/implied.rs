//! The scenario that a PDF, a presentation, a Markdown deck or a folder stands for, when it is given in place of one.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::Reader;
use super::presentation::presentation_steps;
use super::presentation_losses::presentation_losses;
use super::speech::language_tag;
use crate::base::diagnostic::{Diagnostic, Span, Subject};
use crate::base::stage::Stage;
use crate::language::deck::{self, Deck, LARGEST_DECK};
use crate::language::keys::{self, step};
use crate::language::quoting::yaml_text;
use crate::language::world::{PathKind, has_markdown_name, is_deck, is_presentation};
use crate::language::yaml::{self, Node, Value};
use crate::media::office::PAGES;
use crate::media::pdf::Document;

/// The lines that give a talk from a PDF its controls, and a stage of the PDF's shape.
pub fn talk_settings(document: &Arc<Document>) -> String {
    let [_, stage_height] = Stage::default().size;
    // Video encoders want even sides.
    let half_width = (f64::from(stage_height) * document.best_shape() / 2.0).round() as u32;
    let stage_width = (2 * half_width).clamp(2, Stage::LONGEST_SIDE);
    format!("controls: talk\nstage: {{size: [{stage_width}, {stage_height}]}}\n")
}

/// The lines that give a Markdown deck its language, and a talk's controls unless it plays by itself.
pub fn deck_settings(text: &str, deck: &Deck) -> String {
    let has_a_voice = |keys: &Range<usize>| {
        let Ok(Node { value: Value::Map(entries), .. }) =
            yaml::parse_part(&text[keys.clone()], Span::default())
        else {
            return false;
        };
        let mut names = entries.iter().filter_map(|(key, _)| key.text());
        names.any(|name| keys::find(&[step::SAY, step::NARRATION], name).is_some())
    };
    let all_speak = deck.slides.iter().all(|slide| slide.say.is_some() || slide.keys.iter().any(has_a_voice));
    let language = deck.language.as_deref().and_then(language_tag);
    let language = language.map_or(String::new(), |tag| format!("language: {}\n", yaml_text(&tag)));
    if all_speak { language } else { language + "controls: talk\n" }
}

/// The name of the folder beside a scenario that holds the files of its presentation.
pub fn media_folder_of(scenario: &Path) -> String {
    format!("{}-media", scenario.file_stem().unwrap_or_default().to_string_lossy().replace('\\', "-"))
}

impl Reader<'_> {
    pub(super) fn implied_text(&mut self, real: &Path) -> Option<String> {
        let (key, settings) = match self.world.kind_of(real) {
            PathKind::Folder => (step::FOLDER, None),
            _ if is_presentation(self.world, real) => return Some(self.presentation_text(real)),
            _ if is_deck(self.world, real) => {
                (step::PDF, self.world.pdf(real).ok().map(|document| talk_settings(&document)))
            }
            PathKind::OtherFile if has_markdown_name(real) => (step::DECK, self.settings_of_a_deck(real)),
            _ => return None,
        };
        let name = real.file_name()?.to_string_lossy();
        // A name that is not Unicode, or that holds a backslash, would not be found again from its spelling.
        self.finder.know(real.parent()?, &name, real);
        Some(format!("play:\n  - {}: {}\n{}", key.name, yaml_text(&name), settings.unwrap_or_default()))
    }

    /// The text names its files as `mpn new` would, though they lie in the cache.
    fn presentation_text(&mut self, real: &Path) -> String {
        let opened = self.world.presentation(real);
        match opened.and_then(|talk| Ok((self.world.pdf(&talk.files[PAGES])?, talk))) {
            Ok((pages, talk)) => {
                let (home, media) = (real.parent().unwrap_or(real), media_folder_of(real));
                talk.files
                    .iter()
                    .for_each(|(name, path)| self.finder.know(home, &format!("{media}/{name}"), path));
                presentation_losses(&talk.deck, real).into_iter().for_each(|loss| self.report(loss));
                talk_settings(&pages) + &presentation_steps(&talk.deck, &media)
            }
            Err(error) => {
                // Not even a kiosk could go on without this file.
                self.report(Diagnostic {
                    subject: Subject::Scenario,
                    ..error.diagnostic(real, Span::default())
                });
                "play: [{wait: 1s}]\n".to_owned()
            }
        }
    }

    /// A deck that cannot be read has none, and its step will say why.
    fn settings_of_a_deck(&self, real: &Path) -> Option<String> {
        let text = self.world.text(real).ok().filter(|decoded| decoded.text.len() <= LARGEST_DECK)?.text;
        let deck = deck::read(&text).ok()?;
        let title =
            deck.title.as_ref().map_or(String::new(), |title| format!("title: {}\n", yaml_text(title)));
        Some(title + &deck_settings(&text, &deck))
    }
}
