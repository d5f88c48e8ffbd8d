//! A graph of states as Graphviz's DOT, or laid out as SVG.

use std::collections::BTreeMap;

use layout::core::base::Orientation;
use layout::core::color::Color;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use unicode_width::UnicodeWidthStr;

use super::graph::Graph;
use crate::base::escape;
use crate::base::terminal::printable;
use crate::workbench::net::Net;

const FONT_SIZE: usize = 13;
const CHARACTER_WIDTH: f64 = 7.9;
const LINE_HEIGHT: f64 = 16.0;
const MARGIN: f64 = 16.0;

pub struct SpaceDrawing<'a> {
    pub net: &'a Net,
    pub graph: &'a Graph,
    /// The lines of text in each node.
    pub label: &'a dyn Fn(usize) -> Vec<String>,
}

impl SpaceDrawing<'_> {
    /// The first state is blue and a deadlock red.
    fn fill(&self, node: usize) -> &'static str {
        match node {
            _ if self.graph.edges(node).is_empty() => "#fbd5d0",
            0 => "#d3e5fb",
            _ => "#f6f7f9",
        }
    }

    fn text(&self, node: usize) -> String {
        (self.label)(node).iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n")
    }

    fn name(&self, transition: u32) -> String {
        printable(&self.net.transitions[transition as usize].name)
    }

    pub fn dot(&self) -> String {
        let mut lines = vec![
            "digraph states {".to_owned(),
            r#"  node [shape=box, style="rounded,filled", fontname="sans-serif"];"#.to_owned(),
            r#"  edge [fontname="sans-serif"];"#.to_owned(),
        ];
        for node in 0..self.graph.node_count() {
            let (label, fill) = (escape::dot(&self.text(node)), self.fill(node));
            lines.push(format!(r#"  m{node} [label="{label}", fillcolor="{fill}"];"#));
            for edge in self.graph.edges(node) {
                let label = escape::dot(&self.name(edge.transition));
                lines.push(format!(r#"  m{node} -> m{} [label="{label}"];"#, edge.target));
            }
        }
        lines.join("\n") + "\n}\n"
    }

    pub fn svg(&self) -> String {
        let mut visual = VisualGraph::new(Orientation::TopToBottom);
        // Otherwise it checks the whole graph for cycles after every change.
        visual.dag.set_validate(false);
        let look = StyleAttr::new(Color::fast("black"), 1, None, 0, FONT_SIZE);
        let mut handles = Vec::new();
        for node in 0..self.graph.node_count() {
            let label = self.text(node);
            let (shape, size) = (ShapeKind::new_box(&label), text_size(&label).add(Point::new(20.0, 14.0)));
            let (orientation, fill) = (Orientation::LeftToRight, self.fill(node));
            let element = Element::create_with_properties(shape, look.clone(), orientation, size, fill);
            handles.push(visual.add_node(element));
        }
        for (node, &handle) in handles.iter().enumerate() {
            let mut names_by_target = BTreeMap::<u32, Vec<String>>::new();
            for edge in self.graph.edges(node) {
                names_by_target.entry(edge.target).or_default().push(self.name(edge.transition));
            }
            for (target, names) in names_by_target {
                let arrow = Arrow { look: look.clone(), ..Arrow::simple(&names.join(", ")) };
                visual.add_edge(arrow, handle, handles[target as usize]);
            }
        }
        let mut canvas = SvgWriter::new();
        visual.do_it(false, false, false, &mut canvas);
        canvas.finish()
    }
}

fn text_size(text: &str) -> Point {
    let columns = text.lines().map(UnicodeWidthStr::width).max().unwrap_or(0);
    Point::new(columns as f64 * CHARACTER_WIDTH, text.lines().count() as f64 * LINE_HEIGHT)
}

/// Stands in for the layout crate's own SVG writer, whose arrows many viewers fill with black.
struct SvgWriter {
    /// Three layers, from the bottom up.
    arrows: String,
    boxes: String,
    texts: String,
    low: Point,
    high: Point,
}

impl SvgWriter {
    fn new() -> SvgWriter {
        let (low, high) = (Point::splat(f64::MAX), Point::splat(f64::MIN));
        SvgWriter { arrows: String::new(), boxes: String::new(), texts: String::new(), low, high }
    }

    fn include(&mut self, point: Point) {
        self.low = Point::new(self.low.x.min(point.x), self.low.y.min(point.y));
        self.high = Point::new(self.high.x.max(point.x), self.high.y.max(point.y));
    }

    fn finish(self) -> String {
        let Point { x, y } = self.low.sub(Point::splat(MARGIN));
        let Point { x: width, y: height } = self.high.sub(self.low).add(Point::splat(2.0 * MARGIN));
        let SvgWriter { arrows, boxes, texts, .. } = self;
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="{x:.0} {y:.0} {width:.0} {height:.0}">
<defs>
<marker id="end" markerWidth="9" markerHeight="7" refX="9" refY="3.5" orient="auto"><path d="M0 0L9 3.5L0 7z" fill="#56606e"/></marker>
<marker id="start" markerWidth="9" markerHeight="7" refX="0" refY="3.5" orient="auto"><path d="M9 0L0 3.5L9 7z" fill="#56606e"/></marker>
</defs>
<rect x="{x:.0}" y="{y:.0}" width="{width:.0}" height="{height:.0}" fill="white"/>
<g stroke="#56606e" fill="none">
{arrows}{boxes}</g>
<g font-family="DejaVu Sans Mono, monospace" font-size="{FONT_SIZE}" text-anchor="middle" fill="#1c2330">
{texts}</g>
</svg>
"##
        )
    }
}

impl RenderBackend for SvgWriter {
    fn draw_rect(
        &mut self,
        corner: Point,
        size: Point,
        _: &StyleAttr,
        fill: Option<String>,
        _: Option<ClipHandle>,
    ) {
        self.include(corner);
        self.include(corner.add(size));
        let (Point { x, y }, Point { x: width, y: height }, fill) = (corner, size, fill.unwrap_or_default());
        self.boxes += &format!(
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"6\" fill=\"{fill}\"/>\n"
        );
    }

    fn draw_text(&mut self, centre: Point, text: &str, _: &StyleAttr) {
        let half = text_size(text).scale(0.5);
        self.include(centre.sub(half));
        self.include(centre.add(half));
        for (index, line) in text.lines().enumerate() {
            let baseline = centre.y - half.y + (index as f64 + 0.78) * LINE_HEIGHT;
            self.texts +=
                &format!("<text x=\"{:.1}\" y=\"{baseline:.1}\">{}</text>\n", centre.x, escape::xml(line));
        }
    }

    /// The path is a point and its control, then for each further point its control and itself.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        heads: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let mut data = String::new();
        for (index, &(a, b)) in path.iter().enumerate() {
            self.include(a);
            self.include(b);
            let (first, second) = [("M", "C"), (" ", " "), ("S", " ")][index.min(2)];
            data += &format!("{first}{:.1} {:.1}{second}{:.1} {:.1}", a.x, a.y, b.x, b.y);
        }
        let end = if heads.0 { "start" } else { "end" };
        self.arrows += &format!("<path d=\"{data}\" marker-{end}=\"url(#{end})\"/>\n");
    }

    // Only shapes that a graph of states does not have call for these.
    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
