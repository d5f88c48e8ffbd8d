//! A line on the terminal that shows a long search going on.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Work that is over sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);

/// A function to call with the count so far. Dropping it clears the line.
pub fn progress(noun: &str) -> impl Fn(usize) + use<> {
    let template = format!("{{spinner}} {{human_pos}} {noun}, {{elapsed}}");
    let style = ProgressStyle::with_template(&template).unwrap_or_else(|_| ProgressStyle::default_spinner());
    let bar = ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear);
    move |count| {
        if bar.elapsed() > PATIENCE {
            bar.set_position(count as u64);
        }
    }
}
