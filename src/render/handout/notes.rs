//! A sheet of A4, with the slide at its head and below it what is spoken and the speaker's notes.

use crate::base::stage::{Color, Fit, Rect};
use crate::base::theme::Theme;
use crate::language::markdown::{Block, Dialect, Markdown};
use crate::language::scenario::{Body, Script};
use crate::model::net::StepId;
use crate::paint::slide::{Column, Mark, Placed};
use crate::paint::typeset::Typesetter;
use crate::render::picture::{Drawable, Visual, typography};

/// These lengths are in points.
const A4: Rect = Rect { x: 0.0, y: 0.0, width: 595.28, height: 841.89 };
const MARGIN: f64 = 48.0;
const TALLEST_SLIDE: f64 = 380.0;
const UNDER_THE_SLIDE: f64 = 24.0;
const BORDER: f64 = 1.0;
/// The first of these sizes at which the notes fit is taken. If none does, the sheet grows longer.
const SIZES: [f64; 3] = [12.0, 10.5, 9.0];
/// Acrobat opens no longer page.
const LONGEST_SHEET: f64 = 14_400.0;

pub(super) struct NotesPage {
    pub paper: Rect,
    pub slide: Rect,
    /// The notes, and the line round the slide.
    pub items: Vec<Drawable>,
    pub is_cut_short: bool,
}

/// What is said in a scene, with a line for each paragraph. What its options say would give their answers away.
pub(super) fn spoken_in(script: &Script, scene: StepId) -> String {
    let is_in_an_option = |step: StepId| {
        script.ancestors(step).any(|outer| match &script.steps[outer].body {
            Body::Choose(question) if script.steps[scene].extent.contains(&outer) => {
                !question.show.is_some_and(|shown| script.steps[shown].extent.contains(&step))
            }
            _ => false,
        })
    };
    let speeches =
        script.speeches.iter().filter(|speech| script.steps[scene].extent.contains(&speech.picture));
    let said = speeches.filter(|speech| !is_in_an_option(speech.picture)).map(|speech| speech.words.text());
    Vec::from_iter(said).join("\n")
}

impl NotesPage {
    pub fn new(spoken: &str, notes: &str, script: &Script, typesetter: &mut Typesetter) -> NotesPage {
        let stage = script.stage.rect();
        let head = Rect { x: MARGIN, y: MARGIN, width: A4.width - 2.0 * MARGIN, height: TALLEST_SLIDE };
        let slide = Rect { y: MARGIN, ..head.fit_shape([stage.width, stage.height], Fit::Contain) };
        let top = slide.bottom() + UNDER_THE_SLIDE;
        let theme = Theme { background: Color::WHITE, ..Theme::LIGHT };
        let mut blocks = Vec::from_iter(spoken.lines().map(Block::plain));
        blocks.extend(Markdown::read(notes, Dialect::Notes).blocks);
        let (mut marks, mut needed, mut is_cut_short) = (Vec::new(), 0.0, false);
        for size in SIZES {
            let mut column = Column::new(typesetter, typography(script, &theme), head.width);
            column.add_all(&Vec::from_iter(&blocks), size);
            needed = top + column.height + MARGIN;
            is_cut_short = column.is_cut_short() || needed > LONGEST_SHEET;
            marks = column.marks;
            if needed <= A4.height {
                break;
            }
        }
        let paper = Rect { height: needed.clamp(A4.height, LONGEST_SHEET), ..A4 };
        let (width, height) = (slide.width + 2.0 * BORDER, slide.height + 2.0 * BORDER);
        let border = Rect { width, height, ..slide.moved(-BORDER, -BORDER) };
        let mut items = vec![Drawable::new(Visual::Fill(theme.hairline()), border, paper)];
        for Placed { mark, rect, .. } in marks {
            let source = match mark {
                Mark::Fill(color) => Visual::Fill(color),
                Mark::Text(paragraph) => Visual::Text(Box::new(paragraph)),
                Mark::Picture(_) | Mark::Backdrop(..) | Mark::Logo => continue,
            };
            items.push(Drawable::new(source, rect.moved(MARGIN, top), paper));
        }
        NotesPage { paper, slide, items, is_cut_short }
    }
}
