//! `--osc-out`: each message leaves as it is heard, and never waits for a name or for a network.

use std::collections::VecDeque;
use std::io;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs, UdpSocket};
use std::sync::{Arc, Mutex, Weak};
use std::time::{Duration, Instant};

use rosc::{OscMessage, OscPacket, OscType};

use crate::base::message::{Argument, Message};
use crate::base::terminal::warn;
use crate::player::core::{Core, Event};
use crate::player::party::{News, Party};
use crate::system::address::HostAndPort;
use crate::system::parallel::lock;

/// A device may be switched on after the player, or be given another address.
const LOOK_UP_EVERY: Duration = Duration::from_secs(10);
/// So many of the latest packets are kept while a name is being looked up.
const BACKLOG: usize = 256;
/// How long the last packets may wait for that.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct OscSender(Vec<Arc<Mutex<Route>>>);

struct Route {
    target: HostAndPort,
    way: Option<(UdpSocket, SocketAddr)>,
    backlog: VecDeque<Vec<u8>>,
    has_warned: bool,
}

impl OscSender {
    pub fn start(targets: Vec<HostAndPort>) -> OscSender {
        let route_to = |target: HostAndPort| {
            let (name, address) = (target.0.clone(), target.0.parse::<SocketAddr>());
            let route = Route { target, way: None, backlog: VecDeque::new(), has_warned: false };
            let route = Arc::new(Mutex::new(route));
            if let Ok(address) = address {
                lock(&route).lead_to(Ok(address));
            } else {
                let route = Arc::downgrade(&route);
                std::thread::spawn(move || keep_looking_up(&name, &route));
            }
            route
        };
        OscSender(targets.into_iter().map(route_to).collect())
    }
}

impl Party for OscSender {
    fn hear(&mut self, news: &News) {
        if let News::Event(Event::Send(sent)) = news {
            let packet = encoded(&sent.message);
            self.0.iter().for_each(|route| lock(route).send(&packet));
        }
    }

    fn close(self: Box<Self>, _: &Core) {
        let deadline = Instant::now() + PATIENCE;
        while self.0.iter().any(|route| !lock(route).backlog.is_empty()) && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}

fn keep_looking_up(name: &str, route: &Weak<Mutex<Route>>) {
    loop {
        // Most devices listen only on IPv4.
        let found = name.to_socket_addrs().map(|all| all.min_by_key(SocketAddr::is_ipv6));
        let address = found.and_then(|address| address.ok_or(io::ErrorKind::NotFound.into()));
        match route.upgrade() {
            Some(route) => lock(&route).lead_to(address),
            None => return,
        }
        std::thread::sleep(LOOK_UP_EVERY);
    }
}

impl Route {
    /// If the address is not known, the last one stays, and what has waited for it is dropped as too old.
    fn lead_to(&mut self, address: io::Result<SocketAddr>) {
        let backlog = std::mem::take(&mut self.backlog);
        match address.and_then(|address| Ok((socket_for(address)?, address))) {
            Ok(way) => {
                self.way = Some(way);
                backlog.iter().for_each(|packet| self.send(packet));
            }
            Err(error) => self.warn_of(&error),
        }
    }

    fn send(&mut self, packet: &[u8]) {
        match self.way.as_ref().map(|(socket, address)| socket.send_to(packet, address)) {
            Some(Ok(_)) => {}
            Some(Err(error)) => self.warn_of(&error),
            None if self.has_warned => {}
            None => {
                if self.backlog.len() == BACKLOG {
                    self.backlog.pop_front();
                }
                self.backlog.push_back(packet.to_vec());
            }
        }
    }

    fn warn_of(&mut self, error: &io::Error) {
        if !std::mem::replace(&mut self.has_warned, true) {
            warn(&format!("--osc-out: cannot send to {}: {error}; the show goes on", self.target.0));
        }
    }
}

/// The socket is not connected, so it never learns of a port at which nobody listens.
fn socket_for(address: SocketAddr) -> io::Result<UdpSocket> {
    let socket = match address {
        SocketAddr::V4(_) => UdpSocket::bind((Ipv4Addr::UNSPECIFIED, 0))?,
        SocketAddr::V6(_) => UdpSocket::bind((Ipv6Addr::UNSPECIFIED, 0))?,
    };
    socket.set_nonblocking(true)?;
    socket.set_broadcast(address.is_ipv4())?;
    Ok(socket)
}

/// Every device knows the 32-bit numbers, so a longer one is used only where it is needed.
fn encoded(Message { address, arguments }: &Message) -> Vec<u8> {
    let typed = arguments.iter().map(|argument| match *argument {
        Argument::Whole(number) => i32::try_from(number).map_or(OscType::Long(number), OscType::Int),
        Argument::Decimal(number) => OscType::Float(number as f32),
        Argument::Word(ref word) => OscType::String(word.clone()),
    });
    let message = OscMessage { addr: address.clone(), args: typed.collect() };
    rosc::encoder::encode(&OscPacket::Message(message)).expect("a vector takes any message")
}
