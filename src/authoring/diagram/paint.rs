//! A figure to SVG.

use super::caption::{Caption, short_name};
use super::figure::{BAR_WIDTH, DETAIL_SIZE, Figure, LONGEST_NAME, NAME_SIZE, RADIUS, Shape, Symbol};
use super::layout::lay_out;
use super::markup::{self, Anchor, Pen, Point, text, text_width};
use super::palette::{self, ON_PAPER, Palette};
use crate::base::escape;
use crate::base::terminal::{counted, shortened};
use crate::show::Show;

const DASHES: &str = r#" stroke-dasharray="5 4""#;

/// The net as a page, with a heading and a key.
pub fn net_svg(show: &Show, title: &str) -> String {
    const MARGIN: f64 = 28.0;
    const HEADING: f64 = 76.0;
    let mut figure = lay_out(show, 1300.0);
    let key = key(&figure);
    let rule = HEADING + figure.size[1] + 12.0;
    figure.insert([0.0, figure.size[1] + 24.0], key);

    let nets = show.program.nets.iter().map(|proved| &proved.net);
    let (places, transitions) =
        nets.fold((0, 0), |(p, t), net| (p + net.places.len(), t + net.transitions.len()));
    let summary = format!("{}, {}", counted(places, "place"), counted(transitions, "transition"));
    let heading = shortened(title, 60);
    let width = figure.size[0].max(text_width(&heading, 20.0)).max(240.0);
    let mut body =
        text([MARGIN, 42.0], &heading, Pen { size: 20.0, color: ON_PAPER.ink, anchor: Anchor::Start });
    body += &text([MARGIN, 62.0], &summary, Pen { size: 12.0, color: ON_PAPER.faint, anchor: Anchor::Start });
    if figure.size[1] + HEADING > rule + 12.0 {
        body += &format!(r##"<path d="M{MARGIN} {rule:.1}h{width:.1}" stroke="#e4e7ec"/>"##);
    }
    body += &marks(figure.marks.iter(), [MARGIN, HEADING], &ON_PAPER);
    markup::document([width + 2.0 * MARGIN, HEADING + figure.size[1] + 12.0], title, ON_PAPER.paper, &body)
}

/// Explains those signs in `figure` that do not explain themselves.
fn key(figure: &Figure) -> Figure {
    let mut key = Figure::default();
    let mut explain = |is_used: fn(&Shape) -> bool, sample: Shape, words: &str| {
        if figure.marks.iter().any(|mark| is_used(&mark.shape)) {
            let y = key.size[1] + 12.0;
            let at = match sample {
                Shape::Frame { .. } => [0.0, y - 8.0],
                Shape::Bar { .. } => [16.0, y + 7.0],
                _ => [0.0, y],
            };
            key.add(at, sample);
            key.note([44.0, y + 4.0], words.to_owned(), Anchor::Start);
            key.size = [key.size[0].max(44.0 + text_width(words, DETAIL_SIZE)), y + 14.0];
        }
    };
    let arc = |dashed, decides| Shape::Arc { through: vec![[32.0, 0.0]], dashed, decides };
    let bar = |strategy, echo| Shape::Bar { length: -14.0, name: String::new(), strategy, echo };
    explain(
        |shape| matches!(shape, Shape::Arc { dashed: true, .. }),
        arc(true, false),
        "asynchronous: it holds nothing up, and is cut when its token is taken",
    );
    explain(
        |shape| matches!(shape, Shape::Bar { strategy: Some(_), .. }),
        bar(Some(String::new()), false),
        "fires when its first input or its master ends; the others wait for all",
    );
    explain(|shape| matches!(shape, Shape::Arc { decides: true, .. }), arc(false, true), "from the master");
    explain(
        |shape| matches!(shape, Shape::Place { heads_frame: true, .. }),
        Shape::Frame { size: [32.0, 16.0], kind: "net", dashed: false },
        "a place that holds a net of its own",
    );
    explain(
        |shape| matches!(shape, Shape::Bar { echo: true, .. }),
        bar(None, true),
        "the transition that ends the row above",
    );
    key
}

/// Each mark moved by `offset`: frames at the bottom, and arcs over the bars that they only pass.
pub fn marks<'a>(marks: impl Iterator<Item = &'a Symbol>, offset: Point, palette: &Palette) -> String {
    let mut layers = [const { String::new() }; 4];
    for Symbol { at, shape } in marks {
        let at = [at[0] + offset[0], at[1] + offset[1]];
        let (layer, element) = match shape {
            Shape::Frame { size, kind, dashed } => (0, frame(at, *size, kind, *dashed)),
            Shape::Bar { length, name, strategy, echo } => {
                (1, bar(at, *length, name, strategy.as_deref(), *echo, palette))
            }
            Shape::Arc { through, dashed, decides } => (2, arc(at, through, *dashed, *decides, palette)),
            Shape::Place { caption, heads_frame } => (3, place(at, caption, *heads_frame, palette)),
            Shape::Note { text: words, anchor } => {
                (3, text(at, words, Pen { size: DETAIL_SIZE, color: palette.faint, anchor: *anchor }))
            }
            Shape::Route { .. } => continue,
        };
        layers[layer].extend([&element, "\n"]);
    }
    layers.concat()
}

