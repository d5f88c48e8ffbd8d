//! A net as rows, read like lines of text. A place that holds nets is a frame round their own rows.

use std::collections::HashMap;

use super::background::background;
use super::caption::{self, Caption};
use super::figure::{DETAIL_SIZE, Figure, LANE, LONGEST_NAME, NAME_SIZE, PADDING, PORT, RADIUS, Shape};
use super::lanes::{self, BarCaption, GAP, Lane, LaneEnd, LaneItem};
use super::markup::{Anchor, text_width};
use crate::base::terminal::shortened;
use crate::language::scenario::Body;
use crate::model::check::{Bounds, OrderedNet};
use crate::model::net::{Medium, NetId, PerTransition, PlaceId, Strategy, TransitionId};
use crate::show::Show;

const ROW_GAP: f64 = 18.0;
/// What a frame, and the bars and places beside it, take from the width of the net inside.
const FRAME_ROOM: f64 = 2.0 * (GAP + PADDING) + 100.0;
const NARROWEST: f64 = 480.0;

/// The whole show, in rows that are about `width` wide.
pub fn lay_out(show: &Show, width: f64) -> Figure {
    rows(show, show.program.root(), width)
}

fn rows(show: &Show, net: NetId, width: f64) -> Figure {
    let proved = &show.program.nets[net];
    let names = show.transition_names(net);
    let captions: PerTransition<BarCaption> = (names.iter().zip(&proved.net.transitions))
        .map(|(name, transition)| BarCaption {
            name: shortened(name, LONGEST_NAME),
            strategy: caption::strategy(transition),
        })
        .collect();
    let ranks = ranks(proved);
    let transitions = proved.net.transitions.iter_enumerated();
    let in_the_background = transitions.filter(|(_, transition)| proved.net.is_background(transition));
    let onward: HashMap<PlaceId, TransitionId> =
        in_the_background.map(|(id, transition)| (transition.inputs[0], id)).collect();
    let is_written = matches!(show.script.steps[proved.net.step].body, Body::Net(_));
    let inner_width = (width - FRAME_ROOM).max(NARROWEST);
    let mut widths = vec![0.0_f64; ranks[proved.last()] + 1];
    let mut all = Vec::new();
    for id in downward(proved, &ranks, is_written) {
        let circuit = proved.circuit(id);
        let node = match circuit {
            Some(circuit) => {
                let name_after = |id| onward.get(&id).map(|&next| captions[next].name.clone());
                let members =
                    circuit.places.iter().map(|&id| (place(show, net, id, inner_width), name_after(id)));
                background(members, circuit.is_ring, inner_width)
            }
            None => place(show, net, id, inner_width),
        };
        let (Bounds { filler, taker }, content) = (proved.bounds[id], &proved.net.places[id]);
        let (columns, from, to) = match content.medium {
            Medium::Start => ([0, 1], None, LaneEnd::Bar(taker)),
            Medium::End => ([ranks[filler], ranks[filler] + 1], Some(filler), LaneEnd::Nowhere),
            _ => ([ranks[filler], ranks[taker]], Some(filler), LaneEnd::Bar(taker)),
        };
        widths[columns[0]] = widths[columns[0]].max(node.figure.size[0] + captions[filler].width());
        let decides = proved.net.transitions[taker].strategy == Strategy::Master(id);
        let (dashed, is_stopped) = (content.asynchronous, circuit.is_some());
        all.push((id, Lane { node, columns, from, to, dashed, decides, is_stopped }));
    }

    let starts = row_starts(&widths, width);
    let row_of = |column: usize| starts.partition_point(|&start| start <= column) - 1;
    let mut rows: Vec<Vec<Lane>> = starts.iter().map(|_| Vec::new()).collect();
    for (id, mut lane) in all {
        let [first, last] = lane.columns;
        let (row, last_row) = (row_of(first), row_of(last - 1));
        if last_row > row {
            // Only the two ends of a long arc are drawn, each with the name of the other.
            let to = LaneEnd::Later(format!("to {}", captions[proved.bounds[id].taker].name));
            let (to, last) = (std::mem::replace(&mut lane.to, to), last - starts[last_row]);
            let node = arrival(&show.place_name(net, id));
            rows[last_row].push(Lane { node, columns: [0, last], from: None, to, ..lane });
        }
        let last = starts.get(row + 1).map_or(last, |&next| next.min(last));
        rows[row].push(Lane { columns: [first - starts[row], last - starts[row]], ..lane });
    }
    let mut figure = Figure::default();
    for (index, row) in rows.into_iter().enumerate() {
        let top = if index == 0 { 0.0 } else { figure.size[1] + ROW_GAP };
        figure.insert([0.0, top], lanes::row(row, &captions, index > 0));
    }
    figure
}

