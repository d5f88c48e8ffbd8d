//! The party of `--lead`. Its threads wait for the network, and the window's thread never does.

mod connection;
pub(super) mod telling;

use std::collections::HashMap;
use std::net::{Ipv4Addr, SocketAddr, TcpListener, UdpSocket};
use std::sync::mpsc::{Receiver, sync_channel};
use std::sync::{Arc, Condvar, Mutex};
use std::time::Duration;

use self::connection::{FollowerNews, Hub};
use self::telling::NumberedCourse;
use super::clock::{self, LeadersClock};
use super::frames::Secret;
use crate::base::terminal::Warnings;
use crate::player::Unplayable;
use crate::player::core::{Core, Event, Notice};
use crate::player::party::{News, Party};
use crate::player::wall_clock::WallClock;
use crate::system::address::ListenAddress;
use crate::system::parallel::Waker;

/// News from all followers; beyond this, a follower waits.
const INBOX: usize = 256;
/// After so many different complaints about followers, no more are made.
const MOST_COMPLAINTS: usize = 32;
/// The threads have this long to tell the last course before the process ends.
const LAST_WORD: Duration = Duration::from_millis(100);

/// The port, for TCP and for UDP. It is opened before the show starts, so that one in use is reported at once.
pub struct LeadersPort {
    pub address: SocketAddr,
    listener: TcpListener,
    datagrams: UdpSocket,
    secret: Secret,
}

pub struct Leader {
    hub: Arc<Hub>,
    inbox: Receiver<FollowerNews>,
    course: Option<Arc<NumberedCourse>>,
    notices: HashMap<SocketAddr, Notice>,
    /// A follower that is refused comes again and again, and is reported once.
    complaints: Warnings,
}

impl LeadersPort {
    pub fn open(wanted: ListenAddress, secret: Option<Secret>) -> Result<LeadersPort, Unplayable> {
        let wanted = wanted.or_on(Ipv4Addr::LOCALHOST);
        if secret.is_none() && !wanted.ip().is_loopback() {
            let advice = "set MPN_SECRET to the same long phrase here and at each follower";
            return Err(Unplayable(format!(
                "anybody on the network could steer a leader on {wanted}; {advice}"
            )));
        }
        let bind = || {
            let listener = TcpListener::bind(wanted)?;
            let address = listener.local_addr()?;
            Ok::<_, std::io::Error>((address, listener, UdpSocket::bind(address)?))
        };
        // A port that the system picks for TCP may be in use for UDP.
        let bound = bind().or_else(|_| bind()).or_else(|_| bind());
        let (address, listener, datagrams) =
            bound.map_err(|error| Unplayable(format!("cannot lead on {wanted}: {error}")))?;
        Ok(LeadersPort { address, listener, datagrams, secret: secret.unwrap_or_default() })
    }
}

impl Leader {
    pub fn start(port: LeadersPort, wall: WallClock, waker: Waker) -> Leader {
        let LeadersPort { listener, datagrams, secret, .. } = port;
        let (news, inbox) = sync_channel(INBOX);
        let (course, changed) = (Mutex::default(), Condvar::new());
        let clock = LeadersClock::start();
        let hub = Arc::new(Hub { datagrams, secret, clock, wall, course, changed, news, waker });
        let (for_the_clock, for_followers) = (hub.clone(), hub.clone());
        std::thread::spawn(move || clock::serve(&for_the_clock.datagrams, clock));
        std::thread::spawn(move || for_followers.accept(&listener));
        Leader {
            hub,
            inbox,
            course: None,
            notices: HashMap::new(),
            complaints: Warnings::new("", MOST_COMPLAINTS),
        }
    }
}

impl Party for Leader {
    fn serve(&mut self, core: &mut Core) {
        let all = Vec::from_iter(self.inbox.try_iter().take(INBOX));
        if all.len() == INBOX {
            (self.hub.waker)();
        }
        for news in all {
            match news {
                FollowerNews::Request(request) => core.handle_request(request),
                FollowerNews::Notice(follower, Some(notice)) => _ = self.notices.insert(follower, notice),
                FollowerNews::Notice(follower, None) => _ = self.notices.remove(&follower),
                FollowerNews::Complaint(words) => self.complaints.once(&words),
            }
        }
        core.handle_notices(self.notices.values().copied());
    }

    fn hear(&mut self, news: &News) {
        if let News::Event(Event::Course(course)) = news {
            let course = Arc::new(NumberedCourse::after(self.course.as_deref(), (**course).clone()));
            self.hub.publish(course.clone());
            self.course = Some(course);
        }
    }

    /// A press may have ended the show, and a follower that missed it would wait on its last picture for ever.
    fn close(self: Box<Self>, _: &Core) {
        std::thread::sleep(LAST_WORD);
    }
}
