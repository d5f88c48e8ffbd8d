//! Remote control by mpv's JSON protocol.

mod commands;
mod cues;
mod properties;
mod protocol;
mod socket;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::mpsc::SyncSender;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

pub use self::protocol::answer_a_passerby;
use self::socket::{ClientId, ClientMessage, SocketServer};
use super::Unplayable;
use super::core::{Core, Event};
use super::cue_watch::CueWatch;
use super::party::{News, Party};
use crate::system::parallel::Waker;

/// Clients that observe the time are told of it this often.
const OBSERVED_EVERY: Duration = Duration::from_millis(48);

pub struct MpvRemote {
    server: SocketServer,
    clients: BTreeMap<ClientId, Client>,
    cues: CueWatch,
}

struct Client {
    id: ClientId,
    outbox: SyncSender<String>,
    observations: Vec<Observation>,
    disabled_events: Vec<&'static str>,
}

struct Observation {
    id: i64,
    property: String,
    as_text: bool,
    /// The value that was last sent, if any has been.
    sent: Option<Option<Value>>,
}

impl MpvRemote {
    pub fn listen(path: &Path, waker: Waker) -> Result<MpvRemote, Unplayable> {
        let server = SocketServer::listen(path, waker)
            .map_err(|error| Unplayable(format!("cannot listen on {}: {error}", path.display())))?;
        Ok(MpvRemote { server, clients: BTreeMap::new(), cues: CueWatch::default() })
    }

    fn broadcast(&self, event: &Value) {
        let wants = |client: &&Client| !client.disabled_events.iter().any(|name| event["event"] == *name);
        self.clients.values().filter(wants).for_each(|client| client.send(event));
    }
}

impl Party for MpvRemote {
    /// Takes a whole burst of commands before the next picture is made, so that seeks merge.
    fn serve(&mut self, core: &mut Core) {
        for (id, message) in self.server.take_messages() {
            match (message, self.clients.get_mut(&id)) {
                (ClientMessage::Connected(outbox), _) => {
                    let disabled_events = protocol::EVENTS_ON_REQUEST.to_vec();
                    let client = Client { id, outbox, observations: Vec::new(), disabled_events };
                    self.clients.insert(id, client);
                }
                (ClientMessage::Line(line), Some(client)) => protocol::serve(core, client, &line),
                _ => drop(self.clients.remove(&id)),
            }
        }
    }

    /// Tells of the steps that have started and ended, and each observer of the properties that have changed.
    fn observe(&mut self, core: &Core) {
        self.cues.changes(core.playhead()).iter().for_each(|change| self.broadcast(&cues::cue_event(change)));
        for client in self.clients.values_mut() {
            let events: Vec<Value> =
                client.observations.iter_mut().filter_map(|observation| observation.change(core)).collect();
            events.iter().for_each(|event| client.send(event));
        }
    }

    fn hear(&mut self, news: &News) {
        match news {
            News::Event(Event::SeekBegun) => self.broadcast(&json!({"event": "seek"})),
            News::Event(Event::SeekShown) => self.broadcast(&json!({"event": "playback-restart"})),
            News::Event(Event::Cue(cue)) => self.cues.hear(cue),
            News::Event(Event::Send(sent)) => self.broadcast(&cues::send_event(sent)),
            _ => {}
        }
    }

    fn wake_at(&self, core: &Core, instant: Instant) -> Option<Instant> {
        let is_observed = self.clients.values().any(|client| !client.observations.is_empty());
        (is_observed && core.playhead().motion().rate() != 0.0).then_some(instant + OBSERVED_EVERY)
    }

    fn close(mut self: Box<Self>, core: &Core) {
        self.cues.last_ends().iter().for_each(|end| self.broadcast(&cues::cue_event(end)));
        let reason = if core.has_quit() { "quit" } else { "eof" };
        self.broadcast(&json!({"event": "end-file", "reason": reason, "playlist_entry_id": 1}));
        self.broadcast(&json!({"event": "shutdown"}));
        self.clients.clear();
        self.server.flush();
    }
}

impl Observation {
    /// The event to send, if the property is not as it was last sent.
    fn change(&mut self, core: &Core) -> Option<Value> {
        let value = properties::get(core, &self.property).ok();
        let value = if self.as_text { value.as_ref().map(properties::as_text) } else { value };
        if self.sent.as_ref() == Some(&value) {
            return None;
        }
        self.sent = Some(value.clone());
        let mut event = json!({"event": "property-change", "id": self.id, "name": self.property});
        if let Some(value) = value {
            event["data"] = value;
        }
        Some(event)
    }
}

impl Client {
    /// What a client does not read is dropped, so that it harms nothing.
    fn send(&self, message: &Value) {
        let _ = self.outbox.try_send(format!("{message}\n"));
    }
}