/// For each synchronous transition, the most transitions on a path from Start to it, itself included.
fn ranks(proved: &OrderedNet) -> PerTransition<usize> {
    let mut ranks = proved.net.per_transition(0);
    for &id in &proved.order {
        let transition = &proved.net.transitions[id];
        let taken = transition.inputs.iter().chain(&transition.stops);
        let before = taken.map(|&place| ranks[proved.bounds[place].filler]);
        ranks[id] = before.max().unwrap_or(0) + 1;
    }
    ranks
}

/// The places, each branch to its end before the next. A circuit stands once, as its first place.
fn downward(proved: &OrderedNet, ranks: &PerTransition<usize>, is_written: bool) -> Vec<PlaceId> {
    let mut waiting = proved.net.per_transition(0);
    for &place in proved.order.iter().flat_map(|&id| &proved.net.transitions[id].outputs) {
        waiting[proved.bounds[place].taker] += 1;
    }
    // End counts as taken by the transition that fills it, and Start is filled by none.
    waiting[proved.last()] -= 1;
    waiting[proved.order[0]] += 1;
    let is_start = |place: &PlaceId| matches!(proved.net.places[*place].medium, Medium::Start);
    let mut stack: Vec<PlaceId> = proved.net.places.keys().filter(is_start).collect();
    let mut order = Vec::new();
    while let Some(place) = stack.pop() {
        order.push(place);
        let taker = proved.bounds[place].taker;
        waiting[taker] -= 1;
        if waiting[taker] == 0 {
            let mut outputs = proved.net.transitions[taker].outputs.clone();
            if is_written {
                // A script's order is already free of crossings; an author's list need not be.
                let taker_of = |place: PlaceId| proved.bounds[place].taker;
                outputs.sort_by_key(|&place| (std::cmp::Reverse(ranks[taker_of(place)]), taker_of(place)));
            }
            stack.extend(outputs.into_iter().rev());
        }
    }
    order
}

/// The first column of each row. Neither Start nor End is left in a row of its own.
fn row_starts(widths: &[f64], most: f64) -> Vec<usize> {
    let (mut starts, mut used) = (vec![0], 0.0);
    for (column, width) in widths.iter().enumerate() {
        used += width;
        if used > most && column > 1 && column + 1 < widths.len() {
            starts.push(column);
            used = width + GAP;
        }
    }
    starts
}

fn arrival(name: &str) -> LaneItem {
    let words = format!("from {}", shortened(name, LONGEST_NAME));
    let width = text_width(&words, DETAIL_SIZE) + 8.0;
    let mut figure = Figure { size: [width, PORT + 18.0], marks: Vec::new() };
    figure.note([width - 5.0, PORT + 4.0], words, Anchor::End);
    LaneItem { figure, ports: [0.0, width], seat: None }
}

fn place(show: &Show, net: NetId, id: PlaceId, width: f64) -> LaneItem {
    let caption = Caption::of(show, net, id);
    let words = text_width(&caption::short_name(&caption.name, LONGEST_NAME), NAME_SIZE)
        .max(text_width(&caption.detail, DETAIL_SIZE));
    let inner = caption::inner_nets(show, net, id);
    if inner.is_empty() {
        let radius = caption.radius();
        let size = [words.max(2.0 * radius) + 4.0, if radius < RADIUS { LANE - 22.0 } else { LANE }];
        let (mut figure, centre) = (Figure { size, marks: Vec::new() }, size[0] / 2.0);
        figure.add([centre, PORT], Shape::Place { caption, heads_frame: false });
        let ports = [centre - radius, centre + radius];
        return LaneItem { figure, ports, seat: Some(((net, id), centre)) };
    }
    let centre = PADDING + RADIUS;
    let mut figure = Figure { size: [centre + RADIUS + 10.0 + words, 2.0 * PORT - 6.0], marks: Vec::new() };
    for (inner, heading) in inner {
        for line in heading.iter().map(|line| shortened(line, 60)) {
            figure.size[0] = figure.size[0].max(PADDING + text_width(&line, DETAIL_SIZE));
            figure.note([PADDING, figure.size[1] + 16.0], line, Anchor::Start);
            figure.size[1] += 16.0;
        }
        figure.insert([PADDING, figure.size[1]], rows(show, inner, width));
    }
    let (kind, dashed) = (caption.kind, caption.asynchronous);
    figure.add([centre, PORT], Shape::Place { caption, heads_frame: true });
    LaneItem::framed(figure, kind, dashed, Some(((net, id), centre)))
}
