//! Values that a browser understands and resvg passes over. They are read here with resvg's own parsers.

use roxmltree::Node;
use svgtypes::{
    Angle, FilterValueListParser, FuncIRI, Length, LengthListParser, PaintOrder, Transform, TransformOrigin,
};

use super::cascade::Declared;
use crate::base::diagnostic::quoted;

/// These ask for what is drawn anyway, or are what a script writes for no value.
const NO_VALUES: [&str; 9] = ["", "auto", "normal", "none", "initial", "inherit", "unset", "null", "None"];
/// resvg takes these from attributes alone.
const COORDINATES: [&str; 12] = ["x", "y", "dx", "dy", "cx", "cy", "x1", "y1", "x2", "y2", "fx", "fy"];
const FONT_SIZES: &str = "xx-small x-small small medium large x-large xx-large smaller larger";
const BLEND_MODES: &str = "multiply screen overlay darken lighten color-dodge color-burn hard-light soft-light \
    difference exclusion hue saturation color luminosity plus-lighter";
const BASELINES: &str = "baseline before-edge text-before-edge middle central after-edge text-after-edge \
    ideographic alphabetic hanging mathematical use-script no-change reset-size";
const MISSING_INPUTS: [&str; 4] = ["BackgroundImage", "BackgroundAlpha", "FillPaint", "StrokePaint"];

/// The loss from the element's first such value, in the order of their names.
pub fn value_of(node: Node, declared: &Declared) -> Option<String> {
    let is_lost = |&(&property, value): &(&&str, &&str)| {
        let (value, is_taken) =
            (value.trim(), !COORDINATES.contains(&property) || node.has_attribute(property));
        // A link within the drawing is unread only when it leads nowhere, and then a browser ignores it too.
        let is_a_link = value.replace(['"', '\''], "").starts_with("url(#");
        is_taken
            && !NO_VALUES.contains(&value)
            && !is_no_number(value)
            && !is_a_link
            && !is_read(property, value)
    };
    let (property, value) = declared.iter().filter(is_lost).min()?;
    Some(format!("the `{property}` {} is not understood", quoted(value.trim())))
}

/// Figma's older exports blur the background through such an input, and that is told in its own words.
pub fn input_of(node: Node) -> Option<String> {
    let input = ["in", "in2"]
        .into_iter()
        .filter_map(|name| node.attribute(name))
        .find(|input| MISSING_INPUTS.contains(input))?;
    (!blurs_the_background(node.parent()?)).then(|| format!("a filter is drawn without its input `{input}`"))
}

pub fn blurs_the_background(filter: Node) -> bool {
    filter
        .children()
        .any(|step| step.attribute("result").is_some_and(|name| name.contains("_backgroundBlur")))
}

/// Scripts write these for what has no place, and no browser draws it.
pub fn is_no_number(value: &str) -> bool {
    value.contains("NaN") || value.contains("undefined")
}

fn is_read(property: &str, value: &str) -> bool {
    let is_one_of = |words: &str| words.split_whitespace().any(|word| word == value);
    let is_a_length = || value.parse::<Length>().is_ok();
    match property {
        _ if COORDINATES.contains(&property) => LengthListParser::from(value).all(|length| length.is_ok()),
        "stroke-dasharray" => LengthListParser::from(value).all(|length| length.is_ok()),
        "stroke-width" | "stroke-dashoffset" | "stroke-miterlimit" | "letter-spacing" | "word-spacing"
        | "textLength" | "startOffset" | "opacity" | "fill-opacity" | "stroke-opacity" | "stop-opacity"
        | "flood-opacity" => is_a_length(),
        "font-size" => is_a_length() || is_one_of(FONT_SIZES),
        "transform" | "gradientTransform" | "patternTransform" => value.parse::<Transform>().is_ok(),
        "transform-origin" => value.parse::<TransformOrigin>().is_ok(),
        "clip-path" | "mask" | "marker-start" | "marker-mid" | "marker-end" => {
            FuncIRI::from_str(value).is_ok()
        }
        "filter" => FilterValueListParser::from(value).all(|function| function.is_ok()),
        "paint-order" => value.parse::<PaintOrder>().is_ok(),
        "orient" => value == "auto-start-reverse" || value.parse::<Angle>().is_ok(),
        "mix-blend-mode" => is_one_of(BLEND_MODES),
        "dominant-baseline" | "alignment-baseline" => is_one_of(BASELINES),
        "stroke-linejoin" => is_one_of("miter miter-clip round bevel"),
        "font-style" => is_one_of("italic oblique"),
        _ => true,
    }
}
