//! One row of a net. Transitions are upright bars and each place has a level lane between two of them,
//! so no arc bends; and none crosses another unless `after` or the net form ties branches together.

use std::collections::BTreeMap;

use super::figure::{BAR_WIDTH, DETAIL_SIZE, Figure, LANE, NAME_SIZE, PADDING, PORT, Shape};
use super::markup::{Anchor, text_width};
use crate::model::net::{NetId, PerTransition, PlaceId, TransitionId};

/// Room for a bar and the arrow on each side of it.
pub const GAP: f64 = 44.0;

/// What stands on a lane.
pub struct LaneItem {
    pub figure: Figure,
    /// Where its arcs end and begin, from its left edge.
    pub ports: [f64; 2],
    pub seat: Option<Seat>,
}

/// The place that an incoming token goes to, and how far from the left edge its centre is.
pub type Seat = ((NetId, PlaceId), f64);

impl LaneItem {
    pub fn framed(mut figure: Figure, kind: &'static str, dashed: bool, seat: Option<Seat>) -> LaneItem {
        let size = [figure.size[0] + PADDING, figure.size[1] + 4.0];
        figure.add([0.0, 2.0], Shape::Frame { size, kind, dashed });
        figure.size = [size[0], size[1] + PADDING];
        LaneItem { figure, ports: [0.0, size[0]], seat }
    }
}

pub struct Lane {
    pub node: LaneItem,
    /// The column of bars before the node, and the one at which the lane ends.
    pub columns: [usize; 2],
    pub from: Option<TransitionId>,
    pub to: LaneEnd,
    pub dashed: bool,
    /// The place is its transition's master.
    pub decides: bool,
    /// The place leads to a `stop`.
    pub is_stopped: bool,
}

pub enum LaneEnd {
    Nowhere,
    Bar(TransitionId),
    /// The name of a transition in a later row.
    Later(String),
}

pub struct BarCaption {
    pub name: String,
    pub strategy: Option<String>,
}

impl BarCaption {
    /// The width of the bar with its words.
    pub fn width(&self) -> f64 {
        let strategy = self.strategy.as_ref().map_or(0.0, |words| text_width(words, DETAIL_SIZE));
        GAP.max(text_width(&self.name, NAME_SIZE).max(strategy) + 8.0)
    }
}

struct BarSpan {
    top: f64,
    bottom: f64,
    x: f64,
}

type BarSpans = BTreeMap<TransitionId, BarSpan>;

/// How far down a column of bars is taken: by the bar that last grew, and by all else.
#[derive(Clone, Copy, Default)]
struct ColumnUse {
    latest: Option<(TransitionId, f64)>,
    by_others: f64,
}

impl ColumnUse {
    fn floor(self, transition: Option<TransitionId>) -> f64 {
        let other = self.latest.filter(|&(latest, _)| Some(latest) != transition);
        other.map_or(self.by_others, |(_, bottom)| bottom.max(self.by_others))
    }
}

impl Lane {
    fn ends(&self) -> [(usize, Option<TransitionId>); 2] {
        let to = if let LaneEnd::Bar(to) = self.to { Some(to) } else { None };
        [(self.columns[0], self.from), (self.columns[1], to)]
    }
}

