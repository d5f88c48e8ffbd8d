//! Any value of a few numbers, moving between keyframes.

use super::time::Time;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ease {
    Linear,
    In,
    Out,
    Both,
}

/// A time from the start of a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum When {
    At(Time),
    /// A share of the step's planned length.
    Share(f64),
}

#[derive(Clone, Copy, Debug)]
pub struct Keyframe<const N: usize> {
    pub when: When,
    /// It shapes the stretch that ends here.
    pub ease: Ease,
    pub value: [f64; N],
}

/// One property's keyframes at their times, in order. The first is at zero.
#[derive(Clone, Debug)]
pub struct Curve<const N: usize>(Vec<(Time, Ease, [f64; N])>);

impl Ease {
    fn shape(self, share: f64) -> f64 {
        match self {
            Ease::Linear => share,
            Ease::In => share * share,
            Ease::Out => share * (2.0 - share),
            Ease::Both => share * share * (3.0 - 2.0 * share),
        }
    }
}

impl<const N: usize> Curve<N> {
    /// It starts from the step's `own` value. `length` is the step's planned length.
    pub fn new(own: [f64; N], keyframes: &[Keyframe<N>], length: Time) -> Curve<N> {
        let mut points = vec![(Time::ZERO, Ease::Linear, own)];
        points.extend(keyframes.iter().map(|keyframe| match keyframe.when {
            When::At(time) => (time, keyframe.ease, keyframe.value),
            When::Share(share) => (length.scaled(share), keyframe.ease, keyframe.value),
        }));
        points.sort_by_key(|&(time, ..)| time);
        Curve(points)
    }

    pub fn at(&self, time: Time) -> [f64; N] {
        let next = self.0.partition_point(|&(at, ..)| at <= time).max(1);
        let (since, _, from) = self.0[next - 1];
        let Some(&(until, ease, to)) = self.0.get(next).filter(|_| time > since) else { return from };
        let share = ease.shape((time - since).as_secs() / (until - since).as_secs());
        std::array::from_fn(|index| from[index] + share * (to[index] - from[index]))
    }

    /// When it next differs from its value at `time`. While it moves, that is `time` itself.
    pub fn changes_at(&self, time: Time) -> Time {
        let mut stretches = self.0.windows(2).filter(|pair| pair[1].0 > time && pair[0].2 != pair[1].2);
        stretches.next().map_or(Time::NEVER, |pair| pair[0].0.max(time))
    }

    pub fn times(&self) -> impl Iterator<Item = Time> {
        self.0.iter().map(|&(time, ..)| time)
    }
}
