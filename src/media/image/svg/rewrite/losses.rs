//! Visible content that resvg skips, or draws wrongly.

use std::collections::{BTreeSet, HashMap};

use roxmltree::{Document, Node};
use svgtypes::{FuncIRI, Length, PathParser, Transform};

use super::cascade::{Cascade, Declared};
use super::css::{PAINTS, is_paint};
use super::unread::{self, is_no_number};
use crate::base::diagnostic::quoted;

const SVG: &str = "http://www.w3.org/2000/svg";
/// Judging one takes a look at all that is round it, and a few tell the story.
const MOST_SUSPECTS: usize = 200;

pub fn find<'a>(document: &'a Document, cascade: &Cascade<'a>, losses: &mut BTreeSet<String>) {
    let by_id: HashMap<&str, Node> =
        document.descendants().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    let suspects = document.descendants().filter(Node::is_element).filter_map(|node| {
        let declared = cascade.declared(node);
        let loss = match node.tag_name().namespace() {
            None | Some(SVG) => of_element(node, &declared, &by_id)
                .or_else(|| of_paint(&declared, &by_id))
                .or_else(|| of_stroke(node, &declared))
                .or_else(|| of_backdrop(&declared, &by_id))
                .or_else(|| unread::value_of(node, &declared))
                .or_else(|| unread::input_of(node)),
            Some(_) => of_backdrop(&declared, &by_id),
        }?;
        Some((node, loss))
    });
    for (node, loss) in suspects.take(MOST_SUSPECTS) {
        if !losses.contains(&loss) && !cascade.is_unseen(node) {
            losses.insert(loss);
        }
    }
}

fn of_element(node: Node, declared: &Declared, by_id: &HashMap<&str, Node>) -> Option<String> {
    let name = node.tag_name().name();
    let unreadable = |properties: &[&str]| {
        let is_readable = |value: &str| value.trim().parse::<Length>().is_ok();
        let is_given = |value: &&str| !["", "auto"].contains(value) && !is_no_number(value);
        let property = properties.iter().copied().find(|&property| {
            !node.attribute(property).is_some_and(is_readable) && declared.get(property).is_some_and(is_given)
        })?;
        Some(format!("a `{name}` is left out: its `{property}` is not a plain length in an attribute"))
    };
    match name {
        "video" | "iframe" | "canvas" | "textArea" | "mesh" => {
            Some(format!("a `{name}` element is left out"))
        }
        "rect" => unreadable(&["width", "height"]),
        "circle" => unreadable(&["r"]),
        "ellipse" => unreadable(&["rx", "ry"]),
        "path" => {
            let data = declared.get("d").filter(|data| **data != "none" && !is_no_number(data))?;
            let error = PathParser::from(*data).find_map(Result::err)?;
            Some(format!("a `path` is cut where its data cannot be read ({error})"))
        }
        "use" => {
            let link = declared.get("href").filter(|link| !link.is_empty())?;
            match link.strip_prefix('#') {
                Some(id) => {
                    (!by_id.contains_key(id)).then(|| format!("{} is used but never defined", quoted(link)))
                }
                None => Some(format!("{} is left out: `use` cannot reach into another file", quoted(link))),
            }
        }
        _ => None,
    }
}

/// resvg scales every stroke with its shape. That is only noticed where the scale is far from 1.
fn of_stroke(node: Node, declared: &Declared) -> Option<String> {
    declared.get("vector-effect").filter(|effect| **effect == "non-scaling-stroke")?;
    let transforms =
        node.ancestors().filter_map(|node| node.attribute("transform")?.parse::<Transform>().ok());
    let scale = transforms.map(|matrix| (matrix.a * matrix.d - matrix.b * matrix.c).abs().sqrt()).product();
    (!(0.5..=2.0_f64).contains(&scale)).then(|| "a `non-scaling-stroke` is scaled with its shape".to_owned())
}

/// Figma writes a background blur in CSS. Its older exports have a filter, whose result it names.
fn of_backdrop(declared: &Declared, by_id: &HashMap<&str, Node>) -> Option<String> {
    let in_css =
        declared.get("backdrop-filter").is_some_and(|filter| !["none", "blur(0px)"].contains(filter));
    let filter = declared.get("filter").and_then(|value| by_id.get(FuncIRI::from_str(value).ok()?.0));
    let in_filter = filter.is_some_and(|&filter| unread::blurs_the_background(filter));
    (in_css || in_filter)
        .then(|| "a background blur is left out, so what lies behind it can be read".to_owned())
}

fn of_paint(declared: &Declared, by_id: &HashMap<&str, Node>) -> Option<String> {
    PAINTS.iter().chain(&["filter"]).find_map(|&property| {
        let value = declared.get(property)?;
        let Some((link, fallback)) = value.strip_prefix("url(").and_then(|rest| rest.split_once(')')) else {
            let is_unknown = property != "filter" && value.contains('(') && !is_paint(value);
            return is_unknown.then(|| format!("the colour {} is not understood", quoted(value)));
        };
        let link = link.trim().trim_matches(['"', '\'']);
        let left_out =
            |reason: &str| format!("what has the {property} {} is left out, since {reason}", quoted(link));
        match link.strip_prefix('#').map(|id| by_id.get(id).map(|server| server.tag_name().name())) {
            _ if !fallback.trim().is_empty() => None,
            Some(Some(kind @ ("meshgradient" | "meshGradient" | "hatch" | "solidcolor" | "solidColor"))) => {
                Some(format!("what is painted with a `{kind}` is left out"))
            }
            Some(None) if property == "filter" => Some(left_out("that is never defined")),
            Some(_) => None,
            None => Some(left_out("that is in another file")),
        }
    })
}
