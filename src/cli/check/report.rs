//! What `mpn check` says of one file.

use std::io::Write;
use std::sync::Arc;

use anstyle::AnsiColor;
use serde_json::json;

use super::{dates, proof};
use crate::base::diagnostic::Span;
use crate::base::terminal::{counted, printable};
use crate::cli::failure::Outcome;
use crate::cli::scenario;
use crate::review::requirements::ASSUMPTIONS;
use crate::show::{Loaded, Playthrough, Show, scenes};
use crate::system::console;

pub struct CheckReport<'a> {
    pub loaded: &'a Loaded,
    /// The shows are there even if a requirement is refuted.
    pub shows: &'a [Arc<Show>],
    /// The proofs of the requirements that hold.
    pub proofs: &'a [(Span, String)],
    /// How to see each step that is proved reachable.
    pub ways: &'a [String],
    pub ok: bool,
}

impl CheckReport<'_> {
    pub fn print_json(&self, explains: bool) -> Outcome {
        let mut report = scenario::report(self.loaded, self.ok);
        if self.has_requirements() {
            let line = |span: &Span| self.loaded.sources.line_number(*span);
            let proved =
                self.proofs.iter().map(|(span, words)| json!({"line": line(span), "message": words}));
            report["proved"] = proved.collect();
        }
        if explains {
            report["proof"] = self.explanation().into();
        }
        Ok(writeln!(anstream::stdout(), "{report}")?)
    }

    pub fn print(&self, explains: bool) -> Outcome {
        let mut out = anstream::stdout().lock();
        console::print_diagnostics(&self.loaded.diagnostics, &self.loaded.sources);
        if explains {
            write!(out, "{}", self.explanation().unwrap_or_else(|| proof::refuted(&self.loaded.broken)))?;
        }
        let (verdict, color) = if self.ok { ("ok", AnsiColor::Green) } else { ("failed", AnsiColor::Red) };
        let (style, path) = (color.on_default().bold(), printable(&self.loaded.path.to_string_lossy()));
        writeln!(out, "{style}{verdict}{style:#}: {path}: {}", self.facts().join(", "))?;
        for (_, words) in self.proofs {
            writeln!(out, "  proved: {}", printable(words))?;
        }
        Ok(())
    }

    fn has_requirements(&self) -> bool {
        self.shows.first().is_some_and(|show| !show.script.requirements.is_empty())
    }

    fn explanation(&self) -> Option<String> {
        let proofs = self.shows.iter().map(|show| proof::of(show)).reduce(|all, more| all + &more)?;
        let mut text = dates::of_folders(self.loaded) + &proofs;
        if !self.ways.is_empty() {
            let lines = String::from_iter(self.ways.iter().map(|way| format!("  {}\n", printable(way))));
            text += &format!("How each is reached:\n\n{lines}\n");
        }
        if self.has_requirements() {
            text += &format!("What is assumed:\n\n{ASSUMPTIONS}\n");
        }
        Some(text)
    }

    fn facts(&self) -> Vec<String> {
        let diagnostics = &self.loaded.diagnostics;
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
        let counts = [(errors, "error"), (diagnostics.len() - errors, "warning")].into_iter();
        let mut facts =
            Vec::from_iter(counts.filter(|&(count, _)| count > 0).map(|(count, noun)| counted(count, noun)));
        if let (true, Some(show), Some([places, transitions])) =
            (self.ok, self.shows.first(), self.loaded.size)
        {
            if let Some(deck) = deck_in_words(show).filter(|_| self.loaded.sources.is_implied) {
                facts.insert(0, deck);
                return facts;
            }
            let planned = if show.program.has_waits(show.program.root()) { " as planned" } else { "" };
            let length = match (&show.script.entry, self.shows.len()) {
                (None, _) => format!("reaches its end in {}{planned}", show.duration()),
                (_, 1) => "its one entry reaches its end".to_owned(),
                (_, count) => format!("each of its {count} entries reaches its end"),
            };
            facts.splice(0..0, [length, counted(places, "place"), counted(transitions, "transition")]);
            let combinations = self.loaded.settings.count();
            if combinations > 1 {
                facts.insert(3, format!("all {combinations} combinations of settings checked"));
            }
        } else if let Some(first) = diagnostics.iter().max_by_key(|diagnostic| diagnostic.is_error()) {
            facts.push(format!("see `mpn explain {}`", first.code.name()));
        }
        facts
    }
}

/// One who checks a PDF or a deck by itself has planned no times, and wants to know that its pages and notes were found.
fn deck_in_words(show: &Arc<Show>) -> Option<String> {
    let script = Some(&show.script).filter(|script| script.folders.is_empty())?;
    let all = Playthrough::planned(show, &[]).scenes();
    let with_notes = all.iter().filter(|scene| scenes::notes(script, scene.step).is_some()).count();
    if !script.deck_pages.is_empty() {
        let slides = format!("{}, {with_notes} with notes", counted(script.deck_pages.len(), "slide"));
        let waits = show.program.has_waits(show.program.root());
        return Some(if waits {
            slides
        } else {
            format!("{slides}, reaches its end in {}", show.duration())
        });
    }
    let pages = script.files.iter().filter(|file| file.page.is_some()).count();
    let (pages, scenes) = (counted(pages, "page"), counted(all.len(), "scene"));
    Some(format!("{pages} in {scenes}, {with_notes} with notes"))
}
