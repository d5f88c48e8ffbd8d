//! A phone as the remote: a page that the player serves, with three buttons and what the speaker is told.
//!
//! The show's thread only takes taps and leaves a copy of where it stands. One thread is the `door`, one works out the
//! `briefing`, and each request that knows the secret and needs a long answer has one of a few more.

mod briefing;
mod bulletin;
mod door;
mod link;
mod notes;
mod site;
mod taps;

use std::sync::Arc;
use std::sync::mpsc::Receiver;

use self::briefing::Standing;
use self::bulletin::Bulletin;
pub use self::link::PhoneLink;
use self::site::Site;
use self::taps::Taps;
use super::core::{Command, Core};
use super::party::Party;
use crate::review::forecast::Goal;
use crate::system::parallel::Waker;

pub struct Phone {
    taps: Receiver<Command>,
    standing: Arc<briefing::Tray>,
}

impl Phone {
    pub fn start(link: PhoneLink, goal: Option<Goal>, waker: Waker) -> Phone {
        let (bulletin, rings) = Bulletin::new();
        let (taps, taken) = Taps::new(waker);
        let standing = briefing::start(bulletin.clone(), rings, goal);
        let site = Site::new(link.secret, bulletin, taps);
        std::thread::spawn(move || door::keep(&link.listener, site));
        Phone { taps: taken, standing }
    }
}

impl Party for Phone {
    fn serve(&mut self, core: &mut Core) {
        self.taps.try_iter().take(taps::MOST_FRESH).for_each(|command| core.handle_phone(command));
    }

    fn observe(&mut self, core: &Core) {
        self.standing.leave(Standing::of(core));
    }
}
