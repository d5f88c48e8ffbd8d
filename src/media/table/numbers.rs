//! A spreadsheet's own numbers, as text.

use super::sheet::Cell;

/// A spreadsheet keeps 15 digits, so that 0.1 + 0.2 is 0.3.
pub(super) fn exact(number: f64, is_a_percentage: bool) -> String {
    let (number, sign) = if is_a_percentage { (number * 100.0, "%") } else { (number, "") };
    format!("{}{sign}", format!("{number:.14e}").parse().unwrap_or(number))
}

/// Follows an Excel format that has one run of digits, such as `000`, `0%` or `#,##0.00 "€"`. With any other format
/// the number is written plainly.
pub(super) fn formatted(number: f64, format: &str) -> Cell {
    let Some([before, digits, after]) = parts(format) else { return Cell::of(&exact(number, false)) };
    let is_a_percentage = after.ends_with('%') && !format.contains("\\%") && !format.contains("%\"");
    let (whole_digits, decimal_digits) = digits.split_once('.').unwrap_or((&digits, ""));
    let scale = 10f64.powi(decimal_digits.len() as i32);
    let size = (number.abs() * if is_a_percentage { 100.0 } else { 1.0 } * scale).round() / scale;
    let rounded = format!("{size:.*}", decimal_digits.len());
    let (whole, decimals) = rounded.split_once('.').unwrap_or((&rounded, ""));
    let mut text = format!("{whole:0>width$}", width = whole_digits.matches('0').count());
    if whole_digits.contains(',') {
        for at in (1..text.len().saturating_sub(2)).rev().step_by(3) {
            text.insert(at, ',');
        }
    }
    let shown_decimals = decimals.trim_end_matches('0').len().max(decimal_digits.matches('0').count());
    if shown_decimals > 0 {
        text = format!("{text}.{}", &decimals[..shown_decimals]);
    }
    let minus = if number < 0.0 { "-" } else { "" };
    Cell::adorned(&format!("{minus}{before}{text}{after}"), &exact(number, is_a_percentage))
}

/// The words before the digits of a format's first section, the digits, and the words after them.
fn parts(format: &str) -> Option<[String; 3]> {
    let [mut before, mut digits, mut after] = [const { String::new() }; 3];
    let mut signs = format.chars();
    while let Some(sign) = signs.next() {
        let (is_past_the_digits, words) = match digits.is_empty() {
            true => (false, &mut before),
            false => (!after.is_empty(), &mut after),
        };
        match sign {
            ';' => break,
            '0' | '#' | '?' if is_past_the_digits => return None,
            '0' | '#' | '?' | ',' | '.' if !is_past_the_digits => digits.push(sign),
            '"' => words.extend(signs.by_ref().take_while(|&sign| sign != '"')),
            '\\' => words.extend(signs.next()),
            '_' | '*' => _ = signs.next(),
            '[' => {
                let inside = String::from_iter(signs.by_ref().take_while(|&sign| sign != ']'));
                words.extend(inside.strip_prefix('$').and_then(|currency| currency.split('-').next()));
            }
            _ => words.push(sign),
        }
    }
    // A comma at the end counts in thousands.
    (!digits.is_empty() && !digits.ends_with(',')).then_some([before, digits, after])
}
