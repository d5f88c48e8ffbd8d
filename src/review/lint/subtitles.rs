//! Subtitles that come too late, that do not fit, or that no font can show.

use std::collections::HashSet;

use super::text::lacking;
use crate::base::diagnostic::{Code, Diagnostic, quoted};
use crate::base::stage::Rect;
use crate::base::theme::Theme;
use crate::base::time::Time;
use crate::language::scenario::Body;
use crate::media::Subtitles;
use crate::paint::typeset::Typesetter;
use crate::render::picture::{placed, subtitle};
use crate::show::Show;
use crate::system::panics;

/// Over twice a feature film's. Of later cues, only those with a new character are set.
const MOST_CUES: usize = 5000;

pub(super) fn warnings(show: &Show, typesetter: &mut Typesetter) -> Vec<Diagnostic> {
    let mut judge = Judge { typesetter, seen: HashSet::new(), cues_left: MOST_CUES };
    let (mut warnings, mut judged) = (Vec::new(), HashSet::new());
    for (id, step) in show.script.steps.iter_enumerated() {
        let Body::Clip(clip) = &step.body else { continue };
        let Some((file, picture)) = clip.subtitles.zip(placed(show, id)) else { continue };
        let length = show.info(id).and_then(|info| info.duration);
        let Some((subtitles, length)) = show.subtitles(file).zip(length) else { continue };
        if !judged.insert((file, length, picture.width.to_bits(), picture.height.to_bits())) {
            continue;
        }
        let name = quoted(&show.script.files[file].name());
        let mut warn = |code, message, hint| warnings.push(Diagnostic::new(code, step.span, message, hint));
        if let Some((first, _)) = subtitles.cues().next().filter(|(first, _)| first.start >= length) {
            let message =
                format!("the first subtitle of {name} is at {}, and the clip ends at {length}", first.start);
            warn(Code::NeverPlays, message, "count their times from the start of the clip's file");
        }
        if let Some(encoding) = subtitles.guessed_encoding {
            let message = format!("{name} is not valid UTF-8; it was guessed to be {encoding}");
            warn(Code::Encoding, message, "check that it reads right in an editor, and save it as UTF-8");
        }
        let faults =
            judge.first_faults(subtitles, length, picture, show.script.stage.rect(), show.script.theme(id));
        if let Some((at, character)) = faults.missing {
            let message = format!("{}, which {name} shows at {at}", lacking(character));
            warn(Code::MissingGlyph, message, "install a font that has it");
        }
        if let Some(at) = faults.overflow {
            let message = format!("what {name} shows at {at} is taller than the picture");
            warn(Code::TextOverflow, message, "split it into shorter cues, or enlarge `size`");
        }
    }
    warnings
}

#[derive(Default)]
struct Faults {
    missing: Option<(Time, char)>,
    overflow: Option<Time>,
}

struct Judge<'a> {
    typesetter: &'a mut Typesetter,
    /// The characters of the cues that have been set.
    seen: HashSet<char>,
    cues_left: usize,
}

impl Judge<'_> {
    fn first_faults(
        &mut self,
        subtitles: &Subtitles,
        length: Time,
        picture: Rect,
        stage: Rect,
        theme: &Theme,
    ) -> Faults {
        let mut faults = Faults::default();
        for (span, own) in subtitles.cues().take_while(|(span, _)| span.start < length) {
            let known = self.seen.len();
            self.seen.extend(own.text.chars());
            let caption = if self.cues_left > 0 && faults.overflow.is_none() {
                self.cues_left -= 1;
                subtitles.caption_at(span.start)
            } else {
                (self.seen.len() > known && faults.missing.is_none()).then(|| own.clone())
            };
            let paragraph = caption.map(|caption| subtitle(caption, picture, stage, theme).0);
            let Some(paragraph) = paragraph.filter(|paragraph| !paragraph.is_surely_fine()) else { continue };
            let Some(measure) = panics::contain(|| self.typesetter.measure(&paragraph)) else { continue };
            faults.missing = faults.missing.or(measure.missing.map(|character| (span.start, character)));
            if measure.height > paragraph.size[1] + 0.5 {
                faults.overflow.get_or_insert(span.start);
            }
        }
        faults
    }
}
