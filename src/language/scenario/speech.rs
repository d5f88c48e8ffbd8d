//! Reads `say`, `voice` and `language`.

use std::sync::Arc;

use super::fields::{Field, Fields};
use super::utterance::{Speech, Utterance, Voice};
use super::{Body, Context, Reader, Reveal};
use crate::base::diagnostic::Code;
use crate::base::file_names::extension;
use crate::base::terminal::counted;
use crate::language::filling::FilledText;
use crate::language::keys::step;
use crate::language::markdown::Block;
use crate::language::template::holes_in;
use crate::language::yaml::Node;
use crate::model::net::StepId;

/// In a `say`, this marks where the next part of the slide appears.
pub(super) const NEXT: &str = "[next]";
/// So many bytes take some twenty minutes to say.
const LONGEST_SAY: usize = 20_000;

/// The tag in its usual spelling, if the text is one.
pub(super) fn language_tag(text: &str) -> Option<Arc<str>> {
    let tag = text.trim().replace('_', "-");
    let is_a_subtag =
        |part: &str| (1..=8).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let first = tag.split('-').next().unwrap_or_default();
    let names_a_language =
        (2..=3).contains(&first.len()) && first.bytes().all(|byte| byte.is_ascii_alphabetic());
    let is_a_tag = names_a_language && tag.split('-').all(is_a_subtag);
    is_a_tag.then(|| format!("{}{}", first.to_lowercase(), &tag[first.len()..]).into())
}

impl Reader<'_> {
    pub(super) fn language(&mut self, node: &Node) -> Option<Arc<str>> {
        let tag = node.text().and_then(|text| language_tag(text));
        if tag.is_none() {
            self.wrong(node, "a language tag", "write its short code, such as `fr`, `ja` or `pt-BR`");
        }
        tag
    }

    pub(super) fn voice(&mut self, node: &Node, context: &Context) -> Option<Arc<Voice>> {
        let Some(name) = node.text().map(|name| name.trim()).filter(|name| !name.is_empty()) else {
            self.wrong(
                node,
                "a voice",
                "write a name that `espeak-ng --voices` lists, or the path of a Piper `.onnx` file",
            );
            return None;
        };
        let path = context.folder.join(name.replace('\\', "/"));
        let is_a_model = extension(&path) == "onnx";
        Some(Arc::new(if is_a_model {
            Voice::Piper(path, node.span)
        } else {
            Voice::Named(name.into(), node.span)
        }))
    }

    pub(super) fn utterance(&mut self, say: Field, fields: &mut Fields, context: &Context) -> Utterance {
        let span = say.span();
        let text = self.words(say).unwrap_or_default();
        let mut words = say.node.words().unwrap_or_default();
        self.sizes.spoken_bytes += text.len();
        if self.sizes.spoken_bytes > 100 * LONGEST_SAY && text.len() <= LONGEST_SAY {
            self.give_up(span, "there are more than 2 MB of words to speak", "split the show into several");
        } else if text.len() > LONGEST_SAY {
            let hint = "share the words among several slides";
            self.complain(Code::Limit, span, "this `say` has more than 20 KB of text", hint);
            words = FilledText::default();
        } else if say.node.text().is_some() && text.replace(NEXT, "").trim().is_empty() {
            self.complain(Code::BadValue, span, "this `say` has no words", "write some, or remove it");
        } else if holes_in(&words.written, 0).next().is_some() {
            let message = "a score cannot be spoken, since speech is made before the show plays";
            self.complain(Code::Doubtful, span, message, "show it on the slide, and take it out of `say`");
        } else if !Block::label(&words).1.is_empty() {
            let hint = "write it as you would read it out, such as `x squared`";
            self.complain(Code::Doubtful, span, "a formula in `say` is spoken sign by sign", hint);
        }
        let voice = fields.take(step::VOICE).and_then(|voice| self.voice(voice.node, context));
        Utterance {
            parts: split_at_marks(&words),
            voice: voice.unwrap_or_else(|| context.voice.clone()),
            span,
            is_subtitled: fields.peek(step::SUBTITLES).is_none(),
        }
    }

    pub(super) fn add_speech(&mut self, words: Utterance, picture: StepId, sound: StepId) {
        let marks = words.parts.len() - 1;
        match &self.script.steps[picture].body {
            _ if marks == 0 => {}
            Body::Slide(slide) if slide.reveal == Some(Reveal::Spread) => {
                if marks != slide.markdown.items {
                    let (marks, parts) = (counted(marks, "time"), counted(slide.markdown.items, "part"));
                    let message =
                        format!("`[next]` stands {marks} in this `say`, and the slide has {parts} to reveal");
                    let hint =
                        "write one for each `<!-- pause -->`, or else for each item of its outermost lists";
                    self.complain(Code::BadValue, words.span, message, hint);
                }
            }
            _ => {
                let hint = "it goes with a `slide` that has `reveal: auto`";
                self.complain(Code::Doubtful, words.span, "`[next]` reveals nothing here", hint);
            }
        }
        self.script.speeches.push(Speech { words, picture, sound });
    }
}

/// A blank line ends a sentence, and so stays as a line break. Any other space becomes one plain space.
fn split_at_marks(words: &FilledText) -> Vec<String> {
    let text = words.masked();
    let lower = text.to_ascii_lowercase();
    let ends = lower.match_indices(NEXT).map(|(at, _)| at).chain([text.len()]);
    let mut start = 0;
    let mut parts = Vec::new();
    for end in ends {
        let part = words.unmasked(&text[start..end]);
        let lines = Vec::from_iter(part.lines().map(str::trim));
        let words = |paragraph: &[&str]| {
            Vec::from_iter(paragraph.iter().flat_map(|line| line.split_whitespace())).join(" ")
        };
        let paragraphs = lines.split(|line| line.is_empty()).filter(|lines| !lines.is_empty()).map(words);
        parts.push(Vec::from_iter(paragraphs).join("\n"));
        start = end + NEXT.len();
    }
    parts
}
