//! A run as a timing chart: when each transition is busy, and what each place holds.

use super::run::{Firing, FiringPart};
use crate::workbench::delay::Ticks;
use crate::workbench::net::{Net, Tokens};

pub struct Chart {
    length: Ticks,
    /// For each transition, its firings' starts and ends. One that is still going ends with the chart.
    pub busy: Vec<Vec<(Ticks, Ticks)>>,
    /// For each place, its count from each time on.
    tokens: Vec<Vec<(Ticks, Tokens)>>,
}

impl Chart {
    pub fn of(net: &Net, events: &[Firing], length: Ticks) -> Chart {
        let mut chart = Chart {
            length,
            busy: vec![Vec::new(); net.transitions.len()],
            tokens: net.places.iter().map(|place| vec![(Ticks(0), place.tokens)]).collect(),
        };
        for &Firing { time, transition: index, phase } in events {
            let transition = &net.transitions[index];
            if phase != FiringPart::End {
                chart.busy[index].push((time, length));
                for (&place, weight) in &transition.inputs {
                    chart.change(place, time, |n| n - weight);
                }
            }
            if phase != FiringPart::Start {
                chart.busy[index].last_mut().into_iter().for_each(|firing| firing.1 = time);
                for (&place, weight) in &transition.outputs {
                    chart.change(place, time, |n| n + weight);
                }
            }
        }
        chart
    }

    fn change(&mut self, place: usize, time: Ticks, change: impl Fn(Tokens) -> Tokens) {
        let history = &mut self.tokens[place];
        let tokens = change(history.last().map_or(0, |&(_, tokens)| tokens));
        history.push((time, tokens));
    }

    /// The smallest round time, from a hundred-thousandth up, of which `marks` span the chart.
    pub fn scale(&self, marks: usize) -> Ticks {
        let mut round_times = (1..=18).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_i64.pow(power)));
        Ticks(round_times.find(|time| time.saturating_mul(marks as i64) >= self.length.0).unwrap_or(i64::MAX))
    }

    /// Solid while it is busy, with a bar for a firing too short to fill a column.
    pub fn transition_row(&self, transition: usize, per_column: Ticks) -> String {
        let column = |time: Ticks| (time.0 / per_column.0) as usize;
        let mut row = vec!['·'; column(self.length) + 1];
        for &(start, end) in &self.busy[transition] {
            let (first, last) = (column(start), column(end));
            row[first] = '│';
            row[first..last].fill('█');
        }
        row.into_iter().collect()
    }

    /// The most tokens that it holds during each column, if only for an instant; `+` for ten or more.
    pub fn place_row(&self, place: usize, per_column: Ticks) -> String {
        let column = |time: Ticks| (time.0 / per_column.0) as usize;
        let history = &self.tokens[place];
        let mut row = vec![0; column(self.length) + 1];
        for (index, &(time, tokens)) in history.iter().enumerate() {
            let first = column(time);
            let last = history.get(index + 1).map_or(column(self.length) + 1, |&(next, _)| column(next));
            row[first..last.max(first + 1)].iter_mut().for_each(|most| *most = tokens.max(*most));
        }
        let sign = |tokens| match tokens {
            0 => '·',
            1..=9 => char::from(b'0' + tokens as u8),
            _ => '+',
        };
        row.into_iter().map(sign).collect()
    }
}
