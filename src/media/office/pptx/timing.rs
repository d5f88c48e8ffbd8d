//! A slide's animations, as what is unseen and what starts to play after each click.

use std::collections::{BTreeMap, BTreeSet};

use roxmltree::Node;

use crate::media::office::deck::{Loss, MOST_PAGES};
use crate::media::office::xml::Element;

/// The effect that PowerPoint calls Appear, or as an exit Disappear.
const WITHOUT_MOTION: &str = "1";
const MOST_PARAGRAPHS: usize = 1000;

/// What an effect works on: a piece of the shape with this id.
pub type Target<'a> = (&'a str, Piece);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Piece {
    Whole,
    /// The fill and the outline, without the words.
    Background,
    Paragraph(usize),
}

/// The slide as it first appears, or as it is once all that a click sets off has happened.
#[derive(Default)]
pub struct State<'a> {
    pub unseen: BTreeSet<Target<'a>>,
    /// The id of each video and sound that starts, and its delay in seconds.
    pub started: Vec<(&'a str, f64)>,
}

/// There is always a first state.
pub fn states<'a>(slide: Node<'a, 'a>, losses: &mut BTreeSet<Loss>) -> Vec<State<'a>> {
    let timing = slide.first("timing");
    let sequences =
        || timing.into_iter().flat_map(|timing| timing.all("seq")).filter_map(|seq| seq.at("cTn"));
    let is_main = |sequence: &Node| sequence.value("nodeType") == Some("mainSeq");
    if sequences()
        .filter(|sequence| !is_main(sequence))
        .flat_map(effects)
        .any(|effect| class(effect) != "mediacall")
    {
        losses.insert(Loss::Animation);
    }
    let main = sequences().find(is_main);
    let mut states =
        vec![State { unseen: main.map(unseen_at_first).unwrap_or_default(), started: Vec::new() }];
    for group in
        main.and_then(|main| main.at("childTnLst")).into_iter().flat_map(|list| list.children_named("par"))
    {
        if waits_for_a_click(group) {
            states.push(State { unseen: states[states.len() - 1].unseen.clone(), started: Vec::new() });
        }
        let state = states.last_mut().expect("there is a first state");
        effects(group).for_each(|effect| state.apply(effect, losses));
        if states.len() > MOST_PAGES {
            break;
        }
    }
    // A click whose effects are all lost would do nothing.
    states.dedup_by(|later, earlier| later.unseen == earlier.unseen && later.started.is_empty());
    states
}

impl<'a> State<'a> {
    fn apply(&mut self, effect: Node<'a, 'a>, losses: &mut BTreeSet<Loss>) {
        let plays = |command: Node| command.value("cmd").is_some_and(|name| name.starts_with("play"));
        let is_plain = effect.value("presetID") == Some(WITHOUT_MOTION)
            && delay(effect) == 0.0
            && effect.first("graphicEl").is_none()
            && effect.at("subTnLst").is_none_or(|after| after.first("cBhvr").is_none());
        match class(effect) {
            "entr" => targets(effect).for_each(|target| _ = self.unseen.remove(&target)),
            "exit" => self.unseen.extend(targets(effect)),
            "mediacall" if effect.all("cmd").any(plays) => {
                return self.started.extend(targets(effect).map(|(id, _)| (id, delay(effect))));
            }
            _ => _ = losses.insert(Loss::Animation),
        }
        losses.extend((!is_plain).then_some(Loss::Animation));
    }
}

fn effects<'a>(within: Node<'a, 'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    within.all("cTn").filter(|node| node.value("presetClass").is_some())
}

fn class<'a>(effect: Node<'a, 'a>) -> &'a str {
    effect.value("presetClass").unwrap_or_default()
}

fn targets<'a>(effect: Node<'a, 'a>) -> impl Iterator<Item = Target<'a>> {
    let target = effect.first("spTgt");
    let pieces = match target.and_then(|target| target.first("pRg")) {
        Some(range) => {
            let [first, last] = ["st", "end"].map(|end| range.number(end).unwrap_or_default() as usize);
            (first..=last.min(MOST_PARAGRAPHS)).map(Piece::Paragraph).collect()
        }
        None if target.is_some_and(|target| target.at("bg").is_some()) => vec![Piece::Background],
        None => vec![Piece::Whole],
    };
    let id = target.and_then(|target| target.value("spid"));
    pieces.into_iter().filter_map(move |piece| Some((id?, piece)))
}

/// A thing is unseen at first if it enters before it leaves.
fn unseen_at_first<'a>(sequence: Node<'a, 'a>) -> BTreeSet<Target<'a>> {
    let mut first_classes = BTreeMap::new();
    for effect in effects(sequence).filter(|&effect| ["entr", "exit"].contains(&class(effect))) {
        targets(effect).for_each(|target| _ = first_classes.entry(target).or_insert(class(effect)));
    }
    first_classes.into_iter().filter(|&(_, class)| class == "entr").map(|(target, _)| target).collect()
}

fn waits_for_a_click(group: Node) -> bool {
    let conditions = || group.at("cTn/stCondLst").into_iter().flat_map(|list| list.children_named("cond"));
    conditions().any(|condition| condition.value("delay") == Some("indefinite"))
        && conditions().all(|condition| condition.value("evt") != Some("onBegin"))
}

/// The seconds from the click to the effect's start.
fn delay(effect: Node) -> f64 {
    let delays = effect.ancestors().filter_map(|node| node.at("stCondLst/cond")?.number("delay"));
    delays.sum::<f64>().max(0.0) / 1000.0
}
