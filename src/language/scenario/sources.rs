//! Opens a scenario's own files: the outermost one, and those that it includes.

use std::io;
use std::path::Path;
use std::rc::Rc;

use super::{Body, Context, Reader, Role};
use crate::base::diagnostic::{Code, SourceId, Span, quoted_name};
use crate::base::encoding::Decoded;
use crate::base::file_names::extension;
use crate::language::world::{LARGEST_TEXT, is_deck};
use crate::language::yaml::{self, Node, Parsed};
use crate::model::net::StepId;

const SPLIT: &str = "use `repeat` for what recurs, and split a long show into several";

impl Reader<'_> {
    pub(super) fn outermost(&mut self, path: &Path) {
        let real = self.world.resolve(path).unwrap_or_else(|_| path.to_owned());
        self.scenario(&real, path, None);
        if self.schedule.is_none() {
            self.finish_script();
        }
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
        let here = self.world.resolve(Path::new(".")).unwrap_or_default();
        let scenario =
            self.scenario(&real, real.strip_prefix(here).unwrap_or(&real), Some((node.span, context)))?;
        Some(Body::Include { scenario, file })
    }

    fn scenario(&mut self, real: &Path, shown: &Path, included: Option<(Span, &Context)>) -> Option<StepId> {
        let named_at = included.map(|(span, _)| span);
        if !self.documents.contains_key(real) {
            let document = self.parse(real, shown, named_at);
            self.documents.insert(real.to_owned(), document.map(Rc::new));
        }
        let document = self.documents[real].clone()?;
        self.sizes.nodes += document.weight;
        if let Some(span) = named_at.filter(|_| self.sizes.nodes > 2 * yaml::MOST_NODES) {
            self.give_up(span, "the scenario grows too large here, once includes are expanded", SPLIT);
            return None;
        }
        self.including.push(real.to_owned());
        let root = self.top_level(&document.root, real, included.map(|(_, outer)| outer));
        self.including.pop();
        root
    }

    /// An include that is not valid YAML gives nothing. The outermost file is then still read as far as it goes.
    fn parse(&mut self, real: &Path, shown: &Path, named_at: Option<Span>) -> Option<Parsed> {
        let file = self.open(real, shown, named_at)?;
        let mut document = yaml::parse(&self.sources[file]);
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

    /// Adds the file to the sources in any case, and gives it if it holds text that can be parsed.
    fn open(&mut self, real: &Path, shown: &Path, named_at: Option<Span>) -> Option<SourceId> {
        let implied = if named_at.is_none() { self.implied_text(real) } else { None };
        self.sources.is_implied |= implied.is_some();
        let read = implied.map_or_else(|| self.world.text(real), |text| Ok(Decoded { text, guessed: None }));
        let text = read.as_ref().map_or("", |decoded| &decoded.text);
        let file = self.sources.add(shown.to_owned(), real.to_owned(), text.into());
        let (span, name) = (named_at.unwrap_or(Span::new(file, 0..0)), quoted_name(shown));
        match &read {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                let advice = if extension(real) == "pdf" { "" } else { "; `mpn new FILE` starts a scenario" };
                let hint = format!("check the path{advice}");
                self.complain(Code::MissingFile, span, format!("there is no file {name}"), hint);
            }
            _ if named_at.is_some() && is_deck(self.world, real) => {
                let message = format!("{name} holds slides, and is not a scenario");
                self.complain(Code::Syntax, span, message, "write `pdf:` in place of `include:`");
            }
            Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
                self.give_up(span, &format!("{name} is larger than 16 MB"), SPLIT)
            }
            Err(error) => {
                let hint = "name a scenario file that this user can read";
                self.complain(Code::BadMedia, span, format!("cannot read {name}: {error}"), hint);
            }
            Ok(_) if self.sizes.bytes + text.len() > 3 * LARGEST_TEXT => {
                self.give_up(span, "the included files are larger than 48 MB in all", SPLIT);
            }
            Ok(_) if text.contains('\0') => {
                let hint =
                    "to show pictures or videos, name the folder that holds them, or list them in a scenario";
                let message = format!("{name} is not a text file, so it is not a scenario");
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
