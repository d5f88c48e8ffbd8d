//! Remote control by mpv's JSON protocol.

mod properties;
mod protocol;
mod socket;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::mpsc::SyncSender;

use serde_json::{Value, json};

use self::socket::{ClientId, Message, Server};
use super::Unplayable;
use super::session::Session;
use crate::render::picture::Waker;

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

impl Client {
    /// What a client does not read is dropped, so that it harms nothing.
    fn send(&self, message: &Value) {
        let _ = self.outbox.try_send(format!("{message}\n"));
    }
}

impl Session {
    /// Takes a whole burst of commands before the next picture is made, so that seeks merge.
    pub fn serve_remote(&mut self) {
        let Some(mut remote) = self.remote.take() else { return };
        for (id, message) in remote.server.take_messages() {
            match (message, remote.clients.get_mut(&id)) {
                (Message::Connected(outbox), _) => {
                    remote.clients.insert(
                        id,
                        Client { id, outbox, observations: Vec::new(), disabled_events: Vec::new() },
                    );
                }
                (Message::Line(line), Some(client)) => protocol::serve(self, client, &line),
                _ => drop(remote.clients.remove(&id)),
            }
        }
        self.remote = Some(remote);
    }

    pub fn broadcast(&self, event: &str) {
        self.remote.iter().for_each(|remote| remote.broadcast(&json!({"event": event})));
    }

    pub fn notify_remote(&mut self) {
        let Some(mut remote) = self.remote.take() else { return };
        for client in remote.clients.values_mut() {
            let mut observations = std::mem::take(&mut client.observations);
            for Observation { id, property, as_text, sent } in &mut observations {
                let value = properties::get(self, property)
                    .ok()
                    .map(|value| if *as_text { properties::as_text(&value) } else { value });
                if sent.replace(value.clone()).as_ref() != Some(&value) {
                    let mut event = json!({"event": "property-change", "id": id, "name": property});
                    value.into_iter().for_each(|value| event["data"] = value);
                    client.send(&event);
                }
            }
            client.observations = observations;
        }
        self.remote = Some(remote);
    }
}
