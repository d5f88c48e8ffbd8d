//! Waiting for the viewer: the bounds of a wait, and the options of a question.

use super::button::has_a_way_to_be_taken;
use super::exits::Jump;
use super::fields::{Field, Fields};
use super::{Answer, Body, Context, Question, Reader};
use crate::base::diagnostic::{Code, Diagnostic, Span, nearest, quoted};
use crate::base::time::Time;
use crate::language::keys::{option, step};
use crate::language::yaml::{self, Node, Value};
use crate::model::net::{StepId, Strategy, Until, Waiting};

const EXAMPLE: &str = "- {key: a, label: The plough, play: [...]}";
/// Lets three thirds be written as 0.33.
const CHANCE_ROUNDING: f64 = 0.0101;

/// An option's `chance`, and where it stands.
type Chance = Option<(f64, Span)>;

impl Reader<'_> {
    pub(super) fn waiting(&mut self, fields: &mut Fields) -> Waiting {
        let at_least_span = fields.peek(step::AT_LEAST).map(|field| field.span());
        let waiting = Waiting {
            at_least: self.optional_duration(fields, step::AT_LEAST),
            timeout: fields.take(step::TIMEOUT).and_then(|timeout| self.positive_duration(timeout.node)),
            expect: fields.take(step::EXPECT).and_then(|expect| self.expectation(expect.node)),
            idle: None,
            is_home: fields.take(step::HOME).and_then(|home| self.home(home.node)).unwrap_or(false),
            until: Until::Next,
        };
        if let Some((span, timeout)) =
            at_least_span.zip(waiting.timeout).filter(|&(_, timeout)| timeout < waiting.at_least)
        {
            let message = format!("`at_least` is longer than the timeout of {timeout}");
            self.complain(Code::BadValue, span, message, "shorten it, or lengthen `timeout`");
        }
        waiting
    }

    /// Whoever writes `home: {label: Home}` is after a Home button.
    fn home(&mut self, node: &Node) -> Option<bool> {
        if matches!(node.value, Value::Map(_)) {
            self.wrong(node, "`true` or `false`", "for a Home button, write `exit` in place of `home`");
            return None;
        }
        self.boolean(node)
    }

    fn expectation(&mut self, node: &Node) -> Option<[Time; 4]> {
        const HINT: &str = "write one duration, or `[shortest, usual from, usual to, longest]`";
        let Value::List(items) = &node.value else {
            return self.positive_duration(node).map(|length| [length; 4]);
        };
        let [shortest, from, to, longest] = &**items else {
            self.wrong(node, "one duration or four", HINT);
            return None;
        };
        let [least, from, most] = [shortest, from, longest].map(|corner| self.duration(corner));
        let to = self.positive_duration(to);
        let corners = [least?, from?, to?, most?];
        if !corners.is_sorted() {
            let message = "these four durations are not in rising order";
            self.complain(Code::BadValue, node.span.through(longest.span), message, HINT);
            return None;
        }
        Some(corners)
    }

    pub(super) fn question(
        &mut self,
        choose: Field,
        fields: &mut Fields,
        context: &Context,
    ) -> Option<Question> {
        let options = match &choose.node.value {
            Value::List(options) if !options.is_empty() => options,
            _ => {
                self.wrong(choose.node, "a list of options", format!("write each like `{EXAMPLE}`"));
                return None;
            }
        };
        let show = fields.take(step::SHOW).and_then(|show| {
            if show.node.text().is_some() {
                self.wrong(show.node, "a list of steps", "write it like `show: [{slide: Which?}]`");
                return None;
            }
            Some(self.enclose(show.key_span, context, |reader, inside| {
                let members = reader.steps(show.node, inside);
                reader.let_stills_outlast_their_narration(&members);
                Body::Together { members, strategy: Strategy::All, grace: Time::ZERO }
            }))
        });
        let read: Vec<_> = options.iter().filter_map(|option| self.answer(option, context)).collect();
        if read.len() < options.len() {
            return None;
        }
        let (mut answers, chances, jumps): (Vec<_>, Vec<_>, Vec<_>) = read.into_iter().collect();
        self.distinct_keys("option", answers.iter().map(|answer| &answer.button));
        self.follow_jumps(&answers, &jumps);
        let first_on_offer = answers.iter().position(|answer| answer.is_offered)?;
        self.share_chances(&mut answers, &chances);
        let ways_out = || (0..answers.len()).filter(|&branch| answers[branch].is_a_way_out());
        if ways_out().next().is_none() {
            self.allow_no_way_out(&answers, choose.key_span, fields.peek(step::TIMEOUT), context)?;
        }
        let default = fields.take(step::DEFAULT).and_then(|default| self.default_option(&answers, default));
        // Of equals, the last is the greatest.
        let best =
            ways_out().rev().max_by(|&one, &other| answers[one].score.total_cmp(&answers[other].score));
        let [planned, on_timeout] =
            [best, ways_out().next()].map(|branch| default.or(branch).unwrap_or(first_on_offer));
        Some(Question { waiting: self.waiting(fields), show, answers, planned, on_timeout })
    }

    /// The option, with what of it can be settled only among all the options.
    fn answer(&mut self, node: &Node, context: &Context) -> Option<(Answer, Chance, Vec<Jump>)> {
        self.count_step(node.span);
        if self.complaints.gave_up {
            return None;
        }
        let mut fields = self.fields(node, option::ALL, EXAMPLE)?;
        let is_offered = has_a_way_to_be_taken(&fields);
        let button = self.button("option", node.span, &mut fields, context);
        let steps = fields
            .take(option::PLAY)
            .filter(|play| !matches!(&play.node.value, Value::List(steps) if steps.is_empty()));
        let feedback = fields.take(option::FEEDBACK);
        let score = fields.take(option::SCORE);
        self.script.has_scores |= score.is_some();
        let answer = Answer {
            score: score.and_then(|score| self.points(score.node)).unwrap_or(0.0),
            again: fields.take(option::AGAIN).and_then(|again| self.boolean(again.node)).unwrap_or(false),
            chance: 0.0,
            play: self.enclose(button.span, context, |reader, inside| Body::Sequence {
                members: [
                    Vec::from_iter(feedback.map(|feedback| reader.feedback(feedback, inside))),
                    steps.map(|play| reader.steps(play.node, inside)).unwrap_or_default(),
                ]
                .concat(),
                transition: None,
            }),
            button,
            is_offered,
        };
        self.script.steps[answer.play].id = fields.take(option::ID).and_then(|id| self.name(id.node));
        let jumps = self.exits(answer.play, fields.take(option::EXIT), context);
        let chance = fields.take(option::CHANCE).and_then(|chance| self.chance(chance, is_offered));
        Some((answer, chance, jumps))
    }

    fn chance(&mut self, chance: Field, is_offered: bool) -> Chance {
        if !is_offered {
            let message = "nobody can pick this option, so it has no `chance`";
            self.complain(
                Code::BadValue,
                chance.key_span,
                message,
                "remove `chance`, or give the option a `label`",
            );
            return None;
        }
        Some((self.share(chance.node)?, chance.span()))
    }

    /// Adds the slide that an option's `feedback` stands for.
    fn feedback(&mut self, feedback: Field, context: &Context) -> StepId {
        let next = Node::implied("next", feedback.key_span);
        let until = Field { key: step::UNTIL, key_span: feedback.key_span, node: &next };
        let read = |reader: &mut Reader, fields: &mut Fields, inside: &Context| {
            reader.slide(feedback, fields, inside)
        };
        self.picture_step(step::SLIDE, feedback.span(), Fields::inheriting(vec![until]), context, read)
    }

    /// The options on offer that have no chance share what is left equally.
    fn share_chances(&mut self, answers: &mut [Answer], given: &[Chance]) {
        let total: f64 = given.iter().flatten().map(|(chance, _)| chance).sum();
        let open = answers
            .iter()
            .zip(given)
            .filter(|(answer, chance)| answer.is_offered && chance.is_none())
            .count();
        let left = (1.0 - total).max(0.0) / open.max(1) as f64;
        let whole = if open == 0 { total } else { total.max(1.0) };
        for (answer, chance) in answers.iter_mut().zip(given).filter(|(answer, _)| answer.is_offered) {
            answer.chance = chance.map_or(left, |(chance, _)| chance / whole.max(f64::MIN_POSITIVE));
        }
        let Some(&(_, last)) = given.iter().flatten().last() else { return };
        let ways_out = || answers.iter().filter(|answer| answer.is_a_way_out());
        if (whole - 1.0).abs() > CHANCE_ROUNDING {
            let message = format!("the chances add up to {}, not to 1", (total * 1e6).round() / 1e6);
            let hint = "adjust them; options without `chance` share what is left";
            self.complain(Code::BadValue, last, message, hint);
        } else if ways_out().count() > 0 && ways_out().all(|answer| answer.chance < 1e-9) {
            let message = "by these chances the question is only ever asked again";
            self.complain(Code::BadValue, last, message, "leave some chance for an option without `again`");
        }
    }

    /// Only `idle` can end a question whose every option on offer has `again`, since nobody need press an exit.
    fn allow_no_way_out(
        &mut self,
        answers: &[Answer],
        question: Span,
        timeout: Option<Field>,
        context: &Context,
    ) -> Option<()> {
        let which = if answers.iter().all(|answer| answer.again) { "" } else { " that the viewer can pick" };
        if !context.can_idle {
            let message = format!("this question can only be asked again: every option{which} has `again`");
            let hint = "remove `again` from one option, so that the show can go on; or add `idle: 30s`, to go on when the viewer has left";
            self.complain(Code::NeverEnds, question, message, hint);
            return None;
        }
        if let Some(timeout) = timeout {
            let message =
                format!("`timeout` picks an option that goes on, and here every option{which} has `again`");
            let hint = "remove `timeout`, since `idle` ends the question; or add an option that goes on";
            self.complain(Code::NeverEnds, timeout.key_span, message, hint);
            return None;
        }
        Some(())
    }

    fn default_option(&mut self, answers: &[Answer], default: Field) -> Option<usize> {
        let name = self.name(default.node)?;
        let key = crate::base::keyboard::canonical(&name.text);
        let by_key = |key: &str| answers.iter().position(|answer| answer.button.key.as_deref() == Some(key));
        let by_label = || answers.iter().position(|answer| answer.button.label.as_ref() == Some(&name.text));
        let has_the_id = |answer: &Answer| {
            answer.is_offered
                && self.script.steps[answer.play].id.as_ref().is_some_and(|id| id.text == name.text)
        };
        match by_key(&name.text)
            .or_else(by_label)
            .or_else(|| by_key(&key?))
            .or_else(|| answers.iter().position(has_the_id))
        {
            Some(index) if !answers[index].again => return Some(index),
            Some(_) => {
                let message = "the default option has `again`, so with nobody there the question never ends";
                self.complain(Code::NeverEnds, name.span, message, "name an option that goes on");
            }
            None => {
                let names =
                    answers.iter().flat_map(|answer| [&answer.button.key, &answer.button.label]).flatten();
                let near = nearest(&name.text, names.map(|name| &**name));
                let hint = "write the `key`, the `label` or the `id` of an option that the viewer can pick";
                let message = format!("no option is called {}", quoted(&name.text));
                let fault = Diagnostic::new(Code::BadReference, name.span, message, hint);
                self.report(yaml::proposing(fault, &self.sources, near));
            }
        }
        None
    }
}
