//! `--osc`: a thread reads the packets, and the core gets only so many requests as it can follow.

use std::collections::HashMap;
use std::net::{Ipv4Addr, UdpSocket};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::{Duration, Instant};

use super::request::{LARGEST_PACKET, Request, messages_in};
use crate::base::terminal::{Warnings, warn};
use crate::player::Unplayable;
use crate::player::core::{Command, Core};
use crate::player::party::Party;
use crate::system::address::ListenAddress;
use crate::system::console;
use crate::system::parallel::Waker;

const QUEUE: usize = 1024;
/// How many requests are taken in a second. One address has only a share, so a chattering sensor shuts out no other.
const MOST_IN_ALL: usize = 1000;
const MOST_TO_ONE_ADDRESS: usize = 250;
const MOST_WARNINGS: usize = 10;

pub struct OscListener {
    requests: Receiver<Request>,
    warnings: Warnings,
}

struct Reader {
    requests: SyncSender<Request>,
    waker: Waker,
    warnings: Warnings,
    /// How many requests each address has had since the present second began.
    counts: HashMap<String, usize>,
    total: usize,
    counted_since: Instant,
    has_told_of_a_bad_packet: bool,
    has_told_of_a_flood: bool,
}

impl OscListener {
    pub fn start(address: ListenAddress, waker: Waker) -> Result<OscListener, Unplayable> {
        let address = address.or_on(Ipv4Addr::LOCALHOST);
        let socket = UdpSocket::bind(address)
            .map_err(|error| Unplayable(format!("--osc: cannot listen on {address}: {error}")))?;
        if let (0, Ok(picked)) = (address.port(), socket.local_addr()) {
            console::ERR.print(&format!("osc: {picked}\n"));
        }
        let (sender, requests) = sync_channel(QUEUE);
        let reader = Reader {
            requests: sender,
            waker,
            warnings: Warnings::new("--osc: ", MOST_WARNINGS),
            counts: HashMap::new(),
            total: 0,
            counted_since: Instant::now(),
            has_told_of_a_bad_packet: false,
            has_told_of_a_flood: false,
        };
        std::thread::spawn(move || reader.read(&socket));
        Ok(OscListener { requests, warnings: Warnings::new("--osc: ", MOST_WARNINGS) })
    }
}

impl Party for OscListener {
    fn serve(&mut self, core: &mut Core) {
        for request in self.requests.try_iter().take(QUEUE) {
            if let Err(fault) = obey(core, request) {
                self.warnings.once(&fault);
            }
        }
    }
}

fn obey(core: &mut Core, request: Request) -> Result<(), String> {
    match request {
        Request::Signal(name) => core.handle_signal(&name)?,
        Request::Set(name, spellings) => {
            let find = |value: &String| core.playhead().show().script.settings.find(&name, value);
            let value = spellings.iter().map(find).find(Result::is_ok).unwrap_or_else(|| find(&spellings[0]));
            core.handle_values(&[value.map_err(|(message, hint)| format!("{message}; {hint}"))?]);
        }
        Request::Next => core.handle_command(Command::Next),
        Request::Previous => core.handle_command(Command::Previous),
        Request::Scene(index) if index >= core.playhead().plan().scenes().len() => {
            return Err(format!("there is no scene {index}; they count from 0"));
        }
        Request::Scene(index) => core.handle_command(Command::Scene(index)),
        Request::Pause(is_paused) => core.handle_command(Command::Pause(is_paused)),
        Request::Seek(time) => core.handle_command(Command::SeekTo(time)),
    }
    Ok(())
}

impl Reader {
    fn read(mut self, socket: &UdpSocket) {
        // Windows fails on a packet that does not fit, and no packet is larger than this.
        let mut buffer = vec![0; 8 * LARGEST_PACKET];
        loop {
            let Ok((length, source)) = socket.recv_from(&mut buffer) else {
                std::thread::sleep(Duration::from_millis(10));
                continue;
            };
            let messages = messages_in(&buffer[..length]).unwrap_or_else(|fault| {
                if !std::mem::replace(&mut self.has_told_of_a_bad_packet, true) {
                    warn(&format!(
                        "--osc: a packet from {} {fault}; all such packets are dropped",
                        source.ip()
                    ));
                }
                Vec::new()
            });
            let mut has_news = false;
            for message in messages {
                match Request::of(&message) {
                    Ok(Some(request)) => has_news |= self.hand_on(message.addr, request),
                    Ok(None) => {}
                    Err(fault) => self.warnings.once(&fault),
                }
            }
            if has_news {
                (self.waker)();
            }
        }
    }

    /// Tells whether there was room for the request.
    fn hand_on(&mut self, address: String, request: Request) -> bool {
        let is_taken = self.counts_in(address) && self.requests.try_send(request).is_ok();
        if !is_taken && !std::mem::replace(&mut self.has_told_of_a_flood, true) {
            warn(&format!(
                "--osc: there is a flood of messages; those past {MOST_TO_ONE_ADDRESS} a second to one address, or \
                 {MOST_IN_ALL} in all, are dropped"
            ));
        }
        is_taken
    }

    fn counts_in(&mut self, address: String) -> bool {
        if self.counted_since.elapsed() >= Duration::from_secs(1) {
            (self.counts, self.total, self.counted_since) = (HashMap::new(), 0, Instant::now());
        }
        if self.total == MOST_IN_ALL || self.counts.get(&address) == Some(&MOST_TO_ONE_ADDRESS) {
            return false;
        }
        *self.counts.entry(address).or_default() += 1;
        self.total += 1;
        true
    }
}
