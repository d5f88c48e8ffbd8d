//! What an author may not expect of a PDF, a sound or a film. These are no warnings, since each may be meant.

use std::collections::HashSet;
use std::path::Path;

use indexmap::{IndexMap, IndexSet};

use crate::base::diagnostic::quoted_name;
use crate::base::terminal::{counted, listed_numbers};
use crate::media::STEREO;
use crate::media::pdf::Page;
use crate::show::Lineup;

/// An album may have hundreds of films from one camera, and they would all get the same note.
const MOST_ON_SOUND: usize = 5;

/// The pages of one PDF that play.
#[derive(Default)]
struct PlayedPages<'a> {
    pages: Vec<&'a Page>,
    /// A `pdf` step names it, where an `image` step would be meant to pick out one page.
    is_a_talk: bool,
}

pub fn of(lineup: &Lineup) -> Vec<String> {
    let of_decks = decks(lineup).into_iter().flat_map(|(path, deck)| deck.notes(&quoted_name(path)));
    of_decks.chain(of_sounds(lineup)).collect()
}

fn decks(lineup: &Lineup) -> IndexMap<&Path, PlayedPages<'_>> {
    let mut decks: IndexMap<&Path, PlayedPages> = IndexMap::new();
    for script in lineup.shows().iter().map(|show| &show.script) {
        let pdf_steps: HashSet<_> = script.decks_named_at.iter().collect();
        for (file, page) in script.files.iter().filter_map(|file| Some((file, file.page.as_ref()?))) {
            let deck = decks.entry(&file.path).or_default();
            deck.pages.push(page);
            deck.is_a_talk |= file.named_at.iter().any(|span| pdf_steps.contains(span));
        }
    }
    decks
}

impl PlayedPages<'_> {
    fn notes(&self, name: &str) -> Vec<String> {
        let (document, mut notes) = (&self.pages[0].document, Vec::new());
        if self.pages.iter().any(|page| page.is_halved_by_a_guess) {
            notes.push(format!(
                "{name} is as wide as two slides, so the right half of a page is taken for the speaker's notes, and is not shown; `notes_at: none` shows it all, and `notes_at: right` confirms this"
            ));
        }
        let shown: HashSet<usize> = self.pages.iter().map(|page| page.index).collect();
        let unshown = (0..document.pages.len()).filter(|index| !shown.contains(index));
        let unhidden = unshown.clone().filter(|&index| !document.pages[index].is_hidden);
        if let Some(pages) = in_words(unhidden).filter(|_| self.is_a_talk) {
            let advice = "a range like `pages: 4-` runs to the last page";
            notes.push(format!("no step shows {pages} of {name}; {advice}"));
        }
        if let Some(pages) = in_words(unshown.filter(|&index| index >= document.slide_pages)) {
            notes.push(format!("{name} has the speaker's notes on {pages}, which the audience does not see"));
        }
        notes
    }
}

fn in_words(indices: impl Iterator<Item = usize>) -> Option<String> {
    let numbers = Vec::from_iter(indices.map(|index| index + 1));
    (!numbers.is_empty()).then(|| listed_numbers(numbers, "page"))
}

fn of_sounds(lineup: &Lineup) -> Vec<String> {
    let (mut mixed_down, mut dropped) = (IndexSet::new(), IndexSet::new());
    for show in lineup.shows() {
        let in_stereo = show.script.steps.keys().filter(|&step| show.channels_read(step) == STEREO);
        let in_stereo: HashSet<_> =
            in_stereo.filter_map(|step| show.script.steps[step].body.file()).collect();
        for (id, file) in show.script.files.iter_enumerated() {
            let Some(sound) = show.file_info(id).map(|info| info.sound) else { continue };
            if sound.channels > STEREO && in_stereo.contains(&id) {
                let (name, channels) = (quoted_name(&file.path), sound.channels);
                mixed_down.insert(format!("{name} has {channels} channels, which are mixed down to stereo"));
            }
            if sound.tracks > 1 {
                dropped.insert(format!(
                    "{} has {} sound tracks, and only the default one plays; to keep just the second, run `ffmpeg -i FILE -map 0:v -map 0:a:1 -c copy film.mkv`",
                    quoted_name(&file.path),
                    sound.tracks
                ));
            }
        }
    }
    let shortened = |notes: IndexSet<String>| {
        let others = notes.len().saturating_sub(MOST_ON_SOUND);
        let rest = (others > 0).then(|| format!("the like goes for {}", counted(others, "more file")));
        notes.into_iter().take(MOST_ON_SOUND).chain(rest)
    };
    shortened(mixed_down).chain(shortened(dropped)).collect()
}
