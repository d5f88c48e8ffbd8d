//! The net over the player's picture, with its tokens.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::figure::{Figure, Shape};
use super::layout::lay_out;
use super::markup::{self, Point};
use super::paint;
use super::palette::ON_SCREEN;
use crate::base::stage::{Color, Rect};
use crate::base::time::Time;
use crate::media::{self, Raster};
use crate::model::engine::{Marking, Token};
use crate::model::net::{NetId, PlaceId};
use crate::paint::canvas::{Area, Canvas};
use crate::show::Show;

/// How long a token is seen on its way, after its transition has fired.
pub const TRAVEL: Time = Time::millis(400);
/// This is opaque, since words that showed through would tangle with the net's.
const PAPER: Color = Color([12, 14, 18, 255]);
const TOKEN: Color = Color([255, 214, 51, 255]);
const GLOW: Color = Color([255, 214, 51, 70]);
/// The rest is left to the seek bar.
const SHARE_OF_HEIGHT: f64 = 0.88;
const MARGIN: f64 = 16.0;

pub struct NetView {
    show: Arc<Show>,
    sheet: Option<DiagramSheet>,
}

/// The net as laid out for one size of canvas.
struct DiagramSheet {
    area: Area,
    figure: Figure,
    scale: f64,
    /// By place, and by whether the token comes round a ring.
    routes: HashMap<((NetId, PlaceId), bool), Vec<Point>>,
    /// The point of the figure at the canvas's corner, and the pixels from there on.
    drawn: Option<(Point, Option<Raster>)>,
}

impl NetView {
    /// Does no work until it is first drawn.
    pub fn new(show: Arc<Show>) -> NetView {
        NetView { show, sheet: None }
    }

    /// Sets every pixel of the canvas.
    pub fn draw(&mut self, canvas: &mut Canvas, marking: &Marking, now: Time) {
        let tokens = &marking.tokens;
        let whole = canvas.area();
        canvas.fill(whole, PAPER.premultiplied());
        let area = Area { height: (f64::from(whole.height) * SHARE_OF_HEIGHT) as u32, ..whole };
        self.sheet.take_if(|sheet| sheet.area != area);
        let sheet = self.sheet.get_or_insert_with(|| DiagramSheet::new(&self.show, area));

        // Of tokens that came together, the innermost is where the show is.
        let newest =
            tokens.iter().max_by_key(|token| (token.since, std::cmp::Reverse((token.net, token.place))));
        let focus =
            newest.and_then(|token| sheet.routes.get(&((token.net, token.place), false))?.last().copied());
        let origin = sheet.draw(canvas, focus);

        let nets = &self.show.program.nets;
        let firing = |token: &Token| (token.net, nets[token.net].bounds[token.place].filler, token.since);
        let on_circuit = |token: &Token| nets[token.net].circuit_of[token.place].is_some();
        let firings: HashSet<_> = tokens.iter().filter(|token| !on_circuit(token)).map(firing).collect();
        for token in tokens {
            let route = |closes_ring| sheet.routes.get(&((token.net, token.place), closes_ring));
            let Some(route) = route(!firings.contains(&firing(token))).or(route(false)) else { continue };
            let share = f64::from((now - token.since).share_of(TRAVEL));
            let point = along(route, share * share * (3.0 - 2.0 * share));
            let [x, y] = [0, 1].map(|axis| (point[axis] - origin[axis]) * sheet.scale);
            if area.rect().contains([x, y]) {
                for (radius, color) in [(13.0, GLOW), (8.0, TOKEN)] {
                    let radius = radius * sheet.scale;
                    let square =
                        Rect { x: x - radius, y: y - radius, width: 2.0 * radius, height: 2.0 * radius };
                    canvas.rounded(square, radius, color, None);
                }
            }
        }
    }
}

impl DiagramSheet {
    /// As large as shows all of the net, but never too small to read.
    fn new(show: &Show, area: Area) -> DiagramSheet {
        const MOST_PLACES_SEEN_WHOLE: usize = 600;
        let Rect { width, height, .. } = area.rect();
        let smallest = 0.72 * (height / 800.0).max(1.0);
        let places: usize = show.program.nets.iter().map(|proved| proved.net.places.len()).sum();
        let scales = std::iter::successors(Some((height / 420.0).max(smallest)), |scale| Some(scale * 0.93));
        let laid_out = |scale: f64| (lay_out(show, width / scale - 2.0 * MARGIN - 80.0), scale);
        let fits = |(figure, scale): &(Figure, f64)| {
            (figure.size[0] + 2.0 * MARGIN) * scale <= width
                && (figure.size[1] + 2.0 * MARGIN) * scale <= height
        };
        let (figure, scale) = scales
            .take_while(|&scale| scale >= smallest && places <= MOST_PLACES_SEEN_WHOLE)
            .map(laid_out)
            .find(fits)
            .unwrap_or_else(|| laid_out(smallest * 1.25));
        let routes = figure.marks.iter().filter_map(|mark| {
            let Shape::Route { place, through, closes_ring } = &mark.shape else { return None };
            let points = through.iter().map(|point| [mark.at[0] + point[0], mark.at[1] + point[1]]);
            Some(((*place, *closes_ring), std::iter::once(mark.at).chain(points).collect()))
        });
        DiagramSheet { area, scale, routes: routes.collect(), figure, drawn: None }
    }

