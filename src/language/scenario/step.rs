//! One step: its kind, and the keys that time it.

use std::rc::Rc;

use super::fields::{Field, Fields};
use super::{Body, Clip, Context, FileId, Name, Origin, Reader, Role, SOME_TIME, Step};
use crate::base::diagnostic::{Code, Diagnostic, Edit, Span, listed};
use crate::base::stage::{Color, Look};
use crate::base::time::Time;
use crate::language::keys::{Key, step};
use crate::language::template::Template;
use crate::language::yaml::{Node, Value};
use crate::model::net::{Limit, Repeat, StepId, StepRange, Strategy, Waiting};

pub(super) const MOST_STEPS: usize = 200_000;
const MOST_AFTERS: usize = 1_000_000;
const DEEPEST: usize = 24;
const ONE_ON_EACH_LINE: &str = "put each on a line of its own, like `- {text: Hello, for: 2s}`";
const EXAMPLE: &str = "- {text: Hello, for: 2s}";

/// Whether a step of this kind hands `each` on to its members.
fn passes_down(kind: &Key) -> bool {
    step::EACH.company.contains(&kind)
}

impl Reader<'_> {
    /// A list of at least one step.
    pub(super) fn steps(&mut self, node: &Node, context: &Context) -> Vec<StepId> {
        match &node.value {
            Value::List(items) if !items.is_empty() => {
                let read = |item| (!self.complaints.gave_up).then(|| self.step(item, context, None));
                let mut members = Vec::from_iter(items.iter().map_while(read));
                members.extend(self.pause_for_no_rows(node.span, &members, context));
                return members;
            }
            Value::Map(_) => self.wrong(node, "a list of steps", "put `- ` before each step"),
            _ => self.wrong(node, "a list of steps", ONE_ON_EACH_LINE),
        }
        vec![self.enclose(node.span, context, |_, _| Body::Wait(SOME_TIME))]
    }

    /// Adds a step with nothing but the body that `read` gives, which may add steps inside it.
    pub(super) fn enclose(
        &mut self,
        span: Span,
        context: &Context,
        read: impl FnOnce(&mut Reader, &Context) -> Body,
    ) -> StepId {
        let id = self.script.steps.next_key();
        self.script.steps.push(Step {
            span,
            opening: None,
            id: None,
            notes: None,
            parent: context.parent,
            scope: context.scope,
            extent: StepRange { start: id, end: id.next() },
            body: Body::Wait(SOME_TIME),
            delay: Time::ZERO,
            after: Vec::new(),
            repeat: Repeat::ONCE,
            repeat_span: span,
            limit: None,
            limit_span: span,
            asynchronous: false,
            exits: Box::default(),
            idle: None,
            sends: None,
            origin: Origin::Plain,
            fade_in: Time::ZERO,
            fade_out: Time::ZERO,
            look: Look::filling(context.placement),
            treatment: None,
        });
        self.script.steps[id].body = read(self, &Context { parent: Some(id), ..context.clone() });
        self.script.steps[id].extent.end = self.script.steps.next_key();
        id
    }

    pub(super) fn count_step(&mut self, span: Span) {
        self.sizes.steps += 1;
        if self.sizes.steps > MOST_STEPS {
            let message = "there are more than 200,000 steps, once aliases and includes are expanded";
            self.give_up(span, message, "use `repeat` for what recurs, and split a long show into several");
        }
    }

    /// `place` is its name, if it is a place of a net.
    pub(super) fn step(&mut self, node: &Node, context: &Context, place: Option<Name>) -> StepId {
        self.count_step(node.span);
        let mut fields = self.fields(node, step::ALL, EXAMPLE);
        let kind = fields.as_mut().and_then(|fields| self.kind(node, fields));
        if let Some((kind, fields)) = kind.zip(fields.as_mut()) {
            fields.inherited = context.each.keys();
            if passes_down(kind.key) {
                fields.inherited.retain(|field| field.key.company.contains(&kind.key));
            }
        }
        let group_fields = fields.as_mut().filter(|_| kind.is_some_and(|kind| step::IDLE.suits(kind.key)));
        let idle = group_fields.and_then(|fields| fields.take(step::IDLE));
        let idling = idle.map(|_| Context { can_idle: true, ..context.clone() });
        let context = idling.as_ref().unwrap_or(context);
        let mut is_stand_in = kind.is_none();
        let id = match kind.zip(fields.as_mut()) {
            None => self.enclose(node.span, context, |_, _| Body::Wait(SOME_TIME)),
            Some((kind, fields)) => {
                let read = |reader: &mut Reader, fields: &mut Fields, inside: &Context| {
                    let body = reader.body(kind, fields, inside);
                    is_stand_in = body.is_none();
                    body.unwrap_or(Body::Wait(SOME_TIME))
                };
                self.plain_or_shorthand(kind.key, kind.span(), fields, context, read)
            }
        };
        self.script.steps[id].opening = Some(node.span);
        self.script.steps[id].id = place.or_else(|| self.name(fields.as_mut()?.take(step::ID)?.node));
        let Some(mut fields) = fields else { return id };
        if self.sources[node.span.file].is_a_table() {
            self.script.steps[id].limit_span = node.span;
        }
        self.timing(id, &mut fields);
        self.exit(id, &mut fields, context);
        self.script.steps[id].idle = idle.map(|idle| self.positive_duration(idle.node).unwrap_or(SOME_TIME));
        // There is no quarrel with the keys of a step whose kind could not be read.
        if let Some(kind) = kind.filter(|_| !is_stand_in) {
            self.appearance(id, false, &mut fields, context);
            self.misplaced(fields, kind.key.name);
        }
        id
    }

    fn kind<'n>(&mut self, node: &Node, fields: &mut Fields<'n>) -> Option<Field<'n>> {
        match fields.take_any(step::KINDS)[..] {
            [kind] => return Some(kind),
            [] if fields.doubtful => {}
            [] => {
                let hint = format!(
                    "add one of {}; if these keys belong to the step above, remove the `- `",
                    listed(step::KINDS.iter().map(|kind| kind.name))
                );
                self.complain(Code::BadValue, node.span, "this step does not say what it plays", hint);
            }
            [first, second, ..] => {
                let has = |key| first.key == key || second.key == key;
                let sound = [first, second].into_iter().find(|field| field.key == step::AUDIO);
                let narration = sound.filter(|_| step::PICTURES.iter().any(|&key| has(key)));
                let hint = if has(step::TEXT) && has(step::COLOR) {
                    "to colour the text, write `style: {color: ...}`"
                } else if narration.is_some() {
                    "to have the picture stay as long as the sound, write `narration` in place of `audio`"
                } else if has(step::IMAGE) && has(step::TEXT) {
                    "for words on a picture, write `caption`; for words beside it, make a `slide`"
                } else if has(step::CHOOSE) {
                    "put what is seen during the question under `show`, as in `show: [{slide: Which?}]`"
                } else if has(step::WAIT) {
                    "to give a step a length, write `for`"
                } else {
                    "make them two steps, each with its own `- `; under `together:` they play at once"
                };
                let message = format!("a step cannot be both `{}` and `{}`", first.key.name, second.key.name);
                let edit =
                    narration.map(|field| Edit { span: field.key_span, text: step::NARRATION.name.into() });
                self.report(Diagnostic::new(Code::BadValue, second.key_span, message, hint).with_edit(edit));
            }
        }
        None
    }

    fn body(&mut self, kind: Field, fields: &mut Fields, context: &Context) -> Option<Body> {
        let node = kind.node;
        Some(match kind.key {
            key if key == step::IMAGE => Body::Image(self.picture(node, fields, context)),
            key if key == step::TEXT => Body::Text(
                self.lines(kind).map(|lines| Template::parse(&lines.words)).unwrap_or_default(),
                Box::new(self.style(fields.take(step::STYLE), context)),
            ),
            key if key == step::CLOCK => self.clock(kind, fields, context),
            key if key == step::TICKER => self.ticker(kind, fields, context),
            key if key == step::COLOR => Body::Color(self.color(node).unwrap_or(Color::BLACK)),
            key if key == step::SLIDE => self.slide(kind, fields, context),
            key if key == step::AUDIO => self.written_clip(Role::Audio, node, fields, context),
            key if key == step::VIDEO => self.written_clip(Role::Video, node, fields, context),
            key if key == step::MIDI => self.written_clip(Role::Midi, node, fields, context),
            key if key == step::WAIT => Body::Wait(self.duration(node).unwrap_or(SOME_TIME)),
            _ if context.depth == DEEPEST => {
                let hint = "move the inner steps up into an outer group";
                self.give_up(kind.key_span, "groups are nested more than 24 deep", hint);
                return None;
            }
            _ => {
                let each = if passes_down(kind.key) { context.each.clone() } else { Rc::default() };
                self.group(kind, fields, &Context { depth: context.depth + 1, each, ..context.clone() })?
            }
        })
    }

    fn group(&mut self, kind: Field, fields: &mut Fields, context: &Context) -> Option<Body> {
        Some(match kind.key {
            key if key == step::SEQUENCE => {
                let (transition, inside) = self.for_members(fields, context);
                let is_a_scene = fields.take(step::SCENE).and_then(|scene| self.boolean(scene.node));
                if let (Some(true), Some(sequence)) = (is_a_scene, context.parent) {
                    self.script.steps[sequence].origin = Origin::Overlays;
                }
                Body::Sequence { members: self.steps(kind.node, &inside), transition }
            }
            key if key == step::PDF => self.pdf(kind, fields, context),
            key if key == step::DECK => self.markdown_deck(kind, fields, context),
            key if key == step::FOLDER => self.folder(kind, fields, context),
            key if key == step::TOGETHER => {
                let limit = fields.peek_own(step::FOR).or(fields.peek_own(step::UNTIL));
                if let (Some(sync), Some(limit), None) =
                    (fields.peek_own(step::SYNC), limit, fields.peek(step::REPEAT))
                {
                    let message = format!("`{}` and `sync` both say when this group ends", limit.key.name);
                    let hint =
                        "remove one of them; to cap the length, add a `wait` member and use `sync: first`";
                    let clash = Diagnostic::new(Code::BadValue, limit.key_span, message, hint);
                    self.report(clash.with_note(sync.key_span, "and so does this"));
                }
                let (strategy, grace) = self.strategy(fields);
                Body::Together { members: self.steps(kind.node, context), strategy, grace }
            }
            key if key == step::CHOOSE => Body::Choose(Box::new(self.question(kind, fields, context)?)),
            _ => self.include(kind.node, context)?,
        })
    }

    /// `sync` and `grace`, of a group or of a transition.
    pub(super) fn strategy(&mut self, fields: &mut Fields) -> (Strategy<Name>, Time) {
        let Some(sync) = fields.take(step::SYNC) else { return (Strategy::All, Time::ZERO) };
        let strategy =
            self.name(sync.node).map_or(Strategy::First, |name| match &*name.text.to_lowercase() {
                "all" | "weak-and" => Strategy::All,
                "first" | "strong-or" => Strategy::First,
                _ => Strategy::Master(name),
            });
        let grace =
            if strategy == Strategy::All { Time::ZERO } else { self.optional_duration(fields, step::GRACE) };
        (strategy, grace)
    }

    fn written_clip(&mut self, role: Role, node: &Node, fields: &mut Fields, context: &Context) -> Body {
        let file = self.file(node, role, context);
        Body::Clip(Box::new(self.clip(role, file, node.span, fields, context)))
    }

    pub(super) fn clip(
        &mut self,
        role: Role,
        file: Option<FileId>,
        span: Span,
        fields: &mut Fields,
        context: &Context,
    ) -> Clip {
        let (from, to, trim_span) = self.trim(fields, span);
        let hold = if role == Role::Video { fields.take(step::HOLD) } else { None };
        Clip {
            role,
            file,
            from,
            to,
            trim_span,
            volume: fields.take(step::VOLUME).and_then(|volume| self.volume(volume.node)).unwrap_or(1.0),
            subtitles: fields.take(step::SUBTITLES).and_then(|file| self.subtitles(file.node, context)),
            duck: fields.take(step::DUCK).and_then(|duck| self.dip(duck.node)),
            outputs: fields.take(step::CHANNELS).and_then(|channels| self.outputs(channels.node)),
            soundfont: context.soundfont,
            hold: hold.and_then(|hold| self.boolean(hold.node)).unwrap_or(true),
        }
    }

    /// Gives `from` and `to`, and the place of the first of them, or else `span`.
    pub(super) fn trim(&mut self, fields: &mut Fields, span: Span) -> (Time, Option<Time>, Span) {
        let span = fields.peek(step::FROM).or(fields.peek(step::TO)).map_or(span, |trim| trim.span());
        let from = self.optional_duration(fields, step::FROM);
        (from, fields.take(step::TO).and_then(|to| self.positive_duration(to.node)), span)
    }

    /// `none` names no file, unless there is a file of that name.
    pub(super) fn subtitles(&mut self, node: &Node, context: &Context) -> Option<FileId> {
        let is_none = |name: &str| {
            name.trim().eq_ignore_ascii_case("none")
                && self.world.resolve(&context.folder.join(name)).is_err()
        };
        if node.text().is_some_and(|name| is_none(name)) {
            None
        } else {
            self.file(node, Role::Subtitles, context)
        }
    }

    /// The keys that any step may have.
    pub(super) fn timing(&mut self, id: StepId, fields: &mut Fields) {
        self.script.steps[id].notes = fields.take(step::NOTES).and_then(|notes| self.words(notes));
        self.script.steps[id].sends = fields.take(step::SEND).and_then(|send| self.sends(send.node));
        self.script.steps[id].delay = self.optional_duration(fields, step::DELAY);
        if let Some(after) = fields.take(step::AFTER) {
            self.script.steps[id].after = self.names(after.node);
            self.sizes.afters += self.script.steps[id].after.len();
            if self.sizes.afters > MOST_AFTERS {
                let hint = "put the steps in a group, and name that";
                self.give_up(after.key_span, "`after` names more than a million steps in all", hint);
            }
        }
        if let Some(asynchronous) = fields.take(step::ASYNC) {
            self.script.steps[id].asynchronous = self.boolean(asynchronous.node).unwrap_or(true);
        }
        self.pass_over_what_does_not_apply(id, fields);
        if let Some(repeat) = fields.take(step::REPEAT) {
            self.script.steps[id].repeat = self.repeat(repeat.node).unwrap_or(Repeat::ONCE);
            self.script.steps[id].repeat_span = repeat.span();
        }
        let (length, until) = (fields.take(step::FOR), fields.take(step::UNTIL));
        if let Some(length) = length {
            self.script.steps[id].limit =
                Some(Limit::For(self.positive_duration(length.node).unwrap_or(SOME_TIME)));
            self.script.steps[id].limit_span = length.span();
        }
        if let Some(until) = until {
            let ended_by = self.until(until);
            if let Some(length) = length {
                let hint = "to wait for a press but no longer than this, write `timeout` in place of `for`";
                let message = "`for` and `until` both set this step's length";
                let fault = Diagnostic::new(Code::BadValue, length.key_span, message, hint);
                self.report(fault.replacing(length.key_span, step::TIMEOUT.name));
            }
            let waiting = Waiting { until: ended_by, ..self.waiting(fields) };
            self.script.steps[id].limit = Some(Limit::Until(Box::new(waiting)));
            self.script.steps[id].limit_span = until.span();
        }
    }

    /// From `each`, a length goes only to a step that needs one, and `repeat` only to one that has its own.
    fn pass_over_what_does_not_apply(&self, id: StepId, fields: &mut Fields) {
        if fields.inherited.is_empty() {
            return;
        }
        let has_pass = self.script.has_pass(id);
        let has_limit = fields.peek_own(step::FOR).or(fields.peek_own(step::UNTIL)).is_some();
        let needs_a_length = !has_pass && !has_limit && !self.script.steps[id].asynchronous;
        fields.inherited.retain(|field| match field.key {
            key if key == step::FOR || key == step::UNTIL => needs_a_length,
            key if key == step::REPEAT => has_pass,
            _ => true,
        });
    }

    /// The keys of a picture or a sound that say how it is seen or heard.
    pub(super) fn appearance(
        &mut self,
        id: StepId,
        is_narrated: bool,
        fields: &mut Fields,
        context: &Context,
    ) {
        let body = &self.script.steps[id].body;
        let (is_picture, is_clip) = (body.is_picture(), matches!(body, Body::Clip(_)));
        if is_picture {
            self.script.steps[id].look = self.look(fields, context);
        }
        if is_picture || is_clip {
            self.script.steps[id].fade_in = self.optional_duration(fields, step::FADE_IN);
            self.script.steps[id].fade_out = self.optional_duration(fields, step::FADE_OUT);
            self.script.steps[id].treatment = self.treatment(id, is_narrated, fields, context);
        }
    }

    pub(super) fn optional_duration(&mut self, fields: &mut Fields, key: &Key) -> Time {
        fields.take(key).and_then(|field| self.duration(field.node)).unwrap_or_default()
    }
}
