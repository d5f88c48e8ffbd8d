//! How one member of a sequence gives way to the next.

use super::time::Time;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Effect {
    pub kind: EffectKind,
    pub length: Time,
    pub towards: Side,
    /// It also runs from the last member to the first when the whole show loops, which a `crossfade` does not.
    pub runs_round_a_loop: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EffectKind {
    Fade,
    /// Out to the background, and in from it.
    Dip,
    Wipe,
    Push,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    Up,
    Down,
}

impl Effect {
    pub const USUAL: Effect = Effect {
        kind: EffectKind::Fade,
        length: Time::millis(500),
        towards: Side::Left,
        runs_round_a_loop: true,
    };
}

impl Side {
    /// One step that way, across and down.
    pub fn step(self) -> [f64; 2] {
        match self {
            Side::Left => [-1.0, 0.0],
            Side::Right => [1.0, 0.0],
            Side::Up => [0.0, -1.0],
            Side::Down => [0.0, 1.0],
        }
    }
}
