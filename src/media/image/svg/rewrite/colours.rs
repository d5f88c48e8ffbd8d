//! CSS's colour functions. csscolorparser knows most. Mermaid also mixes colours, and derives one from
//! another with `clamp()`.

use csscolorparser::Color;

use super::arithmetic;

pub const FUNCTIONS: [&str; 10] =
    ["rgb", "rgba", "hsl", "hsla", "hwb", "lab", "lch", "oklab", "oklch", "color"];

/// The colour that a call gives, in hexadecimal. Any colours among its `arguments` are already plain.
pub fn plain(function: &str, arguments: &str) -> Option<String> {
    let colour = match function {
        "color-mix" => mixed(arguments)?,
        _ if FUNCTIONS.contains(&function) => {
            let parse = |arguments: &str| csscolorparser::parse(&format!("{function}({arguments})")).ok();
            parse(arguments).or_else(|| parse(&worked_out(function, arguments)?))?
        }
        _ => return None,
    };
    Some(colour.clamp().to_css_hex().to_string())
}

/// The arguments of a relative colour, with a number in the place of each calculation.
fn worked_out(function: &str, arguments: &str) -> Option<String> {
    let (origin, mut rest) = arguments.trim_start().strip_prefix("from ")?.trim_start().split_once(' ')?;
    let mut result = format!("from {origin}");
    let mut space = function;
    if function == "color" {
        (space, rest) = rest.trim_start().split_once(' ')?;
        result += &format!(" {space}");
    }
    let channels = channels(&origin.parse().ok()?, space)?;
    while !rest.trim().is_empty() {
        if let Some(alpha) = rest.trim_start().strip_prefix('/') {
            result += " /";
            rest = alpha;
        }
        let (value, after) = arithmetic::leading_value(rest, &channels)?;
        rest = after.trim_start_matches('%');
        result += &format!(" {value}{}", &after[..after.len() - rest.len()]);
    }
    Some(result)
}

/// What the names in a relative colour's calculations stand for.
fn channels(origin: &Color, space: &str) -> Option<[(&'static str, f32); 4]> {
    let (names, values, scales) = match space {
        "rgb" | "rgba" => (["r", "g", "b"], origin.to_array(), [255.0; 3]),
        "srgb" => (["r", "g", "b"], origin.to_array(), [1.0; 3]),
        "srgb-linear" => (["r", "g", "b"], origin.to_linear_rgba(), [1.0; 3]),
        "hsl" | "hsla" => (["h", "s", "l"], origin.to_hsla(), [1.0, 100.0, 100.0]),
        _ => return None,
    };
    let [first, second, third] = [0, 1, 2].map(|index| (names[index], values[index] * scales[index]));
    Some([first, second, third, ("alpha", origin.a)])
}

/// Spaces with a hue have several ways round, and are left to be reported.
fn mixed(arguments: &str) -> Option<Color> {
    type Conversions = (fn(&Color) -> [f32; 4], fn(f32, f32, f32, f32) -> Color);
    let [space, first, second] = arguments.split(',').collect::<Vec<_>>().try_into().ok()?;
    let (into_space, out_of_space): Conversions = match space.trim().strip_prefix("in ")?.trim() {
        "srgb" => (Color::to_array, Color::new),
        "srgb-linear" => (Color::to_linear_rgba, Color::from_linear_rgba),
        "oklab" => (Color::to_oklaba, Color::from_oklaba),
        "lab" => (Color::to_laba, Color::from_laba),
        _ => return None,
    };
    let ((first, first_share), (second, second_share)) = (ingredient(first)?, ingredient(second)?);
    let first_share = first_share.or(second_share.map(|share| 1.0 - share)).unwrap_or(0.5);
    let second_share = second_share.unwrap_or(1.0 - first_share);
    // A colour counts by its opacity too, so a clear one lends no tint.
    let weights = [first_share * first.a, second_share * second.a];
    let weight = weights[0] + weights[1];
    if weight == 0.0 {
        return Some(Color::new(0.0, 0.0, 0.0, 0.0));
    }
    let [first, second] = [first, second].map(|colour| into_space(&colour));
    let channel = |index: usize| (first[index] * weights[0] + second[index] * weights[1]) / weight;
    Some(out_of_space(channel(0), channel(1), channel(2), weight / (first_share + second_share).max(1.0)))
}

/// A colour, and its share of the mixture if that is given.
fn ingredient(text: &str) -> Option<(Color, Option<f32>)> {
    let (mut colour, mut share) = (None, None);
    for word in text.split_whitespace() {
        match word.strip_suffix('%') {
            Some(percent) => share = Some(percent.parse::<f32>().ok()? / 100.0),
            None => colour = Some(word.parse().ok()?),
        }
    }
    Some((colour?, share))
}
