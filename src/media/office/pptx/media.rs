//! The videos and sounds of a slide.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use roxmltree::Node;

use super::parts::Part;
use super::shapes::{self, Lineage};
use super::timing::{Piece, State};
use crate::media::office::deck::{Clip, Loss, overlap};
use crate::media::office::xml::Element;

const VIDEOS: [&str; 2] = ["videoFile", "quickTimeFile"];
const SOUNDS: [&str; 2] = ["audioFile", "wavAudioFile"];

/// The element that makes a shape a video or a sound.
pub fn is_a_mark(element: Node) -> bool {
    VIDEOS.iter().chain(&SOUNDS).any(|name| element.is(name))
}

/// Each clip by the id of its shape. `size` is that of a slide.
pub fn clips<'a>(
    lineage: Lineage<'a>,
    part: &Part,
    size: [f64; 2],
    losses: &mut BTreeSet<Loss>,
) -> IndexMap<&'a str, Clip> {
    let mut clips = IndexMap::new();
    for (id, shape) in shapes::with_ids(lineage.slide) {
        let Some(properties) = shape.first_element_child().and_then(|first| first.at("nvPr")) else {
            continue;
        };
        let Some(mark) = properties.children().find(|&child| is_a_mark(child)) else { continue };
        let newer = properties.first("media");
        let named = |element| part.named_by(element, "embed").or_else(|| part.named_by(element, "link"));
        let Some(source) = newer.and_then(named).or_else(|| named(mark)) else { continue };
        let seconds = |element: &str, ends: [&str; 2]| {
            ends.map(|end| {
                newer.and_then(|newer| newer.at(element)?.number(end)).unwrap_or(0.0).max(0.0) / 1000.0
            })
        };
        let settings = settings_of(lineage.slide, id);
        let setting = |name| settings.and_then(|settings| settings.value(name));
        let is_muted = settings.and_then(|settings| settings.flag("mute")) == Some(true);
        let mut clip = Clip {
            source: source.target.clone(),
            is_linked: source.is_external,
            is_full_screen: settings.and_then(|settings| settings.parent()?.flag("fullScrn")) == Some(true),
            trims: seconds("trim", ["st", "end"]),
            fades: seconds("fade", ["in", "out"]),
            volume: if is_muted { Some(0.0) } else { setting("vol").and_then(fraction) },
            loops: settings.and_then(|settings| settings.at("cTn")?.value("repeatCount"))
                == Some("indefinite"),
            ..Clip::default()
        };
        if VIDEOS.iter().any(|name| mark.is(name)) {
            let [width, height] = size;
            let ([x, y, across, down], is_turned) =
                lineage.place_of(shape).unwrap_or(([0.0, 0.0, width, height], false));
            clip.area = Some([x / width, y / height, across / width, down / height]);
            clip.is_covered = is_covered(lineage, shape, [x, y, across, down]);
            clip.crop = shape.at("blipFill/srcRect").and_then(crop);
            losses.extend(is_turned.then_some(Loss::TurnedVideo));
        } else {
            let slides = setting("numSld").and_then(|count| count.parse::<usize>().ok());
            clip.further_slides = slides.unwrap_or(1).saturating_sub(1);
        }
        clips.entry(id).or_insert(clip);
    }
    clips
}

/// Whether a later shape is drawn over the video. An empty placeholder is not drawn, and another clip plays over it.
fn is_covered<'a>(lineage: Lineage<'a>, video: Node<'a, 'a>, place: [f64; 4]) -> bool {
    let is_empty =
        |shape: Node<'a, 'a>| shape.is("sp") && shapes::role(shape).is_some() && shape.first("t").is_none();
    let later = shapes::with_ids(lineage.slide).map(|(_, shape)| shape).skip_while(|&shape| shape != video);
    let drawn = later.filter(|&shape| !is_empty(shape) && !shape.descendants().any(is_a_mark));
    drawn.filter_map(|shape| lineage.place_of(shape)).any(|(other, _)| overlap(place, other))
}

/// Starts each clip that no animation starts: with the slide if the file says so, and else at a click of its own, where
/// PowerPoint waits for one on the clip itself. Also hides what is not to be seen while it is stopped.
pub fn start_the_rest<'a>(
    slide: Node<'a, 'a>,
    ids: impl Iterator<Item = &'a str>,
    states: &mut Vec<State<'a>>,
) {
    for id in ids {
        let settings = settings_of(slide, id);
        if settings.and_then(|settings| settings.flag("showWhenStopped")) == Some(false) {
            states.iter_mut().for_each(|state| _ = state.unseen.insert((id, Piece::Whole)));
        }
        if states.iter().flat_map(|state| &state.started).any(|&(started, _)| started == id) {
            continue;
        }
        let condition = settings.and_then(|settings| settings.at("cTn/stCondLst/cond"));
        match condition
            .filter(|condition| condition.value("evt").is_none())
            .and_then(|condition| condition.number("delay"))
        {
            Some(delay) => states[0].started.push((id, delay.max(0.0) / 1000.0)),
            None => states
                .push(State { unseen: states[states.len() - 1].unseen.clone(), started: vec![(id, 0.0)] }),
        }
    }
}

fn settings_of<'a>(slide: Node<'a, 'a>, id: &str) -> Option<Node<'a, 'a>> {
    slide
        .all("cMediaNode")
        .find(|node| node.at("tgtEl/spTgt").and_then(|target| target.value("spid")) == Some(id))
}

fn crop(margins: Node) -> Option<[f64; 4]> {
    let [left, top, right, bottom] =
        ["l", "t", "r", "b"].map(|side| margins.value(side).and_then(fraction).unwrap_or(0.0));
    let part = [left, top, 1.0 - left - right, 1.0 - top - bottom];
    Some(part).filter(|&[.., across, down]| across.min(down) > 0.001 && across * down < 1.0)
}

/// A share is written in thousandths of a percent, or in the strict form as a percentage.
fn fraction(text: &str) -> Option<f64> {
    let (digits, whole) = text.strip_suffix('%').map_or((text, 100_000.0), |digits| (digits, 100.0));
    digits
        .parse::<f64>()
        .ok()
        .filter(|number| number.is_finite())
        .map(|number| (number / whole).clamp(0.0, 1.0))
}
