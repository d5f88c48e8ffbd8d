//! Sorts what comes from the broker, on the connection's thread. Only what is worth a tick reaches the show's.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::{Duration, Instant};

use rumqttc::{
    Packet, PubAckReason, Publish, QoS, RetainForwardRule, SubscribeFilterInput, SubscribeReasonCode,
};
use serde_json::Value;

use super::membership::{Scope, SignName};
use crate::base::settings::NamedValue;
use crate::base::terminal::Warnings;
use crate::system::parallel::Waker;

/// The broker is told to keep a larger message to itself. One below this, but over the next limits, gets a warning.
pub const LARGEST_PACKET: u32 = 4 << 20;
const LONGEST_COMMAND: usize = 64 << 10;
const LONGEST_VALUE: usize = 1 << 10;
const MOST_COMMANDS_A_SECOND: u32 = 200;
/// With so many arrivals waiting for a tick, the connection's thread waits too.
pub const MOST_WAITING: usize = 64;
const MOST_WARNINGS: usize = 100;

pub enum Arrival {
    /// The broker has just been joined, or it holds a status that says that the sign is gone.
    StatusWanted,
    Command(Vec<u8>),
    Value {
        scope: Scope,
        value: NamedValue,
        was_stored: bool,
    },
}

pub struct Reception {
    pub name: SignName,
    arrivals: SyncSender<Arrival>,
    waker: Waker,
    /// When the present second began, and how many commands have come in it.
    rate: (Instant, u32),
    warnings: Warnings,
}

pub fn warnings() -> Warnings {
    Warnings::new("MQTT: ", MOST_WARNINGS)
}

/// A sign hears its own status only from others: from a namesake, or as the last will of its earlier self.
pub fn subscriptions(name: &SignName) -> [SubscribeFilterInput; 5] {
    let filter = |scope, topic| SubscribeFilterInput::new(name.topic(scope, topic), QoS::AtLeastOnce);
    let only_new = |scope, topic| filter(scope, topic).retain_forward_rule(RetainForwardRule::Never);
    [
        filter(Scope::Own, "set/+"),
        filter(Scope::All, "set/+"),
        only_new(Scope::Own, "command").preserve_retain(true),
        only_new(Scope::All, "command").preserve_retain(true),
        only_new(Scope::Own, "status").no_local(true),
    ]
}

impl Reception {
    pub fn new(name: SignName, waker: Waker) -> (Reception, Receiver<Arrival>) {
        let (arrivals, taken) = sync_channel(MOST_WAITING);
        (Reception { name, arrivals, waker, rate: (Instant::now(), 0), warnings: warnings() }, taken)
    }

    pub fn receive(&mut self, packet: Packet) {
        match packet {
            Packet::SubAck(reply) => {
                if !reply.return_codes.iter().all(|code| matches!(code, SubscribeReasonCode::Success(_))) {
                    self.warnings.once("the broker does not let this sign read all of its topics");
                }
                self.deliver(Arrival::StatusWanted);
            }
            Packet::PubAck(reply) if reply.reason == PubAckReason::NotAuthorized => {
                self.warnings.once("the broker does not let this sign publish its status")
            }
            Packet::Publish(message) => match self.read(&message) {
                Ok(arrival) => arrival.into_iter().for_each(|arrival| self.deliver(arrival)),
                Err(warning) => self.warnings.once(&warning),
            },
            _ => {}
        }
    }

    fn read(&mut self, Publish { topic, payload, retain, .. }: &Publish) -> Result<Option<Arrival>, String> {
        let topic = String::from_utf8_lossy(topic);
        let Some((scope, topic)) = self.name.read_topic(&topic) else { return Ok(None) };
        let payload = payload.strip_prefix("\u{feff}".as_bytes()).unwrap_or(payload).trim_ascii();
        match (topic, topic.strip_prefix("set/")) {
            (_, Some(setting)) if setting.len() + payload.len() > LONGEST_VALUE => {
                Err(format!("a value of more than {LONGEST_VALUE} bytes is dropped"))
            }
            (_, Some(setting)) => {
                let value =
                    NamedValue { name: setting.into(), value: String::from_utf8_lossy(payload).into() };
                Ok(Some(Arrival::Value { scope, value, was_stored: *retain }))
            }
            _ if payload.is_empty() => Ok(None),
            _ if payload.len() > LONGEST_COMMAND => {
                Err(format!("a message of more than {LONGEST_COMMAND} bytes is dropped"))
            }
            ("command", _) if *retain => {
                Err("a retained command is ignored; publish it without retain".to_owned())
            }
            ("command", _) if self.is_flooded() => Err(format!(
                "more than {MOST_COMMANDS_A_SECOND} commands come in a second; the rest are dropped"
            )),
            ("command", _) => Ok(Some(Arrival::Command(payload.to_vec()))),
            ("status", _) => {
                match serde_json::from_slice::<Value>(payload).unwrap_or_default()["online"].as_bool() {
                    Some(true) => {
                        Err(format!("another sign is also named {}; give each its own", self.name.as_str()))
                    }
                    Some(false) => Ok(Some(Arrival::StatusWanted)),
                    None => Ok(None),
                }
            }
            _ => Ok(None),
        }
    }

    fn is_flooded(&mut self) -> bool {
        let (began, count) = self.rate;
        self.rate =
            if began.elapsed() < Duration::from_secs(1) { (began, count + 1) } else { (Instant::now(), 1) };
        self.rate.1 > MOST_COMMANDS_A_SECOND
    }

    fn deliver(&self, arrival: Arrival) {
        if self.arrivals.send(arrival).is_ok() {
            (self.waker)();
        }
    }
}
