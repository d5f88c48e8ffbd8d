//! What stands on a button: its label and its key, and the room that they leave for its picture.

use std::collections::HashMap;

use unicode_width::UnicodeWidthStr;

use super::card::ButtonFace;
use super::exits::{is_a_sign_in_a_row, turned_round};
use super::layout::{is_in_the_grid, longest_label, takes_cards};
use super::paints::Paints;
use super::{Buttons, PlacedButton};
use crate::base::stage::{Align, Rect, TextStyle};
use crate::language::markdown::Block;
use crate::model::net::StepId;
use crate::paint::slide::direction_of;
use crate::paint::typeset::{HanForms, Paragraph};
use crate::render::picture::display::Drawable;
use crate::render::picture::placement::han_forms;

/// The size of a label, as a share of the height of its line.
const THEMED_TYPE: f64 = 0.4;
const PLAIN_TYPE: f64 = 0.38;

/// What the buttons of one step share.
pub(super) struct Menu {
    longest_label: usize,
    /// A label that is all in Han letters takes the forms that kana or Hangul in the other labels call for.
    han_forms: Option<HanForms>,
    /// These are for the buttons in the grid that have both a picture and a label, by their labels.
    cards: HashMap<String, ButtonFace>,
}

impl Menu {
    pub fn card_of(&self, placed: &PlacedButton) -> Option<ButtonFace> {
        self.cards.get(&placed.button.as_seen).copied().filter(|_| {
            placed.button.image.is_some() && placed.button.label.is_some() && placed.is_in_the_grid()
        })
    }
}

