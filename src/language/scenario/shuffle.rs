//! The order of a folder that is shuffled.

use std::path::PathBuf;

use fastrand::Rng;

use crate::media::folder::Member;

/// Which of its orders a shuffle takes.
#[derive(Clone, Debug, PartialEq)]
pub struct Shuffle {
    pub seed: u64,
    /// Each lap of a loop has its own order.
    pub lap: u64,
    /// The files that the lap before ended on, with which this one must not begin.
    pub ended_on: Vec<PathBuf>,
}

impl Default for Shuffle {
    fn default() -> Shuffle {
        Shuffle { seed: 1, lap: 0, ended_on: Vec::new() }
    }
}

impl Shuffle {
    pub(super) fn apply(&self, members: &mut [&Member]) {
        let mut random = Rng::with_seed(Rng::with_seed(self.seed).u64(..).wrapping_add(self.lap));
        random.fork().shuffle(members);
        if members.len() > 1 && self.ended_on.contains(&members[0].path) {
            members.swap(0, 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn each_lap_has_a_new_order_and_no_file_shows_twice_running_while_files_come_and_go() {
        let member = |file: u64| Member {
            path: file.to_string().into(),
            medium: None,
            narration: None,
            subtitles: None,
            sidecars: Vec::new(),
        };
        for (least, seed) in (2..7).flat_map(|least| (0..20).map(move |seed| (least, seed))) {
            let mut laps: Vec<Vec<PathBuf>> = Vec::new();
            for lap in 0..30 {
                let files = 0..least + lap / 2 % 2;
                let found = Vec::from_iter(files.clone().map(member));
                let mut members = Vec::from_iter(&found);
                let ended_on = Vec::from_iter(laps.concat().pop());
                Shuffle { seed, lap, ended_on }.apply(&mut members);
                assert!(files.map(member).all(|file| members.iter().any(|shown| shown.path == file.path)));
                laps.push(members.into_iter().map(|member| member.path.clone()).collect());
            }
            assert!(laps.concat().windows(2).all(|pair| pair[0] != pair[1]), "{laps:?}");
            assert!(laps.iter().collect::<HashSet<_>>().len() > 2, "{laps:?}");
        }
    }
}
