//! Opens a scenario's own files: the outermost one, those that it includes, and its decks.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use jiff::civil::Date;

use super::settings::value_under;
use super::{Body, Context, Reader, Role};
use crate::base::diagnostic::{Code, Diagnostic, SourceId, Span, quoted_name};
use crate::base::encoding::Decoded;
use crate::base::file_names::extension;
use crate::language::deck::LARGEST_DECK;
use crate::language::keys::{Key, step, top};
use crate::language::world::{LARGEST_TEXT, has_markdown_name, is_deck};
use crate::language::yaml::{self, Node, Parsed, Value};
use crate::media::has_presentation_name;
use crate::model::net::StepId;

const SPLIT: &str = "use `repeat` for what recurs, and split a long show into several";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum TextKind {
    Scenario,
    Deck,
}

impl Reader<'_> {
    pub(super) fn outermost(&mut self, path: &Path) {
        let real = self.world.resolve(path).unwrap_or_else(|_| path.to_owned());
        if let Some(document) = self.document(&real, path, None) {
            self.settings = self.once_for_all(|reader| reader.declared_settings(&document.root)).into();
        }
        for combination in self.settings.combinations() {
            (self.combination, self.motion_count) = (combination, 0);
            self.complaints.guessed.clear();
            let scripts_before = self.scripts.len();
            self.scenario(&real, path, None);
            if self.scripts.len() == scripts_before {
                self.finish_script();
            }
            self.attribute_complaints_to(Some(combination));
            if self.complaints.gave_up {
                break;
            }
        }
        std::mem::take(&mut self.idle_entries).into_values().for_each(|warning| self.report(warning));
    }

    pub(super) fn include(&mut self, node: &Node, context: &Context) -> Option<Body> {
        let file = self.file(node, Role::Include, context)?;
        let real = self.script.files[file].path.clone();
        if let Some(first) = self.including.iter().position(|outer| *outer == real) {
            let circle: Vec<String> =
                self.including[first..].iter().chain([&real]).map(|path| quoted_name(path)).collect();
            let message = format!("{} includes itself: {}", quoted_name(&real), circle.join(" → "));
            let hint = "remove this include; to play again, use `repeat` or `loop: true`";
            self.complain(Code::BadReference, node.span, message, hint);
            return None;
        }
        let scenario = self.scenario(&real, &self.as_shown(&real), Some((node.span, context)))?;
        Some(Body::Include { scenario, file })
    }

    /// The path from the working directory, if the file is under that.
    pub(super) fn as_shown(&self, real: &Path) -> PathBuf {
        let here = self.world.resolve(Path::new(".")).unwrap_or_default();
        real.strip_prefix(here).ok().filter(|inner| *inner != Path::new("")).unwrap_or(real).to_owned()
    }

    fn scenario(&mut self, real: &Path, shown: &Path, included: Option<(Span, &Context)>) -> Option<StepId> {
        let named_at = included.map(|(span, _)| span);
        let document = self.document(real, shown, named_at)?;
        self.sizes.nodes += document.weight;
        if let Some(span) = named_at.filter(|_| self.sizes.nodes > 2 * yaml::MOST_NODES) {
            self.give_up(span, "the scenario grows too large here, once includes are expanded", SPLIT);
            return None;
        }
        self.including.push(real.to_owned());
        let root = self.expanded(&document.root, real.parent().unwrap_or(Path::new("")));
        let root = self.top_level(&root, real, included.map(|(_, outer)| outer));
        self.including.pop();
        root
    }

    /// The plain tree that a scenario file in `folder` stands for, in the combination that is being read.
    fn expanded(&mut self, root: &Node, folder: &Path) -> Node {
        self.read_moves(root);
        let is_outermost = self.including.len() == 1;
        let bindings = if is_outermost { self.bindings() } else { self.bindings_of_an_include(root) };
        let root = self.resolved(root, &bindings);
        if is_outermost {
            self.zone = value_under(&root, top::TIMEZONE).and_then(|zone| self.zone(zone));
        }
        self.with_rows(&root, folder, &bindings)
    }

    /// The date in the show's time zone.
    pub(super) fn today(&self) -> Date {
        self.selection.now.date(self.zone.as_ref())
    }

    fn document(&mut self, real: &Path, shown: &Path, named_at: Option<Span>) -> Option<Rc<Parsed>> {
        if !self.documents.contains_key(real) {
            let document = self.once_for_all(|reader| reader.parse(real, shown, named_at));
            self.documents.insert(real.to_owned(), document.map(Rc::new));
        }
        self.documents[real].clone()
    }

    /// An include that is not valid YAML gives nothing. The outermost file is then still read as far as it goes.
    fn parse(&mut self, real: &Path, shown: &Path, named_at: Option<Span>) -> Option<Parsed> {
        let file = self.open(real, shown, named_at, TextKind::Scenario)?;
        let mut document = yaml::parse(&self.sources[file]);
        let is_no_scenario = document.error.is_some() || !matches!(document.root.value, Value::Map(_));
        if let Some(span) = named_at.filter(|_| is_no_scenario && has_markdown_name(real)) {
            let message = format!("{} is Markdown, and not a scenario", quoted_name(shown));
            self.report_the_wrong_kind(span, message, step::INCLUDE.name, step::DECK);
            return None;
        }
        if let Some(error) = document.error.take() {
            self.report(error);
            if named_at.is_some() {
                return None;
            }
            self.complaints.is_muted = true;
        }
        document.warnings.drain(..).for_each(|warning| self.report(warning));
        self.aliases.append(&mut document.aliases);
        Some(document)
    }

    fn report_the_wrong_kind(&mut self, named_at: Span, message: String, written: &str, right: &Key) {
        let hint = format!("write `{}:` in place of `{written}:`", right.name);
        let edit = yaml::rekeying(&self.sources, named_at, written, right.name);
        self.report(Diagnostic::new(Code::Syntax, named_at, message, hint).with_edit(edit));
    }

    /// Adds the file to the sources in any case, and gives it if it holds text that can be parsed.
    pub(super) fn open(
        &mut self,
        real: &Path,
        shown: &Path,
        named_at: Option<Span>,
        kind: TextKind,
    ) -> Option<SourceId> {
        let (noun, key, largest, to_shorten) = match kind {
            TextKind::Scenario => ("scenario", "include", LARGEST_TEXT, SPLIT),
            TextKind::Deck => (
                "Markdown deck",
                "deck",
                LARGEST_DECK,
                "split it into several, and keep its pictures in files of their own",
            ),
        };
        let implied = if self.sources.files().is_empty() { self.implied_text(real) } else { None };
        self.sources.is_implied |= implied.is_some();
        let read = implied.map_or_else(|| self.world.text(real), |text| Ok(Decoded { text, guessed: None }));
        let read = read.and_then(|decoded| match decoded.text.len() > largest && kind == TextKind::Deck {
            true => Err(io::ErrorKind::FileTooLarge.into()),
            false => Ok(decoded),
        });
        let text = read.as_ref().map_or("", |decoded| &decoded.text);
        let file = self.sources.add(shown.to_owned(), real.to_owned(), text.into());
        let (span, name) = (named_at.unwrap_or(Span::new(file, 0..0)), quoted_name(shown));
        match &read {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                let holds_slides =
                    extension(real) == "pdf" || has_markdown_name(real) || has_presentation_name(real);
                let advice = if holds_slides { "" } else { "; `mpn new FILE` starts a scenario" };
                let hint = format!("check the path{advice}");
                self.complain(Code::MissingFile, span, format!("there is no file {name}"), hint);
            }
            _ if named_at.is_some() && is_deck(self.world, real) => {
                let message = format!("{name} holds slides, and is not a {noun}");
                self.report_the_wrong_kind(span, message, key, step::PDF);
            }
            Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
                self.give_up(span, &format!("{name} is larger than {} MB", largest >> 20), to_shorten)
            }
            Err(error) => {
                let hint = format!("name a {noun} file that this user can read");
                self.complain(Code::BadMedia, span, format!("cannot read {name}: {error}"), hint);
            }
            Ok(_) if self.sizes.bytes + text.len() > 3 * LARGEST_TEXT => {
                self.give_up(span, "the included files are larger than 48 MB in all", SPLIT);
            }
            Ok(_) if text.contains('\0') => {
                let hint =
                    "to show pictures or videos, name the folder that holds them, or list them in a scenario";
                let message = format!("{name} is not a text file, so it is not a {noun}");
                self.complain(Code::Syntax, span, message, hint);
            }
            Ok(decoded) => {
                self.sizes.bytes += text.len();
                if let Some(encoding) = decoded.guessed {
                    let first =
                        self.sources[file].character_at(text.find(|c: char| !c.is_ascii()).unwrap_or(0));
                    let message = format!("the file is not valid UTF-8; it was guessed to be {encoding}");
                    let hint = "check that this line reads right, and save the file as UTF-8";
                    self.complain(Code::Encoding, first, message, hint);
                }
                return Some(file);
            }
        }
        None
    }
}
