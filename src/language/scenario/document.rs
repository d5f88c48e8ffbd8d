//! One scenario file: its bytes, its top-level keys, and the files that it includes.

use std::io::{self, Read};
use std::path::Path;
use std::rc::Rc;

use super::fields::{Field, Fields};
use super::schedule::Entry;
use super::{Body, Context, Controls, Reader, Role, is_deck};
use crate::base::diagnostic::{Code, Span, quoted_name};
use crate::base::encoding;
use crate::base::output::extension;
use crate::base::stage::{Fit, Rect, Stage};
use crate::language::keys::{stage, top};
use crate::language::yaml::{self, Document, Node, Value};
use crate::model::net::StepId;

const FORMAT_VERSION: u64 = 1;
const LARGEST_FILE: usize = 16 << 20;
const SPLIT: &str = "use `repeat` for what recurs, and split a long show into several";
const EXAMPLE: &str = "a scenario lists its steps under `play:`, each like `- {text: Hello, for: 2s}`";

impl Reader {
    pub(super) fn outermost(&mut self, path: &Path) {
        let real = self
            .request
            .outermost
            .get_or_insert_with(|| path.canonicalize().unwrap_or_else(|_| path.to_owned()))
            .clone();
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
            self.complain(
                Code::BadReference,
                node.span,
                message,
                "remove this include; to play again, use `repeat` or `loop: true`",
            );
            return None;
        }
        let here = std::env::current_dir().and_then(|here| here.canonicalize()).unwrap_or_default();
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
        self.node_count += document.weight;
        if let Some(span) = named_at.filter(|_| self.node_count > 2 * yaml::MOST_NODES) {
            self.give_up(span, "the scenario grows too large here, once includes are expanded", SPLIT);
            return None;
        }
        self.including.push(real.to_owned());
        let root = self.top_level(&document.root, real, included.map(|(_, outer)| outer));
        self.including.pop();
        root
    }

    fn parse(&mut self, real: &Path, shown: &Path, named_at: Option<Span>) -> Option<Document> {
        let implied = if named_at.is_none() { self.implied_text(real) } else { None };
        self.sources.is_implied |= implied.is_some();
        let known = implied.or_else(|| self.request.texts.get(real).cloned());
        let bytes = known.map_or_else(|| read_bounded(real), |text| Ok(text.into_bytes()));
        let decoded =
            encoding::decode(bytes.as_deref().ok().filter(|b| b.len() <= LARGEST_FILE).unwrap_or_default());
        self.real_paths.push(real.to_owned());
        let file = self.sources.add(shown.to_owned(), decoded.text);
        let span = named_at.unwrap_or(Span::start_of(file));
        let name = quoted_name(shown);
        match bytes {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                self.complain(
                    Code::MissingFile,
                    span,
                    format!("there is no file {name}"),
                    if extension(real) == "pdf" {
                        "check the path"
                    } else {
                        "check the path; `mpn new FILE` starts a scenario"
                    },
                );
            }
            Err(error) => {
                self.complain(
                    Code::BadMedia,
                    span,
                    format!("cannot read {name}: {error}"),
                    "name a scenario file that this user can read",
                );
            }
            Ok(_) if named_at.is_some() && is_deck(real) => {
                let message = format!("{name} holds slides, and is not a scenario");
                self.complain(Code::Syntax, span, message, "write `pdf:` in place of `include:`");
            }
            Ok(bytes) if bytes.len() > LARGEST_FILE => {
                self.give_up(span, &format!("{name} is larger than 16 MB"), SPLIT)
            }
            Ok(bytes) if self.byte_count + bytes.len() > 3 * LARGEST_FILE => {
                self.give_up(span, "the included files are larger than 48 MB in all", SPLIT);
            }
            Ok(_) if self.sources.text(file).contains('\0') => {
                self.complain(
                    Code::Syntax,
                    span,
                    format!("{name} is not a text file, so it is not a scenario"),
                    "to show pictures or videos, name the folder that holds them, or list them in a scenario",
                );
            }
            Ok(bytes) => {
                self.byte_count += bytes.len();
                if let Some(encoding) = decoded.guessed {
                    self.warn_of_guess(file, encoding);
                }
                let parsed = yaml::parse(self.sources.text(file), file);
                let mut document = parsed.map_err(|mistake| self.report(mistake)).ok()?;
                document.warnings.drain(..).for_each(|warning| self.report(warning));
                return Some(document);
            }
        }
        None
    }

    fn warn_of_guess(&mut self, file: u32, encoding: &str) {
        let first = self.sources.text(file).lines().zip(1..).find_map(|(text, line)| {
            Some(Span { file, line, column: text.chars().position(|c| !c.is_ascii())? as u32 + 1, width: 1 })
        });
        let message = format!("the file is not valid UTF-8; it was guessed to be {encoding}");
        let hint = "check that this line reads right, and save the file as UTF-8";
        self.complain(Code::Encoding, first.unwrap_or(Span::start_of(file)), message, hint);
    }

    fn top_level(&mut self, root: &Node, real: &Path, outer: Option<&Context>) -> Option<StepId> {
        let Value::Map(entries) = &root.value else {
            let message = match root.value {
                Value::Empty => "the file is empty",
                Value::List(_) => "this is a bare list, not a scenario: `play:` is missing above it",
                _ => "this is plain text, not a scenario",
            };
            self.complain(Code::Syntax, root.span, message, EXAMPLE);
            return None;
        };
        self.check_version(entries)?;
        let mut fields = self.fields(root, top::ALL, "play: [...]")?;
        let [play, net, schedule] = [top::PLAY, top::NET, top::SCHEDULE].map(|key| fields.take(key));
        if let [first, second, ..] = [play, net, schedule].into_iter().flatten().collect::<Vec<_>>()[..] {
            let message =
                format!("a scenario has either `{}` or `{}`, not both", first.key.name, second.key.name);
            self.complain(Code::BadValue, second.key_span, message, "remove one of them");
        } else if let Some(schedule) = schedule {
            return self.scheduled(schedule, fields, real, outer);
        } else if let Some(zone) = fields.peek(top::TIMEZONE) {
            self.complain(Code::BadValue, zone.key_span, "`timezone` goes with a `schedule`", "remove it");
        }
        let context = self.settings(&mut fields, real, outer);
        if let (Some(Field { key, key_span, .. }), None, Some(_)) =
            (fields.peek(top::EACH).or(fields.peek(top::TRANSITION)), play, net)
        {
            let message = format!("`{}` goes with `play`, and not with `net`", key.name);
            self.complain(Code::BadValue, key_span, message, "remove it, or move it to a `sequence`");
        }
        let (transition, context) = self.for_members(&mut fields, &context);
        let Some(content) = play.or(net) else {
            if !fields.doubtful || entries.iter().all(|(_, value)| !matches!(value.value, Value::List(_))) {
                self.complain(
                    Code::Syntax,
                    root.span,
                    "this is not a scenario: it has no `play`, `net` or `schedule`",
                    EXAMPLE,
                );
            }
            return None;
        };
        Some(self.enclose(content.key_span, &context, |reader, inside| match play {
            Some(_) => Body::Sequence { members: reader.steps(content.node, inside), transition },
            None => reader.net_form(content.node, inside),
        }))
    }

    /// Reads a script for each entry, and a last one for the empty stage. All have the settings among `fields`.
    fn scheduled(
        &mut self,
        schedule: Field,
        fields: Fields,
        real: &Path,
        outer: Option<&Context>,
    ) -> Option<StepId> {
        if outer.is_some() {
            let hint = "put the schedule in the outermost file, and `include` each entry's steps from there";
            self.complain(
                Code::BadValue,
                schedule.key_span,
                "an included scenario cannot have a `schedule`",
                hint,
            );
            return None;
        }
        let mut entries = self.schedule(schedule.node, fields.peek(top::TIMEZONE));
        entries.push(Entry { id: None, play: None });
        for (index, Entry { id, play }) in entries.into_iter().enumerate() {
            if self.request.entry.is_some_and(|wanted| wanted != index) {
                continue;
            }
            let mut fields = fields.clone();
            let context = self.settings(&mut fields, real, None);
            let (transition, context) = self.for_members(&mut fields, &context);
            self.enclose(play.unwrap_or(schedule).key_span, &context, |reader, inside| Body::Sequence {
                members: play.map(|play| reader.steps(play.node, inside)).unwrap_or_default(),
                transition,
            });
            self.script.looping = play.map(|play| play.key_span);
            self.script.entry = Some((index, id));
            self.finish_script();
        }
        None
    }

    /// Comes before all else, since a later format's keys would only be noise.
    fn check_version(&mut self, entries: &[(Node, Node)]) -> Option<()> {
        let is_version = |key: &Node| key.text().is_some_and(|key| key.eq_ignore_ascii_case(top::MPN.name));
        let Some((_, node)) = entries.iter().find(|(key, _)| is_version(key)) else { return Some(()) };
        match self.integer::<u64>(node, "write `mpn: 1`, or leave it out") {
            Some(0) => self.wrong(node, "a format version from 1", "write `mpn: 1`, or leave it out"),
            Some(version) if version > FORMAT_VERSION => {
                let message = format!(
                    "this scenario is in format version {version}, and this mpn reads up to version {FORMAT_VERSION}"
                );
                self.complain(Code::BadValue, node.span, message, "install a newer mpn");
                return None;
            }
            _ => {}
        }
        Some(())
    }

    /// Of an included scenario, only the stage's size, the theme and the SoundFont count.
    fn settings(&mut self, fields: &mut Fields, real: &Path, outer: Option<&Context>) -> Context {
        let title = fields.take(top::TITLE).and_then(|title| self.words(title));
        let looping = fields.take(top::LOOP).filter(|looping| self.boolean(looping.node) == Some(true));
        let controls = fields.take(top::CONTROLS).and_then(|controls| self.keyword(controls, Controls::ALL));
        let requirements = fields.take(top::REQUIRE).map(|require| self.requirements(require.node));
        let mut stage_fields = fields
            .take(top::STAGE)
            .and_then(|field| self.fields(field.node, stage::ALL, "stage: {size: [1280, 720]}"));
        let size = stage_fields
            .as_mut()
            .and_then(|fields| fields.take(stage::SIZE))
            .and_then(|size| self.stage_size(size.node));
        let background = stage_fields
            .as_mut()
            .and_then(|fields| fields.take(stage::BACKGROUND))
            .and_then(|color| self.color(color.node));

        let folder: Rc<Path> = real.parent().unwrap_or(Path::new("")).into();
        let scope = self.script.steps.len();
        let mut context = match (outer, size) {
            (Some(outer), None) => Context { folder, scope, ..outer.clone() },
            (Some(outer), Some(size)) => {
                let placement = outer.placement.fit(size, Fit::Contain);
                Context { folder, scope, stage: Rect::sized(size), placement, ..outer.clone() }
            }
            (None, _) => {
                let default = Stage::default();
                let stage = Stage {
                    size: size.unwrap_or(default.size),
                    background: background.unwrap_or(default.background),
                };
                self.script.title = title;
                self.script.folder = folder.to_path_buf();
                self.script.stage = stage;
                self.script.controls = controls;
                self.script.requirements = requirements.unwrap_or_default();
                self.script.looping = looping.map(|looping| looping.span());
                Context {
                    folder,
                    stage: stage.rect(),
                    placement: stage.rect(),
                    soundfont: None,
                    scope,
                    parent: None,
                    depth: 0,
                    each: Rc::default(),
                    can_idle: false,
                }
            }
        };
        let own_theme = fields.take(top::THEME).and_then(|theme| self.theme(theme, &context));
        if let Some(theme) = own_theme.or_else(|| self.script.themes.get(&outer?.scope).cloned()) {
            if outer.is_none() {
                self.script.stage.background = background.unwrap_or(theme.background);
            }
            self.script.themes.insert(scope, theme);
        }
        if let Some(soundfont) = fields.take(top::SOUNDFONT) {
            context.soundfont = self.file(soundfont.node, Role::SoundFont, &context);
        }
        context
    }

    fn stage_size(&mut self, node: &Node) -> Option<[u32; 2]> {
        const HINT: &str = "write it in pixels, like `size: [1920, 1080]`";
        let sides = self.pair(node, "size: [1280, 720]")?.map(|side| {
            match self.integer::<u64>(side, HINT)? {
                0 => self.wrong(side, "a size above zero", HINT),
                pixels if pixels > Stage::LONGEST_SIDE.into() => {
                    self.complain(
                        Code::Limit,
                        side.span,
                        "a stage can be at most 8192 by 8192",
                        "use a smaller one: it is scaled to the screen",
                    );
                }
                pixels => return Some(pixels as u32),
            }
            None
        });
        Some([sides[0]?, sides[1]?])
    }
}

/// At most one byte over the limit. A pipe is never opened, since that could block.
fn read_bounded(path: &Path) -> io::Result<Vec<u8>> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other(if metadata.is_dir() {
            "it is a folder"
        } else {
            "it is a pipe or a device"
        }));
    }
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
