//! What an editor shows of the word under the pointer.

use std::path::Path;

use super::Analysis;
use super::names::{Mentions, Symbol};
use super::times::{Timed, place_of, timed_steps};
use super::words::{Tree, Word};
use crate::base::diagnostic::{Span, listed, quoted};
use crate::base::settings::Combination;
use crate::base::terminal::counted;
use crate::language::scenario::{File, Step};
use crate::language::world::World;
use crate::show::written::steps_at;

pub struct Hover {
    pub span: Span,
    /// The paragraphs are Markdown that reads well as plain text too. The author's own words stand in backquotes.
    pub paragraphs: Vec<String>,
}

pub fn hover(analysis: &Analysis, at: Span) -> Option<Hover> {
    let file = &analysis.sources()[at.file];
    let (trees, mentions) = (Tree::all_in(file), Mentions::of(analysis));
    let word =
        trees.iter().flat_map(|tree| tree.words(analysis.settings())).find(|word| word.node.span.touches(at));
    let mention = mentions.at(at);
    let mut paragraphs = Vec::new();
    paragraphs
        .extend(word.as_ref().and_then(Word::key).map(|key| format!("`{}`: {}", key.name, key.description)));
    // Each search parses the file, and times are those of the default settings anyway.
    let mut usual =
        analysis.loaded.scripts.iter().filter(|script| script.combination == Combination::default());
    let mut step =
        usual.find_map(|script| Some(&script.steps[*steps_at(script, file, at.bytes().start).first()?]));
    match mention.map(|mention| &mention.symbol) {
        Some(Symbol::File(path)) => paragraphs.extend(facts_of_a_file(analysis, path)),
        Some(Symbol::Setting(name)) => {
            let settings = analysis.settings();
            let values =
                settings.index_of(name).map(|index| settings.0[index].values.iter().map(|value| &**value));
            paragraphs
                .extend(values.map(|values| format!("The setting {} has {}.", quoted(name), listed(values))));
        }
        Some(symbol @ Symbol::Signal(name)) => {
            let uses =
                counted(mentions.to(symbol).filter(|mention| !mention.is_its_definition).count(), "place");
            paragraphs.push(format!(
                "The signal {} is used in {uses}. By OSC it is `/mpn/signal/{name}`.",
                quoted(name)
            ));
        }
        Some(symbol @ Symbol::Id(..)) => {
            let given_at =
                mentions.to(symbol).find(|mention| mention.is_its_definition).map(|mention| mention.span);
            step = given_at.and_then(|span| step_with_the_id(analysis, span)).or(step);
        }
        None => {}
    }
    if let Some(place) = step.map(place_of) {
        paragraphs.extend(timed_steps(analysis, place.file).get(&place).map(times_in_words));
    }
    let span = mention.map(|mention| mention.span).or(word.map(|word| word.node.span)).unwrap_or(at);
    (!paragraphs.is_empty()).then_some(Hover { span, paragraphs })
}

fn step_with_the_id(analysis: &Analysis, given_at: Span) -> Option<&Step> {
    let mut steps = analysis.loaded.scripts.iter().flat_map(|script| &script.steps);
    steps.find(|step| step.id.as_ref().is_some_and(|id| id.span.touches(given_at)))
}

fn times_in_words(Timed { during, count, is_estimated }: &Timed) -> String {
    let (start, end) = (during.start, during.end);
    let first =
        if *count > 1 { format!("The first of these {count} steps plays") } else { "Plays".to_owned() };
    let doubt = if *is_estimated { " New speech is only estimated until you save." } else { "" };
    format!("{first} from {start} to {end}, which is {}.{doubt}", end - start)
}

fn facts_of_a_file(analysis: &Analysis, path: &Path) -> Option<String> {
    let scripts = &analysis.loaded.scripts;
    let mut facts = Vec::new();
    if let Some(folder) = scripts.iter().flat_map(|script| &script.folders).find(|folder| folder.path == path)
    {
        return Some(format!("A folder with {} to play.", counted(folder.listing.members.len(), "file")));
    }
    match scripts.iter().flat_map(|script| &script.files).find(|file| file.path == path) {
        Some(File { page: Some(_), .. }) => {
            let document = analysis.disk().pdf(path).ok();
            facts.extend(document.map(|document| counted(document.pages.len(), "page")));
        }
        Some(file) => {
            let info = analysis.disk().info(path, file.role).unwrap_or_default();
            facts.extend(info.duration.map(|length| format!("{length} long")));
            facts.extend(info.size.map(|[width, height]| format!("{width} × {height} pixels")));
        }
        None => {}
    }
    facts.push(indicatif::DecimalBytes(path.metadata().ok()?.len()).to_string());
    Some(facts.join(", "))
}
