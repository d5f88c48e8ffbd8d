//! Subtitles that no font can show.

use std::collections::HashSet;

use super::text::lacking;
use crate::base::diagnostic::{Code, Diagnostic, quoted};
use crate::base::panics;
use crate::base::stage::TextStyle;
use crate::base::time::Time;
use crate::language::scenario::Body;
use crate::media::Subtitles;
use crate::paint::typeset::{Paragraph, Typesetter};
use crate::show::Show;

pub(super) fn warnings(show: &Show) -> impl Iterator<Item = Diagnostic> {
    let (mut typesetter, mut judged) = (Typesetter::default(), HashSet::new());
    show.script.steps.iter().filter_map(move |step| {
        let Body::Clip(clip) = &step.body else { return None };
        let file = clip.subtitles.filter(|&file| judged.insert(file))?;
        let (at, character) = first_missing(show.subtitles(file)?, &mut typesetter)?;
        let name = quoted(&show.script.files[file].name());
        let message = format!("{}, which {name} shows at {at}", lacking(character));
        Some(Diagnostic::new(Code::MissingGlyph, step.span, message, "install a font that has it"))
    })
}

/// Only a cue that brings a new character is set, which keeps a film's worth quick.
fn first_missing(subtitles: &Subtitles, typesetter: &mut Typesetter) -> Option<(Time, char)> {
    let mut seen: HashSet<char> = (' '..='~').chain(['\n']).collect();
    subtitles.cues().find_map(|(span, caption)| {
        let known = seen.len();
        seen.extend(caption.text.chars());
        if seen.len() == known {
            return None;
        }
        let text = caption.text.as_str().into();
        let paragraph =
            Paragraph { text, style: TextStyle::plain(32.0), size: [1280.0, 720.0], banded: true };
        Some((span.start, panics::contain(|| typesetter.measure(&paragraph))?.missing?))
    })
}