    /// Draws the part round `focus`, and gives the point of the figure at the canvas's corner.
    fn draw(&mut self, canvas: &mut Canvas, focus: Option<Point>) -> Point {
        let pixels = [self.area.width, self.area.height];
        let seen = pixels.map(|side| f64::from(side) / self.scale);
        let origin = [0, 1].map(|axis| {
            let (spare, before) =
                (seen[axis] - self.figure.size[axis], self.drawn.as_ref().map(|(at, _)| at[axis]));
            if spare >= 0.0 {
                return -spare / 2.0;
            }
            let Some(focus) = focus.map(|focus| focus[axis]) else { return before.unwrap_or(-MARGIN) };
            // The view stays until the focus nears its edge, like a page that is turned.
            let stays = |origin: &f64| (0.06..0.8).contains(&((focus - origin) / seen[axis]));
            before.filter(stays).unwrap_or((focus - 0.25 * seen[axis]).clamp(-MARGIN, MARGIN - spare))
        });
        self.drawn.take_if(|(before, _)| *before != origin);
        let (_, raster) = self.drawn.get_or_insert_with(|| {
            let marks = self.figure.marks.iter().filter(|mark| {
                let [near, far] = mark.bounds();
                (0..2).all(|axis| far[axis] >= origin[axis] && near[axis] <= origin[axis] + seen[axis])
            });
            let body = paint::marks(marks, origin.map(|edge| -edge), &ON_SCREEN);
            (origin, media::draw_svg(&markup::document(seen, "", "none", &body), pixels).ok())
        });
        if let Some(raster) = raster {
            canvas.draw(raster, [0, 0], self.area, 1.0);
        }
        origin
    }
}

/// The point at `share` of the way along a route.
fn along(route: &[Point], share: f64) -> Point {
    let length = |leg: &[Point]| (leg[1][0] - leg[0][0]).hypot(leg[1][1] - leg[0][1]);
    let mut left = share * route.windows(2).map(length).sum::<f64>();
    for leg in route.windows(2) {
        if left < length(leg) {
            return [0, 1].map(|axis| leg[0][axis] + (leg[1][axis] - leg[0][axis]) * left / length(leg));
        }
        left -= length(leg);
    }
    route[route.len() - 1]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::show::Playthrough;

    const SIZE: [u32; 2] = [1280, 720];

    fn show_of(waits: usize) -> Arc<Show> {
        crate::show::tests::show_of(&format!("play:\n{}", "- wait: 1\n".repeat(waits)))
    }

    /// The column of the token's first pixel.
    fn token_at(view: &mut NetView, now: Time) -> u32 {
        let mut pixels = vec![u32::MAX; (SIZE[0] * SIZE[1]) as usize];
        let marking = Playthrough::planned(&view.show, &[]).engine().marking(now);
        view.draw(&mut Canvas::new(&mut pixels, SIZE), &marking, now);
        let bottom = &pixels[(SIZE[0] * SIZE[1]) as usize * 88 / 100..];
        assert!(bottom.iter().all(|&pixel| pixel == PAPER.premultiplied()), "nothing shows through");
        let first = pixels.iter().position(|&pixel| pixel == TOKEN.premultiplied()).expect("a token is seen");
        first as u32 % SIZE[0]
    }

    #[test]
    fn a_token_travels_into_its_place_and_rests() {
        let mut view = NetView::new(show_of(3));
        let [leaving, midway, arrived, later] =
            [1000, 1200, 1400, 1900].map(|millis| token_at(&mut view, Time::millis(millis)));
        assert!(leaving < midway && midway < arrived);
        assert_eq!(arrived, later);
    }

    #[test]
    fn the_view_of_a_large_net_follows_the_token() {
        let mut view = NetView::new(show_of(2000));
        for seconds in [0, 1000, 1999, 40] {
            token_at(&mut view, Time::seconds(seconds));
        }
    }
}
