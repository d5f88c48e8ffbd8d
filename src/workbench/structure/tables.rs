//! The P-T and T-P tables and their compositions, which hold for every initial marking.

use crate::workbench::net::{Net, OMEGA};

/// A table has a row for every set of places, or of transitions.
pub const MAX_NODES: usize = 10;

/// Sets of places and of transitions are lists of indices, and a change has a number for each place.
pub struct Tables {
    /// Marked places, and the transitions that they enable.
    pub p_t: Vec<(Vec<usize>, Vec<usize>)>,
    /// Transitions that fire once each, and the change of marking.
    pub t_p: Vec<(Vec<usize>, Vec<i128>)>,
    /// Transitions that fire, and those enabled by the places that gain.
    pub t_t: Vec<(Vec<usize>, Vec<usize>)>,
    /// Marked places, and the change if all that they enable fires.
    pub p_p: Vec<(Vec<usize>, Vec<i128>)>,
}

impl Tables {
    /// None for a net with more than [`MAX_NODES`] places or transitions.
    pub fn of(net: &Net) -> Option<Tables> {
        if net.places.len().max(net.transitions.len()) > MAX_NODES {
            return None;
        }
        let p_t: Vec<_> = subsets(net.places.len()).map(|set| (set.clone(), enabled_by(net, &set))).collect();
        let t_p: Vec<_> =
            subsets(net.transitions.len()).map(|set| (set.clone(), change_by(net, &set))).collect();
        let gaining =
            |change: &[i128]| (0..change.len()).filter(|&place| change[place] > 0).collect::<Vec<_>>();
        let t_t =
            t_p.iter().map(|(fired, change)| (fired.clone(), enabled_by(net, &gaining(change)))).collect();
        let p_p = p_t.iter().map(|(marked, enabled)| (marked.clone(), change_by(net, enabled))).collect();
        Some(Tables { p_t, t_p, t_t, p_p })
    }
}

fn subsets(size: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1_usize << size).map(move |bits| (0..size).filter(|index| bits >> index & 1 == 1).collect())
}

/// A marked place counts as holding enough for any arc.
fn enabled_by(net: &Net, marked: &[usize]) -> Vec<usize> {
    let mut marking = vec![0; net.places.len()];
    marked.iter().for_each(|&place| marking[place] = OMEGA);
    net.enabled(&marking).collect()
}

fn change_by(net: &Net, fired: &[usize]) -> Vec<i128> {
    let mut total = vec![0; net.places.len()];
    for (place, change) in fired.iter().flat_map(|&transition| net.transitions[transition].changes()) {
        total[place] += i128::from(change);
    }
    total
}
