//! Adds to a random script the lists of exits, and the options that have an id, exits and `to`.
//!
//! This comes after the script is made, so that a seed keeps its shape with and without them.

use fastrand::Rng;

use super::script::{Answer, Exit, Kind, Limit, OPTION_KEYS, Step, To, Waiting};

const EXIT_KEYS: [&str; 4] = ["x", "y", "b", "next"];

struct Additions {
    random: Rng,
    /// The last id that has been given.
    count: usize,
}

impl Step {
    pub fn with_jumps(mut self, seed: u64) -> Step {
        Additions { random: Rng::with_seed(seed), count: self.last_id() }.add_to(&mut self);
        self
    }

    fn last_id(&self) -> usize {
        self.members().map(Step::last_id).fold(self.id, usize::max)
    }
}

impl Additions {
    fn add_to(&mut self, step: &mut Step) {
        if step.exits.first().is_some_and(|exit| exit.key != "y") && self.random.bool() {
            step.exits.insert(self.random.usize(..2), Exit { key: "y", to: None });
        }
        match &mut step.kind {
            Kind::Sequence(members) | Kind::Circuit(members) | Kind::Together { members, .. } => {
                members.iter_mut().for_each(|member| self.add_to(member))
            }
            Kind::Choose { show, options, .. } => {
                self.add_to(show);
                options.iter_mut().flat_map(|option| &mut option.play).for_each(|member| self.add_to(member));
                self.link(options);
            }
            _ => {}
        }
    }

    /// The second option always gets `again`, and leads to the third if the viewer cannot pick that.
    fn link(&mut self, options: &mut Vec<Answer>) {
        if options.len() < OPTION_KEYS.len() {
            let (again, score, is_offered) = (self.random.bool(), self.random.i64(0..=3), self.random.bool());
            let again = again || (is_offered && options[0].again);
            options.push(Answer { play: vec![self.page()], again, score, is_offered, is_one_step: false });
        }
        options[1].again = true;
        let (count, is_last_offered) = (options.len(), options[2].is_offered);
        for (branch, option) in options.iter_mut().enumerate() {
            let mut exits = self.exits(option.again, count);
            if branch == 1 && !is_last_offered {
                exits.retain(|exit| exit.key != "x");
                exits.push(Exit { key: "x", to: Some(To::Option(2)) });
            }
            let members = Kind::Sequence(std::mem::take(&mut option.play));
            option.play = vec![Step { exits, ..Step::plain(self.new_id(), members) }];
            option.is_one_step = true;
        }
    }

    fn exits(&mut self, may_lead_on: bool, options: usize) -> Vec<Exit> {
        let count = self.random.usize(usize::from(may_lead_on)..=3);
        let keys = self.random.choose_multiple(EXIT_KEYS, count);
        let exit = |key| {
            let ways = [To::Next, To::Previous, To::Option(self.random.usize(..options))];
            Exit { key, to: ways.get(self.random.usize(..4)).copied().filter(|_| may_lead_on) }
        };
        keys.into_iter().map(exit).collect()
    }

    fn page(&mut self) -> Step {
        let timeout = Some(self.random.i64(2..=6)).filter(|_| self.random.bool());
        let waiting = Waiting { at_least: self.random.i64(0..=1), timeout, expect: 3, is_home: false };
        let limit =
            if self.random.bool() { Limit::Until(waiting) } else { Limit::For(self.random.i64(1..=5)) };
        Step { limit: Some(limit), ..Step::plain(self.new_id(), Kind::Still) }
    }

    fn new_id(&mut self) -> usize {
        self.count += 1;
        self.count
    }
}
