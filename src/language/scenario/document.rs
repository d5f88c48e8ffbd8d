//! The keys at the top of a scenario file.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use super::fields::{Field, Fields};
use super::schedule::UnreadEntry;
use super::{Body, Context, Controls, Reader, Role, Voice};
use crate::base::diagnostic::Code;
use crate::base::stage::{Fit, Rect, Stage};
use crate::language::keys::{stage, top};
use crate::language::yaml::{Node, Value};
use crate::model::net::StepId;

const FORMAT_VERSION: u64 = 1;
const EXAMPLE: &str = "a scenario lists its steps under `play:`, each like `- {text: Hello, for: 2s}`";

impl Reader<'_> {
    pub(super) fn top_level(&mut self, root: &Node, real: &Path, outer: Option<&Context>) -> Option<StepId> {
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
        if outer.is_none() {
            self.script.opening = root.span;
        }
        let mut fields = self.fields(root, top::ALL, "play: [...]")?;
        let [play, net, schedule] = [top::PLAY, top::NET, top::SCHEDULE].map(|key| fields.take(key));
        if let [first, second, ..] = [play, net, schedule].into_iter().flatten().collect::<Vec<_>>()[..] {
            let message =
                format!("a scenario has either `{}` or `{}`, not both", first.key.name, second.key.name);
            self.complain(Code::BadValue, second.key_span, message, "remove one of them");
        } else if let Some(schedule) = schedule {
            return self.scheduled(schedule, fields, real, outer);
        }
        let context = self.top_keys(&mut fields, real, outer);
        if let (Some(Field { key, key_span, .. }), None, Some(_)) =
            (fields.peek(top::EACH).or(fields.peek(top::TRANSITION)), play, net)
        {
            let message = format!("`{}` goes with `play`, and not with `net`", key.name);
            self.complain(Code::BadValue, key_span, message, "remove it, or move it to a `sequence`");
        }
        let (transition, context) = self.for_members(&mut fields, &context);
        let Some(content) = play.or(net) else {
            if !fields.doubtful || entries.iter().all(|(_, value)| !matches!(value.value, Value::List(_))) {
                let message = "this is not a scenario: it has no `play`, `net` or `schedule`";
                self.complain(Code::Syntax, root.span, message, EXAMPLE);
            }
            return None;
        };
        Some(self.enclose(content.key_span, &context, |reader, inside| match play {
            Some(_) => Body::Sequence { members: reader.steps(content.node, inside), transition },
            None => reader.net_form(content.node, inside),
        }))
    }

    /// Reads a script for each entry, and a last one for the empty stage. All have the keys among `fields`.
    fn scheduled(
        &mut self,
        schedule: Field,
        fields: Fields,
        real: &Path,
        outer: Option<&Context>,
    ) -> Option<StepId> {
        if outer.is_some() {
            let hint = "put the schedule in the outermost file, and `include` each entry's steps from there";
            let message = "an included scenario cannot have a `schedule`";
            self.complain(Code::BadValue, schedule.key_span, message, hint);
            return None;
        }
        let mut entries = self.schedule(schedule.node);
        entries.push(UnreadEntry { id: None, play: None });
        let opening = self.script.opening;
        for (index, UnreadEntry { id, play }) in entries.into_iter().enumerate() {
            if self.selection.entry.is_some_and(|wanted| wanted != index) {
                continue;
            }
            self.script.opening = opening;
            let mut fields = fields.clone();
            let context = self.top_keys(&mut fields, real, None);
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

    /// The version is checked before all else, since a later format's keys would only be noise.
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

    /// Of an included scenario, only the stage's size, the theme, the SoundFont, the voice and the signals count.
    fn top_keys(&mut self, fields: &mut Fields, real: &Path, outer: Option<&Context>) -> Context {
        let title = fields.take(top::TITLE).and_then(|title| self.words(title));
        let looping = fields.take(top::LOOP).filter(|looping| self.boolean(looping.node) == Some(true));
        let controls = fields.take(top::CONTROLS).and_then(|controls| self.keyword(controls, Controls::ALL));
        if let Some(signals) = fields.take(top::SIGNALS) {
            self.declare_signals(signals.node);
        }
        let requirements = fields.take(top::REQUIRE).map(|require| self.requirements(require.node));
        let stage_fields = fields
            .take(top::STAGE)
            .and_then(|field| self.fields(field.node, stage::ALL, "stage: {size: [1280, 720]}"));
        let mut stage_fields = stage_fields.unwrap_or_default();
        let size = stage_fields.take(stage::SIZE).and_then(|size| self.stage_size(size.node));
        let background = stage_fields.take(stage::BACKGROUND).and_then(|color| self.color(color.node));

        let folder: Rc<Path> = real.parent().unwrap_or(Path::new("")).into();
        let scope = self.script.steps.next_key();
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
                    voice: Arc::default(),
                    scope,
                    parent: None,
                    depth: 0,
                    each: Rc::default(),
                    can_idle: false,
                }
            }
        };
        self.script.stages.insert(scope, context.stage);
        let own_theme = fields.take(top::THEME).and_then(|theme| self.theme(theme, &context));
        if let Some(theme) = own_theme.or_else(|| self.script.themes.get(&outer?.scope).cloned()) {
            if outer.is_none() {
                self.script.stage.background = background.unwrap_or(theme.background);
            }
            self.script.themes.insert(scope, theme);
        }
        if let Some(field) = fields.take(top::LANGUAGE)
            && let Some(tag) = self.language(field.node)
        {
            context.voice = Arc::new(Voice::OfLanguage(tag.clone(), Some(field.node.span)));
            if outer.is_none() {
                self.script.language = Some(tag);
            }
        }
        if let Some(voice) = fields.take(top::VOICE).and_then(|voice| self.voice(voice.node, &context)) {
            context.voice = voice;
        }
        if let Some(settings) = fields.take(top::SETTINGS).filter(|_| outer.is_none()) {
            self.script.setting_rows = self.setting_rows(settings.node, &context);
        }
        if let Some(screens) = fields.take(top::SCREENS).filter(|_| outer.is_none()) {
            self.script.screens = self.screens(screens, &context);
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
                    let hint = "use a smaller one: it is scaled to the screen";
                    self.complain(Code::Limit, side.span, "a stage can be at most 8192 by 8192", hint);
                }
                pixels => return Some(pixels as u32),
            }
            None
        });
        Some([sides[0]?, sides[1]?])
    }
}
