//! The connection to the broker, which a thread of its own keeps up. The show's thread never waits for it.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, Weak};
use std::time::{Duration, Instant};

use rumqttc::{
    Client, Connection, Event, LastWill, MqttOptions, NetworkOptions, Outgoing, Packet, PublishOptions, QoS,
    Transport,
};

use super::membership::{Broker, Scope, SignName};
use super::reception::{LARGEST_PACKET, Reception, subscriptions};
use super::trouble::Trouble;
use crate::base::terminal::warn;
use crate::system::parallel::lock;

/// A broker takes a sign for dead after one and a half times this, in seconds.
const KEEP_ALIVE: u16 = 10;
/// The library does not ping while it has anything to send, but each status is acknowledged.
const LONGEST_SILENCE: Duration = Duration::from_secs(25);
/// With so many messages waiting to leave, more are dropped.
const MOST_WAITING: usize = 1024;
const SHORTEST_PAUSE: Duration = Duration::from_millis(250);
const LONGEST_PAUSE: Duration = Duration::from_secs(2);
/// Trouble is news again once a connection has lasted this long.
const STEADY: Duration = Duration::from_secs(60);
/// At the end, the last messages are waited for this long.
const PATIENCE: Duration = Duration::from_millis(300);

pub struct Link {
    pub publisher: Publisher,
    /// This channel closes when the thread has said goodbye.
    done: Receiver<()>,
}

/// Each connection has a client of its own, so that what waited for a broken one is lost with it.
#[derive(Clone)]
pub struct Publisher {
    name: SignName,
    client: Arc<Mutex<Client>>,
}

struct Keeper {
    broker: Broker,
    options: MqttOptions,
    client: Weak<Mutex<Client>>,
    reception: Reception,
    _at_work: Sender<()>,
}

impl Publisher {
    /// Tells whether the message is on its way.
    pub fn publish(&self, topic: &str, payload: Vec<u8>, options: PublishOptions) -> bool {
        lock(&self.client).try_publish(self.name.topic(Scope::Own, topic), payload, options).is_ok()
    }
}

impl Link {
    /// What is published before the first connection is made waits for it, since a show's first `send` comes at once.
    pub fn open(broker: Broker, name: SignName, reception: Reception) -> Result<Link, Trouble> {
        let options = options_for(&broker, &name);
        let (client, connection) = new_client(&options, &name)?;
        let (publisher, (at_work, done)) =
            (Publisher { name, client: Arc::new(client.clone().into()) }, channel());
        let shared = Arc::downgrade(&publisher.client);
        let keeper = Keeper { broker, options, client: shared, reception, _at_work: at_work };
        std::thread::spawn(move || keeper.keep(client, connection));
        Ok(Link { publisher, done })
    }

    /// If the goodbye does not get through in time, the broker publishes the last will.
    pub fn close(self) {
        let is_connected = lock(&self.publisher.client).try_disconnect().is_ok();
        drop(self.publisher);
        if is_connected {
            let _ = self.done.recv_timeout(PATIENCE);
        }
    }
}

impl Keeper {
    fn keep(mut self, client: Client, connection: Connection) {
        let (mut first, mut told, mut pause) = (Some((client, connection)), Vec::new(), SHORTEST_PAUSE);
        loop {
            let began = Instant::now();
            let attempt = first.take().map_or_else(|| new_client(&self.options, &self.reception.name), Ok);
            let Err(trouble) = attempt.and_then(|(client, connection)| self.converse(&client, connection))
            else {
                return;
            };
            if began.elapsed() > STEADY {
                (told, pause) = (Vec::new(), SHORTEST_PAUSE);
            }
            if !told.contains(&trouble.is_a_refusal) {
                told.push(trouble.is_a_refusal);
                let (Broker { host, port, .. }, cause) = (&self.broker, trouble.cause);
                warn(&format!(
                    "the broker at {host}:{port}: {cause}; the show goes on, and joins it when it can"
                ));
            }
            if self.client.strong_count() == 0 {
                return;
            }
            std::thread::sleep(pause);
            pause = LONGEST_PAUSE.min(2 * pause);
        }
    }

    /// Only the end of the show ends it without trouble.
    fn converse(&mut self, client: &Client, mut connection: Connection) -> Result<(), Trouble> {
        if self.broker.has_tls {
            // Reading the system's certificates takes a while, so it is done here and once.
            if !matches!(self.options.transport(), Transport::Tls(_)) {
                self.options.set_transport(Transport::try_tls_with_default_config()?);
            }
            connection.eventloop.options.set_transport(self.options.transport());
        }
        let mut heard_at = Instant::now();
        loop {
            let patience = LONGEST_SILENCE.saturating_sub(heard_at.elapsed());
            let event = connection.recv_timeout(patience).ok().filter(|_| !patience.is_zero());
            match event.ok_or_else(Trouble::silence)?? {
                Event::Incoming(packet) => {
                    if let (Packet::ConnAck(_), Some(shared)) = (&packet, self.client.upgrade()) {
                        *lock(&shared) = client.clone();
                    }
                    self.reception.receive(packet);
                    heard_at = Instant::now();
                }
                Event::Outgoing(Outgoing::Disconnect) => return Ok(()),
                Event::Outgoing(_) | Event::Auth(_) => {}
            }
        }
    }
}

fn options_for(broker: &Broker, name: &SignName) -> MqttOptions {
    // With one id, two signs of one name would throw each other out for ever.
    let id = format!("mpn-{}-{:08x}", name.as_str(), getrandom::u32().unwrap_or(std::process::id()));
    let mut options = MqttOptions::new(id, (&broker.host, broker.port));
    let will =
        LastWill::new(name.topic(Scope::Own, "status"), r#"{"online":false}"#, QoS::AtLeastOnce, true, None);
    let mut network = NetworkOptions::new();
    network.set_tcp_nodelay(true);
    options.set_last_will(will).set_network_options(network);
    options.set_keep_alive(KEEP_ALIVE).set_max_packet_size(Some(LARGEST_PACKET));
    match (&broker.user, broker.password.clone()) {
        (Some(user), Some(password)) => _ = options.set_credentials(user, password),
        (Some(user), None) => _ = options.set_username(user),
        (None, _) => {}
    }
    options
}

/// The subscriptions are the first to leave, so whoever sees the sign's status can command it.
fn new_client(options: &MqttOptions, name: &SignName) -> Result<(Client, Connection), Trouble> {
    let (client, connection) =
        Client::builder(options.clone()).capacity(MOST_WAITING).try_build().map_err(Trouble::of)?;
    client.try_subscribe_many(subscriptions(name)).map_err(Trouble::of)?;
    Ok((client, connection))
}
