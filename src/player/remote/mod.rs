//! Remote control by mpv's JSON protocol.

mod commands;
mod properties;
mod protocol;
mod socket;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::mpsc::SyncSender;

use serde_json::{Value, json};

use self::socket::{ClientId, Message, Server};
use super::Unplayable;
use super::core::Core;
use crate::base::parallel::Waker;

pub struct Remote {
    server: Server,
    clients: BTreeMap<ClientId, Client>,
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
    /// `None` until it has been sent once.
    sent: Option<Option<Value>>,
}

impl Remote {
    pub fn listen(path: &Path, waker: Waker) -> Result<Remote, Unplayable> {
        let server = Server::listen(path, waker)
            .map_err(|error| Unplayable(format!("cannot listen on {}: {error}", path.display())))?;
        Ok(Remote { server, clients: BTreeMap::new() })
    }

    pub fn is_observed(&self) -> bool {
        self.clients.values().any(|client| !client.observations.is_empty())
    }

    /// Takes a whole burst of commands before the next picture is made, so that seeks merge.
    pub fn serve(&mut self, core: &mut Core) {
        for (id, message) in self.server.take_messages() {
            match (message, self.clients.get_mut(&id)) {
                (Message::Connected(outbox), _) => {
                    self.clients.insert(
                        id,
                        Client { id, outbox, observations: Vec::new(), disabled_events: Vec::new() },
                    );
                }
                (Message::Line(line), Some(client)) => protocol::serve(core, client, &line),
                _ => drop(self.clients.remove(&id)),
            }
        }
    }

    /// Tells each observer of the properties that have changed.
    pub fn notify(&mut self, core: &Core) {
        for client in self.clients.values_mut() {
            let events: Vec<Value> =
                client.observations.iter_mut().filter_map(|observation| observation.change(core)).collect();
            events.iter().for_each(|event| client.send(event));
        }
    }

    pub fn announce(&self, event: &str) {
        self.broadcast(&json!({"event": event}));
    }

    fn broadcast(&self, event: &Value) {
        let wants = |client: &&Client| !client.disabled_events.iter().any(|name| event["event"] == *name);
        self.clients.values().filter(wants).for_each(|client| client.send(event));
    }

    pub fn close(mut self, reason: &str) {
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
