//! Reads crops, captions, slow moves, keyframes and transitions.

use std::path::Path;

use super::fields::{Field, Fields};
use super::treatment::{Keyframes, Motion, Treatment};
use super::{Body, Context, Reader, Role};
use crate::base::diagnostic::{Code, listed};
use crate::base::file_names::extension;
use crate::base::stage::Rect;
use crate::base::time::Time;
use crate::base::transition::{Effect, EffectKind, Side};
use crate::base::tween::{Ease, Keyframe, When};
use crate::language::keys::{HOW_TO_CAPTION, Key, effect, keyframe, step};
use crate::language::template::{Template, holes_in};
use crate::language::yaml::{Node, Value};
use crate::model::net::StepId;

const MOST_KEYFRAMES: usize = 1000;
const KEYFRAME: &str = "- {time: 2s, opacity: 0}";
/// `auto` takes these in turn.
const AUTOMATIC: [Motion; 4] = [Motion::In, Motion::Pan(Side::Right), Motion::Out, Motion::Pan(Side::Left)];

impl Reader<'_> {
    /// Gives nothing for a step that has none of these keys, which most do not.
    pub(super) fn treatment(
        &mut self,
        id: StepId,
        is_narrated: bool,
        fields: &mut Fields,
        context: &Context,
    ) -> Option<Box<Treatment>> {
        let body = &self.script.steps[id].body;
        let is_image = matches!(body, Body::Image(_));
        let is_video = matches!(body, Body::Clip(clip) if clip.role == Role::Video);
        let mut can_move = Vec::new();
        let mut take = |key, applies: bool| if applies { fields.take(key) } else { None };
        let (crop, caption) =
            (take(step::CROP, is_image || is_video), take(step::CAPTION, is_image || is_video));
        let (motion, animate) = (take(step::MOTION, is_image), take(step::ANIMATE, true));
        crop.or(caption).or(motion).or(animate)?;
        if body.is_picture() {
            can_move.extend([keyframe::AT, keyframe::SIZE, keyframe::OPACITY]);
        }
        if is_image || is_video {
            can_move.push(keyframe::CROP);
        }
        if is_narrated || matches!(body, Body::Clip(_)) {
            can_move.push(keyframe::VOLUME);
        }
        let is_inherited =
            |field: Field| context.each.keys().iter().any(|given| given.key_span == field.key_span);
        if let Some(caption) =
            caption.filter(|&caption| is_inherited(caption) && seems_a_template(caption.node))
        {
            let message = "every picture gets this caption just as it is written";
            self.complain(Code::Doubtful, caption.node.span, message, HOW_TO_CAPTION);
        }
        if let Some(caption) = caption.filter(|caption| seems_a_subtitle_file(caption.node)) {
            let message = "this file's name is shown as the caption";
            self.complain(Code::Doubtful, caption.node.span, message, "for what it holds, write `subtitles`");
        }
        Some(Box::new(Treatment {
            crop: crop.and_then(|crop| self.crop(crop.node)),
            caption: caption
                .filter(|&caption| self.words(caption).is_some_and(|text| !text.trim().is_empty()))
                .and_then(|caption| Some(Template::parse(&caption.node.words()?))),
            motion: motion.and_then(|motion| self.motion(motion)),
            keyframes: match animate {
                Some(animate) => self.keyframes(animate.node, &can_move, is_inherited(animate), context),
                None => Keyframes::default(),
            },
        }))
    }

    pub(super) fn crop(&mut self, node: &Node) -> Option<Rect> {
        const HINT: &str =
            "write x, y, width and height in percent of the picture, like `crop: [25%, 0, 50%, 100%]`";
        let items = if let Value::List(items) = &node.value { &items[..] } else { &[] };
        let [x, y, width, height] = items else {
            self.wrong(node, "four percentages in brackets", HINT);
            return None;
        };
        let [x, y, width, height] = [x, y, width, height].map(|item| self.percentage(item, HINT));
        let crop = Rect { x: x?, y: y?, width: width?, height: height? };
        if crop.width.min(crop.height) < 0.001 || !Rect::UNIT.covers(&crop) {
            let message = "this crop is empty, or reaches past the edge of the picture";
            self.complain(Code::BadValue, node.span.through(items[3].span), message, HINT);
            return None;
        }
        Some(crop)
    }

    fn motion(&mut self, field: Field) -> Option<Motion> {
        let [left, right, up, down] =
            [Side::Left, Side::Right, Side::Up, Side::Down].map(|side| Some(Motion::Pan(side)));
        let automatic = AUTOMATIC[self.motion_count % AUTOMATIC.len()];
        self.motion_count += 1;
        let meanings = [Some(Motion::In), Some(Motion::Out), left, right, up, down, Some(automatic), None];
        self.keyword(field, meanings)?
    }

    /// Of keyframes that come from `each`, the properties that cannot move here are passed over.
    pub(super) fn keyframes(
        &mut self,
        node: &Node,
        can_move: &[&'static Key],
        is_inherited: bool,
        context: &Context,
    ) -> Keyframes {
        let mut all = Keyframes::default();
        let items = match &node.value {
            Value::List(items) if (1..=MOST_KEYFRAMES).contains(&items.len()) => &items[..],
            _ => {
                self.wrong(node, "a list of 1 to 1,000 keyframes", format!("write each like `{KEYFRAME}`"));
                return all;
            }
        };
        let mut before = None;
        for item in items {
            let Some(mut fields) = self.fields(item, keyframe::ALL, KEYFRAME) else { continue };
            let Some(when) = self.keyframe_time(item, &mut fields, before) else { continue };
            before = Some(when);
            let eases = [Ease::Linear, Ease::In, Ease::Out, Ease::Both];
            let ease = fields.take(keyframe::EASE).and_then(|ease| self.keyword(ease, eases));
            let ease = ease.unwrap_or(Ease::Linear);
            for Field { key, key_span, .. } in fields.clone().into_rest() {
                if can_move.contains(&key) {
                    self.keyframe_value(key, &mut fields, (when, ease), &mut all, context);
                } else if !is_inherited {
                    let hint = format!("it can move {}", listed(can_move.iter().map(|key| key.name)));
                    let message = format!("this step has no `{}` to animate", key.name);
                    self.complain(Code::BadValue, key_span, message, hint);
                }
            }
        }
        all
    }

    fn keyframe_time(&mut self, item: &Node, fields: &mut Fields, before: Option<When>) -> Option<When> {
        let Some(time) = fields.take(keyframe::TIME) else {
            if !fields.doubtful {
                let hint = format!("write it like `{KEYFRAME}`");
                self.complain(Code::BadValue, item.span, "this keyframe has no `time`", hint);
            }
            return None;
        };
        let when = match time.node.text() {
            Some(text) if text.trim_end().ends_with('%') => When::Share(self.share(time.node)?),
            _ => When::At(self.duration(time.node)?),
        };
        let goes_back = match (before, when) {
            (Some(When::At(before)), When::At(now)) => now < before,
            (Some(When::Share(before)), When::Share(now)) => now < before,
            _ => false,
        };
        if goes_back {
            let hint = "each `time` counts from the step's start, so they must rise";
            let message = "this keyframe is earlier than the one before it";
            self.complain(Code::BadValue, time.span(), message, hint);
        }
        Some(when)
    }

    fn keyframe_value(
        &mut self,
        key: &Key,
        fields: &mut Fields,
        (when, ease): (When, Ease),
        all: &mut Keyframes,
        context: &Context,
    ) {
        let Some(field) = fields.peek(key) else { return };
        if key == keyframe::AT || key == keyframe::SIZE {
            let Rect { x, y, width, height } = self.area(&mut Fields::inheriting(vec![field]), context);
            match key == keyframe::AT {
                true => all.at.push(Keyframe { when, ease, value: [x, y] }),
                false => all.size.push(Keyframe { when, ease, value: [width, height] }),
            }
        } else if key == keyframe::CROP {
            let value = self.crop(field.node).map(|Rect { x, y, width, height }| [x, y, width, height]);
            all.crop.extend(value.map(|value| Keyframe { when, ease, value }));
        } else if key == keyframe::OPACITY {
            all.opacity.extend(self.share(field.node).map(|share| Keyframe { when, ease, value: [share] }));
        } else {
            let value = self.volume(field.node).map(|gain| [gain.into()]);
            all.volume.extend(value.map(|value| Keyframe { when, ease, value }));
        }
    }

    /// Gives the transition between a sequence's own members, and the one that passes down to those inside them.
    pub(super) fn transitions(&mut self, fields: &mut Fields, context: &Context) -> [Option<Effect>; 2] {
        let written = fields.take_own(step::TRANSITION);
        if let Some((_, crossfade)) = written.zip(fields.peek_own(step::CROSSFADE)) {
            let message = "`crossfade` and `transition` both say how the members change";
            let hint = "write `transition: {kind: fade, for: ...}` alone";
            self.complain(Code::BadValue, crossfade.key_span, message, hint);
        }
        let passed_down = written.map_or(context.each.transition, |field| self.written_transition(field));
        let crossfade = fields.take(step::CROSSFADE).filter(|_| written.is_none()).map(|field| {
            let length = self.duration(field.node).filter(|&length| length > Time::ZERO)?;
            Some(Effect { length, runs_round_a_loop: false, ..Effect::USUAL })
        });
        [crossfade.unwrap_or(passed_down), passed_down]
    }

    fn written_transition(&mut self, field: Field) -> Option<Effect> {
        use EffectKind::{Dip, Fade, Push, Wipe};
        const KINDS: [Option<EffectKind>; 5] = [Some(Fade), Some(Dip), Some(Wipe), Some(Push), None];
        let usual = Effect::USUAL;
        if !matches!(field.node.value, Value::Map(_)) {
            return Some(Effect { kind: self.keyword(field, KINDS)??, ..usual });
        }
        let mut fields = self.fields(field.node, effect::ALL, "transition: {kind: push, for: 1s}")?;
        let sides = [Side::Left, Side::Right, Side::Up, Side::Down];
        let towards =
            fields.take(effect::TOWARDS).and_then(|side| self.keyword(side, sides)).unwrap_or(usual.towards);
        let length =
            fields.take(effect::FOR).and_then(|length| self.duration(length.node)).unwrap_or(usual.length);
        let kind = fields.take(effect::KIND).map_or(Some(usual.kind), |kind| self.keyword(kind, KINDS)?)?;
        (length > Time::ZERO).then_some(Effect { kind, length, towards, ..usual })
    }
}

/// Whether the caption has something that looks like a hole, and is none.
fn seems_a_template(caption: &Node) -> bool {
    let masked = caption.words().unwrap_or_default().masked();
    masked.matches("${").count() > holes_in(&masked, 0).count()
}

fn seems_a_subtitle_file(caption: &Node) -> bool {
    caption.text().is_some_and(|text| matches!(&*extension(Path::new(&**text)), "srt" | "vtt"))
}
