//! The subtitles of a clip, along the foot of its picture.

use super::display::{Drawable, Owner, Visual};
use super::placement::{Placement, in_the_language, placed};
use super::pose::{Pose, Poses};
use crate::base::stage::{Align, Color, Rect, TextStyle};
use crate::base::theme::Theme;
use crate::base::time::Time;
use crate::language::scenario::Body;
use crate::media::StyledText;
use crate::model::engine::Playing;
use crate::model::net::StepId;
use crate::paint::typeset::{Paragraph, Typesetter};
use crate::show::Show;

const BAND: Color = Color([0, 0, 0, 190]);
/// The share of the picture's height that stays free under them.
const BELOW: f64 = 0.03;
/// The space under their last line, in sizes of their font.
const MARGIN: f64 = 0.4;
/// No slide stays for more cues than these.
const MOST_MEASURED: usize = 500;

pub(super) struct Subtitle {
    pub now: Option<Drawable>,
    pub next: Option<Drawable>,
    /// When the words change, in the scenario's time.
    pub changes_at: Time,
}

/// Gives nothing for a step without subtitles, or one that has stopped. They stand above whatever is `taken`.
pub(super) fn at(placement: Placement, playing: &Playing, time: Time, taken: &[Rect]) -> Option<Subtitle> {
    let show = placement.show;
    let Body::Clip(clip) = &show.script.steps[playing.step].body else { return None };
    let subtitles = show.subtitles(clip.subtitles?).filter(|_| time < playing.stops_at())?;
    let step = &show.script.steps[playing.step];
    let pose = Poses::of(show, playing.step).map_or(Pose::of(step), |poses| poses.at(time - playing.start));
    let picture = show.script.within_one_screen(placement.covered(playing.step, pose)?);
    let lower_half = Rect { y: picture.y + picture.height / 2.0, height: picture.height / 2.0, ..picture };
    let in_the_way = taken.iter().filter(|rect| rect.intersection(&lower_half).is_some());
    let lift = in_the_way.map(|rect| picture.bottom() - rect.y).fold(0.0, f64::max);
    let stage = show.script.stage.rect();
    let item_at = |position| {
        let (paragraph, rect) =
            subtitle(subtitles.caption_at(position)?, picture, stage, show.script.theme(playing.step));
        let paragraph = in_the_language(&show.script, paragraph);
        let item = Drawable::new(Visual::Text(Box::new(paragraph)), rect.moved(0.0, -lift), stage);
        Some(Drawable { origin: Some(Owner::Subtitles(playing.step)), ..item })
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
pub fn subtitle(words: StyledText, picture: Rect, stage: Rect, theme: &Theme) -> (Paragraph, Rect) {
    let (width, height) = (picture.width * 0.92, picture.height * (1.0 - BELOW));
    let rect = Rect { x: picture.x + picture.width * 0.04, width, height, ..picture };
    let mut style = TextStyle { valign: Align::End, ..TextStyle::plain(font_size(picture, stage) as f32) };
    let mut band = BAND;
    if theme.is_written {
        (style.font, style.color, band) = (theme.font.clone(), theme.color, theme.card().with_alpha(240));
    }
    let plain = Paragraph::new(words.text.into(), style, [rect.width as f32, rect.height as f32]);
    (Paragraph { emphasis: words.emphasis, band: Some(band), ..plain }, rect)
}

/// What two lines take of the foot of a `picture`.
pub(super) fn usual_height(picture: Rect, stage: Rect) -> f64 {
    BELOW * picture.height + (2.5 + MARGIN) * font_size(picture, stage)
}

/// What the tallest cue of a step takes of the foot of a `slide` that it lies over.
pub(super) fn tallest(show: &Show, id: StepId, slide: Rect, typesetter: &mut Typesetter) -> Option<f64> {
    let (script, stage) = (&show.script, show.script.stage.rect());
    let Body::Clip(clip) = &script.steps[id].body else { return None };
    let subtitles = show.subtitles(clip.subtitles?)?;
    let picture = script.within_one_screen(placed(show, id).filter(|picture| picture.covers(&slide))?);
    let played =
        subtitles.cues().filter(|(span, _)| span.end > clip.from && clip.to.is_none_or(|to| span.start < to));
    let heights = played.take(MOST_MEASURED).filter_map(|(span, _)| {
        let words = subtitles.caption_at(span.start.max(clip.from))?;
        let (paragraph, rect) = subtitle(words, picture, stage, script.theme(id));
        let height = typesetter.lines(&in_the_language(script, paragraph)).height;
        Some(slide.bottom() - rect.bottom() + f64::from(height))
    });
    heights.reduce(f64::max).map(|height| height + MARGIN * font_size(picture, stage))
}

fn font_size(picture: Rect, stage: Rect) -> f64 {
    (stage.height / 21.0).min(picture.height / 7.0)
}