/// `lanes` come from top to bottom. In a row that `continues` another, the first bars are echoes.
pub fn row(lanes: Vec<Lane>, captions: &PerTransition<BarCaption>, continues: bool) -> Figure {
    let count = lanes.iter().map(|lane| lane.columns[1]).max().unwrap_or(0);
    let (tops, mut bars) = stack(&lanes, count);
    let mut widths = vec![0.0_f64; count + 1];
    lanes
        .iter()
        .for_each(|lane| widths[lane.columns[0]] = widths[lane.columns[0]].max(lane.node.figure.size[0]));

    let mut row = Figure::default();
    let mut lefts = Vec::new();
    for (column, bars) in bars.iter_mut().enumerate() {
        row.size[0] += spread(bars, captions, row.size[0]);
        lefts.push(row.size[0]);
        row.size[0] += widths[column];
        for (&transition, bar) in bars.iter() {
            let BarCaption { name, strategy } = &captions[transition];
            let (name, strategy, echo) = (name.clone(), strategy.clone(), continues && column == 0);
            row.add([bar.x, bar.top], Shape::Bar { length: bar.bottom - bar.top, name, strategy, echo });
            row.size[1] = row.size[1].max(bar.bottom - PORT + LANE);
        }
    }
    let right = row.size[0];
    for (lane, top) in lanes.into_iter().zip(tops) {
        let Lane { node, columns: [first, last], from, to, dashed, decides, is_stopped } = lane;
        let (left, y) = (lefts[first] + (widths[first] - node.figure.size[0]) / 2.0, top + PORT);
        let arc = |length: f64, decides| Shape::Arc { through: vec![[length, 0.0]], dashed, decides };
        if let Some(from) = from {
            let tail = bars[first][&from].x + BAR_WIDTH / 2.0;
            row.add([tail, y], arc(left + node.ports[0] - tail, false));
            if let Some((place, centre)) = node.seat {
                let through = vec![[left + centre - tail, 0.0]];
                row.add([tail, y], Shape::Route { place, through, closes_ring: false });
            }
        }
        let tail = left + node.ports[1];
        row.insert([left, top], node.figure);
        match to {
            LaneEnd::Nowhere => {}
            LaneEnd::Bar(to) => {
                let head = bars[last][&to].x - BAR_WIDTH / 2.0;
                row.add([tail, y], arc(head - tail, decides));
                if is_stopped {
                    row.note([head - 4.0, y - 8.0], "stop".to_owned(), Anchor::End);
                }
            }
            LaneEnd::Later(name) => {
                row.add([tail, y], arc(right - tail, decides));
                row.size[0] = row.size[0].max(right + 8.0 + text_width(&name, DETAIL_SIZE));
                row.note([right + 5.0, y + 4.0], name, Anchor::Start);
            }
        }
    }
    row
}

/// Puts each lane as high as those before it allow. Gives their tops, and the bars of each column.
fn stack(lanes: &[Lane], count: usize) -> (Vec<f64>, Vec<BarSpans>) {
    let (mut skyline, mut taken) = (vec![0.0_f64; count], vec![ColumnUse::default(); count + 1]);
    let mut bars: Vec<BarSpans> = (0..=count).map(|_| BarSpans::new()).collect();
    let mut tops = Vec::new();
    for lane in lanes {
        let [first, last] = lane.columns;
        let passed = taken[first + 1..last].iter().map(|column| column.floor(None));
        let at_ends = lane.ends().map(|(column, transition)| taken[column].floor(transition));
        let top = skyline[first..last].iter().copied().chain(passed).chain(at_ends).fold(0.0, f64::max);
        let bottom = top + lane.node.figure.size[1];
        skyline[first..last].fill(bottom);
        taken[first + 1..last].fill(ColumnUse { latest: None, by_others: bottom });
        for (column, transition) in lane.ends() {
            let by_others = taken[column].floor(transition);
            let Some(transition) = transition else {
                taken[column] = ColumnUse { latest: None, by_others: bottom };
                continue;
            };
            taken[column] = ColumnUse { latest: Some((transition, top + LANE)), by_others };
            let y = top + PORT;
            let bar = bars[column].entry(transition).or_insert(BarSpan { top: y, bottom: y, x: 0.0 });
            (bar.top, bar.bottom) = (bar.top.min(y), bar.bottom.max(y));
        }
        tops.push(top);
    }
    (tops, bars)
}

/// Sets the bars of a column from `left` on, side by side where they would overlap. Gives its width.
fn spread(bars: &mut BarSpans, captions: &PerTransition<BarCaption>, left: f64) -> f64 {
    const MOST_ABREAST: usize = 16;
    let width = bars.keys().map(|&transition| captions[transition].width()).fold(GAP, f64::max);
    let mut downward: Vec<&mut BarSpan> = bars.values_mut().collect();
    downward.sort_by(|a, b| a.top.total_cmp(&b.top));
    let mut free_from: Vec<f64> = Vec::new();
    for bar in downward {
        let slot = free_from.iter().position(|&free| free <= bar.top);
        let slot = slot.unwrap_or(free_from.len().min(MOST_ABREAST - 1));
        free_from.resize(free_from.len().max(slot + 1), 0.0);
        free_from[slot] = bar.bottom + LANE - 1.0;
        bar.x = left + (slot as f64 + 0.5) * width;
    }
    free_from.len() as f64 * width
}
