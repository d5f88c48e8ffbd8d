//! The subtitles of a clip, along the foot of its picture.

use super::display::{Item, Source};
use super::placement::Placement;
use crate::base::stage::{Align, Rect, TextStyle};
use crate::base::time::Time;
use crate::language::scenario::Body;
use crate::media::Caption;
use crate::model::engine::Playing;
use crate::paint::typeset::Paragraph;

pub(super) struct Subtitle {
    pub now: Option<Item>,
    pub next: Option<Item>,
    /// When the words change, in the scenario's time.
    pub changes_at: Time,
}

/// Gives nothing for a step without subtitles, or one that has stopped.
pub(super) fn at(placement: Placement, playing: &Playing, time: Time) -> Option<Subtitle> {
    let show = placement.show;
    let Body::Clip(clip) = &show.script.steps[playing.step].body else { return None };
    let subtitles = show.subtitles(clip.subtitles?).filter(|_| time < playing.stops_at())?;
    let picture = placement.visible(playing.step)?;
    let stage = show.script.stage.rect();
    let item_at = |position| {
        let (paragraph, rect) = subtitle(subtitles.caption_at(position)?, picture, stage);
        Some(Item::new(Source::Text(Box::new(paragraph)), rect, stage))
    };
    let position = clip.from + playing.offset(time);
    let (_, next) = subtitles.changes_around(position);
    let pass_end = clip.from + playing.pass?;
    Some(Subtitle {
        now: item_at(position),
        next: next.finite().and_then(item_at),
        changes_at: playing.stops_at().min(time + (next.min(pass_end) - position)),
    })
}

/// How a caption is set on a `picture`, and its box.
pub fn subtitle(Caption { text, emphasis }: Caption, picture: Rect, stage: Rect) -> (Paragraph, Rect) {
    let font_size = (stage.height / 21.0).min(picture.height / 7.0) as f32;
    let rect = Rect {
        x: picture.x + picture.width * 0.04,
        width: picture.width * 0.92,
        height: picture.height * 0.97,
        ..picture
    };
    let style = TextStyle { valign: Align::End, ..TextStyle::plain(font_size) };
    let size = [rect.width as f32, rect.height as f32];
    (Paragraph { text: text.into(), style, emphasis, size, banded: true }, rect)
}
