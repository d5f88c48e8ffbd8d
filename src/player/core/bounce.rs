//! Tells a bouncing contact or a trembling finger from two presses that were both meant.

use std::time::Duration;

use crate::base::keyboard;

/// Two presses of one kind that are closer together than this count as one.
const BOUNCE: Duration = Duration::from_millis(150);

/// A press that goes on, goes back or answers.
pub(super) struct TurnPress {
    key: Option<String>,
    is_next: bool,
    is_touch: bool,
}

impl TurnPress {
    pub const TOUCH_ON_A_BUTTON: TurnPress = TurnPress { key: None, is_next: false, is_touch: true };

    /// A click or a touch beside the buttons arrives as the key `next`.
    pub fn by_key(name: &str, is_next: bool) -> TurnPress {
        TurnPress { key: Some(name.to_owned()), is_next, is_touch: name == keyboard::NEXT }
    }

    pub fn is_a_bounce_of(&self, last: &TurnPress, since_then: Duration) -> bool {
        let is_alike =
            self.key == last.key || (self.is_next && last.is_next) || (self.is_touch && last.is_touch);
        is_alike && since_then < BOUNCE
    }
}
