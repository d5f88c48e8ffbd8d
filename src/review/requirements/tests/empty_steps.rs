//! Adds to a random script the steps that take no time: waits of no length, and options with nothing to play.

use fastrand::Rng;

use crate::model::engine::tests::script::{Kind, Step};

/// No generated step has an id as high.
const FIRST_ID: usize = 10_000;

pub fn add_to(step: &mut Step, random: &mut Rng) {
    match &mut step.kind {
        Kind::Sequence(members) => {
            members.iter_mut().for_each(|member| add_to(member, random));
            if !members.is_empty() && random.bool() {
                let empty = Step::plain(FIRST_ID + step.id, Kind::Wait(0));
                members.insert(random.usize(..=members.len()), empty);
            }
        }
        Kind::Together { members, .. } => members.iter_mut().for_each(|member| add_to(member, random)),
        Kind::Choose { options, .. } => {
            for (branch, option) in options.iter_mut().enumerate() {
                // The second option keeps its exits, which may be the only way to the third.
                if option.is_one_step && branch != 1 && random.bool() {
                    option.play[0] = Step::plain(option.play[0].id, Kind::Sequence(Vec::new()));
                }
                option.play.iter_mut().for_each(|member| add_to(member, random));
            }
        }
        _ => {}
    }
}