fn frame([x, y]: Point, [width, height]: Point, kind: &str, dashed: bool) -> String {
    let (color, dashes, radius) =
        (palette::color(kind), if dashed { DASHES } else { "" }, (height / 4.0).min(12.0));
    format!(
        r#"<rect class="frame" x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="{radius}" fill="{color}" fill-opacity=".07" stroke="{color}" stroke-width="1.3"{dashes}/>"#
    )
}

fn bar(
    [x, y]: Point,
    length: f64,
    name: &str,
    strategy: Option<&str>,
    echo: bool,
    palette: &Palette,
) -> String {
    let color = if strategy.is_some() { palette.accent } else { palette.ink };
    let (class, fill) = if echo { ("echo", palette.paper) } else { ("transition", color) };
    let (left, top, height) = (x - BAR_WIDTH / 2.0, y - RADIUS, length + 2.0 * RADIUS);
    let ink = if echo { palette.faint } else { palette.ink };
    let pen = Pen { size: NAME_SIZE, color: ink, anchor: Anchor::Middle };
    let name = text([x, top + height + 16.0], name, pen);
    let strategy = strategy
        .filter(|_| !echo)
        .map(|words| text([x, top + height + 30.0], words, Pen { size: DETAIL_SIZE, color, ..pen }));
    format!(
        r#"<g class="{class}"><rect x="{left:.1}" y="{top:.1}" width="{BAR_WIDTH}" height="{height:.1}" rx="1.5" fill="{fill}" stroke="{color}"/>{name}{}</g>"#,
        strategy.unwrap_or_default()
    )
}

/// Every arc arrives from the left.
fn arc([x, y]: Point, through: &[Point], dashed: bool, decides: bool, palette: &Palette) -> String {
    const HEAD: f64 = 8.0;
    let Some((&[across, down], bends)) = through.split_last() else { return String::new() };
    let (color, width) = if decides { (palette.accent, 2.8) } else { (palette.line, 1.4) };
    let bends: String = bends.iter().map(|bend| format!("L{:.1} {:.1}", x + bend[0], y + bend[1])).collect();
    let (neck, level, dashes) = (x + across - HEAD, y + down, if dashed { DASHES } else { "" });
    format!(
        r#"<path d="M{x:.1} {y:.1}{bends}L{neck:.1} {level:.1}" fill="none" stroke="{color}" stroke-width="{width}"{dashes}/><path d="M{neck:.1} {level:.1}v-4l{HEAD} 4-{HEAD} 4z" fill="{color}"/>"#
    )
}

fn place([x, y]: Point, caption: &Caption, heads_frame: bool, palette: &Palette) -> String {
    let Caption { name, kind, detail, asynchronous } = caption;
    let color = if matches!(*kind, "start" | "end") { palette.ink } else { palette::color(kind) };
    let (radius, dashes) = (caption.radius(), if *asynchronous { DASHES } else { "" });
    let sign = match (*kind, palette::icon(kind)) {
        ("start", _) => format!(r#"<path d="M{x:.1} {y:.1}m-2.5-4 7 4-7 4z" fill="{color}"/>"#),
        ("end", _) => format!(r#"<path d="M{x:.1} {y:.1}m-3.5-3.5h7v7h-7z" fill="{color}"/>"#),
        (_, "") => String::new(),
        (_, icon) => format!(
            r#"<path transform="translate({x:.1} {y:.1})" d="{icon}" fill="none" stroke="{color}" stroke-width="1.7" stroke-linecap="round" stroke-linejoin="round"/>"#
        ),
    };
    let (at, anchor) = if heads_frame {
        ([x + radius + 10.0, y - 2.0], Anchor::Start)
    } else {
        ([x, y + radius + 16.0], Anchor::Middle)
    };
    let faint = Pen { size: DETAIL_SIZE, color: palette.faint, anchor };
    let pen = if *kind == "link" { faint } else { Pen { size: NAME_SIZE, color: palette.ink, anchor } };
    let mut words = text(at, &short_name(name, LONGEST_NAME), pen);
    if !detail.is_empty() {
        words += &text([at[0], at[1] + 14.0], detail, faint);
    }
    format!(
        r#"<g class="place"><title>{}</title><circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{color}" fill-opacity=".13" stroke="{color}" stroke-width="2"{dashes}/>{sign}{words}</g>"#,
        escape::xml(name)
    )
}
