//! How the picture and the label share a button, in a menu so full that a strip along the foot would be hard to read.

use unicode_width::UnicodeWidthChar;

use crate::base::stage::{Fit, Rect};

/// These three are shares of the stage's shorter side. Type of this size is left in its strip.
const LARGE_ENOUGH: f64 = 0.027;
const BEST: f64 = 0.034;
/// A narrower photo could not be made out. In a menu that has no room for this, the type is `too-small`.
const LEAST_PHOTO: f64 = 0.075;
/// A share of the stage's height, a little above the one at which words are `too-small`.
const READABLE: f64 = 0.0205;
/// The sizes that are tried go down by this factor.
const STEP: f64 = 0.96;
const LINE_SPACING: f64 = 1.25;
/// The most of a button's height that a label under the picture takes, and the shares of its width that one beside it may.
const MOST_UNDER: f64 = 0.42;
const SHARES_BESIDE: [f64; 4] = [0.5, 0.56, 0.62, 0.68];
/// Pictures that keep their size in every language leave room for a label like this.
const ORDINARY_LABEL: &str = "Wooden\nplough";

/// The rectangles count from the button's corner, for a language that is read from left to right.
#[derive(Clone, Copy)]
pub(super) struct ButtonFace {
    pub picture: Rect,
    pub label: Rect,
    pub type_size: f64,
}

impl ButtonFace {
    /// The best card for these `labels`. There is none if it is no better than the type `in_a_strip`.
    pub fn for_labels(labels: &[&str], button: Rect, stage: Rect, in_a_strip: f64) -> Option<ButtonFace> {
        let readable = READABLE * stage.height;
        let of_the_stage = |share: f64| (share * stage.width.min(stage.height)).max(readable);
        if in_a_strip >= of_the_stage(LARGE_ENOUGH) {
            return None;
        }
        let sizes = std::iter::successors(Some(of_the_stage(BEST)), |size| Some(size * STEP));
        let sizes = sizes.take_while(|&size| size > in_a_strip.max(0.4 * readable));
        let least_photo = LEAST_PHOTO * stage.width.min(stage.height);
        let cards = sizes.filter_map(|type_size| ButtonFace::with_type(type_size, labels, button));
        let mut cards = cards.filter(|card| card.photo_width() >= least_photo);
        let largest = cards.next()?;
        // Type that can be read gives way a little, where that makes the picture much larger.
        let worth = |card: &ButtonFace| card.type_size.powi(2) * card.photo_width();
        let others = cards.take_while(|card| card.type_size >= readable);
        others.chain([largest]).max_by(|one, other| worth(one).total_cmp(&worth(other)))
    }

    /// A card for each label, with a picture whose size does not depend on the labels. Only a label that could not be
    /// read there takes room from its own picture.
    pub fn steady(labels: &[&str], button: Rect, stage: Rect, in_a_strip: f64) -> Option<Vec<ButtonFace>> {
        let ordinary = ButtonFace::for_labels(&[ORDINARY_LABEL], button, stage, in_a_strip)?;
        let least = ordinary.type_size.min(READABLE * stage.height);
        let sizes = std::iter::successors(Some(ordinary.type_size), |size| Some(size * STEP));
        let sizes = Vec::from_iter(sizes.take_while(|&size| size > least).chain([least]));
        let size_for = |label: &str| {
            let Rect { width, height, .. } = ordinary.label;
            let fits = |size: &f64| {
                lines_of(label, width / size)
                    .is_some_and(|lines| lines as f64 * LINE_SPACING * size <= height + 0.01)
            };
            sizes.iter().copied().find(fits)
        };
        // The labels share one size, but a long one does not make them all small.
        let smallest = labels.iter().filter_map(|label| size_for(label)).fold(f64::INFINITY, f64::min);
        let type_size = smallest.max(LARGE_ENOUGH * stage.width.min(stage.height)).min(ordinary.type_size);
        let card_for = |&label: &&str| match size_for(label) {
            Some(size) => Some(ButtonFace { type_size: size.min(type_size), ..ordinary }),
            None => {
                let own = ButtonFace::for_labels(&[label], button, stage, 0.0)?;
                Some(ButtonFace { type_size: own.type_size.min(type_size), ..own })
            }
        };
        labels.iter().map(card_for).collect()
    }

    /// The label goes under the picture or beside it, whichever leaves that larger.
    fn with_type(type_size: f64, labels: &[&str], button: Rect) -> Option<ButtonFace> {
        let inset = 0.06 * button.width.min(button.height);
        let room = Rect {
            x: inset,
            y: inset,
            width: button.width - 2.0 * inset,
            height: button.height - 2.0 * inset,
        };
        let height_at = |width: f64| {
            let lines = labels
                .iter()
                .try_fold(1, |most, label| Some(lines_of(label, width / type_size)?.max(most)))?;
            Some(lines as f64 * LINE_SPACING * type_size)
        };
        let height = height_at(room.width).filter(|&height| height <= MOST_UNDER * room.height);
        let under = height.map(|height| ButtonFace {
            picture: Rect { height: room.height - height - inset / 2.0, ..room },
            label: Rect { y: room.bottom() - height, height, ..room },
            type_size,
        });
        let mut widths = SHARES_BESIDE.into_iter().map(|share| share * room.width);
        let width = widths.find(|&width| height_at(width).is_some_and(|height| height <= room.height));
        let beside = width.map(|width| ButtonFace {
            picture: Rect { width: room.width - width - 1.5 * inset, ..room },
            label: Rect { x: room.right() - width, width, ..room },
            type_size,
        });
        under.into_iter().chain(beside).max_by(|one, other| one.photo_width().total_cmp(&other.photo_width()))
    }

    pub fn has_its_label_beside(&self) -> bool {
        self.label.x > self.picture.x
    }

    fn photo_width(&self) -> f64 {
        self.picture.fit([4, 3], Fit::Contain).width
    }
}

/// How many lines of this `width`, in sizes of the font, the label takes. There is no answer if a word would be broken.
/// Buttons are placed with no typesetter at hand, so each letter is taken to be a little wider than most are.
fn lines_of(label: &str, width: f64) -> Option<usize> {
    let is_wide = |letter: char| letter.width() == Some(2);
    let advance = |letter: char| match letter {
        _ if is_wide(letter) => 1.05,
        _ if letter.width() == Some(0) => 0.0,
        'm' | 'w' | 'M' | 'W' => 0.95,
        'f' | 'i' | 'j' | 'l' | 'r' | 't' | 'I' | ' ' | '.' | ',' | '\'' => 0.36,
        _ if letter.is_uppercase() => 0.74,
        _ => 0.62,
    };
    let width_of = |text: &str| text.chars().map(advance).sum::<f64>();
    let mut count = 0;
    for line in label.lines() {
        let mut taken = f64::INFINITY;
        for word in line.split_inclusive(|letter| letter == ' ' || letter == '-' || is_wide(letter)) {
            let own = Some(width_of(word.trim_end())).filter(|&own| own <= width)?;
            if taken + own > width {
                (count, taken) = (count + 1, 0.0);
            }
            taken += width_of(word);
        }
    }
    Some(count)
}