impl Buttons<'_> {
    pub(super) fn menu(&self, step: StepId) -> Menu {
        let answers = self.script.answers(step);
        let longest_label = longest_label(answers);
        let han_forms = answers.iter().find_map(|answer| HanForms::of_text(&answer.button.as_seen));
        let first =
            self.drawn.iter().find(|placed| placed.target.wait().step == step && placed.is_in_the_grid());
        let cards = first.filter(|_| takes_cards(answers)).and_then(|first| {
            let pictured =
                answers.iter().filter(|answer| is_in_the_grid(answer) && answer.button.image.is_some());
            let labels = Vec::from_iter(pictured.map(|answer| answer.button.as_seen.as_str()));
            let strip = self.strip(first.rect);
            let (stage, of_short_labels) = (self.script.stage.rect(), THEMED_TYPE * strip.height);
            let in_a_strip = of_short_labels.min(size_for(longest_label, strip).into());
            let labels_may_change = !self.script.settings.0.is_empty();
            let steady =
                labels_may_change.then(|| ButtonFace::steady(&labels, first.rect, stage, of_short_labels));
            let shared =
                || Some(vec![ButtonFace::for_labels(&labels, first.rect, stage, in_a_strip)?; labels.len()]);
            let cards = steady.flatten().or_else(shared)?;
            Some(labels.into_iter().map(str::to_owned).zip(cards).collect())
        });
        Menu { longest_label, han_forms, cards: cards.unwrap_or_default() }
    }

    /// Where a label goes under a picture.
    fn strip(&self, button: Rect) -> Rect {
        let height = self.line_height(button).min(0.3 * button.height);
        Rect { y: button.bottom() - height, height, ..button }
    }

    /// Gives the room for the picture, if there is one, and the words.
    pub(super) fn over_a_strip(
        &self,
        placed: &PlacedButton,
        radius: f64,
        menu: &Menu,
        paints: &Paints,
    ) -> (Rect, Vec<Drawable>) {
        let button = placed.rect;
        let strip = if placed.button.image.is_some() { self.strip(button) } else { button };
        let inset = (radius / 2.0).min(0.1 * button.width);
        let foot = if placed.button.label.is_some() { strip.y } else { button.bottom() - inset };
        let room = Rect {
            width: button.width - 2.0 * inset,
            height: foot - button.y - inset,
            ..button.moved(inset, inset)
        };
        let words = placed.button.words.as_ref().map(|label| self.words(placed, label, strip, menu, paints));
        (room, words.unwrap_or_default())
    }

    /// Gives the room for the picture, and the words. A key's badge lies on the picture's corner.
    pub(super) fn on_a_card(
        &self,
        placed: &PlacedButton,
        card: ButtonFace,
        menu: &Menu,
        paints: &Paints,
    ) -> (Rect, Vec<Drawable>) {
        let (button, runs_leftward) = (placed.rect, self.script.runs_leftward());
        let on_the_stage = |rect: Rect| {
            let x = if runs_leftward { button.right() - rect.right() } else { button.x + rect.x };
            Rect { x, y: button.y + rect.y, ..rect }
        };
        let align = match (card.has_its_label_beside(), runs_leftward) {
            (false, _) => Align::Middle,
            (true, false) => Align::Start,
            (true, true) => Align::End,
        };
        let (style, room) = (TextStyle { align, ..paints.style(card.type_size) }, on_the_stage(card.label));
        let label = placed.button.words.as_ref().map(|label| self.label(label, room, style, menu, paints));
        let mut items = Vec::from_iter(label.map(|label| self.text(label, room)));
        if let Some(key) = placed.button.key_to_type() {
            let height = 1.3 * card.type_size;
            let badge = Rect { width: width_of_a_badge(key, height), height, ..card.picture };
            items.extend(self.badge(key, on_the_stage(badge), paints));
        }
        (on_the_stage(card.picture), items)
    }

    fn label(&self, words: &Block, room: Rect, style: TextStyle, menu: &Menu, paints: &Paints) -> Paragraph {
        Paragraph {
            han_forms: han_forms(self.script).or_else(|| HanForms::of_text(&words.text)).or(menu.han_forms),
            prefers_leftward: self.script.runs_leftward(),
            behind: paints.face,
            ..paragraph_of(words, room, style)
        }
    }

    /// A button's key on a badge, and its label beside that. A long label is set smaller.
    fn words(
        &self,
        placed: &PlacedButton,
        label: &Block,
        button: Rect,
        menu: &Menu,
        paints: &Paints,
    ) -> Vec<Drawable> {
        let (mut items, line) = (Vec::new(), self.line_height(button));
        let inset = line * 0.2;
        let prefers_leftward = self.script.runs_leftward();
        let runs_leftward =
            paints.is_themed && direction_of(label, prefers_leftward).unwrap_or(prefers_leftward);
        let mirrored = |rect: Rect| {
            if runs_leftward { Rect { x: button.x + button.right() - rect.right(), ..rect } } else { rect }
        };
        let mut room = Rect { x: button.x + inset, width: button.width - 2.0 * inset, ..button };
        if let Some(key) = placed.button.key_to_type() {
            let height = line - 2.0 * inset;
            let width = width_of_a_badge(key, height);
            let badge = Rect { y: button.y + inset + (button.height - line) / 2.0, width, height, ..room };
            items.extend(self.badge(key, mirrored(badge), paints));
            room = Rect { x: badge.right() + inset / 2.0, width: room.width - width - inset / 2.0, ..room };
        }
        let mut style = paints.style(line * if paints.is_themed { THEMED_TYPE } else { PLAIN_TYPE });
        if paints.is_themed && placed.button.key_to_type().is_some() {
            style.align = if runs_leftward { Align::End } else { Align::Start };
            room = Rect { x: room.x + inset, width: room.width - inset, ..room };
        }
        let is_a_sign = is_a_sign_in_a_row(self.script, placed.target);
        if is_a_sign {
            style.size = (line * 0.6) as f32;
        }
        let shares_its_size = paints.is_themed && placed.is_in_the_grid();
        let characters = if shares_its_size { menu.longest_label } else { placed.button.as_seen.width() };
        style.size = style.size.min(size_for(characters, room));
        let mut paragraph = self.label(label, room, style, menu, paints);
        if is_a_sign && self.script.runs_leftward() {
            paragraph.text = turned_round(&paragraph.text).into();
        }
        items.push(self.text(paragraph, mirrored(room)));
        items
    }

    /// A key's name on a badge that fills `rect`.
    pub(super) fn badge(&self, key: &str, rect: Rect, paints: &Paints) -> [Drawable; 2] {
        let style = TextStyle { bold: true, color: paints.key, ..paints.style(0.52 * rect.height) };
        let name = Paragraph::new(key.to_uppercase().into(), style, [rect.width as f32, rect.height as f32]);
        [self.rounded(rect, 0.22 * rect.height, paints.badge, None), self.text(name, rect)]
    }
}

pub(super) fn width_of_a_badge(key: &str, height: f64) -> f64 {
    height * (0.6 + 0.4 * key.chars().count() as f64)
}

/// Long text is set smaller than the style says.
pub(super) fn fitted(words: &Block, rect: Rect, mut style: TextStyle) -> Paragraph {
    style.size = style.size.min(size_for(words.as_seen().width(), rect));
    paragraph_of(words, rect, style)
}

fn paragraph_of(words: &Block, rect: Rect, style: TextStyle) -> Paragraph {
    let plain = Paragraph::new(words.text.as_str().into(), style, [rect.width as f32, rect.height as f32]);
    Paragraph { emphasis: words.emphasis.clone(), formulas: words.formulas.clone(), ..plain }
}

/// The largest size of type at which so many characters fit.
fn size_for(characters: usize, rect: Rect) -> f32 {
    // The room that a character takes in wrapped text, in square ems.
    const CHARACTER: f64 = 1.15;
    (rect.width.max(0.0) * rect.height / (characters.max(1) as f64 * CHARACTER)).sqrt() as f32
}
