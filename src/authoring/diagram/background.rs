//! A chain or a ring of asynchronous places, in a frame from which a `stop` takes the token.

use super::figure::{BAR_WIDTH, Figure, NAME_SIZE, PADDING, PORT, Shape};
use super::lanes::{GAP, LaneItem, Seat};
use super::markup::{Point, text_width};

const INDENT: f64 = 2.0 * PADDING + 10.0;
const ROOM_FOR_STOP: f64 = 22.0;

/// `members` are the places in the token's order, each with the name of the transition after it.
pub fn background(
    members: impl Iterator<Item = (LaneItem, Option<String>)>,
    is_ring: bool,
    width: f64,
) -> LaneItem {
    let mut figure = Figure::default();
    let (mut corner, mut tail) = ([INDENT, 0.0], None);
    let (mut entrance, mut first_seat) = ([0.0, PORT], None);
    for (node, onward) in members {
        let (under, size) = (figure.size[1], node.figure.size);
        let wraps = tail.is_some() && corner[0] + size[0] > width;
        if wraps {
            corner = [INDENT, under + 6.0];
        }
        let y = corner[1] + PORT;
        let head = [corner[0] + node.ports[0], y];
        let seat = node.seat.map(|(place, centre)| (place, corner[0] + centre));
        match tail {
            Some(tail) if wraps => connect(&mut figure, &back(tail, under, INDENT - 12.0, head), seat, false),
            Some(tail) => connect(&mut figure, &[tail, head], seat, false),
            None => (entrance, first_seat) = (head, seat),
        }
        figure.insert(corner, node.figure);
        let Some(name) = onward else { break };
        let room = GAP.max(text_width(&name, NAME_SIZE) + 8.0);
        let x = corner[0] + size[0] + room / 2.0;
        connect(&mut figure, &[[corner[0] + node.ports[1], y], [x - BAR_WIDTH / 2.0, y]], None, false);
        figure.add([x, y], Shape::Bar { length: 0.0, name, strategy: None, echo: false });
        (corner[0], tail) = (x + room / 2.0, Some([x + BAR_WIDTH / 2.0, y]));
        figure.size[0] = figure.size[0].max(corner[0] + 6.0);
    }
    connect(&mut figure, &[[0.0, PORT], entrance], None, false);
    if let Some(tail) = tail.filter(|_| is_ring) {
        let points = back(tail, figure.size[1], PADDING, entrance);
        connect(&mut figure, &points, first_seat, true);
        figure.size[1] += 6.0;
    }
    let mut node = LaneItem::framed(figure, "link", false, first_seat);
    node.figure.size[0] += ROOM_FOR_STOP;
    node
}

/// A way back to the left margin, under all that is drawn so far.
fn back([x, y]: Point, under: f64, margin: f64, head: Point) -> [Point; 6] {
    [[x, y], [x + 22.0, y], [x + 22.0, under], [margin, under], [margin, head[1]], head]
}

fn connect(figure: &mut Figure, points: &[Point], seat: Option<Seat>, closes_ring: bool) {
    let [x, y] = points[0];
    let mut through: Vec<Point> = points[1..].iter().map(|point| [point[0] - x, point[1] - y]).collect();
    figure.add([x, y], Shape::Arc { through: through.clone(), dashed: true, decides: false });
    if let (Some((place, centre)), Some(&[_, level])) = (seat, through.last()) {
        through.push([centre - x, level]);
        figure.add([x, y], Shape::Route { place, through, closes_ring });
    }
}
